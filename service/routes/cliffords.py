"""The route for stabilizer circuits."""

from fastapi import Request, Response
from pydantic_core import to_json

from revsynth.api import prepare_clifford, read_clifford_spec, solve_clifford
from revsynth.engine import Control
from revsynth.errors import InputError
from revsynth.options import CliffordOptions

from ..http.replies import json_reply
from ..schemas import reply_schemas, request_schemas
from ..schemas.openapi import request_body
from ..state import service_of
from .routing import new_router

router = new_router("Synthesis")


@router.post(
    "/synthesize/clifford",
    summary="Find a Clifford circuit with the fewest CX",
    response_model=reply_schemas.CliffordSynthesis,
    openapi_extra=request_body(request_schemas.CliffordRequest),
)
async def synthesize_clifford(request: Request) -> Response:
    """Proven on up to six qubits. On more, or at the deadline, the reply is the best circuit
    found, with `optimal: false` unless it meets the lower bound."""
    service = service_of(request)
    fields = await service.read_json(request)
    given = fields.pop("circuit", None)
    if not isinstance(given, str | list):
        raise InputError("circuit must be the text of a circuit file, or a matrix")
    options = CliffordOptions.parse(fields, "http")
    lanes = service.lanes

    def solve_blocking(control: Control) -> bytes:
        result = solve_clifford(problem, options, service.store, control)
        if not result.optimal:
            control.expired()  # A try that was stopped must not count.
            service.metrics.unproven.inc()
        return to_json(result.to_dict())

    def build_blocking(control: Control) -> bytes | None:
        """A build can outlast the deadline. No other lane would take the work then."""
        prepare_clifford(problem, options, service.store, control)
        return solve_blocking(control) if control.expired() else None

    with service.work(request, options) as work:
        problem = await work.run(lanes.file, lambda _: read_clifford_spec(given, options))
        return json_reply(
            await work.run(lanes.table, build_blocking)
            or await work.run(lanes.hard, solve_blocking)
        )
