"""From a measured bay to the verdicts on it. Imported only where a model has composite beams."""
