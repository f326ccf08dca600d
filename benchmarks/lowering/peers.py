"""The peers of the lowering benchmark. Each gives a count for what its user would end up with."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from qiskit import QuantumCircuit, qasm2, transpile
from qiskit.circuit.library import DiagonalGate
from qiskit.synthesis import synth_mcx_1_clean_kg24

from revsynth import Circuit
from revsynth.circuits import Barrier, Opaque, Statement, expand, written_out
from revsynth.formats import to_qiskit

_TZAP_GATES = ["h", "x", "z", "s", "sdg", "t", "tdg", "cx", "cz", "ccx", "rz"]


class Kept:
    """Remembers the peers' counts in a file, if there is one."""

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self._counts = json.loads(path.read_text()) if path and path.exists() else {}

    def count(self, peer: Callable[[Any], int | None], given: Any, name: object = None) -> Any:
        key = f"{peer.__name__} {name or given}"
        if key not in self._counts:
            self._counts[key] = peer(given)
            if self._path:
                self._path.write_text(json.dumps(self._counts))
        return self._counts[key]


def level_3(circuit: Any, **options: Any) -> int:
    """With every input allowed, and without moving outputs, as we lower it."""
    result = transpile(
        circuit,
        basis_gates=["u", "cx"],
        optimization_level=3,
        qubits_initially_zero=False,
        routing_method="none",
        seed_transpiler=0,
        **options,
    )
    return int(result.count_ops().get("cx", 0))


def qiskit_alone(circuit: Circuit) -> int:
    return level_3(_for_qiskit(circuit))


def toffoli_box(values: Sequence[int]) -> int:
    from pytket import circuit as tket
    from pytket import passes, qasm

    wires = range(len(values).bit_length() - 1)
    bits = [tuple(bool(row >> wire & 1) for wire in wires) for row in range(len(values))]
    box = tket.ToffoliBox({bits[row]: bits[value] for row, value in enumerate(values)})
    circuit = tket.Circuit(len(wires)).add_gate(box, list(wires))
    passes.DecomposeBoxes().apply(circuit)
    passes.AutoRebase({tket.OpType.CX, tket.OpType.Rz, tket.OpType.Rx}).apply(circuit)
    return level_3(qasm2.loads(qasm.circuit_to_qasm_str(circuit)))


def diagonal_oracle(table: Sequence[int]) -> int:
    target = len(table).bit_length() - 1
    circuit = QuantumCircuit(target + 1)
    circuit.h(target)
    circuit.append(DiagonalGate([1] * len(table) + [1 - 2 * bit for bit in table]), circuit.qubits)
    circuit.h(target)
    return level_3(circuit)


def has_wide_gates(circuit: Circuit) -> bool:
    gates = written_out(circuit.operations)
    return any(len(gate.wires) > 3 and not isinstance(gate, Barrier) for gate in gates)


def tzap_alone(circuit: Circuit) -> int | None:
    """None where an angle would have to be approximated.

    tzap reads no gate with three controls, so Qiskit spells those out, with one ancilla.
    """
    import tzap

    plain = [
        gate
        for each in written_out(circuit.operations)
        for gate in ((each,) if isinstance(each, Opaque) else expand(each))
    ]
    given = _for_qiskit(circuit.with_operations(tuple(plain)))
    narrow = QuantumCircuit(circuit.width + 1)
    for each in given.data:
        wires = [given.find_bit(qubit).index for qubit in each.qubits]
        if each.name == "mcx":
            narrow.compose(
                synth_mcx_1_clean_kg24(len(wires) - 1), [*wires, circuit.width], inplace=True
            )
        else:
            narrow.append(each.operation, wires)
    spelled = transpile(narrow, basis_gates=_TZAP_GATES, optimization_level=0)
    lines = qasm2.dumps(spelled).splitlines()
    text = "\n".join(line for line in lines if not line.startswith("barrier"))
    counts = tzap.optimize_qasm(text, decompose_ccx=True).report.output
    return None if counts.rz else int(counts.t)


def _for_qiskit(circuit: Circuit) -> Any:
    """Measurements, resets and statements become barriers, which `to_qiskit` can convert."""
    operations = [
        Barrier(each.wires) if isinstance(each, Statement) else each for each in circuit.operations
    ]
    return to_qiskit(circuit.with_operations(operations))
