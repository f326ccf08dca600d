"""What a circuit computes: its function, its matrix, or the oracle that it is."""
