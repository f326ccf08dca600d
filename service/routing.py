"""Routers whose POST routes skip FastAPI's work on parameters."""

from enum import Enum

from fastapi import APIRouter, Request
from fastapi.routing import APIRoute
from starlette.types import Receive, Scope, Send


class DirectRoute(APIRoute):
    """Our POST routes read their own bodies, and solving dependencies costs more than a search."""

    async def handle(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["method"] == "POST" and self.methods == {"POST"}:
            response = await self.endpoint(Request(scope, receive))
            await response(scope, receive, send)
        else:
            await super().handle(scope, receive, send)


def new_router(*tags: str | Enum) -> APIRouter:
    return APIRouter(
        tags=list(tags),
        route_class=DirectRoute,
        generate_unique_id_function=lambda route: route.name,
    )
