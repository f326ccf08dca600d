"""Takes specs up through the lanes, from the cheapest, until one lane can answer.

Nothing tells what a spec costs but trying it, so the cheap lanes try under a budget of probes.
"""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from typing import Any

from pydantic_core import to_json

from revsynth.control import Control
from revsynth.errors import OverBudget, TableError
from revsynth.models import GateModel, model_for
from revsynth.options import Options
from revsynth.problem import pose
from revsynth.specs import read_problem
from revsynth.synthesis import solve
from revsynth.truth_table import TruthTable

from .replies import HUNG_UP, explain, problem_json
from .state import Service
from .work import Work

_SHORT_TEXT = 256


class Solving:
    """One spec on its way to a reply, which is JSON bytes."""

    __slots__ = ("_filename", "_options", "_service", "_spec", "_table", "_work")

    def __init__(
        self, service: Service, work: Work, spec: Any, options: Options, filename: str | None = None
    ) -> None:
        self._service = service
        self._work = work
        self._spec = spec
        self._options = options
        self._filename = filename
        self._table: TruthTable | None = None

    async def answer(self) -> bytes:
        return await self.answer_if_cheap() or await self.answer_at_any_cost()

    async def answer_if_cheap(self) -> bytes | None:
        lanes, run = self._service.lanes, self._work.run
        if _is_file(self._spec):
            await run(lanes.file, lambda _: self._read_blocking())
        return await run(lanes.easy, self._try_plain_blocking) or await run(
            lanes.medium, self._try_blocking
        )

    async def answer_at_any_cost(self) -> bytes:
        lanes, run = self._service.lanes, self._work.run
        model = await run(lanes.medium, self._model_blocking)
        if not self._service.has_table(model):
            reply = await run(lanes.table, lambda control: self._build_blocking(model, control))
            if reply := reply or await run(lanes.medium, self._try_blocking):
                return reply
        return await run(lanes.hard, self._solve_blocking)

    def _read_blocking(self) -> TruthTable:
        if self._table is None:
            options = self._options
            self._table = read_problem(
                self._spec, options.bit_order, filename=self._filename, embed=options.embed
            )
        return self._table

    def _try_plain_blocking(self, control: Control) -> bytes | None:
        """Free choices take milliseconds to list, before the budget counts a single probe."""
        table, options = self._read_blocking(), self._options
        free = options.relabel_outputs or options.embed or table.input_names or 0 in table.cares
        if free or options.tie_break:
            return None
        return self._try_blocking(control)

    def _try_blocking(self, control: Control) -> bytes | None:
        try:
            return self._solve_blocking(control)
        except OverBudget:
            return None

    def _model_blocking(self, _control: Control) -> GateModel:
        return model_for(self._options, pose(self._read_blocking(), self._options).wires)

    def _build_blocking(self, model: GateModel, control: Control) -> bytes | None:
        """A build can outlast the deadline. No other lane would take the spec then."""
        self._service.store.get(model, control)
        return self._solve_blocking(control) if control.expired() else None

    def _solve_blocking(self, control: Control) -> bytes:
        result = solve(self._read_blocking(), self._options, self._service.store, control)
        if not result.optimal:
            self._service.metrics.unproven.inc()
        return to_json(result.to_dict())


def _is_file(spec: Any) -> bool:
    """Whether reading it may be slow. A few OpenQASM statements can stand for a million gates."""
    if isinstance(spec, str):
        return len(spec) > _SHORT_TEXT or ";" in spec
    return isinstance(spec, bytes)


async def answer_all(
    service: Service, work: Work, specs: Sequence[Any], options: Options
) -> list[bytes]:
    """A reply or an error for each spec. Hard ones go last, so they cannot use up others' time."""
    replies = [b""] * len(specs)
    hard: dict[int, Solving] = {}

    async def cheap(at: int) -> bytes:
        solving = Solving(service, work, specs[at], options)
        if not (reply := await solving.answer_if_cheap()):
            hard[at] = solving
        return reply or b""

    # A few entries at a time: enough to fill the cores, too few to crowd the queues.
    await _fill(replies, range(len(specs)), cheap, 2 * service.lanes.medium.threads)
    await _fill(
        replies, sorted(hard), lambda at: hard[at].answer_at_any_cost(), service.lanes.hard.threads
    )
    return replies


async def _fill(
    replies: list[bytes],
    positions: Sequence[int],
    answer: Callable[[int], Awaitable[bytes]],
    at_once: int,
) -> None:
    remaining = iter(positions)

    async def take_turns() -> None:
        for at in remaining:
            try:
                replies[at] = await answer(at)
            except Exception as error:
                status, detail = explain(error)
                if status == HUNG_UP or isinstance(error, TableError):
                    raise
                replies[at] = b'{"error":%b}' % problem_json(status, detail)
                await asyncio.sleep(0)  # A refusal can come without any waiting.

    try:
        async with asyncio.TaskGroup() as group:
            for _ in range(min(at_once, len(positions))):
                group.create_task(take_turns())
    except ExceptionGroup as errors:
        raise errors.exceptions[0] from None
