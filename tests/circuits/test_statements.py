"""Measurements, resets, barriers and conditionals: what each reader makes, and their order."""

import dataclasses
import pickle
from pathlib import Path

import pytest
from qiskit import QuantumCircuit

import revsynth
from revsynth import (
    Barrier,
    Bit,
    Circuit,
    Conditional,
    Gate,
    InputError,
    Measurement,
    Opaque,
    Register,
    Reset,
    Statement,
    read_circuit,
    write_circuit,
)
from revsynth.circuits import lanes_of, rewired
from revsynth.engine import Control
from revsynth.formats import from_foreign, to_qiskit
from revsynth.lowering.verify import Promise, verify

cirq, pytket = pytest.importorskip("cirq"), pytest.importorskip("pytket")

ROOT = Path(__file__).parents[2]
QASM2 = 'OPENQASM 2.0; include "qelib1.inc"; qreg q[2]; creg c[2]; '
QASM3 = 'OPENQASM 3.0; include "stdgates.inc"; qubit[2] q; bit[2] c; bit b; '
C0, C1, FLIP = Bit("c", 0), Bit("c", 1), Gate((), 0)


def meaning(operation):
    if isinstance(operation, Conditional):
        return operation.condition, operation.value, [*map(meaning, operation.operations)]
    if isinstance(operation, Measurement):
        return dict(zip(operation.targets, operation.bits, strict=False))
    return type(operation) if isinstance(operation, Statement) else operation


def from_qiskit():
    circuit = QuantumCircuit(2, 2)
    circuit.measure(1, 0), circuit.reset(1), circuit.barrier()
    with circuit.if_test((circuit.clbits[0], True)):
        circuit.x(0)
    return from_foreign(circuit, to_return=True)


def from_cirq():
    a, b = cirq.LineQubit.range(2)
    steps = cirq.measure(b, key="c"), cirq.reset(b), cirq.X(a).with_classical_controls("c")
    return from_foreign(cirq.Circuit(map(cirq.Moment, steps)), to_return=True)


def from_pytket():
    circuit = pytket.Circuit(2, 2).Measure(1, 0).Reset(1).add_barrier([0, 1])
    return from_foreign(circuit.X(0, condition_bits=[0], condition_value=1), to_return=True)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (QASM2 + "measure q -> c;", {0: C0, 1: C1}),
        (QASM2 + "if (c == 2) x q[0];", (Register("c", 2), 2, [FLIP])),
        (QASM2 + "if(c==1) measure q[0] -> c[1];", (Register("c", 2), 1, [{0: C1}])),
        (QASM2 + "reset q;", Reset),
        (QASM2 + "barrier q;", Barrier),
        (QASM3 + "b = measure q[1];", {1: Bit("b")}),
        (QASM3 + "bit[2] d = measure q;", {0: Bit("d", 0), 1: Bit("d", 1)}),
        (QASM3 + "c = measure q[{1, 0}];", {}),
        (QASM3 + "if (!c[1]) { x q[0]; x q[0]; }", (C1, 0, [FLIP, FLIP])),
        (QASM3 + "if (b == true) reset q[0];", (Bit("b"), 1, [Reset])),
        (QASM3 + "if (c[0] == 0) x q[0];", (C0, 0, [FLIP])),
        (QASM3 + "if (c) x q[0];", Statement),
        (QASM3 + "if (!b == 1) x q[0];", Statement),
        (QASM3 + "if (b) x q[0]; else x q[1];", Statement),
        (QASM3 + "if (b) { bit b = measure q[0]; }", Statement),
        (QASM3 + 'bit d = "1"; if (d) x q[0];', Statement),
        (QASM3 + "while (b) x q[0];", Statement),
        ("MPP X0*X1 Z2\nMXX 0 1\nMPAD 1\nM 2 0", {2: Bit("rec", 4), 0: Bit("rec", 5)}),
        ("M 1 2\nXCZ 0 rec[-2]", (Bit("rec", 0), 1, [FLIP])),
        ("M 1\nREPEAT 2 {\nM 2\n}\nCX rec[-2] 0", Statement),
        ("R 0 1", Reset),
        ("TICK", Barrier),
        *((line, Statement) for line in ("MX 0", "M !0", "M(0.1) 0", "MR 0", "R[tag] 0")),
    ],
)
def test_what_a_file_is_read_as(text, expected):
    circuit = read_circuit(text)
    last = circuit.operations[-1]
    assert meaning(last) == expected
    assert last.statement in write_circuit(circuit, circuit.source_format)
    assert pickle.loads(pickle.dumps(last)) == dataclasses.replace(last) == last


@pytest.mark.parametrize("read", [from_qiskit, from_cirq, from_pytket])
def test_what_a_library_is_read_as(read):
    barrier = [Barrier] * (read is not from_cirq)
    assert [*map(meaning, read().operations)] == [{1: C0}, Reset, *barrier, (C0, 1, [FLIP])]


def test_released_attributes_keep_their_values():
    def seen(text):
        return [(each.name, each.wires, each.statement) for each in read_circuit(text).operations]

    assert seen(QASM2 + "measure q -> c; if(c==1) cx q[1],q[0]; reset q[1]; barrier q;") == [
        ("measure", (0, 1), "measure q -> c;"),
        ("statement", (0, 1), "if(c==1) cx q[1],q[0];"),
        ("reset", (1,), "reset q[1];"),
        ("barrier", (0, 1), ""),
    ]
    assert seen("M 1 0\nTICK") == [("statement", (1, 0), "M 1 0"), ("statement", (), "TICK")]


def test_a_circuit_rebuilt_from_its_released_fields_keeps_its_bits():
    read = read_circuit(QASM2 + "creg d[3]; measure q[0] -> d[1];")
    fields = {name: getattr(read, name) for name in ("registers", "source_format", "declarations")}
    rebuilt = Circuit(read.wire_names, read.operations, **fields)
    assert rebuilt == read
    assert write_circuit(rebuilt, "qasm3") == write_circuit(read, "qasm3")
    assert [(each.name, each.size) for each in to_qiskit(rebuilt).cregs] == [("c", 2), ("d", 3)]


def types_in(value):
    """Of all that public attributes lead to."""
    yield type(value)
    if isinstance(value, tuple | frozenset):
        parts = value
    else:
        fields = dataclasses.fields(value) if dataclasses.is_dataclass(value) else ()
        parts = [getattr(value, each.name) for each in fields if not each.name.startswith("_")]
    for part in parts:
        yield from types_in(part)


def test_every_type_that_a_circuit_shows_is_public():
    files = [*(ROOT / "tests" / "data" / "cases").iterdir(), *(ROOT / "examples").iterdir()]
    texts = [
        f.read_bytes() for f in files if f.suffix in (".qasm", ".stim", ".real", ".tfc", ".qc")
    ]
    texts += ["PERES(a,b,c) SWAP(a,b) TOF(-a,b,c)", QASM3 + "while (b) { h q; }"]
    circuits = [*map(read_circuit, texts), from_qiskit(), from_cirq(), from_pytket()]
    found = {kind for c in circuits for kind in types_in(c) if kind.__module__ != "builtins"}
    assert found == {getattr(revsynth, kind.__name__) for kind in found}
    assert {kind.__name__ for kind in found} <= set(revsynth.__all__)
    assert {*Opaque.__subclasses__(), *Statement.__subclasses__()} & found >= {
        *(Statement, Measurement, Reset, Barrier, Conditional)
    }


def test_a_measurement_and_a_condition_on_other_wires_share_a_lane():
    measurement, conditional = Measurement((1,), (C0,)), Conditional(C0, (FLIP,))
    assert set(lanes_of(measurement)) & set(lanes_of(conditional))
    assert not set(lanes_of(measurement)) & set(lanes_of(FLIP))


@pytest.mark.parametrize(
    "wrong",
    [
        [Conditional(C0, (FLIP,)), Measurement((1,), (C0,))],
        [Measurement((1,), (C1,)), Conditional(C0, (FLIP,))],
        [Measurement((1,), (C0,)), Conditional(C1, (FLIP,))],
        [Measurement((1,), (C0,)), Conditional(C0, (FLIP,), 0)],
        [Measurement((1,), (C0,)), Conditional(C0, (Opaque("z", (0,)),))],
    ],
)
def test_the_verifier_sees_bits_values_gates_and_order(wrong):
    source = [Measurement((1,), (C0,)), Conditional(C0, (FLIP,))]
    assert verify(source, [*source], Promise(), Control(None)).check == "unitary"
    with pytest.raises(revsynth.RevsynthError, match="differs"):
        verify(source, wrong, Promise(), Control(None))


def test_rewiring_keeps_the_type_and_moves_the_gates_inside():
    inner = (Measurement((1,), (C1,)), Reset((1,)), Barrier((0, 1)), Gate((0,), 1))
    moved = (Measurement((3,), (C1,)), Reset((3,)), Barrier((2, 3)), Gate((2,), 3))
    assert rewired(Conditional(C0, inner), (2, 3)) == Conditional(C0, moved)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Measurement((0, 1), (C0,)), "one Bit for each"),
        (lambda: Measurement((0,), ()), "one Bit for each"),
        (lambda: Measurement((0,), ("c",)), "one Bit for each"),
        (lambda: Conditional("c", (FLIP,)), "a Bit or a Register"),
        (lambda: Conditional(C0, (FLIP,), 2), "cannot have the value 2"),
        (lambda: Conditional(C0, (Gate((), 2),)), "past the circuit's 2 wires"),
        (lambda: Measurement((0,), (Bit("c", 2),)), r"c\[2\] is outside its register"),
        (lambda: Measurement((0,), (Bit("m", -1),)), "outside its register"),
        (lambda: Conditional(Register("c", 1), (FLIP,)), "has 2 bits, not 1"),
    ],
)
def test_what_cannot_be_meant_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        write_circuit(read_circuit(QASM2).with_operations([make()]), "qasm3")


@pytest.mark.parametrize("form", ["qasm2", "qasm3"])
def test_a_bit_that_only_a_body_names_is_declared(form):
    gate = Opaque("gate m", (1,), body=(Opaque("h", (0,)), Measurement((0,), (Bit("c"),))))
    _, measurement = read_circuit(write_circuit(Circuit(("a", "b"), (gate,)), form)).operations
    assert (measurement.targets, measurement.bits) == ((1,), (Bit("c"),))
