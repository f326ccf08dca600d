"""The answer to a synthesis."""

from typing import Any

from .circuit import Circuit
from .functions import mirror_bits
from .gate import WIRE_NAMES, Gate, gate_text
from .metrics import measure
from .options import Options
from .perm import simulate, unpack
from .problem import Layout, Problem


class Result:
    """A circuit, and what is proven about it.

    gates: in the order in which they act.
    optimal: true only with a proof that no circuit does better.
    lower_bound: no circuit has a smaller `metrics[objective]`.
    note: why the result is not optimal, and what would help; None if it is.
    """

    __slots__ = ("_layout", "_options", "_problem", "gates", "lower_bound", "note", "optimal")

    def __init__(
        self,
        problem: Problem,
        layout: Layout,
        options: Options,
        gates: tuple[Gate, ...],
        lower_bound: int,
        note: str | None,
    ) -> None:
        self._problem = problem
        self._layout = layout
        self._options = options
        self.gates = gates
        self.lower_bound = lower_bound
        self.note = note
        self.optimal = note is None

    @property
    def spec(self) -> list[int | None]:
        """The problem as numbers in its bit order; None for a row with any free bit."""
        table = self._problem.table
        every_output = (1 << table.outputs) - 1
        rows = zip(table.values, table.cares, strict=True)
        values = [value if care == every_output else None for value, care in rows]
        return self._in_bit_order(values, table.inputs, table.outputs)

    @property
    def function(self) -> list[int | None]:
        """What the gates compute on all the wires, with every free choice made."""
        values = unpack(simulate(self.gates), self.wires)
        return self._in_bit_order(list(values), self.wires, self.wires)

    @property
    def wires(self) -> int:
        return self._problem.wires

    @property
    def size(self) -> int:
        """The number of gates."""
        return len(self.gates)

    @property
    def objective(self) -> str:
        return self._options.objective

    @property
    def output_wires(self) -> list[int]:
        """Output i ends on wire `output_wires[i]`. Garbage outputs come last."""
        return list(self._layout.output_wires)

    @property
    def wire_names(self) -> list[str]:
        """A file's own names where it has them; otherwise a, b, c, d."""
        given = self._problem.table.input_names
        if not given:
            return list(WIRE_NAMES[: self.wires])
        spare = [name for name in (*WIRE_NAMES[len(given) :], *WIRE_NAMES) if name not in given]
        named = dict(zip(self._layout.input_wires, (*given, *spare), strict=False))
        return [named[wire] for wire in range(self.wires)]

    @property
    def circuit(self) -> str:
        """The gates as text, such as `TOF(a,b,d) CNOT(a,b)`."""
        names = self.wire_names
        return " ".join([gate_text(gate, names) for gate in self.gates])

    @property
    def metrics(self) -> dict[str, int]:
        options = self._options
        return measure(self.gates, peres=options.library == "peres", weights=options.weights)

    @property
    def embedding(self) -> list[dict[str, Any]] | None:
        """What each wire takes and gives, for a table that had to be made reversible."""
        if not self._problem.is_embedded:
            return None
        table, layout = self._problem.table, self._layout
        input_names = table.input_names or [f"x{at}" for at in range(table.inputs)]
        output_names = table.output_names or [f"y{at}" for at in range(table.outputs)]
        inputs = dict(zip(layout.input_wires, input_names, strict=False))
        constants = dict(zip(layout.input_wires[table.inputs :], layout.constants, strict=True))
        outputs = dict(zip(layout.output_wires, output_names, strict=False))
        return [
            {
                "wire": w,
                "input": inputs.get(w),
                "constant": constants.get(w),
                "output": outputs.get(w),
            }
            for w in range(self.wires)
        ]

    @property
    def formats(self) -> dict[str, str]:
        """The texts asked for with the option `formats`."""
        return {name: self.to_format(name) for name in self._options.formats}

    def to_format(self, name: str) -> str:
        """The circuit as text, qasm2, qasm3, real, tfc or svg."""
        from .formats import write_circuit

        return write_circuit(self.to_circuit(), name)

    def to_circuit(self) -> Circuit:
        roles = self.embedding
        if roles:
            labels = {role["wire"]: role["output"] for role in roles}
        else:
            given = self._problem.table.output_names or ()
            labels = dict(zip(self.output_wires, given, strict=False))
        return Circuit(
            tuple(self.wire_names),
            self.gates,
            output_wires=self._layout.output_wires,
            constants=tuple(role["constant"] for role in roles or ()),
            garbage=tuple(role["output"] is None for role in roles or ()),
            output_labels=tuple(labels.get(wire) for wire in range(self.wires)),
        )

    def to_qiskit(self) -> Any:
        """A `qiskit.QuantumCircuit`. Needs the extra `revsynth[qiskit]`."""
        from .interop import to_qiskit

        return to_qiskit(self.to_circuit())

    def to_cirq(self) -> Any:
        """A `cirq.Circuit`. Needs the extra `revsynth[cirq]`."""
        from .interop import to_cirq

        return to_cirq(self.to_circuit())

    def to_dict(self) -> dict[str, Any]:
        """The reply of `POST /synthesize`."""
        spec = self.spec
        reply = {
            "spec": spec,
            "wires": self.wires,
            "size": self.size,
            "circuit": self.circuit,
            "gates": [
                {"name": gate.name, "controls": list(gate.controls), "target": gate.target}
                for gate in self.gates
            ],
            "output_wires": self.output_wires,
            "wire_names": self.wire_names,
            "objective": self.objective,
            "optimal": self.optimal,
            "lower_bound": self.lower_bound,
            "metrics": self.metrics,
        }
        if self._problem.is_embedded:
            reply["embedding"] = self.embedding
        if self._problem.is_embedded or None in spec:
            reply["function"] = self.function
        if self._options.formats:
            reply["formats"] = self.formats
        if self.note:
            reply["note"] = self.note
        return reply

    def __repr__(self) -> str:
        proof = "optimal" if self.optimal else f"at least {self.lower_bound}"
        value = self.metrics[self.objective]
        return f"<Result {self.objective}={value} ({proof}): {self.circuit or 'no gates'}>"

    def _repr_svg_(self) -> str:
        return self.to_format("svg")

    def _in_bit_order(
        self, values: list[int | None], inputs: int, outputs: int
    ) -> list[int | None]:
        if self._options.bit_order == "lsb":
            return values
        rows = [values[mirror_bits(x, inputs)] for x in range(len(values))]
        return [None if value is None else mirror_bits(value, outputs) for value in rows]
