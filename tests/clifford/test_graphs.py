"""`synthesize_clifford` with `connectivity` and `relabel_outputs`, checked by Stim and Qiskit."""

import json
import random
from pathlib import Path

import cirq
import pytest
import stim
from clifford_samples import cx_in, graph_of, random_circuit, random_tableau
from qiskit import QuantumCircuit, transpile
from qiskit.quantum_info import Clifford, Operator
from qiskit.transpiler import CouplingMap
from typer.testing import CliRunner

from revsynth import InputError, read_circuit, synthesize_clifford
from revsynth.api import cliffords
from revsynth.circuits import named_graph
from revsynth.cli.app import app
from revsynth.clifford import BoundedCircuit
from revsynth.engine.cliffords import CliffordModel
from revsynth.errors import TableError
from revsynth.tables import build_table

_LINES = (Path(__file__).parents[1] / "data" / "graphs.tsv").read_text().splitlines()
VECTORS = [line.split("\t") for line in _LINES[2:]]
QASM = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[3];\n'
CYCLE = "swap q[0],q[1];\nswap q[1],q[2];\n"


def assert_is(result, tableau, graph):
    """By the Stim text alone, as another tool would see it."""
    circuit = stim.Circuit(result.formats["stim"])
    assert cx_in(circuit) == result.cx >= result.lower_bound
    for step in circuit:
        for a, b in step.target_groups() if step.name == "CX" else ():
            assert b.value in graph.neighbours[a.value]
    for output, wire in enumerate(result.output_wires):
        for own, given in (
            (circuit.to_tableau().inverse_x_output, tableau.inverse_x_output),
            (circuit.to_tableau().inverse_z_output, tableau.inverse_z_output),
        ):
            assert own(wire) == given(output)


@pytest.mark.parametrize(("library", "edges"), sorted({tuple(row[:2]) for row in VECTORS}))
def test_the_independent_optima_in_any_numbering(library, edges):
    graph, chance = graph_of(edges), random.Random(0)
    n = graph.wires
    for _, _, rows, cx in (row for row in VECTORS if row[:2] == [library, edges]):
        matrix = [[int(bit) for bit in row] for row in rows.split(",")]
        order = chance.sample(range(n), n)
        places = order if library == "linear" else [*order, *(n + q for q in order)]
        renamed = [[matrix[i][j] for j in places] + matrix[i][len(places) :] for i in places]
        for given, own in ((matrix, graph), (renamed, graph.among(order))):
            result = synthesize_clifford(given, library=library, connectivity=str(own))
            assert (result.cx, result.optimal) == (int(cx), True)
            assert_is(result, synthesize_clifford(given, library=library).to_stim_tableau(), own)


@pytest.mark.parametrize(
    "edges", ["0-2,2-4,1-4,1-3", pytest.param("0-3,3-5,1-5,1-4,2-4", marks=pytest.mark.slow)]
)
@pytest.mark.parametrize("relabels", [False, True])
def test_random_cliffords_on_a_line_are_proven(edges, relabels):
    graph = graph_of(edges)
    for seed in range(4):
        tableau = random_tableau(graph.wires, seed)
        result = synthesize_clifford(tableau, connectivity=edges, relabel_outputs=relabels)
        assert result.optimal
        assert relabels or result.output_wires == list(range(graph.wires))
        assert_is(result, tableau, graph)


def test_reversing_six_wires_takes_35_cnots():
    matrix = [[int(i + j == 5) for j in range(6)] for i in range(6)]
    assert synthesize_clifford(matrix, library="linear", connectivity="line").claim == (
        "Proven optimal in CX (35) for NOT and CNOT circuits on 6 qubits in a line."
    )


def test_the_claim_names_the_graph_and_the_freedom():
    def scope(**options):
        return synthesize_clifford("CX 0 2", **options).claim.partition("3 qubits")[2]

    assert scope(connectivity="ring") == scope(connectivity="0-1,1-2,0-2") == "."
    assert scope(relabel_outputs=True) == ", outputs in any order."
    assert scope(connectivity=[[1, 0], [0, 2]], relabel_outputs=True) == (
        " on the graph 0-1,0-2, outputs in any order."
    )
    assert scope(connectivity=CouplingMap.from_line(9)) == " on the graph 0-1,1-2."


def test_every_export_gives_the_order():
    result = synthesize_clifford(QASM + CYCLE + "h q[0];", relabel_outputs=True)
    assert (result.cx, result.output_wires) == (0, [1, 2, 0])
    assert (
        result.to_dict()["output_wires"] == result.to_qiskit().metadata["output_wires"] == [1, 2, 0]
    )
    assert ("output_wires", (1, 2, 0)) in result.to_cirq().tags
    assert result.to_matrix() == Clifford(result.to_qiskit()).tableau.astype(int).tolist()
    assert len(result.formats) == 3
    for text in result.formats.values():
        assert read_circuit(text).output_wires == (1, 2, 0)
        again = synthesize_clifford(text)
        assert (again.output_wires, again.formats["stim"]) == ([1, 2, 0], result.formats["stim"])


def test_a_files_own_order_and_marks_move_with_the_outputs():
    marks = "output_wires: 1 0 2", "garbage: 1 0 0", "output_labels: x y z", "constants: 0 - -"
    text = QASM + "".join(f"// revsynth {mark}\n" for mark in marks) + CYCLE
    circuit = synthesize_clifford(text, relabel_outputs=True).circuit
    assert (circuit.operations, circuit.output_wires) == ((), (2, 1, 0))
    assert (circuit.garbage, circuit.output_labels) == ((False, True, False), ("z", "x", "y"))
    assert circuit.constants == (0, None, None)


@pytest.mark.parametrize(
    ("layout", "ends"), [("// i 0 1 2\n// o 1 0\n", "2 1"), ("// i 2 1 0\n", "0 2 1")]
)
def test_layout_comments_follow(layout, ends):
    result = synthesize_clifford(layout + QASM + CYCLE, relabel_outputs=True)
    text = result.formats["qasm2"]
    assert [line for line in text.splitlines() if line.startswith("// o")] == [f"// o {ends}"]
    unmarked = "\n".join(line for line in text.splitlines() if "revsynth" not in line)
    assert read_circuit(unmarked).output_wires == result.circuit.output_wires


@pytest.mark.parametrize(
    ("earlier", "order"),
    [((0, 1, 2), (1, 0, 2)), ((2, 0, 1), (2, 1, 0)), ((0, 1), (1, 0, 2)), ("abc", (1, 0, 2))],
)
def test_an_order_that_came_with_a_circuit_follows(earlier, order):
    ours = QuantumCircuit(3, metadata={"output_wires": earlier, "mine": 1})
    ours.swap(0, 1)
    metadata = synthesize_clifford(ours, relabel_outputs=True).to_qiskit().metadata
    assert (metadata["output_wires"], metadata["mine"]) == (list(order), 1)
    a, b, c = cirq.LineQubit.range(3)
    tagged = cirq.FrozenCircuit(cirq.SWAP(a, b), cirq.H(c))
    tagged = tagged.with_tags(("output_wires", earlier), "mine")
    tags = synthesize_clifford(tagged, relabel_outputs=True).to_cirq().tags
    assert tags == ("mine", ("output_wires", order))


@pytest.mark.parametrize("needs_routing", [False, True])
def test_a_transpiled_circuits_layout_follows(needs_routing):
    source = QuantumCircuit(4)
    source.h(0)
    for a, b in [(0, 1), (2, 3), *[(0, 3)] * needs_routing]:
        source.cx(a, b)
    source.swap(0, 1)
    source.swap(1, 2)
    routed = transpile(
        source,
        coupling_map=CouplingMap.from_line(4),
        initial_layout=[3, 2, 1, 0],
        optimization_level=0,
        seed_transpiler=0,
    )
    ends = routed.layout.final_index_layout()
    result = synthesize_clifford(routed, connectivity="line", relabel_outputs=True)
    assert result.circuit.permutes_outputs
    for moved in (result.to_qiskit(), result.to_qiskit()):
        assert moved.layout.final_index_layout() == [result.output_wires[end] for end in ends]
        assert Operator.from_circuit(moved).equiv(source)
    assert routed.layout.final_index_layout() == ends


@pytest.mark.parametrize(
    ("edges", "cause"), [("0-1,2-3", "wires 2, 3"), ("0-1,1-2,2-3,3-4", "3-4"), ("0-0", "0-0")]
)
def test_a_graph_that_does_not_fit_is_refused(edges, cause):
    with pytest.raises(InputError, match=cause):
        synthesize_clifford("CX 0 3", connectivity=edges)


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("CX 0 2", BoundedCircuit([(0, 2, 2, 1)], 1)),
        ("SWAP 0 2", BoundedCircuit([], 0, 0, (2, 1, 0))),
    ],
)
def test_a_circuit_that_takes_a_liberty_is_withheld(monkeypatch, text, found):
    monkeypatch.setattr(cliffords, "fewest_controlled_paulis", lambda *_: found)
    with pytest.raises(TableError, match="withheld"):
        synthesize_clifford(text, connectivity="line")


def test_out_of_time_there_is_a_circuit_on_the_graph(tmp_path, monkeypatch):
    """The first circuit is shorter than any that is found, but does not fit."""
    ring = named_graph("ring", 6)
    monkeypatch.setenv("REVSYNTH_DATA", str(tmp_path))
    build_table(CliffordModel.on(ring), tmp_path, depth=3)
    for given, options, remedy in (
        (random_circuit(6, 13, 0), {"timeout": 0.05}, "a longer timeout"),
        (random_circuit(6, 90, 0, ring), {"relabel_outputs": True, "effort": 0.005}, "more effort"),
    ):
        result = synthesize_clifford(given, connectivity="ring", **options)
        assert_is(result, given.to_tableau(), ring)
        assert not result.optimal and f"Allow {remedy}," in result.note
        assert "`revsynth build --clifford 6 --connectivity ring`" in result.note


@pytest.mark.parametrize("connectivity", ["line", "all"])
def test_wider_ones_get_an_order_and_a_bound(connectivity):
    graph = named_graph(connectivity, 8)
    tableau = random_tableau(8, 1)
    fixed, free = (
        synthesize_clifford(tableau, connectivity=connectivity, relabel_outputs=on, effort=0.1)
        for on in (False, True)
    )
    for result in (fixed, free):
        assert_is(result, tableau, graph)
    assert 7 == free.lower_bound <= free.cx < fixed.cx
    assert fixed.lower_bound > 30 if connectivity == "line" else fixed.lower_bound == 7


def test_the_commands_take_both_options(tmp_path, monkeypatch):
    monkeypatch.setenv("REVSYNTH_DATA", str(tmp_path))
    runner, edges = CliRunner(), ["--connectivity", "0-3,1-3,2-3"]
    assert runner.invoke(app, ["build", "--clifford", "4", *edges]).exit_code == 0
    words = ["clifford", "-", *edges, "--relabel-outputs", "--json"]
    reply = json.loads(runner.invoke(app, words, input="SWAP 0 1\nCX 0 3").stdout)
    assert (reply["cx"], reply["output_wires"]) == (1, [1, 0, 2, 3])
    assert runner.invoke(app, ["verify"]).exit_code == 0
    assert [path.name.split(".")[0] for path in tmp_path.glob("*.table")] == ["clifford-4-01_12_13"]
