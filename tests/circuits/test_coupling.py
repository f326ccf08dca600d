import itertools

import pytest

from revsynth import InputError
from revsynth.circuits import CouplingGraph, graph_for, named_graph


def connected_graphs(wires):
    pairs = list(itertools.combinations(range(wires), 2))
    for chosen in itertools.product((0, 1), repeat=len(pairs)):
        graph = CouplingGraph.of(wires, itertools.compress(pairs, chosen))
        if graph.connects(range(wires)):
            yield graph


@pytest.mark.parametrize(("wires", "count"), [(2, 1), (3, 2), (4, 6), (5, 21)])
def test_there_is_one_shape_for_each_unlabelled_graph(wires, count):
    shapes = set()
    for graph in connected_graphs(wires):
        shape, order = graph.shape
        assert graph.among(order) == shape
        shapes.add(shape)
    assert len(shapes) == count


def test_the_shapes_that_name_table_files_stay_as_they_are():
    assert sorted({str(graph.shape[0]) for graph in connected_graphs(4)}) == [
        "0-1,0-2,0-3,1-2,1-3,2-3",
        "0-1,0-2,1-2,1-3,2-3",
        "0-1,0-2,1-2,2-3",
        "0-1,0-3,1-2,2-3",
        "0-1,1-2,1-3",
        "0-1,1-2,2-3",
    ]


def test_a_ring_has_its_rotations_and_reflections():
    assert len(named_graph("ring", 5).automorphisms) == 10


def test_a_device_lends_its_first_qubits():
    device = CouplingGraph.of(5, [(1, 0), (1, 2), (2, 3), (3, 4)], is_device=True)
    assert graph_for(device, 3) == named_graph("line", 3)


@pytest.mark.parametrize(
    ("edges", "named"),
    [([(0, 1), (2, 3)], "wire 0 to wires 2, 3"), ([(0, 1), (1, 2), (2, 7)], "edge 2-7")],
)
def test_a_graph_that_does_not_fit_is_refused_by_name(edges, named):
    with pytest.raises(InputError, match=named):
        graph_for(CouplingGraph.of(8, edges), 4)
