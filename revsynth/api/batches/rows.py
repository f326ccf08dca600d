"""The arguments of the calls that take many specs. An error names its row, counted from 0."""

from collections.abc import Iterable, Mapping, Set
from numbers import Number
from typing import Any

from ...engine import core_count
from ...errors import InputError
from ...formats import type_name
from ...options import SynthesisOptions
from ...synthesis import Problem, pose
from ..specs import read_spec


def thread_count(threads: int) -> int:
    if type(threads) is not int or threads < 0:
        raise InputError(f"threads must be a whole number, or 0 for all cores, not {threads!r}")
    return threads or core_count()


def at_row(row: int, cause: object) -> InputError:
    return InputError(f"row {row}: {cause}")


def pose_row(row: int, spec: Any, options: SynthesisOptions) -> Problem:
    try:
        return pose(read_spec(spec, options), options)
    except InputError as error:
        raise at_row(row, error) from error


class Stock:
    """Makes problems small enough to keep by the thousand: a pointer for each row of a table."""

    def __init__(self) -> None:
        self._numbers: dict[int, int] = {}
        self._columns: dict[tuple[int, ...], tuple[int, ...]] = {}

    def keep(self, problem: Problem) -> Problem:
        """Of its layouts, which solving lists again, only the first is left."""
        table = problem.table
        table = table._replace(values=self._shared(table.values), cares=self._shared(table.cares))
        return problem._replace(table=table, layouts=problem.layouts[:1])

    def _shared(self, column: tuple[int, ...]) -> tuple[int, ...]:
        """Otherwise each number over 256 is an object of its own, of four pointers' size."""
        column = tuple(map(self._numbers.setdefault, column, column))
        return self._columns.setdefault(column, column)


def list_rows(specs: Any) -> list[Any]:
    """Refuses what could be iterated, but not as the specs that the caller means."""
    if hasattr(specs, "__array__"):  # Iterating over a data frame gives its columns' names.
        specs = specs.__array__().tolist()
    if not isinstance(specs, Iterable) or isinstance(specs, str | bytes | Mapping | Set):
        raise InputError(f"the specs must be a list or an array, not {type_name(specs)}")
    rows = list(specs)
    if rows and isinstance(rows[0], Number):
        raise InputError(
            f"the specs have the shape of one spec, ({len(rows)},); put it in a list of its own"
        )
    return rows
