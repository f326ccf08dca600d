"""What OpenQASM's reader does not understand keeps its place, and its meaning."""

from pathlib import Path

import pytest

from revsynth import InputError, optimize, read_circuit, simulate
from revsynth.circuits import Gate, Opaque
from revsynth.formats import write_circuit

pytestmark = pytest.mark.usefixtures("data_folder")

TWO = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[3];\n'
THREE = 'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[3] q;\n'
every_basis = pytest.mark.parametrize("basis", [None, "cx", "clifford_t"])


def lines(*texts):
    return "".join(f"{text}\n" for text in texts)


def test_pennylanes_global_phase_leaves_one_toffoli():
    text = (Path(__file__).parents[2] / "data/cases/pennylane_gphase.qasm").read_text()
    result = optimize(text)
    assert (result.after["gates"], result.after["toffoli"], result.unopened) == (1, 1, {})
    assert result.text() == TWO + lines("ccx q[0],q[1],q[2];", "// global phase 0.5")
    assert result.text("qasm3").endswith("\ngphase(0.5);\n")


@pytest.mark.parametrize(
    ("call", "controls", "written"),
    [
        ("gphase(0.5) ;", (), "gphase(0.5);"),
        ("gphase(0.5) q[2],q[0];", (), "gphase(0.5);"),
        ("ctrl @ gphase(0.5) q[2];", (2,), "ctrl @ gphase(0.5) q[2];"),
        ("ctrl(2) @ gphase(0.5) q[2],q[0],q[1];", (2, 0), "ctrl(2) @ gphase(0.5) q[2],q[0];"),
    ],
)
def test_a_global_phase_keeps_only_its_controls(call, controls, written):
    circuit = read_circuit(THREE + call)
    assert circuit.operations == (Opaque("gphase", (), controls, parameters=(0.5,)),)
    assert write_circuit(circuit, "qasm3") == THREE + lines(written)


def test_the_rest_of_what_pennylane_writes():
    text = TWO + "creg mcms[1]; id q[0],q[2]; id ; measure q[0] -> mcms[0];"
    assert [each.wires for each in read_circuit(text).operations] == [(0,), (2,), (0,)]
    text += "if(mcms[0]==1) gphase(1e-05) q[1]; if(mcms[0]==1) cswap q[0],q[1],q[2];"
    result = optimize(text, basis="clifford_t")
    assert (result.lowered.t, result.unopened) == (7, {})


@every_basis
@pytest.mark.parametrize(
    "between",
    [
        "#pragma braket noise bit_flip(0.1) q[0]",
        "#pragma braket unitary([[0, -1im], [1im, 0]]) q[1]",
        "#pragma braket result probability q[2]",
        "#pragma braket verbatim\nbox { cnot q[2], q[1];  rz(0.3) q[2]; }",
        "pragma vendor see https://example.org/notes",
        "pragma vendor heat q[2]",
        "nop q[0];",
        "delay[10ns];",
        "delay[durationof({x q[2];})];",
        "if (true) { delay[2ns]; reset q[2]; }",
        "if (true) { barrier ; reset q[2]; }",
        "if (true) { reset $0; reset q[2]; }",
        "if (true) {\n#pragma cool\nreset q[2]; }",
    ],
)
def test_a_pair_does_not_cancel_across(between, basis):
    text = THREE + lines("cx q[0],q[1];", between, "cx q[0],q[1];")
    written = optimize(text + "x q[2]; x q[2];", basis=basis).text()
    assert written.split() == text.split()


@every_basis
def test_gates_pass_noise_on_other_qubits(basis):
    noise = "#pragma braket noise bit_flip(0.1) q[2]"
    result = optimize(THREE + lines("cx q[0],q[1];", noise, "cx q[0],q[1];"), basis=basis)
    assert (result.text(), result.unopened) == (THREE + lines(noise), {"pragma": 1})


@every_basis
def test_a_verbatim_box_may_come_first(basis):
    program = lines("#pragma braket verbatim", "box { ccnot $0, $1, $2; }")
    result = optimize("OPENQASM 3;\nbit c;\n" + program + "x $0; x $0;", basis=basis)
    assert result.text().endswith("bit c;\n" + program)
    assert result.unopened == {"box": 1}


def test_only_a_pragma_that_may_change_the_state_takes_away_the_function():
    text = THREE + lines("pragma user me", "x q[0];", "#pragma braket result state_vector")
    assert simulate(text)["spec"] == [1, 0, 3, 2, 5, 4, 7, 6]
    comments = write_circuit(read_circuit(text), "qasm2").splitlines()
    assert {"// pragma user me", "// #pragma braket result state_vector"} < set(comments)
    flip = "#pragma braket unitary([[0, 1], [1, 0]]) "
    for text in (THREE + lines(flip + "q[0]"), lines("OPENQASM 3;", flip + "$0", "x $1;")):
        assert "it holds '#pragma braket unitary" in simulate(text)["note"]
        with pytest.raises(InputError, match="qasm2 cannot express"):
            write_circuit(read_circuit(text), "qasm2")


def test_a_register_is_renamed_in_pragmas_too():
    text = lines("OPENQASM 3;", "qubit[2] z;", "#pragma braket result expectation z(z[0]) z all")
    written = write_circuit(read_circuit(text), "qasm3")
    assert written.endswith(
        lines("qubit[2] z_;", "#pragma braket result expectation z(z_[0]) z_ all")
    )


@every_basis
@pytest.mark.parametrize(
    "program",
    [
        ("bit[2] c = measure q[0:1];", "let low = c[0];", "low = measure q[2];"),
        ("bit[2] c;", "int n = 0;", "n += 1;", "let one = c[n];", "one = measure q[2];"),
        ("bit a = measure q[0];", "bit b;", "b = measure q[1];"),
        ("float a = 1;", "rx(a) q[0];", "if (true) {", "  a = 2;", "  x q[1];", "}", "rx(a) q[2];"),
    ],
)
def test_declarations_and_variables_keep_an_order_that_matters(program, basis):
    text = THREE + lines(*program)
    assert optimize(text + "x q[2]; x q[2];", basis=basis).text() == text


def test_a_register_named_like_a_keyword_does_not_widen_its_reset():
    written = write_circuit(read_circuit(TWO + "qreg end[1]; reset end[0];"), "qasm3")
    assert written.endswith(lines("qubit[1] end_;", "reset end_[0];"))


def test_a_late_definition_does_not_reach_earlier_calls():
    circuit = read_circuit(TWO + "sx q[0]; gate sx a { h a; } sx q[1];")
    written = write_circuit(circuit, "qasm2")
    assert written == TWO + lines("gate sx_ a { h a; }", "sx q[0];", "sx_ q[1];")


@every_basis
def test_a_wait_stays_and_so_does_the_echo_around_it(basis):
    text = TWO + lines("cx q[0],q[1];", "u0(5) q[0];", "cx q[0],q[1];")
    assert optimize(text, basis=basis).text() == text
    text = THREE + "gate f a,b { cx a,b; barrier; cx a,b; } f q[0],q[1]; x q[2]; x q[2];"
    assert optimize(text, basis=basis).text().count("cx q[0],q[1];") == 2


@every_basis
def test_dropping_an_identity_gate_is_remarked_on(basis):
    toffoli = (
        "h q[2]; cx q[1],q[2]; tdg q[2]; cx q[0],q[2]; t q[2]; id q[2]; cx q[1],q[2]; tdg q[2];"
        "cx q[0],q[2]; t q[1]; t q[2]; h q[2]; cx q[0],q[1]; t q[0]; tdg q[1]; cx q[0],q[1];"
    )
    for program in (toffoli, toffoli.replace("id q[2];", ""), "id q[0];", "if(1==1) id q[0];"):
        result = optimize(TWO + program, basis=basis)
        was_dropped = "id " in program and "id " not in result.text()
        assert sum("(id) were dropped" in each for each in result.remarks) == was_dropped


@pytest.mark.parametrize(
    ("first", "second"),
    [("rx(a)", "rx(b)"), ("f", "inv @ f"), ("pow(0.5) @ f", "pow(0.25) @ f")],
)
def test_gates_that_differ_are_unequal(first, second):
    names = "input float a; input float b; gate f w { s w; h w; }"
    circuit = read_circuit(f"{THREE}{names} {first} q[0]; {second} q[0]; {first}  q[0];")
    one, other, again = circuit.operations
    assert one == again != other
    assert len({one, other, again, Gate((), 0)}) == 3
