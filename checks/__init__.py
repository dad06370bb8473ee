"""Engineering: numbers in, a traced calculation out. Knows nothing of IFC."""
