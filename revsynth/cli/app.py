"""Gathers the subcommands, and turns errors into one line and an exit code."""

import io
import sys
from typing import Annotated

import typer

from ..errors import InputError, RevsynthError
from ..tables import default_store
from ..version import __version__
from .build import build
from .census import census
from .clifford import clifford
from .console import build_progress
from .hardest import hardest
from .optimize import optimize
from .sample import sample
from .serve import serve
from .simulate import simulate
from .sizes import sizes
from .stats import stats
from .synth import synth
from .verify import verify

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    synth,
    sizes,
    simulate,
    optimize,
    clifford,
    serve,
    build,
    verify,
    stats,
    census,
    sample,
    hardest,
):
    app.command()(command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"revsynth {__version__}")
        raise typer.Exit


@app.callback()
def _common(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Short circuits for reversible functions, proven optimal where a proof is in reach."""


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    default_store().show_build = build_progress
    try:
        app(prog_name="revsynth")
    except RevsynthError as error:
        print(f"revsynth: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
