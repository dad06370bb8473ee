"""What people touch: the command and the Python entry point."""
