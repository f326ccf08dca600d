"""Finds out whether a file's definition is a known gate in other words."""

import re

from ....circuits import Gate, Opaque, Operation, written_out
from . import mcx_definitions
from .ladders import is_toffoli_ladder
from .standard_gates import standard_gate

MAX_GATES = 20_000
_ANY_NAME_WIRES = 6  # A wider definition is simulated only if its name promises a Toffoli gate.
_TOFFOLI_NAME = re.compile(r"mc[xt]|c[0-9]+_?x|ccx|cnot|tof", re.IGNORECASE)
# For one file, in gates times amplitudes; a gate costs no less than `_LEAST_WORK`.
_WORK = 200_000_000
_LEAST_WORK = 4096


class Recogniser:
    def __init__(self, remarks: dict[str, None]) -> None:
        self._remarks = remarks
        self._work = _WORK
        # Qiskit repeats one definition under many names.
        self._known: dict[tuple[Operation, tuple[Operation, ...]], bool] = {}

    def gate_equal_to(self, name: str, whole: Opaque, size: int) -> Operation | None:
        """The Toffoli gate, or the standard gate of that name, if `whole` has its very matrix."""
        wires = len(whole.targets)
        usual = standard_gate(name, wires)
        meant: Operation = Gate(whole.targets[:-1], whole.targets[-1])
        if usual and usual[:2] == (0, wires):
            meant = usual.build()
        is_promised = bool(_TOFFOLI_NAME.search(name))
        verdict = None
        if wires <= mcx_definitions.MAX_WIRES and size <= min(MAX_GATES, self._work):
            steps = tuple(written_out([whole]))
            self._work -= 1000 * len(steps)
            verdict = self._known.get((meant, steps))
            if (
                verdict is None
                and (verdict := self._compare(steps, meant, is_promised)) is not None
            ):
                self._known[meant, steps] = verdict
        if verdict is None and is_promised:
            self._remarks[
                "A definition named like a Toffoli gate was too large to compare with one, "
                "so it counts as the gates in it."
            ] = None
        return meant if verdict else None

    def _compare(
        self, steps: tuple[Operation, ...], meant: Operation, is_promised: bool
    ) -> bool | None:
        """None if it would take too long."""
        wires = len(meant.wires)
        if isinstance(meant, Gate) and is_toffoli_ladder(steps, wires):
            return True
        work = len(steps) * max(1 << wires, _LEAST_WORK)
        if work > self._work or (wires > _ANY_NAME_WIRES and not is_promised):
            return None
        from ....circuits.simulators.unitary import phase_between  # numpy is slow to import

        self._work -= work
        return phase_between(steps, [meant], wires) == 0
