"""The routes that find optimal circuits."""

from typing import Annotated, Any

from fastapi import Query, Request, Response

from revsynth.api import parse_request, synthesize_table
from revsynth.engine import Control
from revsynth.formats import NAMED, NamedFunction, read_problem
from revsynth.options import DEFAULT_OPTIONS, SynthesisOptions

from ..http.bodies import take_field
from ..http.replies import Refusal, json_reply
from ..schemas import reply_schemas, request_schemas
from ..schemas.openapi import request_body
from ..state import Service, service_of
from .batches import TOO_MANY_BATCHES, Batch
from .routing import new_router
from .solving import Solving

# Replies wait in memory, so all batches together may hold this many times the limit for one.
FULL_BATCHES = 8

router = new_router("Synthesis")


@router.post(
    "/synthesize",
    summary="Find an optimal circuit",
    response_model=reply_schemas.Synthesis,
    openapi_extra=request_body(request_schemas.SynthesizeRequest),
)
async def synthesize(request: Request) -> Response:
    """Takes a function on up to ten wires, or an oracle of up to twelve inputs. `optimal: true` is
    a proof; without one, the reply is the best circuit found in time, and a `lower_bound`."""
    service = service_of(request)
    fields = await service.read_json(request)
    spec = take_field(fields, "spec", list | str, "a list f(0), f(1), ..., or text")
    spec, options = parse_request(spec, fields, "http")
    with service.work(request, options) as work:
        return json_reply(await Solving(service, work, spec, options).answer())


@router.post(
    "/synthesize/file",
    summary="Find an optimal circuit for an uploaded file",
    response_model=reply_schemas.Synthesis,
    openapi_extra=request_body(request_schemas.FileRequest, "multipart/form-data"),
)
async def synthesize_file(request: Request) -> Response:
    """As `POST /synthesize`, for a truth table or a circuit in a file of any encoding."""
    service = service_of(request)
    upload = await service.bodies.read_upload(request)
    spec, options = parse_request(upload.content, upload.options, "http")
    with service.work(request, options) as work:
        solving = Solving(service, work, spec, options, upload.filename)
        return json_reply(await solving.answer())


@router.post(
    "/synthesize/batch",
    summary="Find optimal circuits for many functions",
    response_model=reply_schemas.Batch,
    openapi_extra=request_body(request_schemas.BatchRequest),
)
async def synthesize_batch(request: Request) -> Response:
    """The options apply to every spec, and the timeout to the whole batch. A bad spec gets its
    own error, in its place among the results."""
    service = service_of(request)
    fields = await service.read_json(request)
    specs = take_field(fields, "specs", list, "a list of specs")
    options = SynthesisOptions.parse(fields, "http")
    if len(specs) > (most := service.settings.max_batch):
        raise Refusal(413, f"the batch has {len(specs):,} specs, and the limit is {most:,}")
    if service.batched_specs + len(specs) > FULL_BATCHES * most:
        raise Refusal(429, TOO_MANY_BATCHES)
    service.batched_specs += len(specs)
    try:
        with service.work(request, options) as work:
            return json_reply(await Batch(service, work, specs, options).answer())
    finally:
        service.batched_specs -= len(specs)


@router.get(
    "/benchmarks", summary="Solve the named functions", response_model=reply_schemas.Benchmarks
)
async def benchmarks(
    request: Request, query: Annotated[request_schemas.BenchmarksQuery, Query()]
) -> Response:
    """The published benchmarks, the functions of 15 gates and some S-boxes. A worker computes
    each circuit when first asked for it; the group `size15` takes a few seconds."""
    service = service_of(request)
    wanted = [function for function in NAMED if query.group in ("all", function.group)]
    with service.work(request) as work:
        rows = await work.run(
            service.lanes.hard,
            lambda control: [_solve_named_blocking(service, named, control) for named in wanted],
        )
    return json_reply({"benchmarks": rows})


def _solve_named_blocking(
    service: Service, function: NamedFunction, control: Control
) -> dict[str, Any]:
    if known := service.proven_by_name.get(function.name):
        return known
    result = synthesize_table(read_problem(function.spec), DEFAULT_OPTIONS, service.store, control)
    row = {"name": function.name, "group": function.group, "hex": function.spec, **result.to_dict()}
    if result.optimal:
        service.proven_by_name[function.name] = row
    return row
