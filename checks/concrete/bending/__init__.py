"""Materials over time, and sections under bending and axial force."""
