"""The routes that take a circuit of any width."""

from fastapi import Request, Response
from pydantic_core import to_json

from revsynth import api
from revsynth.circuits import Circuit
from revsynth.engine import Control
from revsynth.formats import read_circuit
from revsynth.options import OptimizeOptions, SpecOptions

from ..http.bodies import take_field
from ..http.replies import json_reply
from ..schemas import reply_schemas, request_schemas
from ..schemas.openapi import request_body
from ..state import service_of
from .routing import new_router

MAX_OPERATIONS = 200_000
_CIRCUIT = "the text of a circuit, such as TOF(a,b,c) NOT(a), or of a circuit file"

router = new_router("Circuits")


@router.post(
    "/simulate",
    summary="Simulate a circuit",
    response_model=reply_schemas.Simulation,
    openapi_extra=request_body(request_schemas.SimulateRequest),
)
async def simulate(request: Request) -> Response:
    """The circuit's truth table and metrics, and whether it meets `spec` if one is given."""
    service = service_of(request)
    fields = await service.read_json(request)
    text = take_field(fields, "circuit", str, _CIRCUIT)
    spec = fields.pop("spec", None)
    SpecOptions.parse(fields, "http")

    def simulate_blocking(_control: Control) -> bytes:
        # The empty text is the circuit of no gates, which only the simulator knows.
        circuit = text and _read_blocking(text)
        return to_json(api.simulate(circuit, spec, **fields))

    with service.work(request) as work:
        return json_reply(await work.run(service.lanes.file, simulate_blocking))


@router.post(
    "/optimize",
    summary="Shorten a circuit of any width",
    response_model=reply_schemas.Optimization,
    openapi_extra=request_body(request_schemas.OptimizeRequest),
)
async def optimize(request: Request) -> Response:
    """Replaces the circuit's four-wire parts with optimal ones, and keeps its whole function.
    At the deadline the reply is the best circuit so far, with `finished: false`."""
    service = service_of(request)
    fields = await service.read_json(request)
    text = take_field(fields, "circuit", str, _CIRCUIT)
    options = OptimizeOptions.parse(fields, "http")

    def optimize_blocking(control: Control) -> bytes:
        written = api.optimize_file(lambda: _read_blocking(text), options, service.store, control)
        further = {"formats": written.formats} if written.formats else {}
        reply = {"circuit": written.text, "format": written.format, **further}
        return to_json(reply | written.result.to_dict())

    with service.work(request, options) as work:
        return json_reply(await work.run(service.lanes.optimize, optimize_blocking))


def _read_blocking(text: str) -> Circuit:
    return read_circuit(text, max_operations=MAX_OPERATIONS)
