"""The way into C: bindings, gate models, deadlines, and the machine's cores and memory.

Others use the names below.
"""

from . import affine, cliffords, five_wires, four_wires, native, peephole, wide_circuits
from . import forking as _forking  # noqa: F401
from .control import Control, threads_limited_to
from .four_wires import Pattern, Plan, count_completions, list_completions
from .job_queue import JobQueue, NativeCall, new_ticket
from .machine import available_memory, core_count
from .models import (
    DEFAULT_MODEL,
    MAX_WEIGHT,
    GateModel,
    Library,
    Objective,
    allowed_gates,
    model_for,
    model_named,
    weight_scale,
)
from .native import MAX_DEPTH, UNBOUNDED, Progress
from .pauli_rotations import reduce_rotations
from .relative_phase import RelativePhaseSpec, RelativePhaseTable
from .rotation_windows import Rewritten, WindowPlan, rewrite_windows

__all__ = [
    "DEFAULT_MODEL",
    "MAX_DEPTH",
    "MAX_WEIGHT",
    "UNBOUNDED",
    "Control",
    "GateModel",
    "JobQueue",
    "Library",
    "NativeCall",
    "Objective",
    "Pattern",
    "Plan",
    "Progress",
    "RelativePhaseSpec",
    "RelativePhaseTable",
    "Rewritten",
    "WindowPlan",
    "affine",
    "allowed_gates",
    "available_memory",
    "cliffords",
    "core_count",
    "count_completions",
    "five_wires",
    "four_wires",
    "list_completions",
    "model_for",
    "model_named",
    "native",
    "new_ticket",
    "peephole",
    "reduce_rotations",
    "rewrite_windows",
    "threads_limited_to",
    "weight_scale",
    "wide_circuits",
]
