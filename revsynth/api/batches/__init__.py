"""The functions that take many specs at once."""

from .many import synthesize_many
from .sizing import pack_rows, sizes

__all__ = ["pack_rows", "sizes", "synthesize_many"]
