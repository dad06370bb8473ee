"""Beams, columns and piles: sections, links, spans and storeys."""
