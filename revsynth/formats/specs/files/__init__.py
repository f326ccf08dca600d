"""Truth tables in a format of their own."""
