"""Python's own objects as a spec."""
