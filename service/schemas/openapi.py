"""Adds to FastAPI's OpenAPI document what it cannot see: bodies, errors and the API key."""

from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from ..http.replies import PROBLEM_TYPE, problem
from ..settings import OPEN_PATHS
from . import request_schemas
from .reply_schemas import Problem

_REFERENCE = "#/components/schemas/{model}"
_BODIES = (
    request_schemas.SynthesizeRequest,
    request_schemas.FileRequest,
    request_schemas.BatchRequest,
    request_schemas.CliffordRequest,
    request_schemas.SimulateRequest,
    request_schemas.OptimizeRequest,
)
_ERRORS = {
    400: "The body is malformed.",
    401: "The API key is missing or wrong.",
    408: "The body did not arrive in time.",
    413: "The request is past a limit.",
    415: "The body's type or compression is not supported.",
    422: "The input is bad; `detail` names the cause.",
    429: "A queue is full. See Retry-After.",
    503: "No usable table, or no time left before the deadline. See Retry-After.",
}
_EXAMPLE_DETAILS = {
    400: "the body is not JSON: EOF while parsing an object at line 1 column 1",
    401: "the API key is wrong",
    408: "the body did not arrive within 30 s",
    413: "the body is larger than the limit of 8,388,608 bytes",
    415: "compressed bodies are not supported; send it as it is",
    422: "position 1 holds 2, but a list of 2 entries takes values from 0 to 1",
    429: "the queue for hard work is full; try again shortly",
    503: "the deadline of 10 s passed before the work could start",
}
_OWN_EXAMPLE_DETAILS = {
    ("/simulate", 422): "this is a truth table, not a circuit; synthesis turns it into one",
    ("/synthesize/clifford", 422): "the circuit is empty",
    ("/optimize", 422): "the circuit is empty",
    ("/synthesize/batch", 422): "specs must be a list of specs",
    ("/benchmarks", 422): "query parameter 'name': there is no such parameter",
    ("/stats/distribution", 422): "query parameter 'wire': there is no such parameter",
    ("/readyz", 503): "the table is being verified",
}
_WITHOUT_WORK = {"/healthz": [], "/readyz": [503], "/metrics": []}


def request_body(model: type[BaseModel], media_type: str = "application/json") -> dict[str, Any]:
    """The `openapi_extra` of a route that reads its own body."""
    schema = {"$ref": _REFERENCE.format(model=model.__name__)}
    return {"requestBody": {"required": True, "content": {media_type: {"schema": schema}}}}


def build_document(app: FastAPI, *, needs_key: bool) -> dict[str, Any]:
    document = get_openapi(
        title=app.title, version=app.version, description=app.description, routes=app.routes
    )
    components = document["components"]
    _, added = models_json_schema(
        [(model, "validation") for model in (*_BODIES, Problem)], ref_template=_REFERENCE
    )
    components["schemas"] |= added["$defs"]
    for unused in ("HTTPValidationError", "ValidationError"):
        components["schemas"].pop(unused, None)
    if needs_key:
        components["securitySchemes"] = {"key": {"type": "http", "scheme": "bearer"}}
    for path, operations in document["paths"].items():
        for operation in operations.values():
            _add_errors(path, operation, locked=needs_key and path not in OPEN_PATHS)
    return document


def _add_errors(path: str, operation: dict[str, Any], *, locked: bool) -> None:
    statuses = list(_WITHOUT_WORK.get(path, [429, 503]))
    if "requestBody" in operation:
        statuses += [400, 408, 413, 415, 422]
    if "parameters" in operation:
        statuses.append(422)
    if locked:
        statuses.append(401)
        operation["security"] = [{"key": []}]
    schema = {"$ref": _REFERENCE.format(model=Problem.__name__)}
    responses = operation["responses"]
    responses.pop("422", None)
    for status in sorted(statuses):
        detail = _OWN_EXAMPLE_DETAILS.get((path, status), _EXAMPLE_DETAILS[status])
        content = {PROBLEM_TYPE: {"schema": schema, "example": problem(status, detail)}}
        responses[str(status)] = {"description": _ERRORS[status], "content": content}
