"""Runs Qiskit's high-level synthesis, and keeps from it the gates that we open better."""

from functools import cache
from typing import Any

from qiskit.circuit import AnnotatedOperation, ControlledGate, ControlModifier, Gate, Instruction
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.transpiler.passes import HighLevelSynthesis, HLSConfig
from qiskit.transpiler.passes.synthesis.plugin import HighLevelSynthesisPluginManager

from ..formats import control_count, is_labelled
from .clifford_plugins import CliffordSynthesis, LinearFunctionSynthesis
from .control_flow import EARLY_EXITS, with_instructions_replaced

ORACLES = ("Bit-flip Oracle", "Phase Oracle")
_SHIELDED = "revsynth shielded"
# Relative-phase Toffoli gates are known only by their definitions, which are cheap already.
_WHOLE = {
    *get_standard_gate_name_mapping(),
    *("mcx", "mcphase", "truth_table", "unitary", _SHIELDED, *ORACLES),
    *EARLY_EXITS,  # Qiskit 2.0 would try to synthesise them.
} - {"rccx", "rcccx"}


class Shielded(Gate):  # type: ignore[misc]
    """Holds a controlled or annotated gate, whose own name may be any, under one that is kept."""

    def __init__(self, gate: Any) -> None:
        super().__init__(_SHIELDED, gate.num_qubits, [])
        self.gate = gate


def native_names(config: Any) -> set[str]:
    return set(config.target.operation_names if config.target else config.basis_gates or ())


class HighLevel:
    """Opens gates by the syntheses that Qiskit would choose, or that the user's config names."""

    def __init__(self, config: Any) -> None:
        self._given = config.hls_config or HLSConfig()
        self._native = native_names(config)
        self._whole = {*self._native, *_WHOLE} - self._given.methods.keys()
        self._never_by_definition = {*self._whole, *self._given.methods, *_names_with_plugins()}
        self._passes: dict[tuple[bool, bool], Any] = {}

    def opened(self, circuit: Any, *, from_zero: bool = False, is_part: bool = False) -> Any:
        """Down to standard gates, oracles, tables, unitaries and shielded gates.

        A part of a gate may come under a control, which brings out its global phase.
        """
        return self.synthesised(self._shielded(circuit), from_zero=from_zero, is_part=is_part)

    def synthesised(self, circuit: Any, *, from_zero: bool = False, is_part: bool = False) -> Any:
        """As `opened`, but controlled and annotated gates are made in Qiskit's way."""
        if circuit.count_ops().keys() <= self._whole:
            return circuit
        if (key := (from_zero, is_part)) not in self._passes:
            self._passes[key] = self._new_pass(*key)
        return self._passes[key](circuit)

    def _new_pass(self, from_zero: bool, is_part: bool) -> Any:
        given = self._given
        ours: dict[str, Any] = {"linear_function": [LinearFunctionSynthesis()]}
        if not is_part:  # A Clifford's phase is whatever Qiskit's own synthesis gives it.
            ours["clifford"] = [CliffordSynthesis()]
        chosen = HLSConfig(
            given.use_default_on_unspecified,
            given.plugin_selection,
            given.plugin_evaluation_fn,
            **(ours | given.methods),
        )
        return HighLevelSynthesis(
            hls_config=chosen, basis_gates=sorted(self._whole), qubits_initially_zero=from_zero
        )

    def _shielded(self, circuit: Any) -> Any:
        """Also inside the definitions of its gates. The very circuit, if nothing needs it."""
        changed = {}
        for at, instruction in enumerate(circuit.data):
            if instruction.is_standard_gate() or instruction.is_control_flow():
                continue
            gate = instruction.operation
            if self._needs_shield(gate):
                changed[at] = instruction.replace(operation=Shielded(gate), params=[])
            elif gate.name not in self._never_by_definition:
                old = getattr(gate, "definition", None)
                if old is not None and (new := self._shielded(old)) is not old:
                    holder = Instruction(gate.name, gate.num_qubits, gate.num_clbits, [])
                    holder.definition = new
                    changed[at] = instruction.replace(operation=holder, params=[])
        return with_instructions_replaced(circuit, changed)

    def _needs_shield(self, gate: Any) -> bool:
        is_claimed = gate.name in self._native or gate.name in self._given.methods
        if is_claimed or gate.num_clbits or is_labelled(gate):
            return False
        if not isinstance(gate, AnnotatedOperation):
            is_plain = type(gate) is ControlledGate and gate.definition is not None
            return is_plain and control_count(gate) > 0
        # Left in its place, an inverted adder or the like can have ancillas from Qiskit.
        has_plugin = gate.base_op.name in _names_with_plugins() - {*_WHOLE, "annotated"}
        return not has_plugin or any(isinstance(each, ControlModifier) for each in gate.modifiers)


@cache
def _names_with_plugins() -> frozenset[str]:
    return frozenset(HighLevelSynthesisPluginManager().plugins_by_op)
