"""Says what gates with over two controls were taken to cost, for a claim that rests on that."""

from collections.abc import Sequence

from .metrics import quantum_cost_of, toffoli_count_of, weight_of

_MOST_LISTED = 2
_PRICES = {
    "toffoli": (toffoli_count_of, "2k - 3", "as with clean spare wires"),
    "quantum_cost": (quantum_cost_of, "2^(k+1) - 3", "as with no spare wire"),
}


def multi_control_prices(
    objective: str, library: str, wires: int, weights: Sequence[int] | None
) -> str:
    """A clause, or nothing where no such gate is allowed, or the user has named its price.

    It is owed also for a circuit without such gates: their price may be why it has none.
    """
    most_controls = wires - 1 if library in ("mct", "peres") else 2
    if weights:
        prices = [f"TOF{k + 1} as {weight_of(k, weights)}" for k in range(4, most_controls + 1)]
        prices[_MOST_LISTED:] = ["so on"] * (len(prices) > _MOST_LISTED)
        return f", counting {' and '.join(prices)}" if prices else ""
    if objective not in _PRICES or most_controls < 3:
        return ""
    price_of, formula, reason = _PRICES[objective]
    prices = [f"TOF{k + 1} as {price_of(k)}" for k in range(3, most_controls + 1)]
    if len(prices) > _MOST_LISTED:
        prices = [f"a gate of k > 1 controls as {formula}"]
    return f", counting {' and '.join(prices)}, {reason}"
