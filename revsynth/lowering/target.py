"""What a lowering is asked for, as every pass sees it."""

from collections.abc import Collection, Sequence
from itertools import islice
from typing import NamedTuple

from ..circuits import Basis, CouplingGraph, named_graph
from ..circuits.elementary import ElementaryGate, price
from ..errors import InputError
from ..options import ReversibleOptions

MAX_GATE_WIRES = 256
MAX_CX = 2_000_000

_MOST_ANCILLAS = 256  # No construction gains from more.


def check_size(cx: float) -> None:
    if cx > MAX_CX:
        raise InputError(f"the lowered circuit would have {cx:,} CX, and the limit is {MAX_CX:,}")


class Target(NamedTuple):
    """width: the wires that may be used, ancillas included.
    up_to_phase: whether each basis state may get any phase.
    zeros: the wires that start at 0, and must end so.
    resynthesises: whether gates may be replaced by any circuit for their function.
    oracle_inputs: if the circuit is known to be an oracle, its number of inputs.
    trusts_constants: whether the result need only agree where the declared constants hold.
    is_firm: whether the deadline is the user's own. A default one ends only the searches.
    graph: on all `width` wires, if each CX must lie on one of its edges.
    """

    width: int
    basis: Basis = "cx"
    up_to_phase: bool = False
    zeros: tuple[int, ...] = ()
    resynthesises: bool = True
    oracle_inputs: int | None = None
    trusts_constants: bool = False
    is_firm: bool = True
    graph: CouplingGraph | None = None

    @property
    def for_t(self) -> bool:
        return self.basis == "clifford_t"

    def with_ancillas(self, count: int) -> "Target":
        width = self.width + max(0, count)
        return self._replace(width=width, zeros=(*self.zeros, *range(self.width, width)))

    def price(self, gates: Sequence[ElementaryGate]) -> tuple[int, int]:
        return price(gates, self.for_t)

    def spare_wires(self, busy: Sequence[int], idle: Sequence[int]) -> tuple[list[int], bool]:
        """The wires that a gate may borrow, and whether the first is one of the `idle` zeros."""
        if len(busy) > MAX_GATE_WIRES:
            raise InputError(
                f"a gate has {len(busy):,} wires, and basis takes at most {MAX_GATE_WIRES}"
            )
        near: Collection[int] = range(self.width)
        if self.graph and len(busy) > 3:
            near = self.graph.distances_from(busy[-1])
        clean = [wire for wire in idle if wire not in busy and wire in near][:1]
        taken = {*busy, *clean}
        others = (wire for wire in near if wire not in taken)
        return [*clean, *islice(others, max(0, len(busy) - 3 - len(clean)))], bool(clean)


def target_for(options: ReversibleOptions, width: int) -> Target:
    """For a circuit on `width` wires."""
    assert options.basis
    target = Target(width, options.basis, options.up_to_phase, resynthesises=options.any_objective)
    ancillas, connectivity = min(options.ancillas, _MOST_ANCILLAS), options.connectivity
    if isinstance(connectivity, str):
        if connectivity == "all":
            return target.with_ancillas(ancillas)
        graph = named_graph(connectivity, width + ancillas * (connectivity == "line"))
    else:
        graph = connectivity.on_first(max(width, min(width + ancillas, connectivity.wires)))
    if ancillas and graph.wires == width:
        raise InputError(
            f"ancillas need a place in connectivity, which has no wire {width}; "
            "list edges that reach them, or take line"
        )
    target = target.with_ancillas(graph.wires - width)
    return target if graph.is_complete else target._replace(graph=graph)
