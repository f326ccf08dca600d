"""Circuit files. Each format is imported when it is first needed."""
