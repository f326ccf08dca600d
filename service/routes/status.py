"""The routes that describe the tables and the service."""

import asyncio
from collections.abc import Callable
from typing import Annotated, Any

from fastapi import Query, Request, Response

from revsynth.engine import DEFAULT_MODEL, Control, GateModel, model_for
from revsynth.options import SynthesisOptions
from revsynth.studies import distribution

from .. import metrics
from ..http.replies import Refusal, json_reply
from ..schemas import reply_schemas, request_schemas
from ..state import Service, service_of
from ..work.request_jobs import Work
from .routing import new_router

router = new_router()


@router.get(
    "/stats/distribution",
    tags=["Tables"],
    summary="Count the functions of each size",
    response_model=reply_schemas.Distribution,
)
async def size_distribution(
    request: Request, query: Annotated[request_schemas.DistributionQuery, Query()]
) -> Response:
    """Each row names its source: counted by revsynth, estimated from a random sample, or
    published."""
    service = service_of(request)
    model = model_for(SynthesisOptions.parse(query.model_dump(exclude={"wires"})), query.wires)

    def count_blocking() -> dict[str, Any]:
        return distribution(service.store, **query.model_dump())

    with service.work(request) as work:
        reply = await _with_table(service, work, model, count_blocking)
    return json_reply(reply)


@router.get(
    "/database",
    tags=["Tables"],
    summary="Describe the tables in use",
    response_model=reply_schemas.Database,
)
async def database(request: Request) -> Response:
    """The default table, and any that this worker has opened for other options."""
    service = service_of(request)

    def describe_blocking() -> dict[str, Any]:
        tables = service.store.tables()
        others = [table.describe() for table in tables if table.model != DEFAULT_MODEL]
        return {**service.store.get().describe(), "other_tables": others}

    with service.work(request) as work:
        return json_reply(await _with_table(service, work, DEFAULT_MODEL, describe_blocking))


@router.get(
    "/healthz", tags=["Operation"], summary="Is it alive?", response_model=reply_schemas.Status
)
async def health() -> Response:
    """200 whenever the process answers, with or without a table."""
    return json_reply({"status": "ok"})


@router.get(
    "/readyz", tags=["Operation"], summary="Is it ready?", response_model=reply_schemas.Status
)
async def readiness(request: Request) -> Response:
    """200 once the table's checksum has been verified; 503 before, or without a usable table."""
    keeper = service_of(request).keeper
    keeper.refuse_if_broken()
    if not keeper.ready:
        raise Refusal(503, "the table is being verified")
    return json_reply({"status": "ok"})


@router.get(
    "/metrics",
    tags=["Operation"],
    summary="Prometheus metrics",
    response_class=Response,
    responses={200: {"content": {"text/plain": {"schema": {"type": "string"}}}}},
)
async def prometheus_metrics(request: Request) -> Response:
    """The sums over all workers."""
    service = service_of(request)
    service.update_gauges()
    # Not in a lane: a scrape matters most when the lanes are full.
    text = await asyncio.to_thread(service.metrics.render_blocking)
    return Response(text, media_type=metrics.CONTENT_TYPE)


async def _with_table(
    service: Service, work: Work, model: GateModel, read_blocking: Callable[[], dict[str, Any]]
) -> dict[str, Any]:
    """In one job, because a build can outlast the deadline, and no lane would take a second."""

    def open_and_read_blocking(control: Control) -> dict[str, Any]:
        service.store.get_any(model, control)
        return read_blocking()

    return await work.run(service.lanes.table, open_and_read_blocking)
