"""Walls of Lammi EMH-350 and LL-400 insulated formwork blocks, by the maker's design guide."""
