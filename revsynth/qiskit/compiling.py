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
from .lowering import Verified

_CHECK = "revsynth_check"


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
        properties = PropertySet({k: _own(value) for k, value in self.properties.items()})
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


def _own(value: Any) -> Any:
    return value.copy() if isinstance(value, Layout) else copy.copy(value)
