"""The passes that lower the number of T gates."""
