"""The library's face of `POST /simulate`."""

from typing import Any

from ..circuits import Circuit
from ..errors import InputError
from ..formats import from_foreign, type_name
from .options import parse_options
from .result import Result
from .spec_check import simulate_report


def simulate(
    circuit: Circuit | Result | str | bytes,
    spec: Any = None,
    *,
    bit_order: str = "lsb",
    oracle: bool = False,
    outputs: int | None = None,
) -> dict[str, Any]:
    """A circuit's truth table and metrics, and whether it meets `spec`, as `POST /simulate` gives.

    `circuit` is a Circuit, a Result, a Qiskit, Cirq or pytket circuit, or the text of gates or of a
    circuit file. `spec` and the options are as `synthesize` takes them. Bad input raises
    InputError.

    >>> simulate("CNOT(a,b)", [0, 3, 2, 1])["matches"]
    True
    >>> simulate("CNOT(a,b)", [0, 1, 2, 3])["mismatches"][0]
    {'input': 1, 'expected': 1, 'actual': 3}
    """
    options = parse_options({"oracle": oracle, "outputs": outputs})
    circuit = from_foreign(circuit) or circuit
    if isinstance(circuit, Result):
        circuit = circuit.to_circuit()
    if not isinstance(circuit, Circuit | str | bytes):
        raise InputError(
            f"circuit must be a revsynth.Circuit, a Result, a Qiskit, Cirq or pytket circuit, "
            f"or text, not {type_name(circuit)}"
        )
    return simulate_report(circuit, spec, bit_order, oracle=options.oracle, outputs=options.outputs)
