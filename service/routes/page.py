"""The page at `/`, the API reference at `/docs`, and the files that they load."""

import hashlib
from functools import cache
from html import escape
from importlib import resources
from importlib.resources.abc import Traversable
from pathlib import Path, PurePath

from fastapi import APIRouter, HTTPException, Request, Response

from revsynth.formats import (
    FORMATS,
    NAMED,
    NAMES_BEYOND_FOUR,
    Holds,
    readable_files,
    written_formats,
)

from .option_controls import with_other_options

_STATIC = Path(__file__).parents[1] / "static"
_SWAGGER_FILES = ("swagger-ui-bundle.js", "swagger-ui.css")
# Stated here because `mimetypes` asks the system, which may call a module plain text.
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_GROUP_TITLES = {
    "sbox": "Cipher S-boxes",
    "benchmark": "Benchmarks",
    "wide": "Five bits and more",
    "size15": "The hardest functions",
    "other": "Others",
}
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    # Browsers check each time, so an upgrade never mixes old modules with new ones.
    "Cache-Control": "no-cache",
}
_METHODS = ["GET", "HEAD"]

router = APIRouter(include_in_schema=False)


@router.api_route("/", methods=_METHODS)
def page(request: Request) -> Response:
    html = with_other_options((_STATIC / "index.html").read_text(encoding="utf-8"))
    for place, content in (
        ("named", _named_options()),
        ("formats", _format_choices()),
        ("spec files", readable_files(as_spec=True)),
        ("circuit files", readable_files()),
    ):
        html = html.replace(f"<!-- {place} -->", content)
    return _reply(request, html.encode(), "text/html")


@router.api_route("/docs", methods=_METHODS)
def api_reference(request: Request) -> Response:
    return _reply(request, (_STATIC / "docs.html").read_bytes(), "text/html")


@router.api_route("/static/{name}", methods=_METHODS)
def static_file(request: Request, name: str) -> Response:
    file = _static_files().get(name)
    if file is None:
        raise HTTPException(404)
    return _reply(request, file.read_bytes(), _MEDIA_TYPES[PurePath(name).suffix])


@cache
def _static_files() -> dict[str, Traversable]:
    """Every file that may be served. A request picks from these, and never forms a path."""
    swagger = resources.files("fastapi_offline") / "static"
    own = {file.name: file for file in _STATIC.iterdir() if file.suffix in _MEDIA_TYPES}
    return {**own, **{name: swagger / name for name in _SWAGGER_FILES}}


def _named_options() -> str:
    """Written into the page, because `GET /benchmarks` would solve them all first."""
    options: dict[str, list[str]] = {group: [] for group in _GROUP_TITLES}
    for name, spec, group in NAMED:
        options[group].append(f'<option value="{spec}">{escape(name)}</option>')
    options["wide"] = [f'<option value="{name}">{name}</option>' for name in NAMES_BEYOND_FOUR]
    return "".join(
        f'<optgroup label="{title}">{"".join(options[group])}</optgroup>'
        for group, title in _GROUP_TITLES.items()
    )


def _format_choices() -> str:
    """The page asks for those that can hold any synthesised circuit."""
    choices: dict[str, str] = {}
    for name in written_formats():
        format = FORMATS[name]
        ending = format.endings[0] if format.endings else ".txt"
        file = f"circuit-{name}{ending}" if f"circuit{ending}" in choices else f"circuit{ending}"
        asked = " data-asked" * (Holds.TOFFOLIS in format.holds)
        radio = f'<input type="radio" name="format" value="{name}" data-file="{file}"{asked}>'
        choices[file] = f"<label>{radio}{escape(format.title)}</label>"
    return "".join(choices.values())


def _reply(request: Request, content: bytes, media_type: str) -> Response:
    tag = f'"{hashlib.sha256(content).hexdigest()[:32]}"'
    headers = {**_HEADERS, "ETag": tag}
    if tag in request.headers.get("if-none-match", ""):
        return Response(status_code=304, headers=headers)
    return Response(content, headers=headers, media_type=media_type)
