"""The optimiser as a transpiler pass."""

from typing import Any

from qiskit.circuit import Barrier
from qiskit.transpiler import TransformationPass

from ..api import start_clock
from ..circuits import Circuit, Foreign, Gate, MixedGate, Opaque, Operation, Statement
from ..formats import gates_in_blocks
from ..optimizer import shorten
from ..options import OptimizeOptions
from ..tables import default_store
from .convert import from_instruction, to_instruction
from .threads import within_allowed_threads


class PeepholeOptimization(TransformationPass):  # type: ignore[misc]
    """Shortens the classical gates of a circuit.

    It takes the options of `revsynth.optimize` that add no qubit and lower no gate.
    The unitary stays exactly the same, global phase included. New gates may join any qubits of
    a window, so run it before layout, or else give it the `connectivity` that the circuit fits.
    Run it before Toffolis are decomposed.
    """

    def __init__(
        self,
        objective: str = "gates",
        library: str = "mct",
        allow_tof4: bool = False,
        timeout: float | None = None,
        **options: Any,
    ) -> None:
        super().__init__()
        options.update(objective=objective, library=library, allow_tof4=allow_tof4, timeout=timeout)
        self._options = OptimizeOptions.parse(options, "qiskit")

    @within_allowed_threads()
    def run(self, dag: Any) -> Any:
        qubits = dag.qubits
        if not qubits:
            return dag
        wire_of = {qubit: wire for wire, qubit in enumerate(qubits)}
        nodes = list(dag.topological_op_nodes())
        operations = tuple(
            _operation(node.op, tuple(wire_of[qubit] for qubit in node.qargs)) for node in nodes
        )
        circuit = Circuit(tuple(f"q{wire}" for wire in wire_of.values()), operations)
        store = default_store()
        control = start_clock(self._options, store)
        # Toffoli gates that an earlier pass has decomposed must not come back.
        result = shorten(circuit, self._options, store, control, recognise=False)

        # Operations that were left alone are still the same objects.
        node_of = {id(operation): node for operation, node in zip(operations, nodes, strict=True)}
        optimised = dag.copy_empty_like()
        for operation in result.circuit.operations:
            if (node := node_of.get(id(operation))) is not None:
                optimised.apply_operation_back(node.op, node.qargs, node.cargs)
            else:
                assert isinstance(operation, Gate | MixedGate)
                on = [qubits[wire] for wire in operation.wires]
                optimised.apply_operation_back(to_instruction(operation), on)
        return optimised


def _operation(instruction: Any, wires: tuple[int, ...]) -> Operation:
    """What is no gate may span qubits that no edge joins."""
    if isinstance(instruction, Barrier):
        return Statement(wires)
    if (inside := gates_in_blocks(instruction)) is not None:
        foreign = Foreign(instruction, gates_inside=inside)
        return Opaque(f"gate {instruction.name}", wires, _foreign=foreign)
    return from_instruction(instruction, wires)
