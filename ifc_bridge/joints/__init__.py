"""Finds and measures movement joints."""
