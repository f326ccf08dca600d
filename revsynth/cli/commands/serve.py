"""`revsynth serve`: the HTTP service."""

from importlib import import_module
from pathlib import Path
from typing import Annotated, Any

import typer

from ...engine import DEFAULT_MODEL
from ...tables import TableStore, is_writable, table_files
from ..console import build_progress


def _flag(about: str, default: str) -> Any:
    """None stands for "not given": the service's settings hold the real defaults."""
    return typer.Option(help=about, show_default=default)


def serve(
    context: typer.Context,
    host: Annotated[str | None, _flag("The address to listen on.", "127.0.0.1")] = None,
    port: Annotated[int | None, _flag("The port; 0 picks a free one.", "8000")] = None,
    data: Annotated[Path | None, _flag("The folder of tables.", "the user's cache")] = None,
    build: Annotated[
        bool | None, _flag("Build, deepen and repair the default table.", "true")
    ] = None,
    table_depth: Annotated[
        int | None,
        _flag("Deepen the table this far in the background: 7 to 10.", "9 if memory is ample"),
    ] = None,
    workers: Annotated[int | None, _flag("Processes; they share the mapped tables.", "1")] = None,
    threads: Annotated[
        int | None, _flag("Medium searches at once in a worker, and hard ones.", "one a core")
    ] = None,
    queue: Annotated[int | None, _flag("Hard requests that may wait in a worker.", "64")] = None,
    timeout: Annotated[float | None, _flag("Seconds for a request that names none.", "10")] = None,
    max_timeout: Annotated[float | None, _flag("The most seconds for any request.", "60")] = None,
    client_timeout: Annotated[
        float | None, _flag("Seconds for a client to send a head or a body.", "30")
    ] = None,
    drain_timeout: Annotated[
        int | None, _flag("Seconds for requests to finish after SIGTERM.", "20")
    ] = None,
    max_body: Annotated[int | None, _flag("The largest body, in bytes.", "8388608")] = None,
    max_batch: Annotated[int | None, _flag("The most specs in a batch.", "10000")] = None,
    api_key: Annotated[
        str | None, _flag("Ask for this bearer token. The variable keeps it out of ps.", "none")
    ] = None,
    log_format: Annotated[
        str | None, _flag("json, text, or auto: text on a terminal.", "auto")
    ] = None,
    access_log: Annotated[bool | None, _flag("Log every request.", "false")] = None,
) -> None:
    """Serve the HTTP API and the web page.

    Each flag is also a variable: --max-body is REVSYNTH_MAX_BODY. The flag wins.
    """
    # By name, because the service is built on this package and lives outside its folder.
    settings = import_module("revsynth.service.settings").load_settings(context.params)
    server = import_module("revsynth.service.server")
    server.require_free_address(settings)
    store = TableStore(settings.data)
    if (
        settings.build
        and not table_files(store.folder, DEFAULT_MODEL)
        and is_writable(store.folder)
    ):
        store.show_build = build_progress
        store.get()
    server.run(settings)
