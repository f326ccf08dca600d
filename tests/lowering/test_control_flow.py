"""Gates under OpenQASM's conditions, loops and boxes are lowered and counted."""

import random
import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from revsynth import InputError, optimize, read_circuit
from revsynth.engine import Control
from revsynth.errors import Cancelled
from revsynth.lowering.control_flow import with_blocks_lowered
from revsynth.lowering.target import Target

pytestmark = pytest.mark.usefixtures("data_folder")

CASE = (Path(__file__).parents[1] / "data/cases/conditional_t.qasm").read_text()
BASES = ["cx", "clifford_t"]
TWO = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[3];\nqreg r[2];\ncreg c[2];\n'
THREE = 'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[3] q;\nqubit[2] r;\nbit[2] c;\n'
TOFFOLI = "ccx q[0],q[1],q[2];"
LEFT_OUT = "The lowered counts leave out what was passed through unopened."


def calls(text, *names):
    return len(re.findall(rf"\b(?:{'|'.join(names)}) [qr$]", text))


def test_conditioned_gates_are_counted():
    result = optimize(CASE.rsplit("if", 1)[0], basis="clifford_t")
    assert (result.lowered.t, result.lowered.cx, result.unopened) == (8, 6, {})
    assert (calls(result.text(), "t", "tdg"), calls(result.text(), "ccx")) == (8, 0)
    assert all(line.startswith("if(m==1) ") for line in result.text().splitlines()[6:])
    assert LEFT_OUT not in result.remarks


def test_a_conditioned_rotation_is_refused_as_any_other_or_lowered():
    with pytest.raises(InputError, match=r"clifford_t is exact, and the gate rz\(0\.3\) has"):
        optimize(CASE, basis="clifford_t")
    result = optimize(CASE, basis="cx")
    assert (result.lowered.cx, result.lowered.t) == (6, 9)
    assert result.text().endswith("if(m==1) u1(0.3) q[1];\n")


def test_without_a_basis_and_in_the_classical_result_a_statement_is_as_it_was():
    assert optimize(CASE).text() == CASE
    assert optimize(CASE, basis="cx").circuit == read_circuit(CASE)


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize(
    ("program", "toffolis"),
    [
        ("if (c[0]) G else G", 2),
        ("if (c[0]) { G } else if (c == 2) G else { c[1] = measure q[0]; G }", 3),
        ("while (c[0]) { G reset r; c[0] = measure r[0]; if (c[1]) break; G }", 2),
        ("for uint[8] i in [0:n] G", 1),
        ("for int i in {1, n} { G continue; }", 1),
        ("for bit b in c { if (b) { { G } } }", 1),
        ("for i in [0:9] { G c[0] = measure q[0]; }", 1),
        ("if (c[0]) for int i in [0:9] G else G", 2),
        ("switch (n) { case 0, 1 { G } case 2 { } default { n += 1; G } }", 2),
        ("box { G } box [2 * durationof({x q[0];})] { G delay[9ns] q; G }", 3),
        ("gate f a,b,c { ccx a,b,c; h a; } if (c[0]) inv @ f q[0],q[1],q[2];", 1),
        ("let a = q[1:2]; const int k = 1; if (c[0]) ccnot a[0],a[k],r[k];", 1),
    ],
)
def test_each_body_counts_once_as_it_is_written(program, toffolis, basis):
    result = optimize(THREE + "input int n;\n" + program.replace("G", TOFFOLI), basis=basis)
    text = result.text()
    assert result.lowered.cx == calls(text, "cx") == 6 * toffolis
    assert (calls(text, "ccx", "f"), result.unopened) == (0, {})
    if basis == "clifford_t":
        assert result.lowered.t == calls(text, "t", "tdg") == 7 * toffolis
        pytest.importorskip("openqasm3").parse(text.replace("for i in", "for int i in"))


def test_a_constant_loop_in_a_body_is_written_out_if_its_gates_need_its_variable():
    text = optimize(THREE + "if (c[0]) for int i in [0:1] { t r[i]; }", basis="cx").text()
    assert text == THREE + "if (c[0]) {\n  t r[0];\n  t r[1];\n}\n"


def test_a_chain_of_branches_may_be_long_and_deep_nesting_is_passed_through():
    chain = optimize(THREE + "if (c[0]) t q[0];" + "else if (c[1]) t q[0];" * 99, basis="cx")
    assert (chain.lowered.t, chain.unopened) == (100, {})
    nested = optimize(THREE + "if (c[0]) " * 99 + "t q[0];", basis="cx")
    assert (nested.lowered.t, nested.unopened) == (0, {"if": 1})


def test_an_else_stays_with_the_nearest_if():
    text = optimize(THREE + "if (c[0]) if (c[1]) t r; else x q[0];", basis="cx").text()
    assert " ".join(text.removeprefix(THREE).split()) == (
        "if (c[0]) { if (c[1]) { t r[0]; t r[1]; } else { x q[0]; } }"
    )


def test_t_depth_runs_through_bodies():
    program = "t q[0]; if (c[0]) { cx q[0],q[1]; t q[1]; } h q[1]; t q[1]; if (c[1]) t q[2];"
    assert optimize(THREE + program, basis="clifford_t").lowered[1:] == (1, 4, 3)


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize(
    ("kept", "unopened"),
    [
        ("rz(w) r[0];", {"rz": 1}),
        ("ccx r[n], q[0], q[1];", {"ccx": 1}),
        ("undefined r[0];", {"undefined": 1}),
        ("for int k in [0:n] {\n    cz r[k], q[0];\n  }", {"cz": 1}),
        ("int k = n;\n  cz r[k], q[0];", {"cz": 1}),
        ("let a = r;\n  cz a[0], a[1];", {"cz": 1}),
        ("#pragma braket verbatim\n  box { cz r[0], r[1]; }", {"pragma": 1, "box": 1}),
        ("@fixed\n  cz r[0], r[1];", {"fixed": 1, "cz": 1}),
    ],
)
def test_what_cannot_be_opened_stays_and_is_named(kept, unopened, basis):
    names = "input float w; input int n; const int k = 0; let a = q[0:1];\n"
    result = optimize(f"{THREE}{names}if (c[0]) {{ {TOFFOLI}\n{kept} }}", basis=basis)
    assert f"\n  {kept}\n" in result.text()
    assert (result.lowered.cx, result.unopened) == (6, unopened)
    assert LEFT_OUT in result.remarks


def test_runs_that_differ_only_in_a_variable_are_not_mixed_up():
    program = "input float a; input float b; if (c[0]) rx(a) q[0]; if (c[0]) rx(b) q[0];"
    text = optimize(THREE + program, basis="cx").text()
    assert re.findall(r"rx\(\w\)", text) == ["rx(a)", "rx(b)"]


def test_bodies_past_the_readers_limit_are_passed_through():
    doubling = "".join(f"gate g{n + 1} a {{ g{n} a; g{n} a; }}" for n in range(21))
    text = f"{TWO}gate g0 a {{ t a; }}{doubling} if(c==1) g21 q[0]; if(c==1) g0 q[0];"
    result = optimize(text, basis="cx")
    assert (result.lowered.t, result.unopened) == (1, {"g21": 1})


def test_a_local_name_hides_neither_a_new_gate_nor_a_register():
    program = f"input int n; for int t in [0:n] {{ {TOFFOLI} n -= t; }}"
    text = optimize(THREE + program, basis="clifford_t").text()
    assert "for int t_ in" in text
    assert "n -= t_;" in text
    assert calls(text, "t", "tdg") == 7
    result = optimize(THREE + "let a = q; if (c[0]) { let q = r; cz a[0],a[1]; }", basis="cx")
    assert result.unopened == {"cz": 1}


def test_a_box_goes_on_holding_the_qubits_whose_gates_cancel():
    text = optimize(THREE + "box [90ns] { x q[0]; x q[0]; t q[1]; }", basis="cx").text()
    assert text.endswith("box [90ns] {\n  t q[1];\n  id q[0];\n}\n")


def test_version_2_puts_a_condition_on_each_gate_but_a_barrier():
    program = "gate f a { t a; barrier a; h a; } gate e a { h a; h a; }\n"
    program += "if(c==1) f q[0]; if(c==2) e q[1]; if(c==3) measure r -> c;"
    assert optimize(TWO + program, basis="clifford_t").text() == TWO + (
        "if(c==1) t q[0];\nbarrier q[0];\nif(c==1) h q[0];\nif(c==3) measure r -> c;\n"
    )


def test_a_wide_gate_borrows_a_wire_or_asks_for_an_ancilla():
    text = "qreg q[4]; creg c[1]; h q[0]; if(c==0) c3x q[0],q[1],q[2],q[3];"
    with pytest.raises(InputError, match="set ancillas to 1"):
        optimize(text, basis="clifford_t")
    helped = optimize(text, basis="clifford_t", ancillas=1)
    assert (helped.lowered.wires, helped.unopened) == (5, {})
    assert helped.lowered.circuit.operations[-1].wires == (0, 1, 2, 3, 4)
    assert "qreg anc[1];" in helped.text()
    assert 0 < helped.lowered.t == optimize(text + "qreg r[1];", basis="clifford_t").lowered.t


def lowered_runs(program, control):
    """The runs that were handed to a lowering that changes nothing."""
    seen = []

    def lower(forms, target):
        assert target._replace(resynthesises=True) == Target(forms[0].width)
        seen.append(forms[0].operations)
        return SimpleNamespace(circuit=forms[0], check="sampled")

    circuit = read_circuit(THREE + program)
    target = Target(3, up_to_phase=True, trusts_constants=True).with_ancillas(2)
    (first, second), checks = with_blocks_lowered([circuit, circuit], target, lower, control)
    assert checks == {"sampled"}
    assert all(a is b for a, b in zip(first.operations, second.operations, strict=True))
    return seen


def test_equal_runs_on_other_wires_are_lowered_once():
    program = "".join(
        f"if (c == {value}) {{ cx q[{a}],r[{b}]; h r[{b}]; }}"
        for value in range(4)
        for a in range(3)
        for b in range(2)
    )
    assert len(lowered_runs(program, Control())) == 1


def test_past_the_deadline_runs_are_lowered_gate_by_gate():
    program = "".join(f"if (c[0]) {{ {'cx q[0],q[1]; h q[0];' * size} }}" for size in range(1, 9))
    assert [len(run) for run in lowered_runs(program, Control(0))] == [1, 1]
    late = optimize(read_circuit(THREE + program), basis="cx", timeout=1e-6)
    assert (late.finished, late.unopened) == (False, {})
    cancelled = Control()
    cancelled.cancel()
    with pytest.raises(Cancelled):
        lowered_runs(program, cancelled)


WIRES = ["q[0]", "q[1]", "q[2]", "r[0]", "r[1]"]
OWN_GATE = "gate f a,b,d { ccx a,b,d; t b; ch d,a; }\n"
GATES = ["h {}", "t {}", "sdg {}", "x {}", "cx {},{}", "cz {},{}", "ccx {},{},{}", "f {},{},{}"]


def random_gate(chance, gates):
    return chance.choice(gates).format(*chance.sample(WIRES, 4)) + ";"


def random_in_2(chance, gates):
    lines = []
    for _ in range(10):
        gate = random_gate(chance, gates)
        measure = f"measure {chance.choice(WIRES)} -> c[{chance.randrange(2)}];"
        guard = f"if(c=={chance.randrange(3)}) "
        # The pair cancels, or must not, around the condition.
        around = chance.choice(["x {}", "cx {},{}"]).format(*chance.sample(WIRES, 2)) + ";"
        lines.append(chance.choice([gate, measure, guard + gate, around + guard + gate + around]))
    return "\n".join(lines)


def random_in_3(chance, gates, depth=0):
    lines = []
    for _ in range(2 if depth else 4):
        lines += [random_gate(chance, gates) for _ in range(chance.randrange(3))]
        bit = f"c[{chance.randrange(2)}]"
        if chance.random() < (0.2 if depth else 0.6):
            lines.append(f"{bit} = measure {chance.choice(WIRES)};")
        if chance.random() < (0.8, 0.3, 0)[depth]:
            shape = chance.choice(
                [
                    "if (B) {{ {} }}",
                    "if (c == 2) {{ {} }} else {{ {} }}",
                    "while (B) {{ {} reset r[0]; B = measure r[0]; }}",
                    "for int iD in [0:1] {{ {} barrier r; }}",
                    "box {{ {} }}",
                ]
            )
            bodies = [random_in_3(chance, gates, depth + 1) for _ in range(2)]
            lines.append(shape.replace("B", bit).replace("D", str(depth)).format(*bodies))
    return "\n".join(lines)


def branches(circuit, qubits, clbits, states):
    """For each history of outcomes, in a fixed order: the bits, and the unnormalised state."""
    from qiskit.quantum_info import Operator

    for step in circuit.data:
        on = [qubits[circuit.find_bit(each).index] for each in step.qubits]
        bits = [clbits[circuit.find_bit(each).index] for each in step.clbits]
        operation, name = step.operation, step.operation.name

        def inside(at, given, on=on, bits=bits, operation=operation):
            blocks = operation.blocks
            return branches(blocks[at], on, bits, given) if at < len(blocks) else given

        def holds(values, operation=operation):
            tested, value = operation.condition
            tested = tested if hasattr(tested, "size") else [tested]
            places = [clbits[circuit.find_bit(each).index] for each in tested]
            return sum(values[place] << at for at, place in enumerate(places)) == value

        def looped(state):
            return [last for each in inside(0, [state]) for last in repeated(each)]

        def repeated(state):
            return looped(state) if holds(state[0]) else [state]

        if name == "if_else":
            states = [new for each in states for new in inside(not holds(each[0]), [each])]
        elif name == "while_loop":
            states = [new for each in states for new in repeated(each)]
        elif name in ("for_loop", "box"):
            for _ in operation.params[0] if name == "for_loop" else [0]:
                states = inside(0, states)
        elif name in ("measure", "reset"):
            states = [
                ({**values, **dict.fromkeys(bits, found)}, projected)
                for values, state in states
                for found in (0, 1)
                for row in [found * (name == "measure")]
                for projector in [Operator(np.outer(np.eye(2)[row], np.eye(2)[found]))]
                if np.linalg.norm((projected := state.evolve(projector, on)).data) > 1e-9
            ]
        elif name != "barrier":
            matrix = Operator(operation)
            states = [(values, state.evolve(matrix, on)) for values, state in states]
    return states


def assert_runs_alike(seed, version, basis):
    qiskit = pytest.importorskip("qiskit")
    pytest.importorskip("qiskit_qasm3_import")
    from qiskit.quantum_info import random_statevector

    chance = random.Random(seed)
    gates = [*GATES, "h r", "cx q[0],r", *["rz(0.3) {}", "crz(1.1) {},{}"] * (basis == "cx")]
    if version == 2:
        text = TWO + OWN_GATE + random_in_2(chance, gates)
    else:
        gates += ["ctrl(3) @ x {},{},{},{}", "negctrl @ s {},{}", "inv @ f {},{},{}"]
        text = THREE + OWN_GATE + random_in_3(chance, gates)
    result = optimize(text, basis=basis)
    assert result.unopened == {}
    assert result.lowered.cx == calls(result.text(), "cx")
    assert not re.search(r"ccx|cz|@|\bf ", result.text())
    if basis == "clifford_t":
        assert result.lowered.t == calls(result.text(), "t", "tdg")
    load = qiskit.qasm2.loads if version == 2 else qiskit.qasm3.loads
    start = [({0: 0, 1: 0}, random_statevector(32, seed=seed))]
    wanted, got = (
        branches(load(each), range(5), range(2), start) for each in (text, result.text())
    )
    assert [bits for bits, _ in got] == [bits for bits, _ in wanted]
    for (_, first), (_, second) in zip(wanted, got, strict=True):
        assert np.allclose(first.to_operator().data, second.to_operator().data, rtol=0, atol=1e-9)


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize(("version", "seed"), [(2, 0), (2, 1), (3, 0)])
def test_qiskit_finds_the_same_state_after_every_history(version, seed, basis):
    assert_runs_alike(seed, version, basis)


@pytest.mark.slow
@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize("version", [2, 3])
def test_qiskit_agrees_on_more_programs(version, basis):
    for seed in range(10, 20):
        assert_runs_alike(seed, version, basis)
