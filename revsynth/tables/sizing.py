"""Chooses how deep a table will be, and foresees the memory and disk that it takes."""

from typing import Any, NamedTuple

from ..engine import DEFAULT_MODEL, MAX_DEPTH, GateModel, Plan, available_memory
from ..errors import InputError, ResourceError
from .counts import classes_up_to, shipped_levels

GB = 10**9
FIRST_DEPTH = 7
USUAL_DEPTH = 8
DEEPEST = 10

# These follow from the loads in db_builder/four/.
_SET_BYTES_PER_CLASS = 10
_SORTING_BYTES_PER_CLASS = 8
_SCRATCH_BYTES_PER_CLASS = 10
_OVERHEAD_BYTES = 150_000_000

_LIST_BYTES = 60_000_000
_FLOOR_BYTES = 65_000_000
_MOST_SCRATCH_BYTES = 7.3 * GB
_TOP_CLASSES = 30_000_000
_MOST_CLASSES_UNASKED = 160_000_000
_UNLIMITED = 2**62
_MOST_PASSES = 12
_ALL_RENAMINGS = 24


class _Ladder(NamedTuple):
    bits_per_class: tuple[float, ...]
    """Of each rung, lowest first. A false hit costs some twenty probes of the rung below."""
    longest_list: int
    scratch_bytes: int
    zones: bytes = b""
    """Of the top rung, as in native/table/filter.h. Chosen for the fewest false hits."""


_LADDERS = {
    7: _Ladder((16, 14), 4, 100_000_000),
    8: _Ladder((14, 10.6), 5, 280_000_000),
    9: _Ladder((14, 9.4, 6.7), 4, 750_000_000, bytes([36, 21, 55, 109, 166, 210, 236, 249])),
    10: _Ladder((16, 13, 11, 4.85), 4, 3_300_000_000),
}


class Needs(NamedTuple):
    plan: Any
    """The engine's own named tuple, with `depth` and `pinned`."""
    disk_bytes: int


def small_table(model: GateModel) -> Needs:
    """What first use builds: a few seconds' work."""
    if model == DEFAULT_MODEL:
        return table_of_depth(model, FIRST_DEPTH, [])
    # With few symmetries, floors take too long for first use.
    floors = _gains_from_floors(model) and model.connectivity == "all"
    if model.free_affine:
        exact, most = 200_000, 200_000  # Rank 2, from which every search is short.
    elif floors:
        exact, most = 2_000_000, 10_000_000  # Floors help more than depth does.
    else:
        exact, most = 4_000_000, 30_000_000
    return _budgeted(model, exact, most, scratch_bytes=150_000_000, floors=floors)


def deep_table(model: GateModel) -> Needs:
    """What `revsynth build` makes unless it is given a depth."""
    if model == DEFAULT_MODEL:
        fits = memory_to_build(USUAL_DEPTH) <= available_memory()
        return table_of_depth(model, USUAL_DEPTH if fits else FIRST_DEPTH, [])
    exact, most = (60_000_000, 60_000_000) if model.free_affine else (75_000_000, 380_000_000)
    return _budgeted(
        model, exact, most, scratch_bytes=450_000_000, floors=_gains_from_floors(model)
    )


def table_of_depth(model: GateModel, depth: int, known_classes: list[int]) -> Needs:
    """`known_classes` are the counts by rank of a smaller table, from which to extrapolate."""
    if not 1 <= depth <= MAX_DEPTH:
        raise InputError(f"the depth must be from 1 to {MAX_DEPTH}, not {depth}")
    if model == DEFAULT_MODEL:
        if depth > DEEPEST:
            raise InputError(f"the default table's depth is at most {DEEPEST}, not {depth}")
        if depth in _LADDERS:
            return _ladder_table(depth)
        known_classes = [level.classes for level in shipped_levels()]
    below, total = _extrapolate(known_classes, depth)
    least = _least_memory(below, total)
    memory = require_memory(least, f"Building a table of depth {depth}")
    least_scratch = total * _SCRATCH_BYTES_PER_CLASS / _MOST_PASSES
    # Four passes, one for each part, cost hardly more than one, and touch far less memory.
    wanted = min(_MOST_SCRATCH_BYTES, max(0.35 * total * _SCRATCH_BYTES_PER_CLASS, 1e8))
    scratch = min(wanted, least_scratch + max(0, 0.85 * memory - least))
    bits, coarse_bits = _filter_bits(total, _gains_from_coarse_filter(model))
    plan = Plan(depth, bits, _UNLIMITED, _UNLIMITED, _TOP_CLASSES, int(scratch), memory)
    plan = plan._replace(coarse_bits=coarse_bits, floors=_gains_from_floors(model))
    return Needs(plan, _file_bytes(below, total) + plan.floors * _FLOOR_BYTES)


def lacks_a_level(model: GateModel, known_classes: list[int]) -> bool:
    """For a graph's table: whether one more level is soon built, and serves hard functions.

    There functions take more gates, and a table of the same size holds fewer of them.
    """
    deeper = _extrapolate(known_classes, len(known_classes))[1]
    return model.weights == DEFAULT_MODEL.weights and deeper <= _MOST_CLASSES_UNASKED


def replacement(depth: int) -> Needs:
    """What takes the place of a damaged default table of this depth."""
    if memory_to_build(depth) > available_memory():
        depth = min(depth, FIRST_DEPTH)
    needs = table_of_depth(DEFAULT_MODEL, depth, [])
    return needs._replace(plan=needs.plan._replace(pinned=depth < FIRST_DEPTH))


def memory_to_build(depth: int) -> int:
    """For a default table. One rung at a time is in memory, beside the sets."""
    ladder = _LADDERS.get(depth)
    if ladder is None:
        return _OVERHEAD_BYTES
    held = max(depth + 1 - len(ladder.bits_per_class), depth - 2)
    sets = classes_up_to(held) * _SET_BYTES_PER_CLASS
    top_rung = classes_up_to(depth) * ladder.bits_per_class[-1] / 8
    beside = max if held == depth - 1 else sum  # The top needs scratch only if it is two above.
    return int(sets + beside((top_rung, ladder.scratch_bytes)) + _OVERHEAD_BYTES)


def _ladder_table(depth: int) -> Needs:
    ladder = _LADDERS[depth]
    memory = require_memory(memory_to_build(depth), f"Building a table of depth {depth}")
    lowest = depth + 1 - len(ladder.bits_per_class)
    zones = int.from_bytes(ladder.zones, "little")
    rungs: tuple[tuple[int, ...], ...] = tuple(
        (
            int(classes_up_to(rank) * bits / 64),
            3 if bits < 6 else 4 if bits < 9 else 5,
            zones if rank == depth else 0,
        )
        for rank, bits in enumerate(ladder.bits_per_class, lowest)
    )
    listed = sum(level.functions for level in shipped_levels()[: ladder.longest_list + 1])
    plan = Plan(depth, 0, 0, 0, 0, ladder.scratch_bytes, memory)
    body = classes_up_to(lowest) * _SET_BYTES_PER_CLASS + 8 * sum(words for words, _, _ in rungs)
    return Needs(plan._replace(rungs=rungs, listed_functions=listed), int(1.01 * body) + 9 * listed)


def _budgeted(
    model: GateModel, exact: int, most: int, *, scratch_bytes: int, floors: bool
) -> Needs:
    sorting = exact * (_SET_BYTES_PER_CLASS + _SORTING_BYTES_PER_CLASS)
    file_bytes = _file_bytes(exact, most) + floors * _FLOOR_BYTES
    memory = require_memory(max(sorting, file_bytes + scratch_bytes), "Building this table")
    bits, coarse_bits = _filter_bits(most, _gains_from_coarse_filter(model))
    plan = Plan(MAX_DEPTH, bits, exact, most, 0, scratch_bytes, memory)
    return Needs(plan._replace(coarse_bits=coarse_bits, floors=floors), file_bytes)


def _gains_from_floors(model: GateModel) -> bool:
    """Floors give one affine map for free, so they are close only where those are cheap."""
    if model.wires < 4 or model.free_affine or model.library == "linear":
        return False
    return 2 * max(model.weights[:2]) <= min(model.weights[2:])


def _gains_from_coarse_filter(model: GateModel) -> bool:
    """Keys are dear only with all the renamings, and searches with floors need few of them."""
    return len(model.symmetries) == _ALL_RENAMINGS and not _gains_from_floors(model)


def _filter_bits(classes: float, with_coarse: bool) -> tuple[int, int]:
    """For each class, in the main and the coarse filter. Reads slow down in very large ones."""
    if with_coarse:
        return (12, 10) if classes < 1e9 else (11, 6)
    return (20, 0) if classes < 3e8 else (15, 0)


def _extrapolate(known: list[int], depth: int) -> tuple[float, float]:
    """Classes below the depth and up to it. Growth slows, so this errs on the high side."""
    total, earlier = sum(known), sum(known[:-2]) or 1
    growth = (total / earlier) ** 0.5

    def up_to(rank: int) -> float:
        beyond = rank + 1 - len(known)
        return float(total * growth ** min(beyond, 40) if beyond > 0 else sum(known[: rank + 1]))

    return up_to(depth - 1), up_to(depth)


def _file_bytes(below: float, total: float) -> int:
    exact = total if total - below <= _TOP_CLASSES else below
    filter_bytes = total * sum(_filter_bits(total, with_coarse=True)) / 8  # The larger case.
    return int(exact * _SET_BYTES_PER_CLASS + filter_bytes) + _LIST_BYTES


def _least_memory(below: float, total: float) -> float:
    exact = total if total - below <= _TOP_CLASSES else below
    sorting = exact * (_SET_BYTES_PER_CLASS + _SORTING_BYTES_PER_CLASS)
    scratch = total * _SCRATCH_BYTES_PER_CLASS / _MOST_PASSES
    return max(sorting, _file_bytes(below, total)) + scratch + _OVERHEAD_BYTES


def require_memory(needed: float, what: str, remedy: str = "a smaller --depth") -> int:
    """Returns the bytes available."""
    memory = available_memory()
    if needed > memory:
        raise ResourceError(
            f"{what} needs about {needed / GB:.1f} GB of memory, and "
            f"{memory / GB:.1f} GB is available. Free some, or choose {remedy}."
        )
    return memory
