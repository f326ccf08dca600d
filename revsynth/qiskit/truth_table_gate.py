"""A Qiskit gate given by its truth table, and the plugin that synthesises it."""

from difflib import get_close_matches
from typing import Any

import numpy as np
from numpy.typing import NDArray
from qiskit.circuit import Gate, QuantumCircuit
from qiskit.transpiler.passes.synthesis.plugin import HighLevelSynthesisPlugin

from ..api import synthesize
from ..errors import InputError
from ..formats import check_table_width, read_problem
from ..options import BitOrder, SynthesisOptions
from .convert import to_instruction
from .threads import within_allowed_threads


class TruthTableGate(Gate):  # type: ignore[misc]
    """Sends basis state x to f(x) on one to ten qubits, with qubit 0 least significant.

    `spec` is anything that `revsynth.synthesize` takes, but it must be a whole permutation.
    """

    def __init__(self, spec: Any, bit_order: BitOrder = "lsb", label: str | None = None) -> None:
        table = read_problem(spec, SynthesisOptions.parse({"bit_order": bit_order}).bit_order)
        check_table_width(table.inputs)
        rows = len(table.values)
        if (
            table.outputs != table.inputs
            or set(table.cares) != {rows - 1}
            or sorted(table.values) != list(range(rows))
        ):
            raise InputError(
                "a gate needs a whole permutation: no free entries, and every output once"
            )
        # As parameters, the values take part in Qiskit's comparing and saving of gates.
        super().__init__("truth_table", table.inputs, list(table.values), label=label)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("the matrix of a TruthTableGate is made anew for each call")
        return np.eye(len(self.params), dtype=dtype or complex)[:, self.params]

    def inverse(self, annotated: bool = False) -> "TruthTableGate":
        return TruthTableGate(np.argsort(self.params).tolist())

    def _define(self) -> None:
        self.definition = _synthesize(self)


class TruthTableSynthesis(HighLevelSynthesisPlugin):  # type: ignore[misc]
    """Registered as `truth_table.default`, so `transpile` finds it unasked."""

    def run(
        self,
        high_level_object: Any,
        coupling_map: Any = None,
        target: Any = None,
        qubits: Any = None,
        **options: Any,
    ) -> Any:
        if not isinstance(high_level_object, TruthTableGate):
            return None
        if "basis" in options:
            raise InputError('the plugin takes no basis; transpile with init_method="revsynth"')
        taken = SynthesisOptions.declared("qiskit")
        for name in sorted(options.keys() - {*taken, "formats"}):
            if name in SynthesisOptions.declared():
                raise InputError(f"{name} would change the gate, so the plugin does not take it")
            # Qiskit adds options of its own, so only near misses can be refused.
            if meant := get_close_matches(name, list(taken), n=1, cutoff=0.8):
                raise InputError(f"{name} is not an option of the plugin; did you mean {meant[0]}?")
        ours = {name: options[name] for name in taken if name in options}
        return _synthesize(high_level_object, **ours)


@within_allowed_threads()
def _synthesize(gate: TruthTableGate, **options: Any) -> Any:
    circuit = QuantumCircuit(gate.num_qubits)
    for each in synthesize(list(gate.params), **options).gates:
        circuit.append(to_instruction(each), each.wires)
    return circuit
