"""What the bindings of all engines share. Every call into C releases the GIL."""

import math
import os
import threading
from collections.abc import Callable
from functools import cache
from typing import Any, ClassVar, NamedTuple

from .._native import ffi, lib
from ..errors import Cancelled, DamagedTable, InputError, OverBudget, ResourceError, TableError
from .machine import core_count

HEADER_BYTES: int = lib.RS_HEADER_BYTES
MAX_DEPTH: int = lib.RS_MAX_DEPTH
MAX_THREADS: int = lib.RS_MAX_THREADS
BUCKET_SLOTS: int = lib.RS_BUCKET_SLOTS
UNBOUNDED: int = lib.RS_UNBOUNDED
NO_BUDGET = 2**64 - 1

now: Callable[[], float] = lib.rs_now

_FAULTS = {
    lib.RS_FOREIGN: "is not a revsynth table",
    lib.RS_WRONG_VERSION: "was written by a newer revsynth; upgrade revsynth to use it as it is",
    lib.RS_TRUNCATED: "is truncated",
    lib.RS_DAMAGED: "is damaged, or was changed while in use",
    lib.RS_OTHER_INVARIANTS: (
        "misses known elements, though its checksums hold, and would give false bounds: it was "
        "written with other invariants. Keep it for the revsynth that wrote it, or delete it"
    ),
}
_STAGES = {
    lib.RS_LEVELS: "Level {}",
    lib.RS_RUNGS: "Filter for level {}",
    lib.RS_FLOORS: "Floors",
    lib.RS_WRITING: "Writing",
    lib.RS_COSET_LINKS: "Cosets",
    lib.RS_SYMMETRIC_MEMBERS: "Symmetric functions",
}


Progress = Callable[[str, float], None]
"""Told the stage that a build is at, and the fraction of it that is done."""


def kernel_names() -> list[str]:
    """The instruction sets that this processor can run, fastest first."""
    return list(_isas())


@cache
def _isas() -> dict[str, int]:
    usable = filter(lib.rs_can_run, range(lib.RS_ISA_COUNT))
    return {ffi.string(lib.rs_isa_name(isa)).decode(): isa for isa in usable}


def chosen_isa() -> int:
    name = os.environ.get("REVSYNTH_KERNEL") or kernel_names()[0]
    if name not in _isas():
        raise InputError(
            f"REVSYNTH_KERNEL is {name!r}, but this processor runs {', '.join(kernel_names())}"
        )
    return _isas()[name]


class _Polling(threading.local):
    """Polls run on the thread that called into C, which lets Python see Ctrl-C."""

    listener: Progress | None = None
    interruption: BaseException | None = None


_polling = _Polling()


def _keep_interruption(kind: object, error: BaseException, traceback: object) -> None:
    _polling.interruption = error


def _poll(control: Any) -> bool:
    if _polling.listener:
        _polling.listener(_STAGES[control.phase].format(control.level), control.level_done)
    return False


def offer_to_c(name: str, function: Callable[..., bool], *, on_error: bool) -> None:
    """Whatever the function raises, `in_time` raises once C has returned."""
    ffi.def_extern(name=name, error=on_error, onerror=_keep_interruption)(function)


offer_to_c("rs_poll", _poll, on_error=True)
_CONTROL = ffi.typeof("rs_control *")


@cache
def _unlimited() -> Any:
    limits = {"deadline": math.inf, "probe_budget": NO_BUDGET, "poll": lib.rs_poll}
    return ffi.new(_CONTROL, {**limits, "threads": min(core_count(), MAX_THREADS)})[0]


def new_control() -> Any:
    """On all cores, with no limit. Copying one is far quicker than filling in its fields."""
    return ffi.new(_CONTROL, _unlimited())


def cancel(control: Any) -> None:
    lib.rs_cancel(control)


def in_time(status: int, complaint: str = "a table {}") -> bool:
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
    if status == lib.RS_NO_ADDRESSES:
        raise ResourceError(
            "This process has too little address space to map the table, which is not at fault. "
            "Raise the limit (`ulimit -v`), or use a folder with a shallower table."
        )
    if status == lib.RS_SYSTEM_ERROR:
        raise OSError(ffi.errno, os.strerror(ffi.errno))
    if status in _FAULTS:
        error = DamagedTable if status in (lib.RS_TRUNCATED, lib.RS_DAMAGED) else TableError
        raise error(_FAULTS[status].join(complaint.rsplit("{}", 1)))
    raise AssertionError("the C code refused a gate model or an argument")


def within_limits(status: int, complaint: str = "a table {}") -> bool:
    """As `in_time`, for a search whose budget ends it as a deadline does."""
    return in_time(lib.RS_TIMED_OUT if status == lib.RS_OVER_BUDGET else status, complaint)


def run_watched(call: Callable[[], int], listener: Progress | None) -> int:
    """Calls into C, whose polls the listener hears of. Returns the status."""
    outer, _polling.listener = _polling.listener, listener
    try:
        return call()
    finally:
        _polling.listener = outer


def run_builder(
    builder: Callable[..., int],
    plans: list[Any],
    control: Any,
    file: int,
    progress: Progress | None,
) -> Any:
    """Has a builder in C write a table to the empty file, and returns its header."""
    header = ffi.new("rs_header *")
    in_time(run_watched(lambda: builder(*plans, chosen_isa(), control, file, header), progress))
    return header[0]


class Engine(NamedTuple):
    """An engine's type of table in C, and its two functions that every opening calls."""

    table_type: str
    init: Callable[..., int]
    check_known: Callable[[Any], int]


class MappedFile:
    """A table file, which stays mapped while this lives. Each engine has a subclass."""

    _ENGINE: ClassVar[Engine]

    def __init__(self, file: int, complaint: str, control: Any) -> None:
        """`complaint` is the text of a TableError, whose last `{}` stands for the fault."""
        isa, huge_pages = chosen_isa(), os.environ.get("REVSYNTH_HUGE_PAGES") != "0"
        opened, table = ffi.new("rs_file **"), ffi.new(f"{self._ENGINE.table_type} *")
        in_time(lib.rs_file_open(file, huge_pages, opened), complaint)
        table.file = self._file = ffi.gc(opened[0], lib.rs_file_close)
        try:
            if not in_time(self._ENGINE.init(table, isa, control), complaint):
                raise AssertionError("a deadline cut the checks short")
        except BaseException:
            ffi.release(self._file)  # Or the traceback would keep its disk space from a successor.
            raise
        self._table, self._complaint = table, complaint
        self.header = self._file.header
        self.kernel: str = ffi.string(table.kernel_name).decode()

    def stored_header(self) -> bytes:
        """The bytes from which `header` was read."""
        return bytes(ffi.buffer(self._file.stored_header))

    def view(self) -> memoryview:
        """The whole file, unchecked; valid while this mapping lives."""
        return memoryview(ffi.buffer(self._file.bytes, self.header.file_bytes))

    def check(self) -> None:
        in_time(lib.rs_file_status(self._file), self._complaint)

    def check_whole(self, control: Any) -> None:
        """Checks every chunk of format 2 that no search has needed yet."""
        in_time(lib.rs_check_whole(self._file, control), self._complaint)

    def check_known(self) -> None:
        """Raises TableError unless products of gates pass; see native/table/known.h."""
        in_time(self._ENGINE.check_known(self._table), self._complaint)

    def condemn(self) -> None:
        """Raises TableError, now and from every later search."""
        lib.rs_file_condemn(self._file)
        self.check()
