"""Answers a batch in bounded memory, though a few words can stand for a table of 4,096 rows."""

import asyncio
import math
from collections.abc import Awaitable, Callable, Sequence
from typing import Any

from revsynth.errors import TableError
from revsynth.formats import MAX_ORACLE_INPUTS
from revsynth.options import SynthesisOptions

from ..http.replies import HUNG_UP, explain, problem_json
from ..state import Service
from ..work.request_jobs import Work
from .solving import NARROW_ROWS, Solving

# The replies of all batches in a worker may hold this much for each spec that one batch may.
REPLY_BYTES_PER_SPEC = 16 << 10
LEAST_REPLY_BYTES = 64 << 20
TOO_MANY_BATCHES = "too many batches are under way; try again shortly"


class Batch:
    def __init__(
        self, service: Service, work: Work, specs: Sequence[Any], options: SynthesisOptions
    ) -> None:
        self._service = service
        self._work = work
        self._specs = specs
        self._options = options
        self._replies = [b""] * len(specs)
        self._hard: dict[int, Solving] = {}
        self._spare_rows = NARROW_ROWS * len(specs) + (1 << MAX_ORACLE_INPUTS)
        self._most_bytes = max(LEAST_REPLY_BYTES, REPLY_BYTES_PER_SPEC * service.settings.max_batch)
        self._bytes = 0
        self._out_of_room: bytes | None = None

    async def answer(self) -> bytes:
        """A reply or an error for each spec. Hard ones go last, lest they use up others' time."""
        lanes, replies = self._service.lanes, self._replies
        try:
            # A few entries at a time: enough to fill the cores, too few to crowd the queues.
            await self._fill(range(len(replies)), self._answer_if_cheap, 2 * lanes.medium.threads)
            await self._fill(sorted(self._hard), self._answer_hard, lanes.hard.threads)
            # Joined only once, as each further step would copy it all.
            parts = [part for reply in replies for part in (b",", reply)]
            return b"".join([b'{"results":[', *parts[1:], b"]}"])
        finally:
            self._service.batched_bytes -= self._bytes
            replies.clear()

    async def _answer_if_cheap(self, at: int) -> bytes:
        solving = Solving(self._service, self._work, self._specs[at], self._options)
        if reply := await solving.answer_if_cheap():
            return reply
        if solving.rows > self._spare_rows:
            solving.forget_table()
        self._spare_rows -= solving.rows
        self._hard[at] = solving
        return b""

    def _answer_hard(self, at: int) -> Awaitable[bytes]:
        turns_left = math.ceil(len(self._hard) / self._service.lanes.hard.threads)
        return self._hard.pop(at).answer_at_any_cost(1 / turns_left)

    async def _fill(
        self, positions: Sequence[int], answer: Callable[[int], Awaitable[bytes]], at_once: int
    ) -> None:
        remaining = iter(positions)

        async def take_turns() -> None:
            for at in remaining:
                try:
                    self._replies[at] = self._out_of_room or self._held(await answer(at))
                except Exception as error:
                    status, detail = explain(error)
                    if status == HUNG_UP or isinstance(error, TableError):
                        raise
                    self._replies[at] = _error(status, detail)
                    await asyncio.sleep(0)  # A refusal can come without any waiting.

        try:
            async with asyncio.TaskGroup() as group:
                for _ in range(min(at_once, len(positions))):
                    group.create_task(take_turns())
        except ExceptionGroup as errors:
            raise errors.exceptions[0] from None

    def _held(self, reply: bytes) -> bytes:
        """Once one finds no room, the entries that are left get the same error, unsolved."""
        size, most = len(reply), self._most_bytes
        if self._service.batched_bytes + size <= most:
            self._service.batched_bytes += size
            self._bytes += size
            return reply
        if self._bytes + size > most:
            detail = f"the batch's replies are larger than the limit of {most:,} bytes; split it"
            self._out_of_room = _error(413, detail)
        else:
            self._out_of_room = _error(429, TOO_MANY_BATCHES)
        return self._out_of_room


def _error(status: int, detail: str) -> bytes:
    return b'{"error":%b}' % problem_json(status, detail)
