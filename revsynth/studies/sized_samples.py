"""Seeded random functions of one size, as test sets for heuristics."""

import functools
import itertools
import random
from collections.abc import Iterator

from ..algebra import from_hex
from ..circuits import simulate
from ..engine import DEFAULT_MODEL, Control
from ..errors import InputError
from ..formats import NAMED
from ..tables import TableStore, default_store
from .classes import class_members
from .sampling import random_functions
from .size_distribution import distribution
from .workers import Workers

_COMMON_SIZES = range(10, 15)
_TRIED_AT_ONCE = 256


def functions_of_size(
    store: TableStore,
    size: int,
    count: int,
    seed: int,
    threads: int,
    workers: Workers | None = None,
) -> Iterator[int]:
    """At least `count` different packed functions, each measured to have this size.

    Sizes 10 to 15 are drawn uniformly. Smaller ones are too rare for that, and come from random
    circuits, which favours functions with many optimal circuits.
    """
    row = distribution(store)["rows"][size]
    if row["source"] != "estimated" and count > row["functions"]:
        raise InputError(f"the number of functions of size {size} is only {row['functions']:,}")
    tried = _candidates(size, seed)
    if workers:
        found = workers.in_order(functools.partial(_those_of_size, size), tried)
    else:
        found = (_those_of_size(size, some, store, threads) for some in tried)
    seen = set()
    for function in itertools.chain.from_iterable(found):
        if function not in seen:
            seen.add(function)
            yield function


def _those_of_size(
    size: int, tried: list[int], store: TableStore | None = None, threads: int = 1
) -> list[int]:
    table = (store or default_store()).get()
    costs = table.costs(tried, Control(threads=threads), at_most=size) or ()
    return [function for function, cost in zip(tried, costs, strict=True) if cost == size]


def _candidates(size: int, seed: int) -> Iterator[list[int]]:
    chance = random.Random(seed)
    if size in _COMMON_SIZES:
        for first in itertools.count(0, _TRIED_AT_ONCE):
            yield random_functions(seed, first, _TRIED_AT_ONCE).tolist()
    elif size == 15:
        hardest = sorted(class_members(from_hex(f.spec) for f in NAMED if f.group == "size15"))
        yield from ([function] for function in chance.sample(hardest, len(hardest)))
    else:
        while True:
            circuits = (chance.choices(DEFAULT_MODEL.gates, k=size) for _ in range(_TRIED_AT_ONCE))
            yield [simulate(circuit) for circuit in circuits]
