"""Builds a table, and publishes the file whole or not at all."""

import contextlib
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import xxhash

from . import native, planning
from .control import Control
from .errors import ResourceError, TableError
from .folder import data_folder, is_writable, table_files, table_path
from .models import DEFAULT_MODEL, GateModel
from .planning import GB, Needs
from .table import Table, header_checksum

Progress = Callable[[int, float], None]
"""Told the rank being built, and the fraction of it that is done."""

_UNFINISHED = ".unfinished"
_READ_AT_ONCE = 1 << 21


def build_table(
    model: GateModel = DEFAULT_MODEL,
    folder: Path | None = None,
    *,
    depth: int | None = None,
    threads: int = 0,
    progress: Progress | None = None,
    keep_existing: bool = False,
) -> Path:
    """Builds a deep table, or one of the given depth, and returns its path.

    With `keep_existing`, a sound table that is deep enough is returned instead.
    """
    folder = folder or data_folder()
    with building_lock(folder, model):
        if keep_existing and (existing := _sound_table(folder, model, depth or 0)):
            return existing
        needs = planning.deep_table(model) if depth is None else _needs_at(model, depth)
        return publish(model, needs, folder, Control(threads=threads), progress)


@contextlib.contextmanager
def building_lock(folder: Path, model: GateModel) -> Iterator[None]:
    """Builders of one model take turns. The system frees the lock if its holder is killed."""
    from filelock import FileLock

    if not is_writable(folder):
        raise ResourceError(f"Cannot write to {folder}. Set REVSYNTH_DATA to another folder.")
    lock = FileLock(folder / f".{model.name}.lock")
    with _as_resource_error(folder):
        lock.acquire()
    try:
        _remove_debris(folder, model)
        yield
    finally:
        lock.release()


def publish(
    model: GateModel, needs: Needs, folder: Path, control: Control, progress: Progress | None
) -> Path:
    """Call with the building lock held."""
    free = shutil.disk_usage(folder).free
    if free < needs.disk_bytes:
        raise ResourceError(
            f"The table needs about {needs.disk_bytes / GB:.2f} GB in {folder}, and "
            f"{free / GB:.2f} GB is free. Free some, or set REVSYNTH_DATA to another folder."
        )
    unfinished = folder / f".{model.name}{_UNFINISHED}"
    try:
        with _as_resource_error(folder):
            with unfinished.open("xb+", buffering=0) as file:
                depth = write_table(model, needs.plan, file.fileno(), control, progress)
                os.fsync(file.fileno())
            path = unfinished.replace(table_path(folder, model, depth))
            _set_aside_broken_deeper(folder, model, depth)
            _sync_folder(folder)
    finally:
        unfinished.unlink(missing_ok=True)
    return path


def build_in_memory(model: GateModel, plan: native.Plan, control: Control) -> Table:
    """A table with no name on any disk."""
    with (
        _as_resource_error("memory"),
        open(os.memfd_create("revsynth"), "rb+", buffering=0)  # noqa: PTH123
        if sys.platform == "linux"
        else tempfile.TemporaryFile(buffering=0) as file,
    ):
        write_table(model, plan, file.fileno(), control, None)
        return Table(file.fileno(), model, None)


def write_table(
    model: GateModel, plan: native.Plan, file: int, control: Control, progress: Progress | None
) -> int:
    """Fills an empty file, the header last. Returns the depth reached."""
    header = native.build(model, plan, control.c, file, progress)
    checksum = xxhash.xxh3_64()
    for offset in range(native.HEADER_BYTES, header.file_bytes, _READ_AT_ONCE):
        checksum.update(os.pread(file, _READ_AT_ONCE, offset))
    header.body_checksum = checksum.intdigest()
    # An even second in the past: every file system can store it, and any later write changes it.
    sealed = header.sealed_mtime_ns = (int(time.time()) // 2 - 1) * 2 * 10**9
    header.header_checksum = header_checksum(native.header_bytes(header))
    unwritten = native.header_bytes(header)
    while unwritten:
        written = os.pwrite(file, unwritten, native.HEADER_BYTES - len(unwritten))
        unwritten = unwritten[written:]
    os.utime(file, ns=(sealed, sealed))
    return int(header.depth)


def _sound_table(folder: Path, model: GateModel, least_depth: int) -> Path | None:
    depth, path = next(iter(table_files(folder, model).items()), (0, None))
    if path and depth >= least_depth:
        with contextlib.suppress(TableError):
            Table.open(path, model).verify()
            return path
    return None


def _needs_at(model: GateModel, depth: int) -> Needs:
    known = []
    if model != DEFAULT_MODEL and depth > 0:
        small = planning.small_table(model).plan
        trial_plan = small._replace(depth=min(depth, native.MAX_DEPTH), floors=False)
        trial = build_in_memory(model, trial_plan, Control())
        known = [level.classes for level in trial.levels()] + [0, 0] * trial.complete
    return planning.table_of_depth(model, depth, known)


def _remove_debris(folder: Path, model: GateModel) -> None:
    """Removes what killed builders left, for this model and for any that nobody is building."""
    from filelock import FileLock, Timeout

    (folder / f".{model.name}{_UNFINISHED}").unlink(missing_ok=True)
    for path in folder.glob(f".*{_UNFINISHED}"):
        with contextlib.suppress(Timeout, OSError), FileLock(path.with_suffix(".lock"), timeout=0):
            path.unlink(missing_ok=True)


def _set_aside_broken_deeper(folder: Path, model: GateModel, depth: int) -> None:
    """The deepest table is the one used, so a damaged one would hide the one just built."""
    for other_depth, path in table_files(folder, model).items():
        try:
            if other_depth > depth:
                Table.open(path, model).verify()
        except TableError:
            # Set aside, not deleted: it may be a newer release's, or somebody else's file.
            path.replace(path.with_suffix(".refused"))


def _sync_folder(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


@contextlib.contextmanager
def _as_resource_error(place: Path | str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ResourceError(f"Cannot write the table to {place}: {error.strerror}.") from error
