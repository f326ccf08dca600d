"""Lowers permutations and oracles from their truth tables."""
