"""Searches over all the permutations that match some patterns."""

from array import array
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from ....algebra import compose, invert, is_affine, unpack
from ....engine import UNBOUNDED, Control, Pattern, count_completions, list_completions
from ....tables import Found, Table
from ...problem import EVERY_BIT

_ALWAYS_LISTED = 50_000
_LISTED_AT_ONCE = 4_000_000
_MATCHES_PER_PROBE = 50
"""Comparing a function with a pattern is about this much cheaper than looking one up."""
_MOST_TIES = 200_000
_BETWEEN_COUNTS = 64


class Best(NamedTuple):
    """The cheapest function found, if any, and what has been proven about all of them."""

    found: Found | None
    function: int
    lower_bound: int


def cheapest(
    table: Table,
    patterns: Sequence[Pattern],
    control: Control,
    deepen: Callable[[float], Table] | None = None,
) -> Best:
    """`deepen` gives the table that suits work of so many probes."""
    if all(pattern.mask == EVERY_BIT for pattern in patterns):
        targets = [pattern.value for pattern in patterns]
        if table.model.free_affine:
            # Another order of the outputs is an affine map away, and so costs the same.
            undone = invert(targets[0])
            targets[1:] = [f for f in targets[1:] if not is_affine(unpack(compose(f, undone)))]
        return _search(table, targets, control)
    total = sum(count_completions(pattern, table.model.wires) for pattern in patterns)
    proven = 0
    if total > _ALWAYS_LISTED:
        control.allow_slow_work()
        matched = _match_level_by_level(table, patterns, total, control)
        if matched.found or matched.lower_bound == UNBOUNDED:
            return matched
        proven = matched.lower_bound
        # Each completion is listed and tried, and past the table's edge with every gate in front.
        if deepen and (deeper := deepen(total * len(table.model.generators))).depth > table.depth:
            return cheapest(deeper, patterns, control)
    if total > _LISTED_AT_ONCE:
        return _search_in_parts(table, patterns, proven, control)
    best = _search(table, next(parts(table, patterns)), control)
    return best._replace(lower_bound=max(best.lower_bound, proven))


def are_few(patterns: Sequence[Pattern], wires: int) -> bool:
    """Whether `cheapest` just lists the completions, and so can keep to a budget of probes."""
    totals = accumulate(count_completions(pattern, wires) for pattern in patterns)
    return all(total <= _ALWAYS_LISTED for total in totals)


def all_of_cost(
    table: Table,
    patterns: Sequence[Pattern],
    cost: int,
    control: Control,
    most_probes: int | None = None,
) -> set[int] | None:
    """Every match of this cost, the least. None if there are too many, or no time or probes."""
    total = sum(count_completions(pattern, table.model.wires) for pattern in patterns)
    if total > _ALWAYS_LISTED and cost <= table.exact_depth:
        matches, in_time = table.match(patterns, cost, _MOST_TIES, control)
        return set(matches) if in_time and len(matches) < _MOST_TIES else None
    ties: set[int] = set()
    for part in parts(table, patterns, _BETWEEN_COUNTS if most_probes else _LISTED_AT_ONCE):
        if most_probes and control.probes > most_probes:
            return None
        costs = table.costs(part, control, at_most=cost)
        if costs is None or len(ties) > _MOST_TIES:
            return None
        ties.update(f for f, own in zip(part, costs, strict=True) if own >= 0)
    return ties


def parts(
    table: Table, patterns: Sequence[Pattern], most: int = _LISTED_AT_ONCE
) -> Iterator["array[int]"]:
    """All completions, `most` at a time."""
    part = array("Q")
    for pattern in patterns:
        first, total = 0, count_completions(pattern, table.model.wires)
        while first < total:
            count = min(total - first, most - len(part))
            part += list_completions(pattern, table.model.wires, first, count)
            first += count
            if len(part) == most:
                yield part
                part = array("Q")
    if part:
        yield part


def _search(
    table: Table, targets: Sequence[int], control: Control, at_most: int | None = None
) -> Best:
    found = table.search(targets, control, at_most=at_most)
    return Best(None if found.cost is None else found, targets[found.target], found.lower_bound)


def _match_level_by_level(
    table: Table, patterns: Sequence[Pattern], total: int, control: Control
) -> Best:
    """Goes on while that is cheaper than listing the `total` completions."""
    for cost, classes, _ in table.levels()[: table.exact_depth + 1]:
        comparisons = classes * 2 * len(table.model.symmetries) * len(patterns)
        if total <= _LISTED_AT_ONCE and comparisons > total * _MATCHES_PER_PROBE:
            return Best(None, 0, cost)
        matches, in_time = table.match(patterns, cost, 1, control)
        if matches:
            return _search(table, matches, control)
        if not in_time:
            return Best(None, 0, cost)
    exhausted = table.complete and not table.model.odd_discount
    return Best(None, 0, UNBOUNDED if exhausted else table.exact_depth + 1)


def _search_in_parts(
    table: Table, patterns: Sequence[Pattern], proven: int, control: Control
) -> Best:
    """Raises one bound over all parts, so that no part is searched deeper than needed."""
    best = Best(None, 0, proven)
    while True:
        at_most = max(proven, table.depth)
        for part in parts(table, patterns):
            outcome = _search(table, part, control, at_most)
            if outcome.found and outcome.found.cost is not None:
                best, at_most = outcome, outcome.found.cost - 1
            if at_most < proven or control.expired():
                return best._replace(lower_bound=proven)
        proven = at_most + 1
        if best.found:
            return best._replace(lower_bound=proven)
