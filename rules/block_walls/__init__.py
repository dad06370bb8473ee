"""Walls of Lammi EMH-350 and LL-400 blocks."""
