"""Seeded random functions of one size, as test sets for heuristics."""

import itertools
import random
from collections.abc import Iterator

from .control import Control
from .errors import InputError
from .models import DEFAULT_MODEL
from .named import NAMED
from .perm import compose, from_hex, invert, simulate
from .sampling import random_functions
from .stats import distribution
from .store import TableStore

_COMMON_SIZES = range(10, 15)
_TRIED_AT_ONCE = 256


def functions_of_size(
    store: TableStore, size: int, count: int, seed: int, threads: int
) -> Iterator[int]:
    """At least `count` different packed functions, each measured to have this size.

    Sizes 10 to 15 are drawn uniformly. Smaller ones are too rare for that, and come from random
    circuits, which favours functions with many optimal circuits.
    """
    row = distribution(store)["rows"][size]
    if row["source"] != "estimated" and count > row["functions"]:
        raise InputError(f"the number of functions of size {size} is only {row['functions']:,}")
    table, seen = store.get(), set()
    for tried in _candidates(size, seed):
        costs = table.costs(tried, Control(threads=threads), at_most=size) or ()
        for function, cost in zip(tried, costs, strict=True):
            if cost == size and function not in seen:
                seen.add(function)
                yield function


def _candidates(size: int, seed: int) -> Iterator[list[int]]:
    chance = random.Random(seed)
    if size in _COMMON_SIZES:
        for first in itertools.count(0, _TRIED_AT_ONCE):
            yield random_functions(seed, first, _TRIED_AT_ONCE).tolist()
    elif size == 15:
        hardest = sorted(_hardest_functions())
        yield from ([function] for function in chance.sample(hardest, len(hardest)))
    else:
        while True:
            circuits = (chance.choices(DEFAULT_MODEL.gates, k=size) for _ in range(_TRIED_AT_ONCE))
            yield [simulate(circuit) for circuit in circuits]


def _hardest_functions() -> set[int]:
    known = [from_hex(function.spec) for function in NAMED if function.group == "size15"]
    return {
        compose(renaming, compose(function, invert(renaming)))
        for function in (*known, *map(invert, known))
        for renaming in DEFAULT_MODEL.symmetries
    }
