"""The yardstick for the service's throughput: FastAPI routes that only echo their body."""

from fastapi import FastAPI, Request, Response
from pydantic import BaseModel

app = FastAPI()


class Body(BaseModel):
    spec: list[int]


@app.post("/parsed")
async def parsed(body: Body) -> Body:
    return body


@app.post("/raw")
async def raw(request: Request) -> Response:
    return Response(await request.body(), media_type="application/json")
