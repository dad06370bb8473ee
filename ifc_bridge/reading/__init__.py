"""Reads IFC files into a Structure."""
