"""The stage plugin behind `transpile(circuit, init_method="revsynth")`."""

import copy
from typing import Any

from qiskit.converters import dag_to_circuit
from qiskit.transpiler import PassManager, TransformationPass, TranspilerError
from qiskit.transpiler import preset_passmanagers as presets
from qiskit.transpiler.preset_passmanagers.plugin import PassManagerStagePlugin

from .compiling import Compiling, is_better, is_left_to_qiskit, stage_named
from .lowering import has_rotations, lowered_for_qiskit
from .optimization_stage import control_for
from .threads import within_allowed_threads


class InitStage(PassManagerStagePlugin):  # type: ignore[misc]
    """Lowers the circuit with revsynth where that ends cheaper, and then runs the default stage."""

    def pass_manager(self, pass_manager_config: Any, optimization_level: int | None = None) -> Any:
        config, level = pass_manager_config, optimization_level
        if not has_rotations(config):
            return _discrete_stage(config, level)
        default = _default_stage(config, level)
        ours = PassManager([_Resynthesis(config, level)])
        return ours if default is None else ours + default


def _default_stage(config: Any, level: int | None) -> Any:
    return stage_named("init", None, config, level)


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


class _Resynthesis(TransformationPass):  # type: ignore[misc]
    """Transpiles the circuit and its lowered form to the end, and keeps the one with fewer CX."""

    def __init__(self, config: Any, level: int | None) -> None:
        super().__init__()
        self._config = copy.copy(config)
        self._config.init_method = None
        if config.optimization_method == "revsynth":  # It is slow, and only ever takes away.
            self._config.optimization_method = None
        self._level = 2 if level is None else level

    @within_allowed_threads()
    def run(self, dag: Any) -> Any:
        circuit = dag_to_circuit(dag)
        if is_left_to_qiskit(circuit, self._config):
            return dag
        found = lowered_for_qiskit(circuit, self._config, control_for(self._config))
        if found is None or not self._ends_better(found.circuit, circuit):
            return dag
        return Compiling(circuit, self.property_set).replaced_by(found).handed_to(self.property_set)

    def _ends_better(self, lowered: Any, circuit: Any) -> bool:
        try:
            ours = self._transpiled(lowered)
        except TranspilerError:  # Its CX may join other pairs, with no router or no path for them.
            return False
        return is_better(ours, self._transpiled(circuit))

    def _transpiled(self, circuit: Any) -> Any:
        return getattr(presets, f"level_{self._level}_pass_manager")(self._config).run(circuit)
