"""Writes the checked IFC and the BCF issues."""
