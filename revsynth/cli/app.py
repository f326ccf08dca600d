"""Gathers the subcommands, and turns errors into one line and an exit code."""

import io
import sys
from typing import Annotated

import typer

from ..errors import InputError, RevsynthError
from ..tables import default_store
from ..version import __version__
from .commands.build import build
from .commands.census import census
from .commands.clifford import clifford
from .commands.hardest import hardest
from .commands.optimize import optimize
from .commands.sample import sample
from .commands.serve import serve
from .commands.simulate import simulate
from .commands.sizes import sizes
from .commands.stats import stats
from .commands.synth import synth
from .commands.verify import verify
from .console import build_progress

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
