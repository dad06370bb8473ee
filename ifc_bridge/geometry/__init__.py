"""Geometry in bulk, in millimetres. Knows nothing of IFC or of concrete."""
