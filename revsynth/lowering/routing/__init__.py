"""Puts a lowered circuit's CX on the edges of a coupling graph. Every qubit ends where it began."""
