"""The least depth, with proof. That search gives gates no price, so needless ones come out."""

import itertools
from collections.abc import Iterator, Sequence
from functools import cache

from ....circuits import Gates, layer_numbers, simulate
from ....engine import GateModel, Pattern
from ..method import Method, Solution, Task
from . import table_search


def _solve(task: Task) -> Solution:
    found = table_search.solve(task)
    model = table_search.table_for(task).model
    return found._replace(gates=_thin_out(model, found.gates, task.problem.patterns))


def _thin_out(model: GateModel, gates: Gates, patterns: Sequence[Pattern]) -> Gates:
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
            for last in model.steps.values():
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
    layers = [(), *model.steps.values()]
    longest_first = sorted((a + b for a in layers for b in layers), key=len, reverse=True)
    return {simulate(gates): gates for gates in longest_first}


METHOD = Method(lambda problem, options: options.objective == "depth", _solve)
