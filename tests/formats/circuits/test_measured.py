"""Plain measurements and resets between Stim, OpenQASM and Qiskit."""

import random
from pathlib import Path

import pytest
import stim
from qiskit import QuantumCircuit, qasm2, qasm3

from revsynth import InputError, optimize, read_circuit, write_circuit

CASES = Path(__file__).parents[2] / "data" / "cases"
QASM3 = 'OPENQASM 3.0;\ninclude "stdgates.inc";\n'
STIM_NAMES = {"measure": "M", "reset": "R", "sx": "SQRT_X", "sxdg": "SQRT_X_DAG", "sdg": "S_DAG"}


def converted(text, format):
    return write_circuit(read_circuit(text), format)


def in_stim(circuit):
    """From Qiskit, where the k-th measurement must write bit k."""
    result = stim.Circuit()
    for step in circuit.data:
        if step.clbits:
            assert circuit.find_bit(step.clbits[0]).index == result.num_measurements
        if (name := step.name) != "barrier":
            name = "S" if name == "u1" and step.params[0] > 0 else "S_DAG" if name == "u1" else name
            result.append(
                STIM_NAMES.get(name, name), [circuit.find_bit(q).index for q in step.qubits]
            )
    return result


def measurements_in(circuit):
    return [
        (circuit.find_bit(step.qubits[0]).index, circuit.find_bit(step.clbits[0]).index)
        for step in circuit.data
        if step.name == "measure"
    ]


def test_the_cases_carry_over():
    result = optimize((CASES / "measured.stim").read_text())
    loaded = qasm2.loads(result.text("qasm2")), qasm3.loads(result.text("qasm3"))
    for circuit in (*loaded, result.to_qiskit()):
        assert in_stim(circuit) == stim.Circuit("R 0 1 2\nH 0\nCX 0 2\nM 0 1 2")
    assert optimize((CASES / "measured.qasm").read_text()).text("stim") == "H 0\nCX 0 1\nM 0 1\n"


def test_every_basis_keeps_its_flows():
    names = [stem + basis for stem in ("M", "R", "MR") for basis in ("", "X", "Y", "Z")]
    for seed in range(48):
        chance, name = random.Random(seed), names[seed % len(names)]
        target = "!" * (name[0] == "M" and seed >= 24) + "1"
        other = f"{chance.choice(names)} {chance.randrange(3)}"
        block = f"REPEAT 2 {{\nSPP X0*Y2\nTICK\n{other}\n}}"
        text = f"QUBIT_COORDS(1) 2\nCX 0 1\n{name} {target} 0\n{block}"
        given = stim.Circuit(text)
        as_qasm = converted(text, "qasm2"), converted(text, "qasm3")
        circuits = [in_stim(qasm2.loads(as_qasm[0])), stim.Circuit(converted(as_qasm[1], "stim"))]
        for circuit in circuits:
            assert circuit.num_measurements == given.num_measurements
            assert circuit.has_all_flows(given.flow_generators()), text


@pytest.mark.parametrize(
    "line",
    ["M(0.1) 0", "M[tag] 0", "MPP X0*X1", "DETECTOR rec[-1]", "X_ERROR(0.1) 0", "CX sweep[0] 1"],
)
def test_what_openqasm_would_lose_is_refused(line):
    with pytest.raises(InputError, match="qasm3 cannot express; write it as stim") as refusal:
        converted(f"M 0\n{line}", "qasm3")
    assert line in str(refusal.value)


def test_a_block_of_measurements_is_written_out_within_the_limit():
    with pytest.raises(InputError, match="limit"):
        converted("REPEAT 9999999999 {\nM 0\n}", "qasm2")


def test_a_record_in_another_order_than_the_bits_is_marked():
    text = QASM3 + "qubit[2] q; bit[2] c; c[1] = measure q[0]; reset q; c[0] = measure q[1];"
    assert converted(text, "stim") == "# revsynth record: c[1] c[0]\nM 0\nR 0 1\nM 1\n"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("qubit[2] q; bit[2] c; p(0.5) q[0]; c = measure q;", [(0, 0), (1, 1)]),
        (
            "qubit a; qubit[2] Q; bit B; bit[2] u1; B = measure Q[1]; measure a -> u1[1];",
            [(2, 0), (0, 2)],
        ),
        (
            "qubit[2] q; gate g a { sx a; } g q[0]; reset q[1]; bit[2] c = measure q;",
            [(0, 0), (1, 1)],
        ),
        ("bit[2] q; cx $0, $3; q[1] = measure $3;", [(3, 1)]),
    ],
)
def test_version_3_goes_to_version_2(body, expected):
    assert measurements_in(qasm2.loads(converted(QASM3 + body, "qasm2"))) == expected


@pytest.mark.parametrize("format", ["qasm2", "stim"])
@pytest.mark.parametrize("line", ["c[0:1] = measure q[0:1];", "if (c[0]) h q[1];"])
def test_other_statements_stay_in_version_3(line, format):
    with pytest.raises(InputError, match="write it as qasm3"):
        converted(f"{QASM3}qubit[2] q; bit[2] c; c = measure q; {line}", format)


def test_a_qiskit_circuit_goes_to_both():
    circuit = QuantumCircuit(2, 2)
    circuit.reset(0), circuit.cx(0, 1), circuit.measure([1, 0], [0, 1])
    result = optimize(circuit)
    assert result.text("stim") == "R 0\nCX 0 1\nM 1 0\n"
    assert measurements_in(qasm2.loads(result.text("qasm2"))) == [(1, 0), (0, 1)]


@pytest.mark.parametrize(
    "body",
    [
        "bit[2] c; x q[0]; c[1] = measure q[0]; c[0] = measure q[1];",
        "bit[3] a; bit B; B = measure q[0]; a[1] = measure q[1];",
        "bit[2] c; c[1] = measure q[0]; c[1] = measure q[1];",
    ],
)
def test_the_bits_come_back_from_stim(body):
    text = f"{QASM3}qubit[2] q; {body}"
    given, back = qasm3.loads(text), optimize(optimize(text).text("stim"))
    for circuit in (
        qasm2.loads(back.text("qasm2")),
        qasm3.loads(back.text("qasm3")),
        back.to_qiskit(),
    ):
        assert circuit.num_clbits == given.num_clbits
        assert sorted(measurements_in(circuit)) == sorted(measurements_in(given))


@pytest.mark.parametrize("mark", ["c[1]", "c[1] c[0] of c[1]", "c[1] c[x]"])
def test_a_record_that_does_not_fit_is_a_comment(mark):
    assert "q[0] -> rec[0]" in converted(f"# revsynth record: {mark}\nM 0 1", "qasm2")


@pytest.mark.parametrize("basis", [None, "cx"])
def test_conditions_go_to_version_3(basis):
    text = (
        'OPENQASM 2.0; include "qelib1.inc"; qreg q[2]; creg input[2]; gate g a,b { h a; cx a,b; }'
        "measure q -> input; if (input==2) t q[1]; if(input==1) g q[1],q[0];"
        "if(input==3) measure q[0] -> input[1]; if(input==0) reset q[1];"
    )
    circuit = qasm3.loads(optimize(text, basis=basis).text("qasm3"))
    steps = [step.operation for step in circuit.data if step.name == "if_else"]
    found = [(step.condition[1], inner.name) for step in steps for inner in step.blocks[0].data]
    assert found == [(2, "t"), (1, "h"), (1, "cx"), (3, "measure"), (0, "reset")]
