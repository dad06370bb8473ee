"""Composite beams with nailed angle connectors."""
