"""Compares a lowered circuit with its input, whole, by code that shares nothing with the passes.

It has its own matrices, its own way to open gates, and its own Pauli algebra, on purpose.
"""

from .comparison import Promise, differs_from_source, promise_for
from .permutations import transpositions
from .verifier import verify

__all__ = ["Promise", "differs_from_source", "promise_for", "transpositions", "verify"]
