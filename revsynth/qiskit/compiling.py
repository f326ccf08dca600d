"""A circuit part of the way through Qiskit's stages, from where it may go on in several ways."""

import copy
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from qiskit.converters import circuit_to_dag, dag_to_circuit
from qiskit.passmanager import PassManagerState, PropertySet, WorkflowStatus
from qiskit.transpiler import Layout
from qiskit.transpiler.preset_passmanagers.plugin import PassManagerStagePluginManager

from ..circuits import weakest_check
from .control_flow import has_early_exit, two_qubit_gates
from .lowering import Verified

_CHECK = "revsynth_check"
# What Qiskit's loops note of their progress. At level 3 that holds the best circuit so far, which
# a later loop would hand back in place of its own, though the layouts have changed since.
_LOOP_NOTES = ("_minimum_point", "_fixed_point")


def stage_named(stage: str, name: str | None, config: Any, level: int | None) -> Any:
    """None if the stage has nothing to do."""
    return _plugins().get_passmanager_stage(stage, name or "default", config, level)


@cache
def _plugins() -> Any:
    return PassManagerStagePluginManager()


class Compiling(NamedTuple):
    """`properties` is the property set, which holds the layouts. Neither is ever changed."""

    circuit: Any
    properties: Mapping[str, Any]

    def after(self, *stages: Any) -> "Compiling":
        properties = PropertySet(
            {name: _own(value) for name, value in self.properties.items() if not _is_note(name)}
        )
        dag, state = circuit_to_dag(self.circuit), PassManagerState(WorkflowStatus(), properties)
        for stage in stages:
            if stage is not None:
                dag, state = stage.to_flow_controller().execute(dag, state)
        return Compiling(dag_to_circuit(dag, copy_operations=False), state.property_set)

    def replaced_by(self, verified: Verified) -> "Compiling":
        """By an equal circuit. `revsynth_check` is the weakest check so far."""
        check = weakest_check([verified.check, self.properties.get(_CHECK) or verified.check])
        return Compiling(verified.circuit, {**self.properties, _CHECK: check})

    def with_qubits_moved(self, starts: Sequence[int], ends: Sequence[int]) -> "Compiling":
        """With layouts for a circuit in which wire w starts on `starts[w]`, and so on."""
        properties, qubits = dict(self.properties), self.circuit.qubits
        if not list(starts) == list(ends) == list(range(len(qubits))):
            layout, final = properties["layout"], properties["final_layout"]
            places = {qubit: starts[wire] for qubit, wire in layout.get_virtual_bits().items()}
            properties["layout"] = Layout(places)
            for register in layout.get_registers():
                properties["layout"].add_register(register)
            properties["final_layout"] = Layout(
                {qubits[starts[wire]]: ends[final[qubit]] for wire, qubit in enumerate(qubits)}
            )
        return Compiling(self.circuit, properties)

    def handed_to(self, property_set: Any) -> Any:
        """Ends a pass: gives the DAG, and makes the pass's properties these."""
        properties = dict(self.properties)
        property_set.clear()
        property_set.update(properties)
        return circuit_to_dag(self.circuit, copy_operations=False)


def is_left_to_qiskit(circuit: Any, config: Any) -> bool:
    """Qiskit's routers undo a loop's swaps at the end of its body, which an early exit skips.

    Such a circuit comes out right only by luck, and any change of ours could spoil that.
    """
    return bool(config.coupling_map) and has_early_exit(circuit)


def is_better(ours: Any, theirs: Any) -> bool:
    return two_qubit_gates(ours) < two_qubit_gates(theirs) and keeps_parameters(ours, theirs)


def keeps_parameters(ours: Any, theirs: Any) -> bool:
    """Qiskit drops a rotation that we have moved up to a measurement, but its user will bind it."""
    return set(ours.parameters).issuperset(theirs.parameters)


def _is_note(name: object) -> bool:
    return any(mark in str(name) for mark in _LOOP_NOTES)


def _own(value: Any) -> Any:
    return value.copy() if isinstance(value, Layout) else copy.copy(value)
