"""Finds, opens and keeps the table for each gate model."""

import contextlib
import logging
import os
import threading
import time
import weakref
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, TypeVar

from ..engine import DEFAULT_MODEL, Control, GateModel, Progress
from ..errors import DamagedTable, ResourceError, TableError
from . import building, sizing
from .base import BaseTable, file_identity
from .engines.four_wires import Table
from .engines.kinds import kind_of, open_table
from .file_names import TableModel, data_folder, is_writable, table_files
from .growth import Workload, roomy_depth

Kind = TypeVar("Kind", bound=BaseTable)

MOST_WEIGHTED_TABLES = 4
"""Tables for users' own weights stay in memory, and only the most recently used ones."""

SILENT_SECONDS = 1.0
"""A build that takes no longer says nothing."""

_log = logging.getLogger("revsynth")
_FIRST_SLICE = 64
# With less time than this left, a deeper table would take the time that it was to save.
_SECONDS_WORTH_DEEPENING = 25


@contextlib.contextmanager
def _logged_progress(what: str) -> Iterator[Progress]:
    due: float | None = time.monotonic() + SILENT_SECONDS

    def tell(_stage: str, _done: float) -> None:
        nonlocal due
        if due and time.monotonic() > due:
            due = None
            _log.warning("revsynth is building %s.", what)

    yield tell


class TableStore:
    """Safe to use from many threads. A build holds up only those who need its table.

    Without `build_default`, the default table is neither built, deepened nor repaired unasked.
    """

    def __init__(
        self, folder: Path | None = None, *, build_default: bool = True, repair: bool | None = None
    ) -> None:
        self.folder = folder or data_folder()
        self.show_build: Callable[[str], AbstractContextManager[Progress]] = _logged_progress
        """Given what is being built, in words."""
        self._build_default = build_default
        self._repair = build_default if repair is None else repair
        self._tables: dict[str, Any] = {}
        self._workload: Workload | None = None
        self._recent_weighted: dict[str, None] = {}
        self._make_locks()
        _stores.add(self)

    def _make_locks(self) -> None:
        self._locks: dict[str, threading.Lock] = {}
        self._bookkeeping = threading.Lock()

    def get(
        self,
        model: GateModel = DEFAULT_MODEL,
        control: Control | None = None,
        *,
        searches: int = 0,
        probes: float = 0,
    ) -> Table:
        """The model's deepest table; on first use, one is built.

        The default table is deepened once the work will repay it. That is the work so far, and the
        work in hand: so many more `searches` like the last ones, or so many `probes`.
        """
        table: Table = self._tables.get(model.name) or self.get_as(Table, model, control)
        if (workload := self._workload) and table.model is DEFAULT_MODEL:
            if searches:
                workload.announce(searches)
            if (depth := workload.depth_repaid(probes)) and _has_time(control, depth):
                self._deepen(workload, depth, control or Control())
                return self.get_as(Table, model)
        elif table.path is None and _has_own_weights(model):
            self._note_use(model.name)
        return table

    def would_deepen(self, table: Table, control: Control, probes: float) -> bool:
        """Whether `get` would try to build a deeper table for work of so many probes."""
        workload = self._workload if table.model is DEFAULT_MODEL else None
        depth = workload.depth_repaid(probes) if workload else None
        return depth is not None and _has_time(control, depth)

    def has_next_level(self, table: Table, control: Control) -> bool:
        """Whether `with_next_level` should be asked for this table of a graph, if work is hard."""
        if table.model.connectivity == "all" or table.path is None or table.complete:
            return False
        is_wanted = sizing.lacks_a_level(table.model, _classes_in(table))
        return is_wanted and _has_time(control, sizing.USUAL_DEPTH) and self._repairs(table.model)

    def with_next_level(self, table: Table, control: Control) -> Table:
        """The same table, if there is no room for a deeper one."""
        model, untimed = table.model, control.step(None)
        try:
            # One at a time, so that they cannot claim memory for many builds.
            with (
                self._turn("next level", control, "Other deep tables"),
                building.building_lock(self.folder, model, untimed),
            ):
                deepest = self._open(model) or table  # Another may have built one meanwhile.
                if deepest.depth <= table.depth:
                    needs = sizing.table_of_depth(model, table.depth + 1, _classes_in(table))
                    deepest = self._publish(model, needs, untimed)
                self._keep(deepest)
        except (ResourceError, TableError) as error:
            _log.warning("%s Going on with the table of depth %d.", error, table.depth)
        return self.get(model, control)

    def get_as(self, kind: type[Kind], model: TableModel, control: Control | None = None) -> Kind:
        """As `get_any`, for a caller that knows the engine."""
        table = self.get_any(model, control)
        assert isinstance(table, kind)
        return table

    def get_any(self, model: TableModel, control: Control | None = None) -> BaseTable:
        """As `get`, for any engine's table."""
        return self._tables.get(model.name) or self._load(model, control or Control())

    def costs(
        self, model: GateModel, functions: Sequence[int] | memoryview, threads: int
    ) -> list[int]:
        """Each function's least cost. The first few show whether the rest repay a deeper table."""
        costs: list[int] = []
        while left := len(functions) - len(costs):
            table = self.get(model, searches=left)
            count = max(_FIRST_SLICE, 4 * len(costs)) if self._workload else left
            some = functions[len(costs) : len(costs) + count]
            costs += table.costs(some, Control(threads=threads)) or ()
        return costs

    def repair(self, model: TableModel, damaged: BaseTable | None = None) -> BaseTable:
        """Reports a damaged file, and puts a sound table in its place, if the folder allows."""
        with self._turn_for(model, Control()):
            table = self._tables.get(model.name)
            if table is None or table is damaged or damaged is None:
                self._tables.pop(model.name, None)
                table = self._keep(self._rebuild_damaged(model, Control()))
                # If this one fails too, the fault is not in the file, and no rebuild will end it.
                table.successor = None
            return table

    def is_built(self, model: TableModel) -> bool:
        return model.name in self._tables or bool(table_files(self.folder, model))

    def get_if_built(self, model: GateModel) -> Table | None:
        return self.get(model) if self.is_built(model) else None

    def get_if_open(self, model: GateModel) -> Table | None:
        """Never waits, not even for the disk."""
        return self._tables.get(model.name)

    def tables(self) -> list[BaseTable]:
        return list(self._tables.values())

    def refresh(self) -> list[BaseTable]:
        """Drops, and returns, the tables whose file is no longer the model's deepest."""
        stale = [table for table in self.tables() if self._is_stale(table)]
        for table in stale:
            self._tables.pop(table.model.name, None)
        return stale

    def _is_stale(self, table: BaseTable) -> bool:
        depth, path = next(iter(table_files(self.folder, table.model).items()), (0, None))
        if table.path is None:
            return depth > table.depth
        try:
            return path is None or file_identity(path.stat()) != table.identity
        except OSError:
            return True

    def _load(self, model: TableModel, control: Control) -> BaseTable:
        if model != DEFAULT_MODEL or not table_files(self.folder, model):
            control.allow_slow_work()
        with self._turn_for(model, control):
            table: BaseTable | None = self._tables.get(model.name)
            if table:
                return table
            try:
                return self._keep(self._open(model) or self._build(model, control))
            except DamagedTable:
                if not self._repairs(model):
                    raise
                control.allow_slow_work()
                return self._keep(self._rebuild_damaged(model, control.step(None)))

    def _keep(self, table: BaseTable) -> BaseTable:
        model = table.model
        if table.path and self._repairs(model):
            table.successor = lambda damaged: self.repair(model, damaged)
        if model == DEFAULT_MODEL and isinstance(table, Table):
            grows = self._build_default and Workload.applies_to(table)
            self._workload = Workload(table) if grows else None
        self._tables[model.name] = table
        return table

    def _repairs(self, model: TableModel) -> bool:
        allowed = self._repair and (self._build_default or model != DEFAULT_MODEL)
        return allowed and is_writable(self.folder)

    def _turn_for(self, model: TableModel, control: Control) -> AbstractContextManager[None]:
        # The weights of one width share a lock, so that they cannot claim memory for many builds.
        if isinstance(model, GateModel) and _has_own_weights(model):
            return self._turn(f"weighted-{model.wires}", control, "Tables for other weights")
        return self._turn(model.name, control)

    @contextlib.contextmanager
    def _turn(self, name: str, control: Control, others: str = "") -> Iterator[None]:
        """With `others`, which names those who share the lock, the wait ends at the deadline."""
        lock = self._locks.setdefault(name, threading.Lock())
        while not lock.acquire(timeout=building.LOCK_POLL_SECONDS):
            control.note_wait(building.LOCK_POLL_SECONDS)
            if others and control.expired():
                raise ResourceError(f"{others} are being built. Try again shortly.")
        try:
            yield
        finally:
            lock.release()

    def _open(self, model: TableModel) -> BaseTable | None:
        path = next(iter(table_files(self.folder, model).values()), None)
        return open_table(path, model) if path else None

    def _build(self, model: TableModel, control: Control) -> BaseTable:
        if model == DEFAULT_MODEL and not self._build_default:
            raise TableError(f"There is no table in {self.folder}. Run `revsynth build`.")
        # A table serves later requests too, so this request's deadline does not stop it.
        untimed, needs = control.step(None), kind_of(model).first_needs(model)
        if not _has_own_weights(model) and is_writable(self.folder):
            try:
                with building.building_lock(self.folder, model, untimed):
                    return self._open(model) or self._publish(model, needs, untimed)
            except ResourceError as error:
                _log.warning("%s Using a small table in memory instead.", error)
        with self.show_build(f"the table {model.name} in memory") as progress:
            return kind_of(model).in_memory(model, needs.plan, untimed, progress)

    def _publish(self, model: TableModel, needs: sizing.Needs, control: Control) -> BaseTable:
        depth = f" of depth {needs.plan.depth}" if model == DEFAULT_MODEL else f" {model.name}"
        with self.show_build(f"the table{depth} in {self.folder}, once") as progress:
            path = building.publish(model, needs, self.folder, control, progress)
        return open_table(path, model)

    def _deepen(self, workload: Workload, depth: int, control: Control) -> None:
        model = DEFAULT_MODEL
        with self._turn_for(model, control):
            table = self._tables[model.name]
            if self._workload is not workload:
                return
            try:
                with building.building_lock(self.folder, model, control):
                    deepest = self._open(model) or table  # Another process may have built one.
                    if (depth := roomy_depth(self.folder, depth)) > deepest.depth:
                        needs = sizing.table_of_depth(model, depth, [])
                        deepest = self._publish(model, needs, control.step(None))
            except (ResourceError, TableError) as error:
                _log.warning("%s Going on with the table of depth %d.", error, table.depth)
                deepest = table
            if deepest.depth <= table.depth:
                self._workload = None
                return
            self._keep(deepest)
            if self._workload:
                self._workload.announce(workload.searches_ahead)

    def _rebuild_damaged(self, model: TableModel, control: Control) -> BaseTable:
        """Tables that take minutes are left for the user to build again."""
        with building.building_lock(self.folder, model, control):
            lost: dict[int, Path] = {}
            sound = None
            for depth, path in table_files(self.folder, model).items():
                try:
                    table = open_table(path, model)
                    table.verify()
                except DamagedTable:
                    lost[depth] = building.set_aside(path)
                    _log.warning("The table %s is damaged, and is no longer used.", path)
                else:
                    sound = table
                    break
            depth = min(max(lost, default=sizing.FIRST_DEPTH), sizing.USUAL_DEPTH)
            if sound is None or (lost and model == DEFAULT_MODEL and sound.depth < depth):
                is_default = model == DEFAULT_MODEL
                needs = (
                    sizing.replacement(depth) if is_default else kind_of(model).first_needs(model)
                )
                sound = self._publish(model, needs, control)
            if sound.depth in lost:
                lost.pop(sound.depth).unlink()
                _log.warning("It has been built again.")
            for depth, path in lost.items():
                command = f"{model.build_command} --depth {depth}"
                _log.warning("Delete %s; `%s` builds it again.", path, command)
            return sound

    def _note_use(self, name: str) -> None:
        with self._bookkeeping:
            recent = self._recent_weighted
            recent.pop(name, None)
            recent[name] = None
            while len(recent) > MOST_WEIGHTED_TABLES:
                oldest = next(iter(recent))
                del recent[oldest]
                self._tables.pop(oldest, None)


def _classes_in(table: Table) -> list[int]:
    return [level.classes for level in table.levels()]


def _has_own_weights(model: TableModel) -> bool:
    return isinstance(model, GateModel) and model.objective == "weighted"


def _has_time(control: Control | None, depth: int) -> bool:
    remaining = control.remaining() if control else None
    if control and control.probe_budget is not None:
        return False
    return remaining is None or (
        depth <= sizing.USUAL_DEPTH and remaining > _SECONDS_WORTH_DEEPENING
    )


def _free_all_stores() -> None:
    """A forked child has none of the threads that held the locks."""
    for store in _stores:
        store._make_locks()


_stores: weakref.WeakSet[TableStore] = weakref.WeakSet()
_default_stores: dict[str | None, TableStore] = {}
os.register_at_fork(after_in_child=_free_all_stores)


def default_store() -> TableStore:
    """The store for REVSYNTH_DATA as it is now."""
    chosen = os.environ.get("REVSYNTH_DATA")
    return _default_stores.get(chosen) or _default_stores.setdefault(chosen, TableStore())
