"""Puts the application together."""

from functools import cache, partial

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from revsynth import __version__

from . import page, routes_circuits, routes_status, routes_synthesis
from .gateway import Gateway
from .openapi import build_document
from .replies import problem_reply
from .settings import Settings, load_settings
from .state import Service


def create_app(settings: Settings | None = None) -> FastAPI:
    """Without `settings`, they come from the environment."""
    service = Service(settings or load_settings({}))
    app = FastAPI(
        title="revsynth",
        version=__version__,
        description="Provably optimal circuits for reversible functions on up to four wires.",
        docs_url=None,
        redoc_url=None,
        lifespan=service.running,
        telemetry={"tracing": False, "metrics": False, "logs": False},
        exception_handlers={HTTPException: _no_such_route, RequestValidationError: _bad_query},
    )
    app.state.service = service
    app.add_middleware(Gateway, service=service)
    # Not with include_router, which matches every request several times over.
    for module in (routes_synthesis, routes_circuits, routes_status, page):
        app.router.routes.extend(module.router.routes)
    document = partial(build_document, app, needs_key=service.settings.api_key is not None)
    app.openapi = cache(document)  # type: ignore[method-assign]
    return app


async def _no_such_route(request: Request, error: HTTPException) -> Response:
    details = {
        404: "there is nothing at this path; /docs lists the routes",
        405: f"this path does not take {request.method}; see the Allow header",
    }
    detail = details.get(error.status_code, error.detail)
    return problem_reply(error.status_code, detail, error.headers)


async def _bad_query(_request: Request, error: RequestValidationError) -> Response:
    first = error.errors()[0]
    cause = "there is no such parameter" if first["type"] == "extra_forbidden" else first["msg"]
    return problem_reply(422, f"query parameter {first['loc'][-1]!r:.60}: {cause}")
