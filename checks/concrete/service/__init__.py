"""Cracking, stresses and deflection of reinforced sections in service."""
