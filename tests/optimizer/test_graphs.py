"""The optimiser on a coupling graph: what goes in must fit, and so does what comes out."""

import random

import pytest
from reference import all_gates, dijkstra, lies_on, priced_moves, run_gates

import revsynth
from revsynth import Circuit, InputError, RevsynthError
from revsynth.circuits import LETTERS, Gate
from revsynth.optimizer import stages

pytestmark = pytest.mark.usefixtures("store")

HEAVY_HEX = [(0, 5), (5, 2), (2, 7), (2, 4), (7, 1), (4, 3), (3, 6)]
QASM = 'OPENQASM 3.0; include "stdgates.inc"; qubit[4] q; bit[4] c;\n'


def optimized(gates, wires, connectivity, **options):
    circuit = Circuit(LETTERS[:wires], tuple(Gate(*gate) for gate in gates))
    result = revsynth.optimize(circuit, connectivity=connectivity, **options)
    found = result.circuit.plain_gates()
    assert run_gates(found, wires) == run_gates(gates, wires)
    assert all(lies_on(gate.wires, connectivity, wires) for gate in set(found))
    return result


@pytest.mark.sanitized
@pytest.mark.parametrize(
    ("wires", "edges"),
    [
        (3, [(0, 2), (1, 2)]),
        (4, [(2, 0), (0, 3), (3, 1)]),
        (4, [(3, 0), (3, 1), (3, 2)]),
        (4, [(0, 2), (1, 3)]),
        (4, [(0, 3), (3, 2), (1, 9)]),
        (4, [(1, 2), (2, 3), (1, 3)]),
    ],
    ids=str,
)
def test_optimal_is_about_the_graph(wires, edges):
    chance, gates = random.Random(1), all_gates(wires, "mct", edges)
    costs = dijkstra(wires, priced_moves(wires, connectivity=edges), 4)
    for length in [3, 4, 5, 6, 7] * 6:
        given = chance.choices(gates, k=length)
        result = optimized(given, wires, edges, allow_tof4=True)
        assert result.optimal
        assert min(result.after["gates"], 5) == costs.get(bytes(run_gates(given, wires)), 5)


@pytest.mark.parametrize("objective", ["quantum_cost", "toffoli"])
@pytest.mark.parametrize("edges", [[(0, 2), (1, 2)], [(0, 3), (3, 2)]], ids=str)
def test_other_objectives_are_proven_on_the_graph(objective, edges):
    wires, chance = 1 + max(map(max, edges)), random.Random(2)
    costs = dijkstra(
        wires, priced_moves(wires, objective, connectivity=edges), 1 + 9 * (objective != "toffoli")
    )
    limit = max(costs.values()) + 1
    for _ in range(10):
        given = chance.choices(all_gates(wires, "mct", edges), k=9)
        result = optimized(given, wires, edges, objective=objective, allow_tof4=True)
        assert result.optimal
        assert min(result.after[objective], limit) == costs.get(
            bytes(run_gates(given, wires)), limit
        )


def test_a_shortcut_off_the_graph_is_not_taken():
    detour = [((0,), 1), ((1,), 2)] * 2
    assert optimized(detour, 3, "all").after["gates"] == 1
    assert optimized(detour, 3, "ring").after["gates"] == 1
    assert optimized(detour, 3, "line").after["gates"] == 4


@pytest.mark.sanitized
def test_wide_circuits_are_shortened_on_their_graph():
    gates = random.Random(3).choices(all_gates(8, "mct", HEAVY_HEX), k=300)
    saved = [300 - optimized(gates, 8, graph).after["gates"] for graph in (HEAVY_HEX, "all")]
    assert saved[0] > 0.6 * saved[1] > 0, saved


def test_gates_that_share_controls_stay_on_the_graph():
    """Where the shared controls are all that joins the rest, no gate may leave them out."""
    hub, chance = [(0, 1), (0, 2), (1, 3), (1, 4), (0, 5)], random.Random(4)
    for _ in range(20):
        some = (chance.sample(range(2, 6), chance.randint(1, 2)) for _ in range(8))
        optimized([((0, 1, *own[1:]), own[0]) for own in some], 6, hub, library="mct")


def test_a_product_is_copied_only_along_an_edge():
    star = [(0, leaf) for leaf in range(1, 6)]
    gates = [((0, control), target) for control in (1, 2, 3) for target in (4, 5)]
    assert optimized(gates, 6, star).after["gates"] <= 6
    assert optimized(gates, 6, [*star, (4, 5)], library="linear").after["gates"] == 5


def test_a_constant_control_stays_where_it_joins_the_others():
    circuit = Circuit(
        LETTERS[:5], (Gate((0, 1), 2), Gate((1, 2), 3)), constants=(None, 1, None, None, None)
    )
    result = revsynth.optimize(circuit, connectivity="line", use_constants=True, library="linear")
    assert result.circuit.operations == (Gate((0, 1), 2), Gate((2,), 3))


def test_no_ancilla_is_added():
    gates = [((1, 2, 0), 3), ((1, 2, 3), 4), ((1, 2, 3), 0)]
    result = optimized(gates, 5, "line", objective="quantum_cost", library="linear", ancillas=2)
    assert result.circuit.width == 5
    assert any("no place for ancillas" in remark for remark in result.remarks)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("CNOT(a,b) TOF(a,b,d) CNOT(a,c)", r"TOF\(a,b,d\), operation 2, lies on wires 0, 1, 3"),
        (QASM + "h q[0]; cz q[0], q[2];", r"cz\(q\[0\],q\[2\]\), operation 2"),
        (QASM + "c[0] = measure q[0]; if (c[0]) { cx q[1], q[3]; }", "inside operation 2"),
        (QASM + "while (c[0]) { if (c[1]) { swap q[0], q[3]; } }", r"SWAP\(q\[0\],q\[3\]\)"),
        (QASM + "gate g a, b, c { cx a, b; cx a, c; } g q[0], q[1], q[2];", "wires 0, 2"),
    ],
)
def test_the_first_gate_off_the_graph_is_named(text, named):
    with pytest.raises(InputError, match=f"{named}.*revsynth.qiskit.transpile"):
        revsynth.optimize(text, connectivity="line")


def test_what_is_no_gate_needs_no_edge():
    own = "gate g a, b { h a; x b; } g q[0], q[3];"
    text = f"{QASM}{own} barrier q[0], q[2]; c = measure q; if (c[0]) {{ x q[0]; x q[3]; }}"
    assert revsynth.optimize(text, connectivity="0-1").finished


def test_a_result_off_the_graph_is_discarded(monkeypatch):
    monkeypatch.setattr(stages, "fan_out", lambda *_: [Gate((0,), 2)])
    with pytest.raises(RevsynthError, match="off the graph"):
        optimized([((0,), 1), ((1,), 2)] * 2, 5, "line")
