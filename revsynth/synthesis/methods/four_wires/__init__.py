"""The searches in the tables for up to four wires."""
