"""Measures composite beams: the steel section, the connectors on it, the deck and the slab."""
