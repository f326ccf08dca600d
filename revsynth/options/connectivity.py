"""The option `connectivity`: a graph by its name, its edges, or a Qiskit object."""

import re
from collections.abc import Iterable
from itertools import islice
from typing import Any, cast, get_args

from ..circuits import Connectivity, CouplingGraph, Edge, GraphName
from ..errors import InputError
from .kinds import Kind, Whole, shown

MAX_WIRES = 10_000
MAX_EDGES = 100_000

_NAMES = get_args(GraphName)
_WIRE = Whole(0, MAX_WIRES - 1)
_DASHED = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")
_BRACKETED = re.compile(r"[\[(][^\[\]()]*[\])]")
_DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"))
_FORMS = f"choose from {', '.join(_NAMES)}, or list edges such as 0-1,1-2"


class Graph(Kind):
    def __init__(self) -> None:
        self.metavar = "|".join([*_NAMES, "EDGES"])
        edge = {"type": "array", "items": _WIRE.schema, "minItems": 2, "maxItems": 2}
        self.schema = {
            "anyOf": [
                {"type": "string", "enum": list(_NAMES)},
                {"type": "string", "examples": ["0-1,1-2,1-3"]},
                {"type": "array", "items": edge, "maxItems": MAX_EDGES},
            ]
        }

    def check(self, name: str, value: Any) -> Connectivity:
        if isinstance(value, CouplingGraph) or (isinstance(value, str) and value in _NAMES):
            return cast(Connectivity, value)
        if any(kind.__module__.startswith("qiskit") for kind in type(value).__mro__):
            return _of_device(name, value)
        if isinstance(value, str):
            edges = _edges(name, _pairs_in(name, value))
        elif isinstance(value, Iterable) and not isinstance(value, bytes | dict):
            edges = _edges(name, value)
        else:
            raise InputError(f"{name} cannot be {shown(value)}; {_FORMS}")
        return CouplingGraph.of(1 + max(map(max, edges), default=0), edges)


def _of_device(name: str, device: Any) -> Connectivity:
    """A backend, its `Target`, or a `CouplingMap`."""
    coupling = getattr(device, "target", device)
    if hasattr(coupling, "build_coupling_map"):
        coupling = coupling.build_coupling_map()
        if coupling is None:
            return "all"
    if not hasattr(coupling, "get_edges"):
        raise InputError(
            f"{name} cannot be a {type(device).__name__}; give a CouplingMap, Target or backend"
        )
    return CouplingGraph.of(coupling.size(), _edges(name, coupling.get_edges()), is_device=True)


def _pairs_in(name: str, text: str) -> Iterable[Any]:
    """`0-1,1-2`, or a list of pairs as Python and JSON print it."""
    if len(text) > 24 * MAX_EDGES:
        raise _too_many(name)
    plain = " ".join(text.translate(_DASHES).split())
    if not re.search("[0-9]", plain):
        raise InputError(f"{name} cannot be {shown(text)}; {_FORMS}")
    if _BRACKETED.search(plain) and not _DASHED.search(plain):
        if rest := _BRACKETED.sub("", plain).strip("[](), "):
            raise _bad_edge(name, rest)
        for pair in _BRACKETED.findall(plain):
            found = _DASHED.fullmatch("-".join(pair[1:-1].replace(",", " ").split()))
            yield tuple(map(int, found.groups())) if found and "-" not in pair else pair
        return
    for word in re.findall(r"[^,; ]+", re.sub(" ?- ?", "-", plain)):
        found = _DASHED.fullmatch(word)
        yield tuple(map(int, found.groups())) if found else word


def _edges(name: str, pairs: Iterable[Any]) -> list[Edge]:
    edges = []
    for pair in islice(pairs, MAX_EDGES + 1):
        is_pair = isinstance(pair, Iterable) and not isinstance(pair, str | bytes | dict)
        ends = list(islice(pair, 3)) if is_pair else []
        if len(ends) != 2 or not all(map(_WIRE.holds, ends)):
            raise _bad_edge(name, pair)
        a, b = map(int, ends)
        if a == b:
            raise InputError(f"{name} has the edge {a}-{b}, which joins wire {a} to itself")
        edges.append((a, b))
    if len(edges) > MAX_EDGES:
        raise _too_many(name)
    return edges


def _bad_edge(name: str, edge: Any) -> InputError:
    return InputError(
        f"{name} has the edge {shown(edge)}; an edge is two wires' numbers from 0 to "
        f"{MAX_WIRES - 1:,}, as in [[0,1],[1,2]] or 0-1,1-2"
    )


def _too_many(name: str) -> InputError:
    return InputError(f"{name} may have at most {MAX_EDGES:,} edges")
