"""Finds, opens and keeps the table for each gate model."""

import contextlib
import logging
import os
import threading
from collections.abc import Iterator
from pathlib import Path

from . import building, planning
from .control import Control
from .errors import ResourceError, TableError
from .folder import data_folder, is_writable, table_files
from .models import DEFAULT_MODEL, GateModel
from .table import Table, file_identity

MOST_WEIGHTED_TABLES = 4
"""Tables for users' own weights stay in memory, and only the most recently used ones."""

_log = logging.getLogger("revsynth")
_LOCK_POLL_SECONDS = 0.05


class TableStore:
    """Safe to use from many threads. A build holds up only those who need its table."""

    def __init__(self, folder: Path | None = None, *, build_default: bool = True) -> None:
        self.folder = folder or data_folder()
        self._build_default = build_default
        self._tables: dict[str, Table] = {}
        self._locks: dict[str, threading.Lock] = {}
        self._recent_weighted: dict[str, None] = {}
        self._bookkeeping = threading.Lock()

    def get(self, model: GateModel = DEFAULT_MODEL, control: Control | None = None) -> Table:
        """The model's deepest table; on first use, one is built."""
        table = self._tables.get(model.name)
        if table is None:
            table = self._load(model, control or Control())
        if table.path is None and model.objective == "weighted":
            self._note_use(model.name)
        return table

    def get_if_built(self, model: GateModel) -> Table | None:
        if model.name in self._tables or table_files(self.folder, model):
            return self.get(model)
        return None

    def tables(self) -> list[Table]:
        return list(self._tables.values())

    def refresh(self) -> list[Table]:
        """Drops, and returns, the tables whose file is no longer the model's deepest."""
        stale = [table for table in self.tables() if self._is_stale(table)]
        for table in stale:
            self._tables.pop(table.model.name, None)
        return stale

    def _is_stale(self, table: Table) -> bool:
        depth, path = next(iter(table_files(self.folder, table.model).items()), (0, None))
        if table.path is None:
            return depth > table.depth
        try:
            return path is None or file_identity(path.stat()) != table.identity
        except OSError:
            return True

    def _load(self, model: GateModel, control: Control) -> Table:
        if model != DEFAULT_MODEL or not table_files(self.folder, model):
            control.allow_slow_work()
        with self._turn_for(model, control):
            table = self._tables.get(model.name) or self._open(model) or self._build(model, control)
            self._tables[model.name] = table
            return table

    @contextlib.contextmanager
    def _turn_for(self, model: GateModel, control: Control) -> Iterator[None]:
        # All weights share a lock, so that they cannot claim memory for many builds at once.
        name = "weighted" if model.objective == "weighted" else model.name
        lock = self._locks.setdefault(name, threading.Lock())
        while not lock.acquire(timeout=_LOCK_POLL_SECONDS):
            control.allow_slow_work()
            if control.expired() and name == "weighted":
                raise ResourceError("Tables for other weights are being built. Try again shortly.")
        try:
            yield
        finally:
            lock.release()

    def _open(self, model: GateModel) -> Table | None:
        path = next(iter(table_files(self.folder, model).values()), None)
        if path is None:
            return None
        table = Table.open(path, model)
        # Only the default table is so large, and its searches so short, that the wait would show.
        if not table.is_sealed or model != DEFAULT_MODEL:
            table.verify()
        return table

    def _build(self, model: GateModel, control: Control) -> Table:
        is_default = model == DEFAULT_MODEL
        if is_default and not self._build_default:
            raise TableError(f"There is no table in {self.folder}. Run `revsynth build`.")
        # A table serves later requests too, so this request's deadline does not stop it.
        untimed = control.step(None)
        if model.objective != "weighted" and is_writable(self.folder):
            try:
                return self._build_file(model, untimed)
            except ResourceError as error:
                _log.warning("%s Using a small table in memory instead.", error)
        return building.build_in_memory(model, planning.small_table(model).plan, untimed)

    def _build_file(self, model: GateModel, control: Control) -> Table:
        with building.building_lock(self.folder, model):
            if table := self._open(model):
                return table
            is_default = model == DEFAULT_MODEL
            needs = planning.deep_table(model) if is_default else planning.small_table(model)
            _log.log(
                logging.WARNING if is_default else logging.INFO,
                "revsynth is building the table %s in %s. This happens once.",
                model.name,
                self.folder,
            )
            return Table.open(building.publish(model, needs, self.folder, control, None), model)

    def _note_use(self, name: str) -> None:
        with self._bookkeeping:
            recent = self._recent_weighted
            recent.pop(name, None)
            recent[name] = None
            while len(recent) > MOST_WEIGHTED_TABLES:
                oldest = next(iter(recent))
                del recent[oldest]
                self._tables.pop(oldest, None)


_default_stores: dict[str | None, TableStore] = {}


def default_store() -> TableStore:
    """The store for REVSYNTH_DATA as it is now."""
    chosen = os.environ.get("REVSYNTH_DATA")
    return _default_stores.get(chosen) or _default_stores.setdefault(chosen, TableStore())
