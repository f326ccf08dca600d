"""What the routes of one worker process share."""

import asyncio
import gc
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from starlette.requests import Request

from revsynth.engine import core_count
from revsynth.options import DEFAULT_OPTIONS, SearchOptions, SynthesisOptions
from revsynth.tables import TableStore

from .http.bodies import ARRIVAL, SMALL_BODY, BodyReader
from .metrics import Metrics
from .settings import Settings
from .work.keeper import TableKeeper
from .work.lanes import Lanes
from .work.request_jobs import Newcomers, Work

SERVICE = "revsynth.service"
"""Its key in a request's scope."""
_GAUGE_SECONDS = 0.1
# More than the requests under way hold, so that their coming and going starts no collection.
_OBJECTS_PER_COLLECTION = 10_000


class Service:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.store = TableStore(settings.data, build_default=False, repair=settings.build)
        self.keeper = TableKeeper(self.store, repair=settings.build)
        self.lanes = self._new_lanes()
        self.bodies = BodyReader(settings)
        self.metrics = Metrics()
        self._newcomers = Newcomers()
        self.batched_specs = self.batched_bytes = 0
        self.proven_by_name: dict[str, dict[str, Any]] = {}

    def _new_lanes(self) -> Lanes:
        return Lanes(self.settings.threads or core_count(), self.settings.queue)

    def work(self, request: Request, options: SearchOptions = DEFAULT_OPTIONS) -> Work:
        self.keeper.refuse_if_broken()
        seconds = min(options.timeout or self.settings.timeout, self.settings.max_timeout)
        return Work(request.receive, seconds, self._newcomers, options, request.scope.get(ARRIVAL))

    async def read_json(self, request: Request) -> dict[str, Any]:
        body = await self.bodies.read(request)
        if len(body) <= SMALL_BODY:
            return self.bodies.parse_object(body)
        with self.work(request) as work:
            return await work.run(self.lanes.file, lambda _: self._parse_blocking(body))

    def _parse_blocking(self, body: bytes) -> dict[str, Any]:
        """A long list of edges would hold up the event loop, which checks the other options."""
        fields = self.bodies.parse_object(body)
        if (name := "connectivity") in fields:
            fields[name] = SynthesisOptions.declared()[name].check(name, fields[name])
        return fields

    @asynccontextmanager
    async def running(self, _app: object) -> AsyncIterator[None]:
        # Workers that were forked from one application must not share its queues' pipes.
        self.lanes = self._new_lanes()
        gc.freeze()  # Otherwise each full collection walks every imported module.
        gc.set_threshold(_OBJECTS_PER_COLLECTION)
        self.keeper.start()
        gauges = asyncio.create_task(self._keep_gauges_current())
        try:
            yield
        finally:
            gauges.cancel()
            self.keeper.stop()
            await asyncio.to_thread(self.lanes.stop_blocking)

    def update_gauges(self) -> None:
        self.metrics.ready_workers.set(self.keeper.ready)
        for lane in self.lanes:
            self.metrics.lane_jobs.labels(lane.name).set(lane.jobs)

    async def _keep_gauges_current(self) -> None:
        """A scrape reaches one worker only, so the others must have left their values."""
        while True:
            self.update_gauges()
            await asyncio.sleep(_GAUGE_SECONDS)


def service_of(request: Request) -> Service:
    service: Service = request.scope[SERVICE]
    return service
