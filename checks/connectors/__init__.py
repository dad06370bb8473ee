"""Nailed X-HVB angle connectors, and the composite beams that they make."""
