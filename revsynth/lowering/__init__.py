"""Circuits in CX and one-qubit gates, or in Clifford+T. Its modules load NumPy."""
