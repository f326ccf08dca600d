"""Request bodies, refused before they can cost much time or memory."""

import asyncio
import json
import re
import time
from collections.abc import AsyncGenerator
from types import UnionType
from typing import Any, NamedTuple

from pydantic_core import from_json
from starlette.datastructures import UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser
from starlette.requests import Request
from starlette.types import Scope

from revsynth.errors import InputError
from revsynth.pacing import paced

from ..settings import Settings
from .replies import HUNG_UP, Refusal

MAX_NESTING = 16
SMALL_BODY = 16 << 10
# All large bodies in one worker may together hold this many times the limit for one.
_BODIES_HELD = 16
# A spec is a list and its 16 entries; the rest is room for mistakes, which get their own errors.
_VALUES_PER_SPEC = 32
_UPLOAD_FIELDS = (["file"], ["file", "options"])
_HELD = "revsynth.held_bytes"
ARRIVED = "revsynth.arrived"
"""In the state of a request whose whole body has come."""
ARRIVAL = "revsynth.arrival"
"""In the scope of a request with a large body: when its last part came."""

# A string, bracket or comma. With the closing quote optional, no text is scanned twice.
_TOKEN = re.compile(rb'"(?:[^"\\]++|\\.)*+"?|[\[\]{},]', re.DOTALL)
_NESTING_STEP = {ord("["): 1, ord("{"): 1, ord("]"): -1, ord("}"): -1}


class Upload(NamedTuple):
    content: bytes
    filename: str | None
    options: dict[str, Any]


class BodyReader:
    """Reads the bodies of one worker's requests."""

    def __init__(self, settings: Settings) -> None:
        self._max_body = settings.max_body
        self._max_values = max(settings.max_batch * _VALUES_PER_SPEC, SMALL_BODY)
        self._client_timeout = settings.client_timeout
        self._room = _BODIES_HELD * settings.max_body

    async def read(self, request: Request) -> bytes:
        """The whole body. It counts against the worker's room until `release`."""
        for name, value in request.scope["headers"]:
            if name == b"content-length":
                self._check_size(int(value))
            elif name == b"content-encoding" and value.lower() != b"identity":
                raise Refusal(415, "compressed bodies are not supported; send it as it is")
        if ARRIVED in request.scope.get("state", ()):  # Most have, and need no timer.
            return await self._receive(request)
        try:
            async with asyncio.timeout(self._client_timeout):
                return await self._receive(request)
        except TimeoutError:
            detail = f"the body did not arrive within {self._client_timeout:g} s"
            raise Refusal(408, detail) from None

    def release(self, scope: Scope) -> None:
        self._room += scope.pop(_HELD, 0)

    def parse_object(self, text: bytes, what: str = "the body") -> dict[str, Any]:
        """A JSON object in UTF-8, 16 or 32, with or without a byte-order mark."""
        try:
            if text[:2] != b'{"' and (encoding := json.detect_encoding(text)) != "utf-8":
                text = text.decode(encoding).encode()
            if len(text) > SMALL_BODY or text.count(b"[") + text.count(b"{") > MAX_NESTING:
                self._check_shape(text, what)
            value = from_json(text, allow_inf_nan=False, cache_strings="keys")
        except ValueError as error:
            raise Refusal(400, f"{what} is not JSON: {error}") from None
        if not isinstance(value, dict):
            raise InputError(f"{what} must be a JSON object, in braces, with named fields")
        return value

    async def read_upload(self, request: Request) -> Upload:
        """The multipart fields `file` and `options`."""
        if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
            raise Refusal(415, "send the file as multipart/form-data, in the field `file`")
        body = await self.read(request)
        parser = MultiPartParser(
            request.headers, _in_pieces(body), max_files=2, max_fields=2, max_part_size=len(body)
        )
        parser.spool_max_size = len(body)  # It is in memory already; the disk may be read-only.
        try:
            form = await parser.parse()
        except (MultiPartException, ValueError) as error:
            raise Refusal(400, f"the body is not a form of `file` and `options`: {error}") from None
        try:
            if sorted(name for name, _ in form.multi_items()) not in _UPLOAD_FIELDS:
                raise InputError("the form takes one field `file` and, optionally, one `options`")
            file = form["file"]
            options = await _field_bytes(form.get("options", ""))
            if len(options) > SMALL_BODY:
                raise Refusal(413, f"options is larger than the limit of {SMALL_BODY:,} bytes")
            return Upload(
                await _field_bytes(file),
                file.filename if isinstance(file, UploadFile) else None,
                self.parse_object(options, "options") if options else {},
            )
        finally:
            await form.close()

    async def _receive(self, request: Request) -> bytes:
        body = bytearray()
        while True:
            message = await request.receive()
            if message["type"] == "http.disconnect":
                raise Refusal(HUNG_UP, "the client hung up")
            part = message.get("body", b"")
            size = len(body) + len(part)
            self._check_size(size)
            if size > SMALL_BODY:
                self._hold(request, size)
            body += part
            if not message.get("more_body"):
                return bytes(body)

    def _check_size(self, size: int) -> None:
        if size > self._max_body:
            raise Refusal(413, f"the body is larger than the limit of {self._max_body:,} bytes")

    def _hold(self, request: Request, size: int) -> None:
        more = size - request.scope.get(_HELD, 0)
        if more > self._room:
            raise Refusal(429, "too many large requests are under way; try again shortly")
        self._room -= more
        request.scope[_HELD] = size
        request.scope[ARRIVAL] = time.monotonic()

    def _check_shape(self, text: bytes, what: str) -> None:
        """Parsed JSON can take 30 times the memory of its text, so it is measured first."""
        depth = 0
        for count, token in enumerate(paced(_TOKEN.finditer(text))):
            depth += _NESTING_STEP.get(text[token.start()], 0)
            if depth > MAX_NESTING:
                raise Refusal(413, f"{what} is nested past the limit of {MAX_NESTING} levels")
            if count > self._max_values:
                raise Refusal(413, f"{what} has more than the limit of {self._max_values:,} values")


async def _in_pieces(body: bytes) -> AsyncGenerator[bytes, None]:
    """The multipart parser runs on the event loop; other requests get a turn between pieces."""
    for start in range(0, len(body), SMALL_BODY):
        yield body[start : start + SMALL_BODY]
        await asyncio.sleep(0)


async def _field_bytes(field: UploadFile | str) -> bytes:
    return field.encode() if isinstance(field, str) else await field.read()


def take_field(fields: dict[str, Any], name: str, kind: type | UnionType, what: str) -> Any:
    """Removes a required field, which leaves the options."""
    if name not in fields:
        raise InputError(f"the body needs the field {name}: {what}")
    if not isinstance(fields[name], kind):
        raise InputError(f"{name} must be {what}")
    return fields.pop(name)
