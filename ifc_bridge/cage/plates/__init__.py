"""Slabs, walls and footings: layers, panels, edges and columns."""
