"""From a problem as people have it, through synthesis, to a file that is judged from outside."""

import numpy as np
import pytest
from format_samples import PRESENT, SAMPLES, SKEW, wire_function

import revsynth
from revsynth import simulate

pytestmark = pytest.mark.usefixtures("data_folder")

FORMATS = ["text", "qasm2", "qasm3", "real", "tfc"]
# It needs a TOF4, and is neither its own inverse nor its own mirror image.
ODD = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 0]
FULL_ADDER = "x,y,carry in,sum,carry out\n" + "\n".join(
    f"{x},{y},{c},{(x + y + c) % 2},{(x + y + c) // 2}"
    for x in (0, 1)
    for y in (0, 1)
    for c in (0, 1)
)


@pytest.mark.parametrize("form", SAMPLES)
def test_every_format_is_synthesised(form):
    result = revsynth.synthesize(SAMPLES[form].encode("utf-16"))
    assert (result.size, result.optimal) == (3, True)
    assert wire_function(result.to_circuit()) == SKEW


@pytest.mark.parametrize("bit_order", ["lsb", "msb"])
@pytest.mark.parametrize("spec", [ODD, PRESENT])
def test_qiskit_and_cirq_find_the_spec(spec, bit_order):
    qiskit, cirq = pytest.importorskip("qiskit"), pytest.importorskip("cirq")
    result = revsynth.synthesize(spec, bit_order=bit_order, formats=["qasm2", "qasm3"])
    expected = np.eye(16)[:, list(spec)]
    for circuit in (
        qiskit.qasm2.loads(result.formats["qasm2"]),
        qiskit.qasm3.loads(result.formats["qasm3"]),
        result.to_qiskit(),
    ):
        ordered = circuit.reverse_bits() if bit_order == "msb" else circuit
        assert np.allclose(qiskit.quantum_info.Operator(ordered).data, expected)
    qubits = cirq.LineQubit.range(4)[:: 1 if bit_order == "msb" else -1]
    assert np.allclose(result.to_cirq().unitary(qubit_order=qubits), expected)


@pytest.mark.parametrize("bit_order", ["lsb", "msb"])
def test_an_output_order_survives_every_format(bit_order):
    rotated = [(value << 1 | value >> 3) & 15 for value in ODD]
    result = revsynth.synthesize(
        rotated, relabel_outputs=True, bit_order=bit_order, formats=FORMATS
    )
    assert sorted(result.output_wires) != result.output_wires
    for text in result.formats.values():
        report = simulate(text, rotated, bit_order=bit_order)
        assert report["matches"] and report["spec"] == rotated, text
        assert report["metrics"] == result.metrics


@pytest.mark.parametrize("connectivity", ["all", "line"])
def test_an_embedding_survives_every_format(connectivity):
    result = revsynth.synthesize(FULL_ADDER, connectivity=connectivity, formats=FORMATS)
    assert result.size == 4 or connectivity == "line"
    for text in result.formats.values():
        assert simulate(text, FULL_ADDER)["matches"], text
        circuit = revsynth.read_circuit(text)
        assert set(circuit.wire_names) > {"x", "y", "carry in"}
        assert set(circuit.output_labels) > {"sum", "carry out"}


def test_registers_keep_their_names():
    text = revsynth.synthesize(SAMPLES["qasm2"]).to_format("qasm2")
    assert "qreg q[2];\nqreg r[1];" in text
