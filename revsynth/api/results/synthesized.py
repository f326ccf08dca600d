"""The answer to a synthesis."""

from functools import cache
from typing import Any

from ...circuits import (
    LETTERS,
    Circuit,
    Gate,
    function_of,
    gate_text,
    graph_clause,
    graph_for,
    metrics_of_gates,
    mirror_bits,
    multi_control_prices,
)
from ...formats import FORMATS, MAX_DRAWN_OPERATIONS, counted, gate_list, plain_table
from ...options import SynthesisOptions
from ...synthesis import Layout, Placement, Problem
from .exports import Exports
from .lowered import Lowered

_plain_gate_text = cache(gate_text)
_MOST_LISTED_WIRES = 13


class Result(Exports):
    """A circuit, and what is proven about it.

    gates: in the order in which they act.
    optimal: true only with a proof that no circuit of this library and width does better.
    lower_bound: no circuit has a smaller `metrics[objective]`.
    note: why the result is not optimal, and what would help; None if it is.
    lowered: with the option `basis`, the same function in CX and one-qubit gates; else None.
        `optimal`, `lower_bound`, `metrics` and `claim` are about `gates`, never about this.
    """

    __slots__ = (
        "_layout",
        "_options",
        "_posed",
        "gates",
        "lower_bound",
        "lowered",
        "note",
        "optimal",
    )

    def __init__(
        self,
        options: SynthesisOptions,
        problem: Problem | bytes,
        layout: Layout | Placement,
        gates: tuple[Gate, ...],
        lower_bound: int,
        note: str | None,
    ) -> None:
        self._posed = problem
        self._layout = layout
        self._options = options
        self.gates = gates
        self.lower_bound = lower_bound
        self.note = note
        # A note may deny what the bound allows, as after a tie-break that was not finished.
        self.optimal = note is None and self._cost() == lower_bound
        self.lowered: Lowered | None = None

    def _cost(self) -> int:
        objective = self._options.objective
        return len(self.gates) if objective == "gates" else self.metrics[objective]

    @property
    def _problem(self) -> Problem:
        """A plain permutation stays bytes until it is needed, which it often never is."""
        if isinstance(self._posed, bytes):
            self._posed = Problem(plain_table(self._posed), 4, ())
        return self._posed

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
        """What the gates compute on all the wires, with every free choice made.

        An oracle on more than 16 wires raises InputError, as the list would be too long.
        """
        values = function_of(Circuit(LETTERS[: self.wires], self.gates))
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
    def library(self) -> str:
        return self._options.library

    @property
    def claim(self) -> str:
        """What is proven, and of which circuits, as a sentence."""
        return self._claim(self._cost())

    def _claim(self, value: int) -> str:
        options = self._options
        scope = f"library {options.library} on {counted(self.wires, 'wire')}"
        scope += graph_clause(options.connectivity, self.wires)
        is_placed = self._problem.is_embedded and not self._problem.is_packed
        if is_placed and not graph_for(options.connectivity, self.wires).is_complete:
            scope += ", inputs first"
        if options.relabel_outputs:
            scope += ", outputs in any order"
        scope += multi_control_prices(self.objective, options.library, self.wires, options.weights)
        if self.optimal:
            stage = " before lowering," if self.lowered else ""
            return f"Proven optimal in {self.objective} ({value}){stage} for {scope}."
        stage = " before lowering" if self.lowered else ""
        return (
            f"Not proven optimal: {self.objective} is {value}{stage}, "
            f"and at least {self.lower_bound} for {scope}."
        )

    @property
    def remarks(self) -> list[str]:
        """How the spec was read, where a reading had to be chosen or a line was skipped."""
        return list(self._problem.table.remarks)

    @property
    def output_wires(self) -> list[int]:
        """Output i ends on wire `output_wires[i]`. Garbage outputs come last."""
        return list(self._layout.output_wires)

    @property
    def wire_names(self) -> list[str]:
        """A file's own names where it has them; otherwise a, b, c and so on."""
        table = self._problem.table
        if not (given := table.input_names):
            return list(LETTERS[: self.wires])
        if self._problem.is_oracle:
            names = (*given, *(table.output_names or ()))
            unnamed = (*LETTERS[: table.inputs], *(f"f{at}" for at in range(table.outputs)))
            if len(set(names)) == self.wires and names != unnamed:
                return list(names)
        letters = LETTERS[: max(self.wires, 4)]
        spare = [name for name in (*letters[len(given) :], *letters) if name not in given]
        named = dict(zip(self._layout.input_wires, (*given, *spare), strict=False))
        return [named[wire] for wire in range(self.wires)]

    @property
    def circuit(self) -> str:
        """The gates as text, such as `TOF(a,b,d) CNOT(a,b)`.

        A line such as `wires: b a` comes first where the gates alone would be misread.
        """
        if self._problem.is_packed and not self._problem.table.input_names:
            return " ".join(map(_plain_gate_text, self.gates))
        lists_names = not self._problem.is_packed or self._problem.is_oracle
        return gate_list(self.gates, tuple(self.wire_names), lists_own_names=lists_names)

    @property
    def metrics(self) -> dict[str, int]:
        options = self._options
        return metrics_of_gates(
            self.gates, peres=options.library == "peres", weights=options.weights
        )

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
        """The texts asked for with the option `formats`, less pictures of over 10,000 gates."""
        is_drawn = self.size <= MAX_DRAWN_OPERATIONS
        names = (n for n in self._options.formats if is_drawn or not FORMATS[n].is_picture)
        return {name: self.to_format(name) for name in names}

    def to_circuit(self) -> Circuit:
        table, roles = self._problem.table, self.embedding
        if self._problem.is_oracle:
            return Circuit(tuple(self.wire_names), self.gates)
        if roles:
            labels = {role["wire"]: role["output"] for role in roles}
            constants = tuple(role["constant"] for role in roles)
            garbage = {role["wire"]: role["output"] is None for role in roles}
        else:
            labels = dict(zip(self.output_wires, table.output_names or (), strict=False))
            constants = table.constants
            garbage = dict(zip(self.output_wires, table.garbage, strict=False))
            names = self.wire_names
            labels = {w: s for w, s in labels.items() if not (garbage.get(w) and s == names[w])}
        return Circuit(
            tuple(self.wire_names),
            self.gates,
            output_wires=self._layout.output_wires,
            constants=constants,
            garbage=tuple(garbage.get(wire, False) for wire in range(self.wires)),
            input_labels=table.input_labels,
            output_labels=tuple(labels.get(wire) for wire in range(self.wires)),
        )

    def to_dict(self) -> dict[str, Any]:
        """The reply of `POST /synthesize`."""
        spec, metrics = self.spec, self.metrics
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
            "library": self.library,
            "optimal": self.optimal,
            "claim": self._claim(metrics[self.objective]),
            "lower_bound": self.lower_bound,
            "metrics": metrics,
        }
        if self._problem.is_embedded:
            reply["embedding"] = self.embedding
        if self._problem.is_oracle:
            table = self._problem.table
            reply["oracle"] = {"inputs": table.inputs, "outputs": table.outputs}
        if (self._problem.is_embedded or None in spec) and self.wires <= _MOST_LISTED_WIRES:
            reply["function"] = self.function
        if self.lowered:
            reply["lowered"] = self.lowered.to_dict()
        if self._options.formats:
            reply["formats"] = self.formats
        if self._problem.table.remarks:
            reply["remarks"] = self.remarks
        if self.note:
            reply["note"] = self.note
        return reply

    def __repr__(self) -> str:
        gates = self.circuit.rpartition("\n")[2] or "no gates"
        return f"<Result {self.claim.removesuffix('.')}: {gates}>"

    def _repr_svg_(self) -> str:
        return self.to_format("svg")

    def _exported(self, *, to_run: bool) -> Circuit:
        return self.lowered.circuit if to_run and self.lowered else self.to_circuit()

    def _in_bit_order(
        self, values: list[int | None], inputs: int, outputs: int
    ) -> list[int | None]:
        if self._options.bit_order == "lsb":
            return values
        rows = [values[mirror_bits(x, inputs)] for x in range(len(values))]
        return [None if value is None else mirror_bits(value, outputs) for value in rows]
