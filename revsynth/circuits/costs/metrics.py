"""What a list of gates costs under each objective."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from ..gate import Gate

QUANTUM_COSTS = (1, 1, 5, 13)
TOFFOLI_COUNTS = (0, 0, 1, 3)
PERES_COST = 4


def quantum_cost_of(controls: int) -> int:
    """The cost of one gate with no spare wire: 1, 1, 5, 13, 29, 61 and so on."""
    return QUANTUM_COSTS[controls] if controls < 2 else (2 << controls) - 3


def toffoli_count_of(controls: int) -> int:
    """Toffolis in one gate, given clean spare wires: 0, 0, 1, 3, 5, 7 and so on."""
    return max(0, 2 * controls - 3)


def weight_of(controls: int, weights: Sequence[int]) -> int:
    """Past TOF4, each control adds twice what the one before it added, as in quantum cost."""
    if controls < len(weights):
        return weights[controls]
    return weights[3] + max(0, weights[3] - weights[2]) * ((2 << controls - 3) - 2)


def is_peres_pair(first: Gate, second: Gate) -> bool:
    """Whether these are a Toffoli and a CNOT between its two controls, in either order."""
    cnot, toffoli = (first, second) if len(first.controls) == 1 else (second, first)
    return (
        len(cnot.controls) == 1
        and len(toffoli.controls) == 2
        and set(cnot.wires) == set(toffoli.controls)
    )


def quantum_cost(gates: Sequence[Gate], *, peres: bool = False) -> int:
    """With `peres`, each Peres pair of neighbours in the list costs 4 instead of 6."""
    cost = sum(quantum_cost_of(len(gate.controls)) for gate in gates)
    position = 1
    while peres and position < len(gates):
        paired = is_peres_pair(gates[position - 1], gates[position])
        if paired:
            cost -= QUANTUM_COSTS[1] + QUANTUM_COSTS[2] - PERES_COST
        position += 2 if paired else 1
    return cost


def layer_numbers(gates: Sequence[Gate]) -> Iterator[int]:
    """Each gate's layer, from 1, with every gate as early as it can be."""
    busy_until: dict[int, int] = {}
    for gate in gates:
        layer = 1 + max(busy_until.get(wire, 0) for wire in gate.wires)
        busy_until.update(dict.fromkeys(gate.wires, layer))
        yield layer


def depths(units: Iterable[tuple[Sequence[int], int, int]]) -> tuple[int, int]:
    """The most gates, and the most Toffolis, along any chain of units that share wires.

    Each unit is its wires, its gates and its Toffolis.
    """
    layers: defaultdict[int, int] = defaultdict(int)
    toffoli_layers: defaultdict[int, int] = defaultdict(int)
    for wires, gates, toffolis in units:
        layer = toffoli_layer = 0
        for wire in wires:
            if layers[wire] > layer:
                layer = layers[wire]
            if toffoli_layers[wire] > toffoli_layer:
                toffoli_layer = toffoli_layers[wire]
        for wire in wires:
            layers[wire], toffoli_layers[wire] = layer + gates, toffoli_layer + toffolis
    return max(layers.values(), default=0), max(toffoli_layers.values(), default=0)


def metrics_of_gates(
    gates: Sequence[Gate], *, peres: bool = False, weights: Sequence[int] | None = None
) -> dict[str, int]:
    """All metrics by name; `weighted` only where there are weights."""
    counts = [len(gate.controls) for gate in gates]
    toffolis = list(map(toffoli_count_of, counts))
    units = [((*c, target), 1, own) for (c, target), own in zip(gates, toffolis, strict=True)]
    depth, toffoli_depth = depths(units)
    metrics = {
        "gates": len(gates),
        "toffoli": sum(toffolis),
        "quantum_cost": quantum_cost(gates, peres=peres),
        "depth": depth,
        "toffoli_depth": toffoli_depth,
        "cnot": counts.count(1),
    }
    if weights is not None:
        metrics["weighted"] = sum(weight_of(count, weights) for count in counts)
    return metrics
