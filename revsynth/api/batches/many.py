"""Circuits for many functions at once."""

import threading
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from ...engine import Control, model_for
from ...errors import InputError
from ...formats import with_inputs
from ...options import SynthesisOptions
from ...pacing import SIGNAL_SECONDS
from ...synthesis import Problem, prepare, timeout_for
from ...tables import TableStore, default_store
from ..results import Result
from ..synthesizing import synthesize_table
from .rows import Stock, at_row, list_rows, pose_row, thread_count


def synthesize_many(specs: Iterable[Any], *, threads: int = 0, **options: Any) -> list[Result]:
    """What `synthesize` gives for each spec, in order, on all cores by default.

    The options apply to every spec, and `timeout` to each on its own. All specs are read before
    any is solved. A bad one raises InputError, which names its row, counted from 0.

    >>> [result.size for result in synthesize_many(["rd32", "hwb4", [0, 3, 2, 1]])]
    [4, 11, 1]
    """
    inputs = options.pop("inputs", None)
    threads, parsed = thread_count(threads), SynthesisOptions.parse(options)
    rows = [with_inputs(spec, inputs) if callable(spec) else spec for spec in list_rows(specs)]
    stock = Stock()
    problems = {row: stock.keep(pose_row(row, spec, parsed)) for row, spec in enumerate(rows)}
    return solve_rows(problems, parsed, default_store(), threads)


def solve_rows(
    problems: Mapping[int, Problem], options: SynthesisOptions, store: TableStore, threads: int
) -> list[Result]:
    """`problems` are keyed by their rows, in rising order."""
    for wires, count in Counter(p.wires for p in problems.values() if p.is_packed).items():
        store.get(model_for(options, wires), searches=count)
    for row, problem in problems.items():
        if not problem.is_packed:
            try:
                prepare(problem, options, store)
            except InputError as error:
                raise at_row(row, error) from error
    return _Crew(problems, options, store, threads).run()


class _Crew:
    """Threads that each take the next row. Of several errors, the first row's is raised."""

    def __init__(
        self,
        problems: Mapping[int, Problem],
        options: SynthesisOptions,
        store: TableStore,
        threads: int,
    ) -> None:
        self._problems = problems
        self._options = options
        self._store = store
        self._threads = threads
        self._waiting = iter(problems.items())
        self._running: dict[int, Control] = {}
        self._results: dict[int, Result] = {}
        self._errors: dict[int, Exception] = {}
        self._lock = threading.Lock()
        # Ctrl-C during `Thread.join` makes Python 3.11 take the thread for ended.
        self._ended = threading.Semaphore(0)

    def run(self) -> list[Result]:
        started = []
        try:
            for _ in range(min(self._threads, len(self._problems))):
                thread = threading.Thread(target=self._work, name="revsynth", daemon=True)
                thread.start()
                started.append(thread)
            for _ in started:
                while not self._ended.acquire(timeout=SIGNAL_SECONDS):
                    pass
        finally:
            self._abandon_from(0)
            for thread in started:
                thread.join()
        if self._errors:
            row = min(self._errors)
            error = self._errors[row]
            raise at_row(row, error) if isinstance(error, InputError) else error
        return [self._results[row] for row in self._problems]

    def _work(self) -> None:
        while taken := self._take():
            row, problem, control = taken
            try:
                self._results[row] = synthesize_table(
                    problem.table, self._options, self._store, control
                )
            except Exception as error:
                self._errors[row] = error
                self._abandon_from(row)
            with self._lock:
                del self._running[row]
        self._ended.release()

    def _take(self) -> tuple[int, Problem, Control] | None:
        with self._lock:
            for row, problem in self._waiting:
                timeout = timeout_for(problem, self._options)
                self._running[row] = self._options.control(timeout, threads=self._threads)
                return row, problem, self._running[row]
        return None

    def _abandon_from(self, first: int) -> None:
        with self._lock:
            self._waiting = iter(())
            for row, control in self._running.items():
                if row >= first:
                    control.cancel()
