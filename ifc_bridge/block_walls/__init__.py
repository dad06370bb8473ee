"""Measures walls of insulated formwork blocks: storeys, panels, openings, piers, lintels and the bars of each leaf."""
