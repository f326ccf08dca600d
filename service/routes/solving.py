"""Takes specs up through the lanes, from the cheapest, until one lane can answer.

Nothing tells what a spec costs but trying it, so the cheap lanes try under a budget of probes.
While most specs outgrow the easy lane they start in the medium one, unless it keeps them waiting.
What no such budget can answer is tried under one of time; see `work.scheduler`.
"""

import re
from functools import partial
from typing import Any

from pydantic_core import to_json

from revsynth.api import Result, read_spec, synthesize_table
from revsynth.circuits import Gates, TruthTable
from revsynth.engine import DEFAULT_MODEL, Control, GateModel, model_for
from revsynth.errors import DamagedTable, OverBudget
from revsynth.formats import plain_values
from revsynth.options import DEFAULT_OPTIONS, SynthesisOptions
from revsynth.synthesis import Problem, fewest_gates_call, pose, prepare, timeout_for

from ..http.replies import Refusal
from ..state import Service
from ..work.lanes import EASY_PROBES, MEDIUM_PROBES, Lane, Stalled
from ..work.request_jobs import Work
from .plain_replies import plain_reply

_SHORT_TEXT = 256
NARROW_ROWS = 16
_SECONDS_FOR_MOST_PROOFS = 1.0
# OpenQASM, a directive such as .i 12, or an expression: a few words can stand for a large table.
_MAY_EXPAND = re.compile(r"[;.&|^~!=]|[^\x00-\x7f]|\b(?:and|x?or|not(?!\()|if|lambda)\b", re.I)

_Solved = Gates | Result | bytes


class Solving:
    """One spec on its way to a reply, which is JSON bytes."""

    __slots__ = (
        "_filename",
        "_options",
        "_plain",
        "_probes",
        "_service",
        "_spec",
        "_table",
        "_work",
    )

    def __init__(
        self,
        service: Service,
        work: Work,
        spec: Any,
        options: SynthesisOptions,
        filename: str | None = None,
    ) -> None:
        self._service = service
        self._work = work
        self._spec = spec
        self._options = options
        self._filename = filename
        self._table: TruthTable | None = None
        self._plain = (options is DEFAULT_OPTIONS and plain_values(spec)) or b""
        self._probes = 0

    async def answer(self) -> bytes:
        return await self.answer_if_cheap() or await self.answer_at_any_cost()

    @property
    def rows(self) -> int:
        """Of the table that it holds."""
        return 0 if self._table is None else len(self._table.values)

    def forget_table(self) -> None:
        """It is read again when needed."""
        self._table = None

    async def answer_if_cheap(self) -> bytes | None:
        lanes = self._service.lanes
        if not self._plain and _is_file(self._spec):
            await self._work.run(lanes.file, lambda _: self._read_blocking())
            if self._needs_more_than_probes():
                return None
        share = lanes.easy_share
        if not share.pays():
            try:
                solved = await self._try_in(lanes.medium, impatient=True)
            except (Stalled, Refusal):  # An easy spec must not share the fate of dearer ones.
                share.reset()
            else:
                share.note(solved is not None and self._probes <= EASY_PROBES)
                return None if solved is None else self._as_json(solved)
        solved = await self._try_in(lanes.easy)
        share.note(solved is not None)
        if solved is None and not self._needs_more_than_probes():
            try:
                solved = await self._try_in(lanes.medium)
            except Stalled:
                solved = await self._try_past_the_jam()
        return None if solved is None else self._as_json(solved)

    async def _try_past_the_jam(self) -> _Solved | None:
        """The medium lane's own try, which there would wait behind those of many long searches."""
        return await self._work.run(
            self._service.lanes.hard,
            lambda own: self._try_blocking(own.step(own.remaining(), probe_budget=MEDIUM_PROBES)),
        )

    async def _try_in(self, lane: Lane, *, impatient: bool = False) -> _Solved | None:
        """None if the spec outgrows this cheap lane."""
        work = self._work
        if self._plain and (table := self._service.store.get_if_open(DEFAULT_MODEL)):
            search = partial(fewest_gates_call, self._plain, table)
            try:
                gates, self._probes = await work.run_native(lane, search, impatient=impatient)
            except OverBudget:
                return None
            except DamagedTable:  # The general way repairs or reports it.
                gates = None
            if gates is not None:
                return gates
        is_easy = lane is self._service.lanes.easy
        call = self._try_fixed_blocking if is_easy else self._try_blocking
        return await work.run(lane, call, impatient=impatient)

    async def answer_at_any_cost(self, share: float = 1) -> bytes:
        """A search that would use all of its time gets this share of what is left."""
        lanes, run = self._service.lanes, self._work.run
        problem = await run(lanes.file, self._pose_blocking)
        if not problem.is_packed:
            return await self._answer_beyond_four_wires(problem, share)
        model = model_for(self._options, problem.wires)
        is_open = self._service.store.get_if_open(model)
        if not is_open and (solved := await run(lanes.table, partial(self._build_blocking, model))):
            return self._as_json(solved)
        return self._as_json(await run(lanes.hard, self._solve_blocking))

    async def _answer_beyond_four_wires(self, problem: Problem, share: float) -> bytes:
        """Such a search may use all of its time, so by default it gets what the library gives."""
        lanes, run, options = self._service.lanes, self._work.run, self._options

        def build_blocking(control: Control) -> _Solved | None:
            prepare(problem, options, self._service.store)
            return self._solve_blocking(control) if control.expired() else None

        def solve_blocking(control: Control) -> _Solved:
            left = control.remaining()
            own = left and max(share * left, min(_SECONDS_FOR_MOST_PROOFS, left / 2))
            limits = (timeout_for(problem, options), own)
            return self._solve_blocking(control.step(min(s for s in limits if s is not None)))

        if solved := await run(lanes.table, build_blocking):
            return self._as_json(solved)
        return self._as_json(await run(lanes.hard, solve_blocking))

    def _read_blocking(self) -> TruthTable:
        if self._table is None:
            self._table = read_spec(self._spec, self._options, self._filename)
        return self._table

    def _needs_more_than_probes(self) -> bool:
        """As far as the table shows, once it is read. An embedding can add wires."""
        if self._table is None:
            return False
        inputs, outputs = self._table[:2]
        wires = inputs + outputs if self._options.oracle else max(inputs, outputs)
        return wires > 4 or self._options.basis is not None

    def _try_fixed_blocking(self, control: Control) -> _Solved | None:
        """Free choices take milliseconds to list, before the budget counts a single probe."""
        try:
            table, options = self._read_blocking(), self._options
        except OverBudget:
            return None
        free = options.relabel_outputs or options.embed or table.input_names or 0 in table.cares
        if free or options.tie_break or options.oracle or options.outputs:
            return None
        return self._try_blocking(control)

    def _try_blocking(self, control: Control) -> _Solved | None:
        try:
            self._read_blocking()
            return None if self._needs_more_than_probes() else self._solve_blocking(control)
        except OverBudget:
            return None

    def _pose_blocking(self, _control: Control) -> Problem:
        return pose(self._read_blocking(), self._options)

    def _build_blocking(self, model: GateModel, control: Control) -> _Solved | None:
        """A build can outlast the deadline. No other lane would take the spec then."""
        self._service.store.get(model, control)
        return self._solve_blocking(control) if control.expired() else None

    def _solve_blocking(self, control: Control) -> _Solved:
        table = self._read_blocking()
        result = synthesize_table(table, self._options, self._service.store, control)
        if not result.optimal:
            control.expired()  # A try that was stopped must not count.
            self._service.metrics.unproven.inc()
        self._probes = control.probes
        # The loop writes short replies, a bunch at a time, far faster than a thread that has just
        # searched. Formats, and a file's own names, could take it too long.
        is_short = not (self._options.formats or table.input_names or result.wires > 4)
        return result if is_short else self._as_json(result)

    def _as_json(self, solved: _Solved) -> bytes:
        if isinstance(solved, tuple):
            return plain_reply(self._plain, solved)
        return solved if isinstance(solved, bytes) else to_json(solved.to_dict())


def _is_file(spec: Any) -> bool:
    """Whether reading it may be slow. A few OpenQASM statements can stand for a million gates."""
    if isinstance(spec, str):
        return len(spec) > _SHORT_TEXT or (not spec.isalnum() and bool(_MAY_EXPAND.search(spec)))
    if isinstance(spec, list):
        return len(spec) > NARROW_ROWS or (bool(spec) and isinstance(spec[0], str))
    return isinstance(spec, bytes)
