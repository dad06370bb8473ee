"""Shear dowels in movement joints."""
