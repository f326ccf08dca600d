"""Every result is exported in the same way."""

import copy
import pickle

import cirq
import pytest
from qiskit import qasm2
from qiskit.quantum_info import Operator

import revsynth
from revsynth import InputError

CIRCUIT = "CNOT(a,b) CNOT(b,c)"
TOFFOLI = "TOF(a,b,c)"
RESULTS = {
    "Result": (lambda: revsynth.synthesize(CIRCUIT), False),
    "lowered Result": (lambda: revsynth.synthesize(TOFFOLI, basis="clifford_t"), True),
    "Optimized": (lambda: revsynth.optimize(CIRCUIT), False),
    "lowered Optimized": (lambda: revsynth.optimize(TOFFOLI, basis="clifford_t"), True),
    "CliffordResult": (lambda: revsynth.synthesize_clifford(CIRCUIT), False),
    "Lowered": (lambda: revsynth.optimize(TOFFOLI, basis="clifford_t").lowered, True),
}

pytestmark = pytest.mark.usefixtures("store")


def _operator(text):
    return Operator(qasm2.loads(text, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS))


@pytest.mark.parametrize("kind", RESULTS)
def test_each_result_is_exported_alike(kind):
    make, is_lowered = RESULTS[kind]
    result, source = make(), revsynth.read_circuit(TOFFOLI if is_lowered else CIRCUIT)
    wanted = _operator(revsynth.write_circuit(source, "qasm2"))
    text, in_qiskit = result.to_format(name="qasm2"), result.to_qiskit()
    assert _operator(text).equiv(wanted) and Operator(in_qiskit).equiv(wanted)
    in_cirq = result.to_cirq()
    qubits = cirq.LineQubit.range(source.width)[::-1]
    assert Operator(in_cirq.unitary(qubit_order=qubits)).equiv(wanted)
    has_t = ("tdg " in text, "tdg" in in_qiskit.count_ops(), "T" in str(in_cirq))
    assert has_t == (is_lowered,) * 3
    assert "<svg" in result.to_format("svg")
    with pytest.raises(InputError, match="format cannot be 'png'"):
        result.to_format("png")
    for twin in (pickle.loads(pickle.dumps(result)), copy.copy(result), copy.deepcopy(result)):
        assert type(twin) is type(result)
        assert (twin.to_dict(), twin.to_format("qasm2")) == (result.to_dict(), text)


@pytest.mark.parametrize("kind", ["lowered Result", "lowered Optimized"])
def test_other_formats_hold_the_lowered_circuit_only_when_it_is_asked_itself(kind):
    result = RESULTS[kind][0]()
    assert "t3 a b c" in result.to_format("real")
    assert result.to_format("qasm3") == result.lowered.to_format("qasm3")
    assert revsynth.read_circuit(result.to_format("qc")).is_classical
    assert result.lowered.to_format("qc").count("\nT") == result.lowered.t == 7
    with pytest.raises(InputError):
        result.lowered.to_format("real")
