"""Measures the reinforcement once, for all rules."""
