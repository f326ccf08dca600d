"""Adds to FastAPI's OpenAPI document what it cannot see: bodies, errors and the API key."""

from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic.json_schema import models_json_schema

from . import request_schemas
from .gateway import OPEN_PATHS
from .replies import PROBLEM_TYPE
from .reply_schemas import Problem

_REFERENCE = "#/components/schemas/{model}"
_BODIES = (
    request_schemas.SynthesizeRequest,
    request_schemas.FileRequest,
    request_schemas.BatchRequest,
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
_WITHOUT_WORK = {"/healthz": [], "/readyz": [503], "/metrics": []}


def request_body(
    model: type[request_schemas.Closed], media_type: str = "application/json"
) -> dict[str, Any]:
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
    content = {PROBLEM_TYPE: {"schema": {"$ref": _REFERENCE.format(model=Problem.__name__)}}}
    responses = operation["responses"]
    responses.pop("422", None)
    for status in sorted(statuses):
        responses[str(status)] = {"description": _ERRORS[status], "content": content}
