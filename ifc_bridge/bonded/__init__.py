"""Finds the holes of post-installed bars, and measures what lies round them."""
