"""The only module that touches cffi. Every call into C releases the GIL."""

import os
import threading
from array import array
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

from ._native import ffi, lib
from .errors import Cancelled, InputError, OverBudget, ResourceError, TableError
from .gate import Gate
from .models import GateModel

FORMAT_VERSION: int = lib.RS_FORMAT_VERSION
HEADER_BYTES: int = lib.RS_HEADER_BYTES
MAX_DEPTH: int = lib.RS_MAX_DEPTH
MAX_THREADS: int = lib.RS_MAX_THREADS
BUCKET_SLOTS: int = lib.RS_BUCKET_SLOTS
UNBOUNDED: int = lib.RS_UNBOUNDED
NO_BUDGET = 2**64 - 1
CHECKSUMMED_FROM: int = ffi.offsetof("rs_header", "body_checksum")

now: Callable[[], float] = lib.rs_now

_FAULTS = {
    lib.RS_FOREIGN: "is not a revsynth table",
    lib.RS_WRONG_VERSION: "was written by a newer revsynth; upgrade revsynth to use it as it is",
    lib.RS_TRUNCATED: "is truncated",
    lib.RS_DAMAGED: "is damaged, or was changed while in use",
}


class Pattern(NamedTuple):
    """Matches the packed permutations with `perm & mask == value`."""

    mask: int
    value: int


class Plan(NamedTuple):
    """See rs_plan in db_builder/build.h."""

    depth: int
    filter_bits: int
    exact_classes: int
    most_classes: int
    top_classes: int
    scratch_bytes: int
    memory_bytes: int
    coarse_bits: int = 0
    floors: bool = False


def kernel_names() -> list[str]:
    """The kernels that this processor can run, fastest first."""
    return list(_kernels())


@cache
def _kernels() -> dict[str, Any]:
    found: dict[str, Any] = {}
    while kernel := lib.rs_kernel_at(len(found)):
        found[ffi.string(kernel.name).decode()] = kernel
    return found


def _chosen_kernel() -> Any:
    name = os.environ.get("REVSYNTH_KERNEL") or kernel_names()[0]
    if name not in _kernels():
        raise InputError(
            f"REVSYNTH_KERNEL is {name!r}, but this processor runs {', '.join(kernel_names())}"
        )
    return _kernels()[name]


class _Polling(threading.local):
    """Polls run on the thread that called into C, which lets Python see Ctrl-C."""

    listener: Callable[[int, float], None] | None = None
    interruption: BaseException | None = None


_polling = _Polling()


def _keep_interruption(kind: object, error: BaseException, traceback: object) -> None:
    _polling.interruption = error


def _poll(control: Any) -> bool:
    if _polling.listener:
        _polling.listener(control.level, control.level_done)
    return False


ffi.def_extern(name="rs_poll", error=True, onerror=_keep_interruption)(_poll)


def new_control(deadline: float, threads: int, probe_budget: int) -> Any:
    control = ffi.new("rs_control *")
    control.deadline = deadline
    control.threads = threads
    control.probe_budget = probe_budget
    control.poll = lib.rs_poll
    return control


def cancel(control: Any) -> None:
    lib.rs_cancel(control)


def _in_time(status: int, complaint: str = "a table {}") -> bool:
    """Raises for every status but success and a passed deadline."""
    interruption, _polling.interruption = _polling.interruption, None
    if interruption:
        raise interruption
    if status in (lib.RS_OK, lib.RS_TIMED_OUT):
        return bool(status == lib.RS_OK)
    if status == lib.RS_CANCELLED:
        raise Cancelled("the work was cancelled")
    if status == lib.RS_OVER_BUDGET:
        raise OverBudget("the search needs more probes than its budget")
    if status == lib.RS_NO_MEMORY:
        raise ResourceError("there is too little memory")
    if status == lib.RS_SYSTEM_ERROR:
        raise OSError(ffi.errno, os.strerror(ffi.errno))
    if status in _FAULTS:
        raise TableError(complaint.replace("{}", _FAULTS[status]))
    raise AssertionError("the C code refused a gate model or an argument")


def _perms(perms: Sequence[int] | memoryview) -> Any:
    if isinstance(perms, array | memoryview):
        return ffi.from_buffer("rs_perm[]", perms)
    return ffi.new("rs_perm[]", perms)


def _c_model(model: GateModel) -> Any:
    fields = {
        "wires": model.wires,
        "generator_count": len(model.generators),
        "symmetry_count": len(model.symmetries),
        "odd_discount": model.odd_discount,
        "free_affine": model.free_affine,
        "symmetries": model.symmetries,
        "generators": list(model.generators),
        "costs": list(model.generators.values()),
    }
    return ffi.new("rs_model *", fields)


def header_bytes(header: Any) -> bytes:
    return bytes(ffi.buffer(ffi.addressof(header))).ljust(HEADER_BYTES, b"\0")


def build(
    model: GateModel,
    plan: Plan,
    control: Any,
    file: int,
    listener: Callable[[int, float], None] | None,
) -> Any:
    """Writes a table's body, and returns its header without the checksums."""
    header, c_plan = ffi.new("rs_header *"), ffi.new("rs_plan *", plan._asdict())
    _polling.listener = listener
    try:
        status = lib.rs_build(_c_model(model), c_plan, _chosen_kernel(), control, file, header)
    finally:
        _polling.listener = None
    _in_time(status)
    return header[0]


class Mapping:
    """A mapped table file, unmapped when the last reference goes."""

    def __init__(self, file: int, complaint: str) -> None:
        """`complaint` is the text of a TableError, with `{}` for the fault."""
        opened = ffi.new("rs_table **")
        huge_pages = os.environ.get("REVSYNTH_HUGE_PAGES") != "0"
        _in_time(lib.rs_table_open(file, _chosen_kernel(), huge_pages, opened), complaint)
        self._table = ffi.gc(opened[0], lib.rs_table_close)
        self._complaint = complaint
        self.header = self._table.header
        self.kernel: str = ffi.string(self._table.kernel.name).decode()
        self.mtime_ns: int = self._table.opened_mtime_ns

    def view(self) -> memoryview:
        """The whole file; valid while this mapping lives."""
        return memoryview(ffi.buffer(self._table.bytes, self.header.file_bytes))

    def holds(self, model: GateModel) -> bool:
        """Whether the header has this model's generators, costs and symmetries, in any order."""
        stored = self.header.model
        count = stored.generator_count
        return (
            dict(zip(stored.generators[0:count], stored.costs[0:count], strict=True))
            == model.generators
            and set(stored.symmetries[0 : stored.symmetry_count]) == set(model.symmetries)
            and (stored.wires, bool(stored.free_affine)) == (model.wires, model.free_affine)
        )

    def check(self) -> None:
        _in_time(lib.rs_table_status(self._table), self._complaint)

    def condemn(self) -> None:
        """Raises TableError, now and from every later search."""
        lib.rs_table_condemn(self._table)
        self.check()

    def search(
        self, targets: Sequence[int], at_most: int, control: Any
    ) -> tuple[int, int, int, list[int]]:
        """Cost (-1 for none), lower bound, index of the target, and path."""
        found = ffi.new("rs_found *")
        status = lib.rs_search(self._table, _perms(targets), len(targets), at_most, control, found)
        if status:
            _in_time(status, self._complaint)
        path = found.path
        return found.cost, found.lower_bound, found.target, ffi.unpack(path.steps, path.length)

    def costs(
        self, functions: Sequence[int] | memoryview, at_most: int, control: Any
    ) -> "array[int] | None":
        """None if the deadline passed."""
        count = len(functions)
        costs = array("h", bytes(2 * count))
        out = ffi.from_buffer("int16_t[]", costs)
        status = lib.rs_costs(self._table, _perms(functions), count, at_most, control, out)
        return costs if _in_time(status, self._complaint) else None

    def match(
        self, patterns: Sequence[Pattern], cost: int, room: int, control: Any
    ) -> tuple[list[int], bool]:
        """The matches, and whether the deadline held."""
        functions = ffi.new("rs_perm[]", room)
        matches = ffi.new("rs_matches *", [functions, 0, room])
        c_patterns = ffi.new("rs_pattern[]", list(patterns))
        status = lib.rs_match(self._table, c_patterns, len(patterns), cost, control, matches)
        return ffi.unpack(functions, matches.count), _in_time(status, self._complaint)


def count_completions(pattern: Pattern, wires: int) -> int:
    return _completions(pattern, wires, 0, array("Q"))


def list_completions(pattern: Pattern, wires: int, first: int, most: int) -> "array[int]":
    completions = array("Q", bytes(8 * most))
    total = _completions(pattern, wires, first, completions)
    del completions[max(0, total - first) :]
    return completions


def _completions(pattern: Pattern, wires: int, first: int, out: "array[int]") -> int:
    with ffi.from_buffer("rs_perm[]", out) as room:
        total: int = lib.rs_completions(pattern, wires, first, len(out), room)
    _in_time(lib.RS_NO_MEMORY if total < 0 else lib.RS_OK)
    return total


def fill_linear(
    gates: Sequence[Gate],
    chain: Sequence[int],
    patterns: Sequence[Pattern],
    at_most: int,
    control: Any,
) -> tuple[Gate, ...] | None:
    """See native/linear_fill.h. None if it takes more gates, or more time, than there is."""
    by_bits = {(sum(1 << wire for wire in gate.controls), gate.target): gate for gate in gates}
    filled = ffi.new("rs_filled *")
    status = lib.rs_fill_linear(
        list(by_bits),
        len(by_bits),
        list(chain),
        len(chain),
        list(patterns),
        len(patterns),
        at_most,
        control,
        filled,
    )
    if not _in_time(status) or filled.length < 0:
        return None
    return tuple(by_bits[gate.controls, gate.target] for gate in filled.gates[0 : filled.length])
