"""Sizes of many functions at once."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ...engine import DEFAULT_MODEL, model_for
from ...options import DEFAULT_OPTIONS
from ...synthesis import Problem
from ...tables import default_store
from .many import solve_rows
from .rows import Stock, at_row, list_rows, pose_row, thread_count

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


def sizes(specs: "ArrayLike | Iterable[Any]", *, threads: int = 0) -> "NDArray[np.int64]":
    """The fewest gates for each spec, on its own number of wires, on all cores by default.

    A spec is anything that `synthesize` takes; an n-by-16 array is the quickest to read. A bad one
    raises InputError, which names its row, counted from 0.

    >>> sizes([range(16), [*range(1, 16), 0]]).tolist()
    [0, 4]
    >>> sizes(["C56B90AD3EF84712", "hwb4", [0, 2, 1, 3]]).tolist()
    [11, 11, 3]
    """
    import numpy as np

    threads = thread_count(threads)
    rows = _as_permutations(specs)
    if rows is None:
        return _sizes_of_any(list_rows(specs), threads)
    return np.array(default_store().costs(DEFAULT_MODEL, pack_rows(rows).data, threads), np.int64)


def pack_rows(rows: "NDArray[Any]") -> "NDArray[np.uint64]":
    """Packs each row of 16 values as revsynth.perm does."""
    import numpy as np

    nibbles = rows.astype(np.uint8)
    pairs = np.ascontiguousarray(nibbles[:, 0::2] | nibbles[:, 1::2] << 4)
    return pairs.view(np.uint64).reshape(-1)


def _as_permutations(specs: Any) -> "NDArray[Any] | None":
    """None unless the specs are n rows of 16 whole numbers."""
    import numpy as np

    # As an array, every text would take the room of the longest.
    if isinstance(specs, Sequence) and {*map(type, specs)} & {str, bytes}:
        return None
    try:
        rows = np.asarray(specs)
    except ValueError:
        return None
    if rows.shape[1:] != (16,) or rows.dtype.kind not in "iu":
        return None
    for row in np.flatnonzero((np.sort(rows, axis=1) != np.arange(16)).any(axis=1)).tolist():
        pose_row(row, rows[row].tolist(), DEFAULT_OPTIONS)  # Raises, and says why.
    return rows


def _sizes_of_any(specs: list[Any], threads: int) -> "NDArray[np.int64]":
    import numpy as np

    whole: dict[int, dict[int, int]] = {}  # Packed functions, by their wires and then their row.
    partial: dict[int, Problem] = {}
    stock = Stock()
    for row, spec in enumerate(specs):
        problem = pose_row(row, spec, DEFAULT_OPTIONS)
        if problem.is_whole and not problem.is_embedded:
            whole.setdefault(problem.wires, {})[row] = problem.layouts[0].pattern.value
        else:
            partial[row] = stock.keep(problem)
    store, found = default_store(), np.zeros(len(specs), dtype=np.int64)
    for wires, functions in whole.items():
        model = model_for(DEFAULT_OPTIONS, wires)
        found[list(functions)] = store.costs(model, list(functions.values()), threads)
    results = solve_rows(partial, DEFAULT_OPTIONS, store, threads)
    for row, result in zip(partial, results, strict=True):
        if not result.optimal:
            raise at_row(row, result.note)
        found[row] = result.size
    return found
