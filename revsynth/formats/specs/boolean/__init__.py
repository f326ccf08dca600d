"""Boolean expressions as a spec."""
