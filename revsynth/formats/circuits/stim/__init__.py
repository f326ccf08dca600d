"""Stim's circuit files."""
