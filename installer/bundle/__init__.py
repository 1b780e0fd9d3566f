"""Freezes the program and packs it for each system."""
