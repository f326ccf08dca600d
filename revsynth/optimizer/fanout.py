"""Computes once what a run of commuting gates adds to several targets.

Between two CNOT(p,q), whatever flips p flips q too. So where gates with the same controls come
in pairs, one on p and one on q, two CNOTs replace all those on q, however wide they are.
Circuits made from sums of products have thousands of such pairs.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..algebra import iter_bits
from ..circuits import CostName, CouplingGraph, Gate, MixedGate, Operation, unit_cost, units
from ..pacing import look_at_clock, paced
from .check import check_fanout

MAX_TARGETS = 64
MAX_LAYER = 8192

Layer = list[Gate | MixedGate]


def fan_out(
    operations: Sequence[Operation],
    objective: CostName,
    peres: bool,
    graph: CouplingGraph | None = None,
) -> Sequence[Operation]:
    """These very operations unless sharing is cheaper. Equal gates must have been cancelled."""
    result: list[Operation] = []
    has_changed = False
    for layer, others in _layers(operations, peres):
        could_gain = len(layer) > 1 and _could_gain(layer)
        shared = _shared(layer, objective, graph) if could_gain else layer
        has_changed |= shared is not layer
        result += shared
        result += others
    return result if has_changed else operations


def _layers(
    operations: Sequence[Operation], peres: bool
) -> Iterator[tuple[Layer, tuple[Operation, ...]]]:
    """Runs of controlled NOTs that commute, each with whatever else ends it."""
    layer: Layer = []
    read: set[int] = set()
    flipped: set[int] = set()
    for unit in paced(units(operations, peres) if peres else zip(operations)):
        gate = unit[0]
        if len(unit) > 1 or not isinstance(gate, Gate | MixedGate):
            yield layer, unit
            layer, read, flipped = [], set(), set()
            continue
        is_full = len(layer) == MAX_LAYER or len(flipped) > MAX_TARGETS
        if is_full or gate.target in read or not flipped.isdisjoint(gate.controls):
            yield layer, ()
            layer, read, flipped = [], set(), set()
        layer.append(gate)
        read.update(gate.controls)
        flipped.add(gate.target)
    yield layer, ()


def _could_gain(layer: Layer) -> bool:
    """Two CNOTs must replace three cheap gates or a dear one, whose controls another target has."""
    products = [frozenset(gate.controls) for gate in layer]
    if len(layer) < 6 and len(set(products)) == len(products):
        return False
    seen: set[frozenset[int]] = set()
    repeats: defaultdict[int, int] = defaultdict(int)
    for gate, product in zip(layer, products, strict=True):
        if product in seen:
            if len(product) > 1 or isinstance(gate, MixedGate):
                return True
            repeats[gate.target] += 1
        seen.add(product)
    # Of three cheap gates that two targets share, one target has the later of at least two.
    return max(repeats.values(), default=0) > 1


def _shared(layer: Layer, objective: CostName, graph: CouplingGraph | None) -> Layer:
    sharing = _Sharing(layer, objective, graph)
    shared = sharing.arrange(sharing.products_on)
    if not sharing.changed:
        return layer
    check_fanout(layer, shared)
    return shared


class _Sharing:
    """A product is a set of controls. Sets of products are bit sets."""

    def __init__(self, layer: Layer, objective: CostName, graph: CouplingGraph | None) -> None:
        self._graph = graph
        self.changed = False
        self.products_on: defaultdict[int, int] = defaultdict(int)  # By target.
        self._costing: defaultdict[int, int] = defaultdict(int)  # By the cost of one gate.
        self._gates: dict[tuple[int, int], Gate | MixedGate] = {}  # By product and target.
        self._cost_of_cnots = 0 if objective == "toffoli" else 2
        numbers: dict[tuple[frozenset[int], object], int] = {}
        for gate in layer:
            controls = frozenset(gate.controls), getattr(gate, "negated", None)
            product = numbers.setdefault(controls, len(numbers))
            self.products_on[gate.target] |= 1 << product
            self._costing[unit_cost((gate,)).under(objective)] |= 1 << product
            self._gates[product, gate.target] = gate

    def arrange(self, products_on: dict[int, int]) -> Layer:
        """Greedy: the dearest target is paired with the one that has most in common with it."""
        left = {target: products for target, products in products_on.items() if products}
        gates: Layer = []
        while left:
            if len(self._gates) > MAX_TARGETS:
                look_at_clock()
            source = max(left, key=lambda target: self._cost(left[target]))
            own = left.pop(source)
            near = sorted(self._graph.neighbours[source] & left.keys()) if self._graph else left
            copy = max(near, key=lambda target: self._cost(left[target] & own), default=source)
            common = left.get(copy, 0) & own
            if self._cost(common) <= self._cost_of_cnots:
                gates += self._gates_on(source, own)
                continue
            self.changed = True
            left[source] = own
            inside = {target: left[target] & common for target in left if target != copy}
            left = {target: rest for target in left if (rest := left[target] & ~common)}
            cnot = Gate((source,), copy)
            gates += [cnot, *self.arrange(inside), cnot]
        return gates

    def _cost(self, products: int) -> int:
        return sum(cost * (products & some).bit_count() for cost, some in self._costing.items())

    def _gates_on(self, target: int, products: int) -> Iterator[Gate | MixedGate]:
        return (self._gates[product, target] for product in iter_bits(products))
