"""Computes once what a run of commuting gates adds to several targets.

Between two CNOT(p,q), whatever flips p flips q too. So where gates with the same controls come
in pairs, one on p and one on q, two CNOTs replace all those on q, however wide they are.
Circuits made from sums of products have thousands of such pairs.
"""

from collections import defaultdict
from collections.abc import Iterator

from ..gate import Gate
from .check import check_fanout
from .settings import Measure
from .steps import Step, to_operations

MAX_TARGETS = 64
MAX_LAYER = 8192


def layers(steps: list[Step]) -> Iterator[list[Step]]:
    """All the steps, as runs of controlled NOTs that commute and lone other steps."""
    layer: list[Step] = []
    read: set[int] = set()
    flipped: set[int] = set()
    for step in steps:
        simple = bool(step.gates) and len(step.flips) == 1
        full = len(layer) == MAX_LAYER or len(flipped) > MAX_TARGETS
        if not simple or full or step.flips[0] in read or not flipped.isdisjoint(step.reads):
            yield layer
            layer, read, flipped = [], set(), set()
        if simple:
            layer.append(step)
            read.update(step.reads)
            flipped.update(step.flips)
        else:
            yield [step]
    yield layer


def share_products(layer: list[Step], objective: Measure) -> list[Step]:
    """The layer itself unless sharing is cheaper. No two of its gates may be equal."""
    if len(layer) < 2:
        return layer
    sharing = _Sharing(layer, objective)
    shared = sharing.arrange(sharing.products_on)
    if not sharing.changed:
        return layer
    check_fanout(to_operations(layer), to_operations(shared))
    return shared


class _Sharing:
    """A product is a set of controls. Sets of products are bit sets."""

    def __init__(self, layer: list[Step], objective: Measure) -> None:
        self.changed = False
        self.products_on: defaultdict[int, int] = defaultdict(int)  # By target.
        self._costing: defaultdict[int, int] = defaultdict(int)  # By the cost of one gate.
        self._steps: dict[tuple[int, int], Step] = {}  # By product and target.
        self._position = layer[0].position
        self._cost_of_cnots = 2 * self._cnot(0, 1).cost.under(objective)
        numbers: dict[tuple[frozenset[int], frozenset[int]], int] = {}
        for step in layer:
            controls = frozenset(step.reads), frozenset(step.holds)
            product = numbers.setdefault(controls, len(numbers))
            self.products_on[step.flips[0]] |= 1 << product
            self._costing[step.cost.under(objective)] |= 1 << product
            self._steps[product, step.flips[0]] = step

    def arrange(self, products_on: dict[int, int]) -> list[Step]:
        """Greedy: the dearest target is paired with the one that has most in common with it."""
        left = {target: products for target, products in products_on.items() if products}
        steps: list[Step] = []
        while left:
            source = max(left, key=lambda target: self._cost(left[target]))
            own = left.pop(source)
            copy = max(left, key=lambda target: self._cost(left[target] & own), default=source)
            common = left.get(copy, 0) & own
            if self._cost(common) <= self._cost_of_cnots:
                steps += self._gates(own, source)
                continue
            self.changed = True
            left[source] = own
            inside = {target: left[target] & common for target in left if target != copy}
            left = {target: rest for target in left if (rest := left[target] & ~common)}
            steps += [self._cnot(source, copy), *self.arrange(inside), self._cnot(source, copy)]
        return steps

    def _cost(self, products: int) -> int:
        return sum(cost * (products & some).bit_count() for cost, some in self._costing.items())

    def _gates(self, products: int, target: int) -> Iterator[Step]:
        while products:
            lowest = products & -products
            yield self._steps[lowest.bit_length() - 1, target]
            products ^= lowest

    def _cnot(self, control: int, target: int) -> Step:
        return Step((Gate((control,), target),), self._position)
