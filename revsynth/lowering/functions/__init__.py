"""Lowers permutations and oracles from their truth tables, by relative-phase gates."""
