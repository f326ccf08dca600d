"""The stage plugin behind `transpile(circuit, init_method="revsynth")`."""

import copy
from typing import Any

from qiskit.converters import circuit_to_dag, dag_to_circuit
from qiskit.transpiler import PassManager, TransformationPass
from qiskit.transpiler import preset_passmanagers as presets
from qiskit.transpiler.preset_passmanagers.plugin import (
    PassManagerStagePlugin,
    PassManagerStagePluginManager,
)

from ..api import optimised_forms
from ..circuits import Circuit, LoweredCheck
from ..errors import InputError
from ..lowering.verify import Promise, verify
from ..lowering.with_global_phase import lower_forms
from ..options import OptimizeOptions
from ..tables import default_store
from .opening import Opener, circuit_of, opened

_ROTATIONS = frozenset({"u", "u3", "u2", "u1", "p", "r", "rx", "ry", "rz"})


class InitStage(PassManagerStagePlugin):  # type: ignore[misc]
    """Lowers the circuit with revsynth where that ends cheaper, and then runs the default stage."""

    def pass_manager(self, pass_manager_config: Any, optimization_level: int | None = None) -> Any:
        config, level = pass_manager_config, optimization_level
        native = set(config.target.operation_names if config.target else config.basis_gates or ())
        if native and native.isdisjoint(_ROTATIONS):
            # Our angles would have to be approximated, at a great cost in T gates.
            return _discrete_stage(config, level)
        default = _default_stage(config, level)
        ours = PassManager([_Resynthesis(config, level)])
        return ours if default is None else ours + default


def _default_stage(config: Any, level: int | None) -> Any:
    return PassManagerStagePluginManager().get_passmanager_stage("init", "default", config, level)


def _discrete_stage(config: Any, level: int | None) -> Any:
    """Newer releases of Qiskit have a stage of their own for Clifford+T, but not as a plugin."""
    try:
        own = presets.clifford_t
        settings = own.PassManagerCliffordTConfig._from_legacy_config(config)
        if presets.common.is_clifford_t_basis(config.basis_gates, config.target):
            return own.CliffordTInitPassManager().pass_manager(settings, level)
    except AttributeError:
        pass
    return _default_stage(config, level)


def _is_elementary(instruction: Any) -> bool:
    width = len(instruction.qubits)
    return (
        width < 2 or instruction.is_directive() or (width == 2 and instruction.is_standard_gate())
    )


class _Resynthesis(TransformationPass):  # type: ignore[misc]
    """Transpiles the circuit and its lowered form to the end, and keeps the one with fewer CX."""

    def __init__(self, config: Any, level: int | None) -> None:
        super().__init__()
        self._config = copy.copy(config)
        self._config.init_method = None
        self._level = 2 if level is None else level

    def run(self, dag: Any) -> Any:
        circuit = dag_to_circuit(dag)
        if all(map(_is_elementary, circuit.data)):
            return dag
        try:
            lowered, check = self._lowered(circuit)
        except InputError:  # It is past one of our limits.
            return dag
        if self._final_cost(lowered) >= self._final_cost(circuit):
            return dag
        self.property_set["revsynth_check"] = check
        return circuit_to_dag(lowered)

    def _lowered(self, circuit: Any) -> tuple[Any, LoweredCheck]:
        options = OptimizeOptions.parse({"basis": "cx"})
        store, control, width = default_store(), options.control(None), circuit.num_qubits
        circuit = opened(circuit, self._config)
        meant, plain, afresh = Opener(self._config, control).forms_of(circuit)
        whole = Circuit(tuple(f"q{wire}" for wire in range(width)), tuple(plain))
        results = optimised_forms(whole, options, store, control, recognise=False)
        forms = [plain, afresh, *(result.circuit.operations for result in results)]
        idle = set(range(width)).difference(*(operation.wires for operation in (*meant, *plain)))
        zeros = sorted(idle) if self._config.qubits_initially_zero else []
        lowered = lower_forms(forms, width, zeros, store, control)
        promise = Promise(dict.fromkeys(zeros, 0), keeps_phase=True)
        return circuit_of(lowered, circuit), verify(meant, lowered, promise, control).check

    def _final_cost(self, circuit: Any) -> int:
        passes = getattr(presets, f"level_{self._level}_pass_manager")(self._config)
        return _two_qubit_gates(passes.run(circuit))


def _two_qubit_gates(circuit: Any) -> int:
    """With those in the bodies of control flow, each as it is written."""
    return sum(
        sum(map(_two_qubit_gates, each.operation.blocks))
        if each.is_control_flow()
        else len(each.qubits) == 2 and not each.is_directive()
        for each in circuit.data
    )
