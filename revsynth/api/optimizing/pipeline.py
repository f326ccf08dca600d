"""The optimiser as users call it: with a `basis`, the result is lowered too."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from ...circuits import Circuit, CostName
from ...engine import Control
from ...errors import InputError
from ...formats import from_foreign, read_circuit, type_name, with_unbound_rotations
from ...optimizer import Progress, Shortened, open_tables, read_in_time, shorten
from ...options import OptimizeOptions
from ...tables import TableStore, default_store
from ..results import Optimized
from .omissions import with_omissions
from .recognition_check import with_recognition_verified
from .stim_circuits import optimize_stim

_SEARCHED_WIRES = 5  # Up to here, the search for CX needs no circuit to start from.
_OPTIMISING_SHARE = 0.5
_QUICKLY_MEASURED = 10_000  # Operations. The optimiser measures them however late it is.


def optimize(
    circuit: Circuit | str | bytes, *, timeout: float | None = None, **options: Any
) -> Optimized:
    """Shortens a circuit of any width: a `Circuit`, a file's contents, or another library's.

    A Qiskit or Cirq circuit comes back from `to_qiskit` or `to_cirq` on its own qubits, with all
    that is not a plain gate in its place. A pytket circuit is read too.

    The options are those of `POST /optimize`, but for its formats. After `timeout` seconds the
    best circuit so far is returned, with `finished` false. If they do not suffice to read the
    file, that is a ResourceError.

    >>> optimize("CNOT(a,b) TOF(c,d,e) CNOT(b,c) CNOT(a,b) CNOT(b,c)").after["gates"]
    2
    >>> optimize("TOF(a,b,c) CNOT(c,d) TOF(a,b,c)", basis="cx").lowered.cx
    7
    """
    checked = OptimizeOptions.parse({**options, "timeout": timeout})
    store = default_store()
    control = start_clock(checked, store)
    if not isinstance(circuit, Circuit):
        circuit, control = read_in_time(partial(_read, circuit, checked), control)
    return optimize_circuit(circuit, checked, store, control)


def _read(given: object, options: OptimizeOptions) -> Circuit:
    if isinstance(given, str | bytes):
        return read_circuit(given)
    if circuit := from_foreign(given, to_return=True, opens_unbound=options.basis == "cx"):
        return circuit
    kind = type(given)
    if kind.__module__.startswith("stim"):
        # Not done for the user, because Stim's text rounds probabilities to six digits.
        raise InputError(
            f"optimize takes Stim's text, not a stim.{kind.__name__}; "
            "give str(circuit), or use synthesize_clifford"
        )
    raise InputError(
        "expected a revsynth.Circuit, a Qiskit, Cirq or pytket circuit, "
        f"or the contents of a circuit file, not {type_name(given)}"
    )


def start_clock(options: OptimizeOptions, store: TableStore) -> Control:
    """Opens the main tables first, so that building one on first use does not eat the timeout."""
    for objective in _objectives(options) if options.timeout else ():
        open_tables(replace(options, objective=objective), store)
    return options.control(options.timeout)


def optimize_circuit(
    circuit: Circuit,
    options: OptimizeOptions,
    store: TableStore,
    control: Control,
    progress: Callable[[Progress], None] | None = None,
) -> Optimized:
    """Blocks until nothing improves or `control` expires, and returns the best circuit so far."""
    if circuit.source_format == "stim":
        return optimize_stim(circuit, options, store, control)
    if not options.basis:
        result = shorten(circuit, options, store, control, progress)
        return Optimized._of(with_recognition_verified(result, circuit, options, control))
    from ...lowering.control_flow import with_wires_to_borrow
    from ...lowering.deadline import leaving_time_to_lower
    from ...lowering.pipeline import lower  # NumPy is slow to import.
    from ...lowering.target import target_for

    target_for(options, circuit.width)  # It refuses ancillas for which the graph has no place.
    circuit, options = with_wires_to_borrow(with_unbound_rotations(circuit), options)
    optimising = leaving_time_to_lower(circuit.operations, control)
    results = optimised_forms(circuit, options, store, optimising, progress)
    target = target_for(options, circuit.width)._replace(trusts_constants=options.use_constants)
    lowered = lower([circuit, *(result.circuit for result in results)], target, store, control)
    finished = all(result.finished for result in results) and not control.was_cut_short()
    return with_omissions(Optimized._of(replace(results[0], finished=finished), lowered), circuit)


def optimised_forms(
    circuit: Circuit,
    options: OptimizeOptions,
    store: TableStore,
    control: Control,
    progress: Callable[[Progress], None] | None = None,
    *,
    recognise: bool = True,
) -> list[Shortened]:
    """The circuit under each objective that may give the lowest count, in half of the time."""
    objectives = _objectives(options)
    if options.any_objective and options.basis == "cx" and _is_narrow(circuit):
        objectives = ("gates",)
    is_long = len(circuit.operations) > _QUICKLY_MEASURED
    return [
        shorten(
            circuit,
            replace(options, objective=objective),
            store,
            control.share(1 / (len(objectives) / _OPTIMISING_SHARE - at)),
            progress,
            recognise=recognise,
        )
        for at, objective in enumerate(objectives)
        if not (at and is_long and control.expired())
    ]


def _is_narrow(circuit: Circuit) -> bool:
    return circuit.width <= _SEARCHED_WIRES and circuit.is_classical


def _objectives(options: OptimizeOptions) -> tuple[CostName, ...]:
    if not options.any_objective or options.library == "linear":
        return (options.objective,)
    if options.basis == "cx":
        return ("quantum_cost", "toffoli", "gates")
    return ("toffoli", "quantum_cost", "gates")
