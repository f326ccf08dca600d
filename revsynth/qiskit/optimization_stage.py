"""The stage plugin behind `transpile(circuit, optimization_method="revsynth")`."""

from contextlib import suppress
from typing import Any

from qiskit.converters import dag_to_circuit
from qiskit.transpiler import PassManager, TransformationPass, TranspilerError
from qiskit.transpiler.preset_passmanagers.plugin import PassManagerStagePlugin

from ..engine import Control
from ..errors import InputError
from .compiling import Compiling, is_better, is_left_to_qiskit, stage_named
from .control_flow import two_qubit_gates
from .lowering import has_rotations
from .opening import Opener
from .threads import within_allowed_threads
from .windows import Draft, Freedom

_MOST_TURNS = 3
_LATER_TURNS_SHARE = 0.25


class OptimizationStage(PassManagerStagePlugin):  # type: ignore[misc]
    """Runs the windows before the default stage, where that ends with fewer two-qubit gates."""

    def pass_manager(self, pass_manager_config: Any, optimization_level: int | None = None) -> Any:
        config, level = pass_manager_config, 2 if optimization_level is None else optimization_level
        if not has_rotations(config):
            return stage_named("optimization", None, config, level)
        return PassManager([RotationWindows(config, level)])


def control_for(config: Any, effort: float = 1) -> Control:
    return Control(seed=(config.seed_transpiler or 0) % 2**32, effort=effort)


class Finishing:
    """Takes a routed circuit through the windows, and back to the target's own gates."""

    def __init__(
        self, config: Any, level: int, control: Control, method: str | None = None
    ) -> None:
        self._config, self._control = config, control
        self._opener = Opener(config, control)
        # At level 0 there is no stage, but our one-qubit gates need joining.
        self._stages = (
            stage_named("translation", config.translation_method, config, level),
            stage_named("optimization", method, config, max(level, 1)),
        )

    def draft_of(self, routed: Compiling) -> Draft:
        """Qubits change places only where a router has moved them, so the layout must be read."""
        config = self._config
        is_routed = bool(config.coupling_map) and all(
            routed.properties.get(name) is not None for name in ("layout", "final_layout")
        )
        outputs = is_routed and config.routing_method != "none"
        is_placed = config.initial_layout is not None or config.layout_method == "trivial"
        freedom = Freedom(not config.coupling_map, outputs and not is_placed, outputs)
        return Draft.of(routed.circuit, self._opener, freedom)

    def finished(self, routed: Compiling, draft: Draft) -> Compiling:
        """Qiskit may merge gates on two qubits that we cannot, and then the windows go on."""
        for turn in range(_MOST_TURNS):
            if turn:
                share = self._control.share(1, of_work=_LATER_TURNS_SHARE)
                draft = (fresh := self.draft_of(routed)).improved(share)
                if draft.cost() >= min(fresh.cost(), two_qubit_gates(routed.circuit)):
                    break
            made = routed.replaced_by(draft.finished(self._control))
            made = made.with_qubits_moved(draft.input_wires, draft.output_wires)
            routed = made.after(*self._stages)
            if two_qubit_gates(routed.circuit) >= two_qubit_gates(made.circuit):
                break
        return routed


class RotationWindows(TransformationPass):  # type: ignore[misc]
    def __init__(self, config: Any, level: int) -> None:
        super().__init__()
        self.config, self.level = config, level

    @within_allowed_threads()
    def run(self, dag: Any) -> Any:
        given = Compiling(dag_to_circuit(dag), self.property_set)
        best = given.after(stage_named("optimization", None, self.config, self.level))
        if is_left_to_qiskit(given.circuit, self.config):
            return best.handed_to(self.property_set)
        control = control_for(self.config)
        finishing = Finishing(self.config, self.level, control)
        # Past our limits, or where the target cannot take our gates, the default stands.
        with suppress(InputError, TranspilerError):
            # The default's merged blocks hide their Cliffords, so its circuit comes second.
            for start in (given, best):
                ours = finishing.finished(start, finishing.draft_of(start).improved(control))
                if is_better(ours.circuit, best.circuit):
                    best = ours
                    break
        return best.handed_to(self.property_set)
