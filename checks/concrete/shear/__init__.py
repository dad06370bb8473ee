"""Shear, joints, torsion, local loads and punching."""
