"""`basis` with a coupling graph: every CX lies on an edge, and every qubit ends in its place."""

import random

import pytest
from lowered import CLIFFORD_T, assert_computes, values_of
from rotation_samples import assert_same_action, pairs_in, random_elementary

from revsynth import Circuit, Gate, InputError, Lowered, RevsynthError, optimize, synthesize
from revsynth.circuits import named_graph, with_runs_inline
from revsynth.circuits.elementary import cx, cx_count, joined_operations
from revsynth.engine import Control
from revsynth.lowering import pipeline
from revsynth.lowering.gatewise.forms import Form
from revsynth.lowering.routing.paths import Paths, bridge
from revsynth.lowering.routing.swapping import with_swaps
from revsynth.lowering.routing.variants import variants_of
from revsynth.lowering.target import Target
from revsynth.options.connectivity import Graph

pytestmark = pytest.mark.usefixtures("data_folder")

QASM = 'OPENQASM 3.0; include "stdgates.inc";'


def graph_of(connectivity, wires):
    graph = Graph().check("connectivity", connectivity)
    return named_graph(graph, wires) if isinstance(graph, str) else graph


def assert_fits(lowered, connectivity):
    gates = [
        each for each in with_runs_inline(lowered.circuit.operations) if isinstance(each, Gate)
    ]
    pairs = {tuple(sorted(gate.wires)) for gate in gates if gate.controls}
    assert pairs and pairs <= set(graph_of(connectivity, lowered.wires).edges)


@pytest.mark.parametrize("length", [3, 4, 6])
def test_a_bridge_is_one_cx_from_end_to_end(length):
    gates = [cx(*edge) for edge in bridge(range(length))]
    assert_same_action([cx(0, length - 1)], gates, length)
    assert len(gates) == 4 * length - 8


@pytest.mark.parametrize("edges", ["line", "ring", "0-3,3-1,3-5,5-2,5-4"])
@pytest.mark.parametrize("holes", [False, True])
def test_swaps_bring_every_qubit_home(edges, holes):
    graph = graph_of(edges, 6)
    gates = random_elementary(edges, named_graph("all", 6).edges, 60, holes=holes)
    routed = with_swaps(gates, paths := Paths(graph), 8, 0)
    assert_same_action(gates, routed, 6)
    assert pairs_in(routed) <= set(graph.edges)
    if not holes:
        assert cx_count(routed) < paths.bridged_cx(g.wires for g in gates if g.kind == "cx")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("connectivity", "most"), [("line", 22), ("0-2,2-1,2-3", 22), ("ring", 21)]
)
def test_present_on_a_graph(connectivity, most):
    lowered = synthesize("PRESENT", basis="cx", connectivity=connectivity).lowered
    assert_computes(lowered, [int(digit, 16) for digit in "C56B90AD3EF84712"])
    assert_fits(lowered, connectivity)
    assert lowered.cx <= most


@pytest.mark.parametrize(
    "options",
    [
        {"basis": "cx", "connectivity": "0-2,2-1"},
        {"basis": "cx", "connectivity": "line", "up_to_phase": True},
        {"basis": "clifford_t", "connectivity": "line"},
        {"basis": "clifford_t", "connectivity": "line", "objective": "toffoli"},
    ],
    ids=str,
)
def test_three_wires(options):
    values = random.Random(str(options)).sample(range(8), 8)
    lowered = synthesize(values, **options).lowered
    assert_computes(lowered, values, options.get("up_to_phase", False))
    assert_fits(lowered, options["connectivity"])
    if options["basis"] == "clifford_t":
        assert {each.name for each in lowered.circuit.operations} <= CLIFFORD_T


@pytest.mark.parametrize("connectivity", ["line", "0-1,1-2,2-3,1-4"])
def test_a_spare_wire_has_its_place_in_the_graph(connectivity):
    values = values_of([((0, 1, 2), 3)], 4)
    lowered = synthesize(values, basis="clifford_t", ancillas=1, connectivity=connectivity).lowered
    assert lowered.wires == 5
    assert_computes(lowered, values)
    assert_fits(lowered, connectivity)


def test_the_depth_counts_layers_of_cx():
    lowered = optimize("CNOT(a,b) CNOT(c,d) CNOT(b,c)", basis="cx", connectivity="line").lowered
    assert (lowered.cx, lowered.depth, lowered.to_dict()["depth"]) == (3, 2, 2)


def test_a_toffoli_gate_on_a_line():
    assert optimize("wires: a b c\nTOF(a,c,b)", basis="cx", connectivity="line").lowered.cx == 8


def test_a_wide_circuit_that_fits_keeps_to_its_graph_and_its_parts():
    edges = ",".join(f"{wire}-{wire + 1}" for wire in range(29) if wire != 14)
    gates = [f"ccx q[{w}], q[{w + 1}], q[{w + 2}]; h q[{w}];" for w in (*range(12), *range(16, 27))]
    program = f"{QASM} qubit[30] q; {' '.join(gates)} ctrl(3) @ x q[11], q[12], q[13], q[14];"
    lowered = optimize(program, basis="cx", connectivity=edges, effort=0.1).lowered
    assert_fits(lowered, edges)
    assert lowered.check != "pieces"


def test_a_routed_circuit_never_gets_longer():
    swap = "cx q[1], q[2]; cx q[2], q[1]; cx q[1], q[2];"
    program = f"{QASM} qubit[3] q; {swap} cx q[0], q[1]; rz(0.3) q[1]; cx q[0], q[1]; {swap}"
    lowered = optimize(program, basis="cx", connectivity="line").lowered
    assert_fits(lowered, "line")
    assert lowered.cx == 6


def test_bodies_keep_to_the_graph():
    body = "ccx q[3], q[1], q[2]; ctrl(3) @ x q[1], q[2], q[3], q[4];"
    program = f"{QASM} qubit[6] q; bit c; c = measure q[0]; if (c) {{ {body} }} cx q[0], q[1];"
    assert_fits(optimize(program, basis="cx", connectivity="line", effort=0.1).lowered, "line")


def test_with_no_time_to_route_each_cx_is_bridged(monkeypatch):
    monkeypatch.setattr(pipeline, "search_on_graph", lambda recipe, *rest: recipe.run(*rest))
    lowered = optimize("wires: a b c\nTOF(a,b,c)", basis="cx", connectivity="line").lowered
    assert_computes(lowered, values_of([((0, 1), 2)], 3))
    assert_fits(lowered, "line")


def test_a_cx_off_the_graph_is_withheld(monkeypatch):
    monkeypatch.setattr(pipeline, "search_on_graph", lambda recipe, *rest: recipe.run(*rest))
    monkeypatch.setattr(pipeline, "bridged_operations", lambda operations, _: operations)
    with pytest.raises(RevsynthError, match="fault in revsynth"):
        optimize("wires: a b c\nTOF(a,b,c)", basis="cx", connectivity="line")


def test_a_circuit_that_does_not_fit_is_refused():
    with pytest.raises(InputError, match=r"CNOT\(a,c\)"):
        optimize("wires: a b c\nCNOT(a,c)", basis="cx", connectivity="line")


@pytest.mark.parametrize("up_to_phase", [False, True])
def test_variants_differ_and_compute_the_same(up_to_phase):
    gates = [Gate((0, 2), 3), Gate((3, 0), 2), Gate((2,), 0), Gate((), 3), Gate((2, 3), 0)]
    target = Target(4, up_to_phase=up_to_phase)
    variants = list(variants_of(Form(gates, target), target, Control()))
    assert len(set(map(tuple, variants))) > 1
    for each in variants:
        circuit = Circuit(tuple("abcd"), tuple(joined_operations(each)[0]))
        assert_computes(Lowered(circuit, cx_count(each), 0, 0), values_of(gates, 4), up_to_phase)
