"""Gate models: what the one builder and the one search are told about each objective."""

import itertools
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, Literal, Protocol, get_args

from ..algebra import IDENTITY, compose, move_bits
from ..circuits import (
    PERES_COST,
    QUANTUM_COSTS,
    TOFFOLI_COUNTS,
    Connectivity,
    CouplingGraph,
    Gate,
    Gates,
    graph_for,
    is_peres_pair,
    named_graph,
    simulate,
)

Objective = Literal["gates", "quantum_cost", "toffoli", "depth", "weighted"]
Library = Literal["mct", "nct", "linear", "peres"]

MAX_WEIGHT = 100

_MOST_CONTROLS = {"linear": 1, "nct": 2, "mct": 4, "peres": 4}
# With `all` and `line`, these are all the connected graphs on up to four wires.
_SHAPES = {
    name: CouplingGraph.of(4, edges).shape[0]
    for name, edges in {
        "star": [(0, 1), (0, 2), (0, 3)],
        "ring": [(0, 1), (1, 2), (2, 3), (3, 0)],
        "paw": [(0, 1), (1, 2), (2, 0), (2, 3)],
        "diamond": [(0, 1), (1, 2), (2, 0), (1, 3), (2, 3)],
    }.items()
}


class ModelOptions(Protocol):
    """The options that choose a model."""

    @property
    def objective(self) -> Objective: ...
    @property
    def library(self) -> Library: ...
    @property
    def connectivity(self) -> Connectivity: ...
    @property
    def weights(self) -> tuple[int, ...] | None: ...


@dataclass(frozen=True)
class GateModel:
    """Make these with `model_for`, so that options that mean the same share a table.

    On five wires a model has its `gates`. Moves, generators and symmetries are packed for four.
    """

    objective: Objective = "gates"
    library: Library = "mct"
    connectivity: Connectivity = "all"
    """`all`, `line`, or another `CouplingGraph.shape`, whose numbering the gates have."""
    wires: int = 4
    weights: tuple[int, ...] = (1, 1, 1, 1)
    """What a gate costs, by its number of controls, up to three."""

    @cached_property
    def name(self) -> str:
        """Names the model's table files."""
        weights = self.weights if self.objective == "weighted" else ()
        objective = "_".join(map(str, (self.objective, *weights)))
        names = {shape: name for name, shape in _SHAPES.items()}
        graph = names.get(self.graph, self.connectivity)
        return f"{objective}-{self.library}-{graph}-{self.wires}"

    @cached_property
    def graph(self) -> CouplingGraph:
        return graph_for(self.connectivity, self.wires)

    @property
    def build_command(self) -> str:
        flags = {
            "objective": "gates" if self.objective == "weighted" else self.objective,
            "library": self.library,
            "connectivity": self.connectivity,
            "wires": self.wires,
        }
        words = [f"--{k} {v}" for k, v in flags.items() if v != getattr(DEFAULT_MODEL, k)]
        if self.objective == "weighted":
            words.insert(0, f"--weights {','.join(map(str, self.weights))}")
        return " ".join(["revsynth build", *words])

    @property
    def free_affine(self) -> bool:
        return self.objective == "toffoli"

    @cached_property
    def gates(self) -> tuple[Gate, ...]:
        """The plain gates that circuits may hold."""
        return allowed_gates(self.library, self.graph)

    @cached_property
    def steps(self) -> Mapping[int, Gates]:
        """The gates behind each generator. Free-affine generators have no fixed gates."""
        steps: list[Gates] = [(gate,) for gate in self.gates]
        if self.objective == "depth":
            steps = [layer for layer in _layers(self.gates) if layer]
        elif self.library == "peres":
            steps += [p for p in itertools.permutations(self.gates, 2) if is_peres_pair(*p)]
        return {simulate(step): step for step in steps}

    @cached_property
    def generators(self) -> Mapping[int, int]:
        """Each generator's cost."""
        if self.free_affine:
            return self._affine_conjugates()
        return {generator: self._cost_of(step) for generator, step in self.steps.items()}

    @cached_property
    def symmetries(self) -> tuple[int, ...]:
        """The wire permutations that keep the generators and their costs."""
        orders = [tuple(range(self.wires))] if self.free_affine else self.graph.automorphisms
        return tuple(move_bits(IDENTITY, (*order, *range(self.wires, 4))) for order in orders)

    @property
    def odd_discount(self) -> int:
        """How much cheaper a table counts odd functions; see native/table/format.h."""
        if self.wires < 4 or _MOST_CONTROLS[self.library] < 3:
            return 0
        return max(0, self.weights[3] - max(self.weights[:3]))

    def _cost_of(self, step: Gates) -> int:
        if self.objective == "depth":
            return 1
        return PERES_COST if len(step) == 2 else self.weights[len(step[0].controls)]

    def _affine_conjugates(self) -> dict[int, int]:
        linear = [gate for gate in self.gates if len(gate.controls) < 2]
        costs = {simulate([g]): self._cost_of((g,)) for g in self.gates if g not in linear}
        unexplored = list(costs)
        for known in unexplored:
            for gate in linear:
                conjugate = simulate([gate], compose(known, simulate([gate])))
                if conjugate not in costs:
                    costs[conjugate] = costs[known]
                    unexplored.append(conjugate)
        return costs


DEFAULT_MODEL = GateModel()


def allowed_gates(library: Library, graph: CouplingGraph) -> Gates:
    """On up to five wires: the library's gates that lie on a connected set."""
    wires = range(graph.wires)
    candidates = (
        Gate(controls, target)
        for count in range(_MOST_CONTROLS[library] + 1)
        for target in wires
        for controls in itertools.combinations((w for w in wires if w != target), count)
    )
    return tuple(gate for gate in candidates if graph.connects(gate.wires))


def model_for(options: ModelOptions, wires: int = 4) -> GateModel:
    """The model whose table answers these options. User weights lose their common factor.

    Its wires are numbered as in the `shape` of the options' graph.
    """
    connectivity = options.connectivity
    if connectivity != "all":
        connectivity = _standing_for(graph_for(connectivity, wires))
    return _model(options.objective, options.library, connectivity, wires, options.weights)


def _standing_for(graph: CouplingGraph) -> Connectivity:
    if graph.is_complete:
        return "all"
    shape = graph.shape[0]
    return "line" if shape == named_graph("line", graph.wires) else shape


def model_named(name: str) -> GateModel | None:
    """The model with this `name`, if there is one."""
    choices = map("|".join, (get_args(Objective), get_args(Library), ("all", "line", *_SHAPES)))
    parts: Any = re.fullmatch(
        r"({})((?:_[0-9]{{1,3}}){{4}})?-({})-({})-([1-5])".format(*choices), name
    )
    if not parts:
        return None
    objective, listed, library, connectivity, wires = parts.groups()
    if connectivity in _SHAPES and wires != "4":
        return None
    weights = tuple(map(int, listed.split("_")[1:])) if listed else None
    if (objective == "weighted") != bool(weights) or not all(
        1 <= weight <= MAX_WEIGHT for weight in weights or ()
    ):
        return None
    model = _model(objective, library, _SHAPES.get(connectivity, connectivity), int(wires), weights)
    return model if model.name == name else None


def weight_scale(options: ModelOptions) -> int:
    """What one unit of the model's cost is worth in the user's weights."""
    return math.gcd(*options.weights) if options.weights else 1


@lru_cache(maxsize=256)
def _model(
    objective: Objective,
    library: Library,
    connectivity: Connectivity,
    wires: int,
    given: tuple[int, ...] | None,
) -> GateModel:
    known: dict[Objective, tuple[int, ...]] = {
        "gates": DEFAULT_MODEL.weights,
        "quantum_cost": QUANTUM_COSTS,
        "toffoli": TOFFOLI_COUNTS,
        "depth": DEFAULT_MODEL.weights,
    }
    if given:
        weights = tuple(weight // math.gcd(*given) for weight in given)
        objective = next((name for name in known if known[name] == weights), "weighted")
    else:
        weights = known[objective]
    if library == "peres" and objective != "quantum_cost":
        library = "mct"
    model = GateModel(objective, library, connectivity, wires, weights)
    return DEFAULT_MODEL if model == DEFAULT_MODEL else model


def _layers(gates: tuple[Gate, ...]) -> Iterator[Gates]:
    """Every set of the gates that share no wire, the empty one too."""
    yield ()
    for at, gate in enumerate(gates):
        apart = tuple(other for other in gates[at + 1 :] if not {*gate.wires} & {*other.wires})
        for rest in _layers(apart):
            yield (gate, *rest)
