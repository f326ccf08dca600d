"""Circuits in CX and one-qubit gates, or in Clifford+T.

`pipeline.lower` runs the recipe in `cx_count` or `t_count`, and then the verifier. Most modules
here load NumPy, so others import them by name, and late.
"""
