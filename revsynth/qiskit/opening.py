"""A Qiskit circuit, with its wrapped gates opened, as operations to lower; and back."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from qiskit.circuit import (
    ControlledGate,
    ControlModifier,
    InverseModifier,
    ParameterExpression,
)
from qiskit.circuit.library import (
    DiagonalGate,
    GlobalPhaseGate,
    MCPhaseGate,
    UnitaryGate,
    get_standard_gate_name_mapping,
)

from ..circuits import (
    Fredkin,
    Gate,
    Opaque,
    Operation,
    controlled,
    has_matrix,
    inverted,
    rewired,
    written_out,
)
from ..engine import Control
from ..errors import Cancelled, RevsynthError
from ..formats import MAX_TABLE_WIRES, are_gates, circuit_holding, is_labelled, unbound_definition
from ..lowering.verify import Promise, verify
from ..lowering.with_global_phase import rough_cx
from .blocks import block_of, has_table, table_block
from .convert import from_instruction, passed_through, standard_name, to_instruction
from .high_level import ORACLES, HighLevel, Shielded, native_names
from .truth_table_gate import TruthTableGate
from .unitaries import as_monomial, exact_definition

_STANDARD = get_standard_gate_name_mapping()
_PASSED = ("p", "rx", "ry", "rz", "global_phase")  # When their angle is unbound.
_LONGEST_POWER = 200_000  # In gates.


def circuit_of(operations: Sequence[Operation], like: Any) -> Any:
    circuit = like.copy_empty_like()
    circuit.global_phase = like.global_phase
    for operation in operations:
        qubits = [circuit.qubits[wire] for wire in operation.wires]
        if isinstance(operation, Gate):
            circuit.append(to_instruction(operation), qubits, copy=False)
            continue
        if isinstance(operation, Fredkin):
            assert not operation.controls
            circuit.swap(*qubits)
            continue
        assert isinstance(operation, Opaque)
        kept: Any = operation._foreign and operation._foreign.operation
        if is_unbound_phase(operation):
            circuit.global_phase += kept.operation.params[0]
        elif kept is not None:
            circuit.append(kept.operation, qubits, kept.clbits, copy=False)
        elif operation.name == "gphase":
            circuit.global_phase += operation.parameters[0]
        else:
            gate = _STANDARD[operation.name].base_class(*operation.parameters)
            circuit.append(gate, qubits, copy=False)
    return circuit


def is_unbound_phase(operation: Operation) -> bool:
    if operation.name != "gate global_phase" or not isinstance(operation, Opaque):
        return False
    kept: Any = operation._foreign and operation._foreign.operation
    return isinstance(kept.operation, GlobalPhaseGate) and not kept.operation.label


class Opener:
    """Gives classical gates, one-qubit gates under any controls, blocks, and what passes through.

    All of it follows Qiskit's definitions, and owes nothing to a lowering. A gate with unbound
    angles comes down to one-qubit rotations and a global phase, which pass through.
    """

    def __init__(self, config: Any, control: Control) -> None:
        self.high_level, self._native = HighLevel(config), native_names(config)
        self._control = control
        self._standard: dict[tuple[object, ...], list[Operation]] = {}

    def operations_of(self, circuit: Any, widest: float = math.inf) -> list[Operation]:
        """Of a circuit that `high_level` has opened, without its global phase.

        A gate on more than the `widest` qubits passes through.
        """
        operations: list[Operation] = []
        wire_of = {qubit: wire for wire, qubit in enumerate(circuit.qubits)}
        for instruction in circuit.data:
            gate = instruction.operation
            wires = tuple([wire_of[qubit] for qubit in instruction.qubits])
            if len(wires) > widest:
                operations.append(passed_through(instruction, wires))
            elif known := _known(gate, wires):
                operations.append(known)
            elif (parts := self._parts(gate)) is not None:
                operations += [rewired(part, wires) for part in parts]
            else:
                operations.append(passed_through(instruction, wires))
        return operations

    def _inside(self, definition: Any) -> list[Operation]:
        """A definition's qubits hold anything, whatever the whole circuit's start with."""
        return self._with_phase(self.high_level.opened(definition, is_part=True))

    def _with_phase(self, circuit: Any) -> list[Operation]:
        operations, angle = self.operations_of(circuit), circuit.global_phase
        if _is_unbound(angle) or float(angle):
            operations += self.operations_of(circuit_holding(GlobalPhaseGate(angle)))
        return operations

    def _parts(self, gate: Any) -> Sequence[Operation] | None:
        """On the gate's own wires. None if it must pass through."""
        if isinstance(gate, Shielded):
            return self._modified(gate.gate)
        if isinstance(gate, TruthTableGate):
            return [table_block(tuple(gate.params))]
        if gate.num_clbits or is_labelled(gate):
            return None
        if name := standard_name(gate):
            return self._standard_parts(gate, name)
        if gate.name in self._native:
            return None
        if isinstance(gate, UnitaryGate):
            return self._unitary(gate)
        if isinstance(gate, MCPhaseGate) or (gate.name in ORACLES and gate.definition is not None):
            return _as_block(self._inside(gate.definition), gate.num_qubits)
        return None

    def _standard_parts(self, gate: Any, name: str) -> Sequence[Operation] | None:
        if gate.name in _PASSED or (name != "u" and gate.definition is None):
            return None
        if not any(map(_is_unbound, gate.params)):
            if (key := (name, gate.name, *map(float, gate.params))) not in self._standard:
                self._standard[key] = self._inside(gate.definition)
            return self._standard[key]
        return self._inside(unbound_definition(gate))

    def _unitary(self, gate: Any) -> Sequence[Operation] | None:
        width = gate.num_qubits
        monomial = as_monomial(gate) if 0 < width <= MAX_TABLE_WIRES else None
        if monomial and monomial.has_one_phase:
            return [_phase(cmath.phase(monomial.factors[0])), table_block(monomial.values)]
        if monomial and width > 2:  # On two qubits the definition has the fewest CX.
            phases = self._inside(DiagonalGate(monomial.factors).definition)
            return [*_as_block(phases, width), table_block(monomial.values)]
        definition = exact_definition(gate)
        return None if definition is None else self._inside(definition)

    def _modified(self, gate: Any) -> Sequence[Operation]:
        """A controlled or annotated gate: from its base, or as Qiskit has it if that is cheaper."""
        width = gate.num_qubits
        if is_controlled := isinstance(gate, ControlledGate):
            base = gate.base_gate
            modifiers = [ControlModifier(gate.num_ctrl_qubits, gate.ctrl_state)]
        else:
            base, modifiers = gate.base_op, gate.modifiers
        ours = _with_modifiers(self._inside(circuit_holding(base)), base.num_qubits, modifiers)
        if ours is not None and has_table(ours):
            # Anyone may give a ControlledGate another definition, and that is what Qiskit runs.
            # That of a controlled UnitaryGate is too rough to compare with.
            is_sure = not is_controlled or gate.name.startswith("c-unitary")
            if is_sure or self._are_equal(self._inside(gate.definition), ours):
                return _as_block(ours, width)
            ours = None
        if is_controlled:
            theirs = self._inside(gate.definition)
        else:
            made = self.high_level.synthesised(circuit_holding(gate), is_part=True)
            theirs = self._with_phase(made)
        is_better = (
            ours is not None
            and are_gates(written_out(theirs))
            and rough_cx(ours, width) <= rough_cx(theirs, width)
            and (not is_controlled or self._are_equal(theirs, ours))
        )
        return _as_block(ours if ours is not None and is_better else theirs, width)

    def _are_equal(self, first: Sequence[Operation], second: Sequence[Operation]) -> bool:
        try:
            verdict = verify(first, second, Promise(keeps_phase=True), self._control)
        except Cancelled:
            raise
        except RevsynthError:
            return False
        return verdict.check in ("unitary", "sampled")  # The others do not show the phase.


def _with_modifiers(
    operations: Sequence[Operation], width: int, modifiers: Sequence[Any]
) -> Sequence[Operation] | None:
    """None for a base that is more than gates, and for a power that is not whole or is too long."""
    if not are_gates(written_out(operations)):
        return None
    for modifier in modifiers:
        if isinstance(modifier, InverseModifier):
            operations = inverted(operations)
        elif isinstance(modifier, ControlModifier):
            count = modifier.num_ctrl_qubits
            controls, targets = tuple(range(count)), range(count, width := count + width)
            negated = frozenset(at for at in controls if ~modifier.ctrl_state >> at & 1)
            operations = [
                controlled(rewired(each, targets), controls, negated) for each in operations
            ]
        else:
            times = abs(modifier.power)
            if times % 1 or times * len(list(written_out(operations))) > _LONGEST_POWER:
                return None
            operations = [*(inverted(operations) if modifier.power < 0 else operations)]
            operations *= int(times)
    return operations


def _as_block(parts: Sequence[Operation], width: int) -> Sequence[Operation]:
    is_worth_it = len(parts) > 1 and width > 1 and are_gates(written_out(parts))
    return [block_of(parts, width)] if is_worth_it else parts


def _known(gate: Any, wires: tuple[int, ...]) -> Operation | None:
    """None for all but classical gates, and one-qubit gates of known angles under any controls."""
    if any(map(_is_unbound, getattr(gate, "params", ()))):
        return None
    if isinstance(gate, GlobalPhaseGate) and not gate.label:
        return _phase(float(gate.params[0]))
    operation = from_instruction(gate, wires)
    if not isinstance(operation, Opaque):
        return operation
    base = gate.base_gate if isinstance(gate, ControlledGate) else gate
    if not has_matrix(operation) or len(gate.params) != len(base.params):
        return None
    return replace(operation, parameters=tuple(map(float, gate.params)))


def _phase(angle: float) -> Opaque:
    return Opaque("gphase", (), parameters=(angle,))


def _is_unbound(value: Any) -> bool:
    return isinstance(value, ParameterExpression) and bool(value.parameters)
