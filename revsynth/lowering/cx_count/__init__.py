"""The passes that lower the number of CX gates."""
