"""What the optimiser tells its user beside the figures."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from ..circuits import (
    Barrier,
    Circuit,
    Connectivity,
    CouplingGraph,
    Measurement,
    Opaque,
    Operation,
    Reset,
    are_classical,
    opened,
)
from ..engine import Library, model_for
from ..formats import RECORD_MARK, counted
from ..options import OptimizeOptions, SynthesisOptions
from .decomposed import Recognised
from .result import Shortened

_Result = TypeVar("_Result", bound=Shortened)

_LABELS = {"toffoli": "Toffolis", "quantum_cost": "The quantum cost", "gates": "Gates"}
_LONGEST_NAME = 60
_COMMENTS = "The file's comments are not written back."
_STIM_COMMENTS = "The file's comments are not written back, except in format stim."
_RECORD = (
    "Stim's record is in the order of measuring, which is not that of the classical bits. "
    "The first line names the bit of each result."
)


def unopened_in(operations: Sequence[Operation]) -> dict[str, int]:
    """Commonest first."""
    if are_classical(operations):
        return {}
    kinds = Counter(
        (each.name, len(each.controls), each.statement[:_LONGEST_NAME])
        for each in operations
        if isinstance(each, Opaque) and (each.controls or not _hides_nothing(each))
    )
    names = Counter[str]()
    for (name, controls, statement), count in kinds.items():
        keyword = re.search(r"\w+", statement)
        prefix = "c" * controls if controls < 3 else f"c{controls}"
        own = keyword[0] if keyword else name.removeprefix("gate ")
        names[prefix + own[:_LONGEST_NAME]] += count
    return dict(names.most_common())


def _hides_nothing(operation: Opaque) -> bool:
    return isinstance(operation, Measurement | Reset | Barrier) or operation.name == "gphase"


def on_reading(circuit: Circuit, was_opened: bool, found: Recognised) -> list[str]:
    remarks = [*circuit.remarks, *on_comments(circuit)]
    if was_opened:
        remarks.append("The file's own gates were opened, and count as the gates in them.")
    if found.toffolis:
        remarks.append(
            f"Recognised {counted(found.toffolis, 'decomposed Toffoli gate')}, "
            "which the Toffoli count before includes."
        )
        remarks += on_idling(circuit.operations, found.operations)
    if found.phase and circuit.source_format == "qasm2":
        remarks.append(f"A global phase of {found.phase:.6g} was dropped: OpenQASM 2 has none.")
    return remarks


def on_comments(circuit: Circuit) -> list[str]:
    remark = _STIM_COMMENTS if circuit.source_format == "stim" else _COMMENTS
    return [remark] if circuit._had_comments else []


def as_written(result: _Result, texts: Mapping[str, str]) -> _Result:
    """With the remarks that hold once it is known what was written, by format."""
    remarks = [each for each in result.remarks if each != _STIM_COMMENTS or set(texts) != {"stim"}]
    if result.circuit.source_format != "stim" and texts.get("stim", "").startswith(RECORD_MARK):
        remarks.append(_RECORD)
    return replace(result, remarks=remarks)


def on_idling(before: Sequence[Operation], after: Sequence[Operation]) -> list[str]:
    """Some devices take `id` for a wait."""
    if (given := _idles_in(before)) and _idles_in(after) < given:
        return ["Identity gates (id) were dropped. To wait, use a delay, which keeps its place."]
    return []


def _idles_in(operations: Sequence[Operation]) -> int:
    return sum(isinstance(each, Opaque) and each.name == "id" for each in opened(operations))


def on_metrics(
    before: dict[str, int], after: dict[str, int], options: OptimizeOptions
) -> list[str]:
    """A user who asks for fewer gates seldom wants more Toffolis for it."""
    return [
        f"{label} rose from {before[name]:,} to {after[name]:,}. "
        f"To avoid that, choose objective {name} (--objective {name})."
        for name, label in _LABELS.items()
        if after[name] > before[name] and (name == "toffoli" or options.objective == "gates")
    ]


def on_wires(circuit: Circuit, options: OptimizeOptions, ancillas_used: int) -> list[str]:
    remarks = []
    if options.use_constants:
        remarks.append(
            "The result equals the input only where the declared constants hold."
            if any(bit is not None for bit in circuit.constants)
            else "The circuit declares no constants, so use_constants changed nothing."
        )
    if ancillas_used:
        remarks.append(f"Added {counted(ancillas_used, 'ancilla')}, to start and end at 0.")
    elif options.ancillas and options.connectivity != "all":
        remarks += ["The graph has no place for ancillas, so none was added."] * (not options.basis)
    elif options.ancillas and options.objective == "gates":
        remarks.append("Ancillas save no gates; they serve objectives toffoli and quantum_cost.")
    return remarks


def on_missing_proof(
    options: OptimizeOptions,
    graph: CouplingGraph | None,
    library: Library,
    max_controls: int,
    finished: bool,
) -> str:
    if library == "peres" and max_controls < 3:
        return "Not proven optimal. A proof for library peres may need TOF4 to be allowed."
    shape: Connectivity = (
        graph if graph and graph.wires == 4 and graph.connects(range(4)) else "all"
    )
    models = (
        model_for(SynthesisOptions(objective=options.objective, library=each, connectivity=shape))
        for each in (options.library, library)
    )
    commands = " and ".join(dict.fromkeys(f"`{model.build_command}`" for model in models))
    more = "more effort" if finished else "a longer timeout"
    return f"Not proven optimal. Allow {more}, or build deeper tables with {commands}."
