"""Each engine's table, and the searches in it."""
