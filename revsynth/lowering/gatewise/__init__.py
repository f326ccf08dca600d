"""Lowers gates as they stand, in pieces that are each checked."""
