"""From a circuit file to an optimised one, all within the timeout."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from ...circuits import Circuit
from ...engine import Control
from ...errors import InputError
from ...formats import write_circuit
from ...optimizer import Progress, as_written, read_in_time
from ...options import OptimizeOptions
from ...tables import TableStore
from ..results import Optimized, default_format
from .pipeline import optimize_circuit


class OptimizedFile(NamedTuple):
    result: Optimized
    format: str
    text: str
    formats: dict[str, str]
    """The texts of the option `formats`, less those that cannot hold the circuit."""


def optimize_file(
    read: Callable[[], Circuit],
    options: OptimizeOptions,
    store: TableStore,
    control: Control,
    progress: Callable[[Progress], None] | None = None,
    choose_format: Callable[[str], str] = lambda usual: usual,
) -> OptimizedFile:
    """Without the option `format`, `choose_format` may replace the usual one."""
    circuit, control = read_in_time(read, control, formats=1 + len(options.formats))
    format = options.format or choose_format(default_format(circuit, options.basis is not None))
    # Refuses a wrong format before the work. Gates that it cannot hold, like H, may yet vanish.
    write_circuit(circuit.with_operations(()), format)
    result = optimize_circuit(circuit, options, store, control, progress)
    text, further = result.to_format(format), {}
    for name in options.formats:
        with suppress(InputError):
            further[name] = result.to_format(name)
    return OptimizedFile(as_written(result, {format: text, **further}), format, text, further)
