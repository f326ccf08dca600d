"""The functions that share a class."""

from collections.abc import Iterable

from ..algebra import compose, invert
from ..engine import model_for
from ..options import DEFAULT_OPTIONS


def class_members(functions: Iterable[int], wires: int = 4) -> set[int]:
    """The packed functions, with all their renamings and inverses."""
    renamings = model_for(DEFAULT_OPTIONS, wires).symmetries
    return {
        compose(renaming, compose(either, invert(renaming)))
        for function in functions
        for either in (function, invert(function))
        for renaming in renamings
    }
