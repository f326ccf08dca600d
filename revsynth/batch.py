"""Sizes of many functions at once."""

from typing import TYPE_CHECKING, Any

from .control import Control
from .errors import InputError
from .specs import read_problem
from .store import default_store
from .table import Table

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


def sizes(specs: "ArrayLike", *, threads: int = 0) -> "NDArray[np.int64]":
    """The fewest gates for each row of an n-by-16 array of permutations, on all cores by default.

    >>> sizes([range(16), [*range(1, 16), 0]]).tolist()
    [0, 4]
    """
    if type(threads) is not int or threads < 0:
        raise InputError(f"threads must be a whole number, or 0 for all cores, not {threads!r}")
    packed = pack_rows(_checked(specs))
    return packed_sizes(default_store().get(), packed, threads)


def packed_sizes(table: Table, packed: "NDArray[np.uint64]", threads: int) -> "NDArray[np.int64]":
    import numpy as np

    return np.array(table.costs(packed.data, Control(threads=threads)), dtype=np.int64)


def pack_rows(rows: "NDArray[Any]") -> "NDArray[np.uint64]":
    """Packs each row of 16 values as revsynth.perm does."""
    import numpy as np

    nibbles = rows.astype(np.uint8)
    pairs = np.ascontiguousarray(nibbles[:, 0::2] | nibbles[:, 1::2] << 4)
    return pairs.view(np.uint64).reshape(-1)


def _checked(specs: "ArrayLike") -> "NDArray[Any]":
    import numpy as np

    try:
        rows = np.asarray(specs)
    except ValueError as error:
        raise InputError(
            "the specs must be an n-by-16 array, but the rows differ in length"
        ) from error
    if rows.shape in ((0,), (0, 16)):
        return np.zeros((0, 16), dtype=np.uint8)
    if rows.ndim != 2 or rows.shape[1] != 16:
        raise InputError(f"the specs must be an n-by-16 array, not one of shape {rows.shape}")
    if rows.dtype.kind not in "iu":
        raise InputError(f"the specs must be whole numbers, not of type {rows.dtype}")
    wrong = np.flatnonzero((np.sort(rows, axis=1) != np.arange(16)).any(axis=1))
    if wrong.size:
        try:
            read_problem(rows[wrong[0]].tolist())
        except InputError as error:
            raise InputError(f"row {wrong[0]}: {error}") from error
    return rows
