"""Builds a table, and publishes the file whole or not at all."""

import contextlib
import logging
import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from filelock import FileLock, Timeout

from ..engine import DEFAULT_MODEL, MAX_DEPTH, Control, Progress
from ..errors import DamagedTable, ResourceError, TableError
from .engines.kinds import kind_of, open_table
from .file_names import (
    TableModel,
    as_resource_error,
    data_folder,
    is_writable,
    table_files,
    table_path,
)
from .sizing import GB, Needs

LOCK_POLL_SECONDS = 0.02
_UNFINISHED = ".unfinished"
_log = logging.getLogger("revsynth")


def build_table(
    model: TableModel = DEFAULT_MODEL,
    folder: Path | None = None,
    *,
    depth: int | None = None,
    threads: int = 0,
    progress: Progress | None = None,
    keep_existing: bool = False,
    pin: bool = True,
) -> Path:
    """Builds a deep table, or one of the given depth, and returns its path.

    With `keep_existing`, a sound table that is deep enough is returned instead. With `pin`, nothing
    deepens a table of a given depth unasked.
    """
    folder, control = folder or data_folder(), Control(threads=threads)
    with building_lock(folder, model, control):
        if keep_existing and (existing := _sound_table(folder, model, depth)):
            return existing
        needs = kind_of(model).needs(model, depth)
        needs = needs._replace(plan=needs.plan._replace(pinned=pin and depth is not None))
        return publish(model, needs, folder, control, progress)


@contextlib.contextmanager
def building_lock(folder: Path, model: TableModel, control: Control) -> Iterator[None]:
    """Builders of one model take turns. The system frees the lock if its holder is killed."""
    if not is_writable(folder):
        raise ResourceError(f"Cannot write to {folder}. Set REVSYNTH_DATA to another folder.")
    lock = FileLock(folder / f".{model.name}.lock")
    with as_resource_error(folder):
        while not lock.is_locked:
            try:
                lock.acquire(timeout=LOCK_POLL_SECONDS, poll_interval=LOCK_POLL_SECONDS)
            except Timeout:
                control.note_wait(LOCK_POLL_SECONDS)
    try:
        _remove_debris(folder, model)
        yield
    finally:
        lock.release()


def publish(
    model: TableModel, needs: Needs, folder: Path, control: Control, progress: Progress | None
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
        with as_resource_error(folder):
            with unfinished.open("xb+", buffering=0) as file:
                depth = kind_of(model).write(model, needs.plan, file.fileno(), control, progress)
                os.fsync(file.fileno())
            path = table_path(folder, model, depth)
            _set_aside_if_refused(path, model)
            unfinished.replace(path)
            _set_aside_broken_deeper(folder, model, depth)
            _sync_folder(folder)
    finally:
        unfinished.unlink(missing_ok=True)
    return path


def _sound_table(folder: Path, model: TableModel, asked_depth: int | None) -> Path | None:
    depth, path = next(iter(table_files(folder, model).items()), (0, None))
    if path is None or depth < (asked_depth or 0):
        return None
    try:
        table = open_table(path, model)
        table.verify()
    except TableError:
        return None
    if asked_depth or table.pinned or table.complete:
        return path
    # What first use built is not yet what `revsynth build` would. MAX_DEPTH means "what fits".
    with contextlib.suppress(ResourceError):
        if depth < kind_of(model).needs(model, None).plan.depth < MAX_DEPTH:
            return None
    return path


def _remove_debris(folder: Path, model: TableModel) -> None:
    """Removes what killed builders left, for this model and for any that nobody is building."""
    (folder / f".{model.name}{_UNFINISHED}").unlink(missing_ok=True)
    for path in folder.glob(f".*{_UNFINISHED}"):
        with contextlib.suppress(Timeout, OSError), FileLock(path.with_suffix(".lock"), timeout=0):
            path.unlink(missing_ok=True)


def _set_aside_if_refused(path: Path, model: TableModel) -> None:
    """A file that is refused, but not as damaged, may be of use to the release that wrote it."""
    try:
        if path.is_file():
            open_table(path, model)
    except (DamagedTable, ResourceError):
        return
    except TableError:
        _log.warning("The table %s was refused, and is kept as %s.", path, set_aside(path).name)


def _set_aside_broken_deeper(folder: Path, model: TableModel, depth: int) -> None:
    """The deepest table is the one used, so a damaged one would hide the one just built."""
    for other_depth, path in table_files(folder, model).items():
        try:
            if other_depth > depth:
                open_table(path, model).verify()
        except TableError:
            set_aside(path)


def set_aside(path: Path) -> Path:
    """Not deleted: it may be a newer release's, or somebody else's file."""
    return path.replace(path.with_suffix(".refused"))


def _sync_folder(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
