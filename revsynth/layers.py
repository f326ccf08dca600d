"""Takes needless gates out of a circuit of least depth, whose search gives gates no price."""

import itertools
from collections.abc import Iterator, Sequence
from functools import cache

from .gate import Gate
from .metrics import layer_numbers
from .models import GateModel
from .native import Pattern
from .perm import simulate

Gates = tuple[Gate, ...]


def thin_out(model: GateModel, gates: Gates, patterns: Sequence[Pattern]) -> Gates:
    """A circuit that still matches a pattern and is no deeper. Its gates need not be the fewest."""
    while True:
        for shorter in itertools.chain(_omissions(gates), _regroupings(model, gates)):
            function = simulate(shorter)
            if any(function & mask == value for mask, value in patterns):
                gates = shorter
                break
        else:
            return gates


def _omissions(gates: Gates) -> Iterator[Gates]:
    """Without one gate, or without two equal ones."""
    for first, second in itertools.combinations_with_replacement(range(len(gates)), 2):
        if gates[first] == gates[second]:
            yield gates[:first] + gates[first + 1 : second] + gates[second + 1 :]


def _regroupings(model: GateModel, gates: Gates) -> Iterator[Gates]:
    """With three neighbouring layers replaced by three that hold fewer gates."""
    pairs = _fewest_gates_in_two_layers(model)
    for layers in (_early_layers(gates), _early_layers(gates[::-1])[::-1]):
        for at in range(max(1, len(layers) - 2)):
            window = sum(layers[at : at + 3], ())
            function = simulate(window)
            for last in model.moves.values():
                first_two = pairs.get(simulate(last, function))
                if first_two is not None and len(first_two) + len(last) < len(window):
                    yield sum((*layers[:at], first_two, last, *layers[at + 3 :]), ())


def _early_layers(gates: Gates) -> list[Gates]:
    layers: dict[int, Gates] = {}
    for gate, layer in zip(gates, layer_numbers(gates), strict=True):
        layers[layer] = (*layers.get(layer, ()), gate)
    return list(layers.values())


@cache
def _fewest_gates_in_two_layers(model: GateModel) -> dict[int, Gates]:
    moves = [(), *model.moves.values()]
    longest_first = sorted((a + b for a in moves for b in moves), key=len, reverse=True)
    return {simulate(gates): gates for gates in longest_first}
