"""Routes a circuit's lowerings in several ways, and lets the windows show which is best."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import cycle, islice

from ...circuits import CouplingGraph, Edge, Gate, Operation
from ...circuits.elementary import ElementaryGate, cancelled, cx, cx_count, global_phase
from ...engine import Control
from ...tables import TableStore
from ..cx_count.cliffords import with_optimal_cliffords
from ..cx_count.rotation_windows import windowed, winner_of_heats
from ..gatewise.forms import Form
from ..gatewise.gate_lists import as_written
from ..gatewise.plain import NeedsSpareWire, plainly_lowered
from ..passes import Cheapest, GateList, Recipe
from ..target import MAX_CX, Target, check_size
from .paths import Paths
from .swapping import with_swaps
from .variants import variants_of

_MOST_MOVED_WIRES = 24  # A wider circuit came routed, and only its wide gates need bridges.
_MOST_ROUTES = 32
_MOST_LOWERINGS = 20
_ROUTES_WORK = 4_000  # In CX of all routes together.
_WIDEST_BEAM = 24
_BEAM_WORK = 20_000  # In CX times the beam's width.
_UNROUTED_SHARE = 0.5


class _Collected(Cheapest):
    def __init__(self, target: Target) -> None:
        super().__init__(target)
        self.all: dict[int, GateList] = {}

    def offer(self, gates: GateList) -> GateList:
        self.all[id(gates)] = gates
        return super().offer(gates)


def search_on_graph(
    recipe: Recipe,
    forms: Sequence[Form],
    target: Target,
    store: TableStore,
    control: Control,
    cheapest: Cheapest,
) -> None:
    """As `recipe.run`, with each CX on an edge of the target's graph."""
    assert target.graph
    paths, found = Paths(target.graph), _Collected(target)
    # The forms fit the graph, so the result is never worse than the input.
    for form in forms[:1] if control.expired() else forms:
        with suppress(NeedsSpareWire):
            operations, angle = plainly_lowered(form.operations, target)
            gates = found.offer(cancelled([global_phase(angle), *as_written(operations)]))
            if _bridged_cx(gates, paths) <= MAX_CX:
                cheapest.offer(paths.bridged(gates, _pair_of, cx))
    if not target.for_t and not _is_narrow(paths):
        recipe = recipe._replace(passes=())
    unrouted = control.share(_UNROUTED_SHARE)
    recipe.run(forms, target._replace(graph=None), store, unrouted, found)
    for gates in variants_of(forms[0], target, unrouted):
        found.offer(gates)

    def improved(gates: GateList, share: Control) -> GateList:
        return cheapest.offer(windowed(gates, target.graph, share, keeps_angles=target.for_t).gates)

    lowerings = _worth_routing(list(found.all.values()), paths, target)
    if routes := [cheapest.offer(cancelled(each)) for each in _routes(lowerings, paths, control)]:
        best = improved(winner_of_heats(routes, improved, cx_count, control), control)
        shorter = with_optimal_cliffords(best, target, store, control)
        if cx_count(shorter) < cx_count(best):
            improved(cheapest.offer(shorter), control)


def bridged_operations(operations: Sequence[Operation], graph: CouplingGraph) -> list[Operation]:
    """For a circuit that the deadline has left no time to route."""

    def pair_of(each: Operation) -> Edge | None:
        return (each.controls[0], each.target) if isinstance(each, Gate) and each.controls else None

    paths = Paths(graph)
    if (count := paths.bridged_cx(filter(None, map(pair_of, operations)))) < math.inf:
        check_size(count)
    return paths.bridged(operations, pair_of, lambda control, target: Gate((control,), target))


def _pair_of(gate: ElementaryGate) -> Edge | None:
    return (gate.control, gate.target) if gate.kind == "cx" else None


def _bridged_cx(gates: GateList, paths: Paths) -> float:
    return paths.bridged_cx(filter(None, map(_pair_of, gates)))


def _is_narrow(paths: Paths) -> bool:
    return paths.graph.wires <= _MOST_MOVED_WIRES


def _worth_routing(lowerings: list[GateList], paths: Paths, target: Target) -> list[GateList]:
    """Of those with the fewest T, the ones with few CX once they are bridged, or as they stand."""
    bridged = {id(gates): _bridged_cx(gates, paths) for gates in lowerings}
    lowerings = [gates for gates in lowerings if bridged[id(gates)] < math.inf]
    if target.for_t and lowerings:
        fewest = min(target.price(gates)[0] for gates in lowerings)
        lowerings = [gates for gates in lowerings if target.price(gates)[0] == fewest]
    by_bridges = sorted(lowerings, key=lambda gates: bridged[id(gates)])
    by_cx = sorted(lowerings, key=cx_count) if _is_narrow(paths) else by_bridges
    both = {id(gates): gates for pair in zip(by_bridges, by_cx, strict=True) for gates in pair}
    return list(both.values())[:_MOST_LOWERINGS]


def _routes(lowerings: Sequence[GateList], paths: Paths, control: Control) -> Iterator[GateList]:
    """The first lowering with bridges, and then each in turn while there is work."""
    if not lowerings:
        return
    if (fewest := _bridged_cx(lowerings[0], paths)) <= MAX_CX:
        yield paths.bridged(lowerings[0], _pair_of, cx)
    work, others = control.work(_ROUTES_WORK), lowerings[1:]
    if _is_narrow(paths):
        others = list(islice(cycle([*others, lowerings[0]]), control.work(_MOST_ROUTES)))
    for at, gates in enumerate(others):
        if work <= 0 or control.expired():
            return
        if _is_narrow(paths):
            width = min(_WIDEST_BEAM, control.work(_BEAM_WORK / (cx_count(gates) + 1)))
            route = with_swaps(gates, paths, width, control.seed << 32 | at)
        elif _bridged_cx(gates, paths) <= 2 * fewest:
            route = paths.bridged(gates, _pair_of, cx)
        else:
            return
        work -= cx_count(route)
        yield route
