"""Shares a timeout among reading, optimising, and what must still be done afterwards.

What is to come takes about a fixed multiple of what has been done for the same circuit, on any
machine and under any load. So time is kept back in those proportions.
"""

from collections.abc import Callable

from ..circuits import Circuit, Connectivity
from ..engine import Control, model_for
from ..errors import ResourceError
from ..options import OptimizeOptions, SynthesisOptions
from ..pacing import Stopwatch, interruptible
from ..tables import TableStore

MOST_LATENESS = 0.05
WRITING_PER_READING = 0.4  # With measuring it.
FINISHING_PER_MEASURING = 4.0  # Taking the circuit back from C, measuring it and checking it.


def open_tables(options: OptimizeOptions, store: TableStore) -> None:
    """The main ones. Before the clock starts, building one does not eat the timeout."""
    for measure in options.measures:
        for shape in _shapes_of_windows(options.connectivity):
            own = SynthesisOptions(objective=measure, library=options.library, connectivity=shape)
            store.get(model_for(own))


def _shapes_of_windows(connectivity: Connectivity) -> list[Connectivity]:
    """Those on four wires, as far as the start of a large graph shows them."""
    if isinstance(connectivity, str):
        return ["all"] if connectivity == "all" else ["all", "line"]
    return ["all", *connectivity.shapes_within(4)]


def read_in_time(
    read: Callable[[], Circuit], control: Control, *, formats: int = 1
) -> tuple[Circuit, Control]:
    """The circuit, and a control that leaves time to write it in so many formats.

    If the time will not do for both reading and writing, that is a ResourceError.
    """
    stopwatch = Stopwatch()

    def writing() -> float:
        return formats * WRITING_PER_READING * stopwatch.seconds()

    with interruptible(lambda: control.reserve(writing()).expired()):
        circuit = read()
    # Processor time decides, so that no load can refuse a small file.
    needed = formats * WRITING_PER_READING * stopwatch.processor_seconds()
    if (remaining := control.remaining()) is not None and needed > remaining + MOST_LATENESS:
        raise ResourceError("the timeout leaves no time to write so long a circuit; allow more")
    return circuit, control.reserve(writing())
