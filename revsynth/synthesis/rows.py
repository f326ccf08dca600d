"""The arguments of the calls that take many specs. An error names its row, counted from 0."""

from collections.abc import Iterable, Mapping, Set
from numbers import Number
from typing import Any

from ..engine import core_count
from ..errors import InputError
from ..formats import type_name
from .options import Options, read_spec
from .problem import Problem, pose


def thread_count(threads: int) -> int:
    if type(threads) is not int or threads < 0:
        raise InputError(f"threads must be a whole number, or 0 for all cores, not {threads!r}")
    return threads or core_count()


def at_row(row: int, cause: object) -> InputError:
    return InputError(f"row {row}: {cause}")


def pose_row(row: int, spec: Any, options: Options) -> Problem:
    try:
        return pose(read_spec(spec, options), options)
    except InputError as error:
        raise at_row(row, error) from error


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
