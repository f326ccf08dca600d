"""A Qiskit circuit lowered to CX and verified, with no regard to a coupling map."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..api import optimised_forms
from ..circuits import (
    Circuit,
    LoweredCheck,
    Operation,
    weakest_check,
)
from ..engine import Control
from ..errors import InputError
from ..lowering.target import Target
from ..lowering.verify import Promise, verify
from ..lowering.with_global_phase import lower_forms
from ..options import OptimizeOptions
from ..tables import default_store
from .blocks import Blocks, has_table
from .control_flow import with_bodies_rewritten
from .high_level import native_names
from .opening import Opener, circuit_of, is_unbound_phase
from .reordering import passes_through, peeled, with_swaps_first, with_swaps_known
from .threads import within_allowed_threads

_ROTATIONS = frozenset({"u", "u3", "u2", "u1", "p", "r", "rx", "ry", "rz"})


class Verified(NamedTuple):
    circuit: Any
    check: LoweredCheck


def has_rotations(config: Any) -> bool:
    """Without them our angles would have to be approximated, at a great cost in T gates."""
    native = native_names(config)
    return not native or not native.isdisjoint(_ROTATIONS)


@within_allowed_threads()
def lowered_for_qiskit(circuit: Any, config: Any, control: Control) -> Verified | None:
    """None if there is nothing to lower, or if the circuit or the target is past our limits.

    `config` is a `PassManagerConfig`. The result may be dearer than what Qiskit would make. Each
    body of control flow is a circuit of its own, and the check is the weakest of them all.
    """
    if not has_rotations(config):
        return None
    lowering = _Lowering(config, control.extend(0))
    try:
        circuit = with_bodies_rewritten(circuit, lambda body, _: lowering.lowered(body))
        circuit = lowering.lowered(
            circuit,
            from_zero=config.qubits_initially_zero,
            # Outside bodies, Qiskit drops a swap and renames the qubits, wherever it may route.
            has_free_swaps=config.routing_method != "none",
        )
    except InputError:
        return None
    return Verified(circuit, weakest_check(lowering.checks)) if lowering.checks else None


class _Lowering:
    """What the bodies of one circuit share with it, and with each other."""

    def __init__(self, config: Any, control: Control) -> None:
        self._store, self._control = default_store(), control
        self._opener, self._blocks = Opener(config, control), Blocks(self._store, control)
        self._to_route = bool(config.coupling_map)
        self._known: dict[tuple[object, ...], Sequence[Operation]] = {}
        self.checks: set[LoweredCheck] = set()

    def lowered(
        self, circuit: Any, *, from_zero: bool = False, has_free_swaps: bool = False
    ) -> Any:
        if not _may_gain(circuit):
            return circuit
        circuit = self._opener.high_level.opened(circuit, from_zero=from_zero)
        operations = self._opener.operations_of(circuit)
        meant = tuple(each for each in operations if not is_unbound_phase(each))
        if (key := (meant, circuit.num_qubits, from_zero, has_free_swaps)) not in self._known:
            self._known[key] = self._verified(*key)
        return circuit_of([*self._known[key], *filter(is_unbound_phase, operations)], circuit)

    def _verified(
        self, meant: Sequence[Operation], width: int, from_zero: bool, has_free_swaps: bool
    ) -> list[Operation]:
        idle = set(range(width)).difference(*(operation.wires for operation in meant))
        zeros = sorted(idle) if from_zero else []
        operations = list(with_swaps_first(meant)) if has_free_swaps else meant
        # So a last measurement stays last, though its qubit is borrowed.
        head, core, tail = peeled(operations, passes_through)
        forms, target = self._forms(core, width), Target(width, zeros=tuple(zeros))
        gates = lower_forms(forms, target, self._store, self._control, to_route=self._to_route)
        lowered = with_swaps_known([*head, *gates, *tail])
        promise = Promise(dict.fromkeys(zeros, 0), keeps_phase=True)
        self.checks.add(verify(meant, lowered, promise, self._control).check)
        return lowered

    def _forms(self, operations: Sequence[Operation], width: int) -> list[Sequence[Operation]]:
        plain = self._blocks.plain(operations)
        forms: list[Sequence[Operation]] = [plain, self._blocks.afresh(operations)]
        # As OpenQASM 3, it is given the global phase of the Toffoli gates that are recognised.
        whole = Circuit(tuple(map(str, range(width))), tuple(plain), source_format="qasm3")
        options = OptimizeOptions.parse({"basis": "cx"})
        # A Toffoli gate that is found in a lowered table may come out dearer than it was.
        for recognise in (True, False) if has_table(operations) else (True,):
            results = optimised_forms(
                whole, options, self._store, self._control, recognise=recognise
            )
            forms += [result.circuit.operations for result in results]
        return [*forms, self._blocks.with_core_afresh(forms[2])]


def _may_gain(circuit: Any) -> bool:
    """Whether it has more than one gate between qubits, or one that is not standard and narrow."""
    joining = [
        each
        for each in circuit.data
        if len(each.qubits) > 1 and not each.is_directive() and not each.is_control_flow()
    ]
    return len(joining) > 1 or any(
        len(each.qubits) > 2 or not each.is_standard_gate() for each in joining
    )
