"""The optimiser as the library offers it."""

from typing import Any

from ..circuit import Circuit
from ..errors import InputError
from ..formats import read_circuit
from ..options import parse_options
from ..store import default_store
from .optimizer import optimize_circuit
from .oracle import start_clock
from .result import Optimized
from .settings import parse_settings


def optimize(
    circuit: Circuit | str | bytes, *, timeout: float | None = None, **settings: Any
) -> Optimized:
    """Shortens a circuit of any width, given as a `Circuit` or as the contents of a file.

    The settings are `objective`, `library` and `allow_tof4`. After `timeout` seconds the best
    circuit so far is returned, with `finished` false.

    >>> optimize("CNOT(a,b) TOF(c,d,e) CNOT(b,c) CNOT(a,b) CNOT(b,c)").after["gates"]
    2
    """
    checked = parse_settings(settings)
    seconds = parse_options({"timeout": timeout}).timeout
    if isinstance(circuit, str | bytes):
        circuit = read_circuit(circuit)
    if not isinstance(circuit, Circuit):
        raise InputError(
            f"expected a Circuit or the contents of a circuit file, not {type(circuit).__name__}"
        )
    store = default_store()
    return optimize_circuit(circuit, checked, store, start_clock(checked, store, seconds))
