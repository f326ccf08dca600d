import re

import numpy as np
import pytest

from revsynth import InputError
from revsynth.circuits import CouplingGraph
from revsynth.options.connectivity import MAX_EDGES, Graph

STAR = CouplingGraph.of(4, [(0, 1), (1, 2), (1, 3)])


def checked(value):
    return Graph().check("connectivity", value)


@pytest.mark.parametrize(
    "value",
    [
        "0-1,1-2,1-3",
        " 0 - 1, 2\u20131;\r\n3-1,\n",
        "[[0, 1], [1, 2], [1, 3]]",
        "[(0, 1), (1, 0), (1, 2), (1, 3)]",
        [[0, 1], [1, 2], [3, 1]],
        {(0, 1), (1, 2), (1, 3)},
        np.array([[0, 1], [1, 2], [1, 3]]),
    ],
)
def test_every_way_to_list_edges_gives_one_graph(value):
    assert checked(value) == STAR


@pytest.mark.parametrize(
    ("value", "named"),
    [
        ("0-1,1-1", "edge 1-1"),
        ("0-1,1-2-3", "'1-2-3'"),
        ("0-1,-1-2", "'-1-2'"),
        ("0-1,a-b", "'a-b'"),
        ("0,1", "'0'"),
        ("[[0, 1], [1, -2]]", "[1, -2]"),
        ("[[0, 1], 2]", "'2'"),
        ([[0, 1], [1, 2, 3]], "[1, 2, 3]"),
        ([[0, 1], [1, -2]], "[1, -2]"),
        ([[0, True]], "[0, True]"),
        ([[0, 1.0]], "[0, 1.0]"),
        ([[0, 10**9]], "[0, 1000000000]"),
        ({0: [1]}, "{0: [1]}"),
        ("grid", "all, line, ring"),
        (3, "cannot be 3"),
        ([[0, 1]] * (MAX_EDGES + 1), "at most 100,000"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_edge_is_named(value, named):
    with pytest.raises(InputError, match=re.escape(named)):
        checked(value)


def test_qiskit_objects_are_devices():
    transpiler = pytest.importorskip("qiskit.transpiler")
    coupling = transpiler.CouplingMap([(1, 0), (1, 2), (3, 1)])
    target = transpiler.Target.from_configuration(["u", "cx"], coupling_map=coupling)
    for device in (coupling, target):
        assert checked(device) == STAR
        assert checked(device).is_device
    assert checked(transpiler.Target.from_configuration(["u", "cx"], num_qubits=3)) == "all"
