"""The ways in which every result hands over its circuit."""

from typing import Any

from ...circuits import Circuit
from ...formats import FORMATS, to_cirq, to_qiskit, write_circuit


class Exports:
    __slots__ = ()

    def to_format(self, name: str) -> str:
        """The circuit as a file's text; an InputError if that format cannot hold it.

        Of a result that has a `lowered` circuit, OpenQASM holds that one.
        """
        format = FORMATS.get(name) if isinstance(name, str) else None
        return write_circuit(self._exported(to_run=bool(format and format.takes_lowered)), name)

    def to_qiskit(self) -> Any:
        """A `qiskit.QuantumCircuit`, of any `lowered`. Needs the extra `revsynth[qiskit]`.

        A `Statement` that only its text describes, such as a loop in OpenQASM, is an InputError.
        """
        return to_qiskit(self._exported(to_run=True))

    def to_cirq(self) -> Any:
        """A `cirq.Circuit`, of any `lowered`. Needs the extra `revsynth[cirq]`.

        Each bit has a key of its own: `c_2` for c[2], or `c` if that is the whole register.
        """
        return to_cirq(self._exported(to_run=True))

    def _exported(self, *, to_run: bool) -> Circuit:
        """With `to_run`, the lowered circuit if there is one."""
        raise NotImplementedError
