"""Clifford+T with no wire to borrow: only an even permutation then has a circuit of Toffolis."""

from ...algebra import is_odd
from ...circuits import Circuit, Gate, TruthTable, permutation_of_gates
from ...engine import Control
from ...errors import InputError
from ...options import SynthesisOptions
from ...synthesis import DEFAULT_TIMEOUT, solve
from ...tables import TableStore
from ..functions.permutations import MAX_WIRES


def in_toffolis(circuit: Circuit, store: TableStore, control: Control) -> tuple[Gate, ...]:
    """The circuit's function in NOT, CNOT and Toffoli gates, or an InputError that says why not."""
    cause = "it has a gate with three or more controls on all of its wires"
    if circuit.is_classical and circuit.width <= MAX_WIRES:
        values = permutation_of_gates(circuit.plain_gates(), wires := circuit.width)
        if not is_odd(values):
            table = TruthTable(wires, wires, values, (len(values) - 1,) * len(values))
            options = SynthesisOptions(objective="toffoli", library="nct", effort=control.effort)
            if control.remaining() is None:
                control = control.step(options.time_limit(DEFAULT_TIMEOUT))
            return solve(table, options, store, control.share(0.5)).gates
        cause = "it is an odd permutation, which no such circuit on four wires or more can be"
    raise InputError(
        f"basis clifford_t needs a spare wire for this circuit, since {cause}; set ancillas to 1"
    )
