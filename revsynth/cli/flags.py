"""The flags that follow from the options, and others that several commands share."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from ..options import Option, Options, SynthesisOptions

Command = Callable[..., None]

Wires = Annotated[int, typer.Option(min=1, max=5, help="The number of wires.")]
Threads = Annotated[int, typer.Option(min=0, help="Threads to use; 0 means one for each core.")]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Work on this dask cluster, such as tcp://head:8786."),
]
Seed = Annotated[int, typer.Option(min=0, max=2**64 - 1, help="Chooses the random functions.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def is_typed(context: typer.Context, name: str) -> bool:
    source = context.get_parameter_source(name)
    return source is not None and source.name != "DEFAULT"


def taking(task: type[Options], *only: str) -> Callable[[Command], Command]:
    """Gives a command the task's options as flags, in the place of its parameter `given`.

    That gets the typed ones alone: a default is no choice, and must not contradict a saved request.
    """
    options = {
        name: each for name, each in task.declared("cli").items() if name in (only or [name])
    }

    def with_flags(command: Command) -> Command:
        @functools.wraps(command)
        def run(context: typer.Context, **arguments: Any) -> None:
            values = {name: arguments.pop(name) for name in options}
            typed = (name for name in options if is_typed(context, name))
            command(given={n: options[n].kind.from_flag(values[n]) for n in typed}, **arguments)

        parameters = [_parameter("context", typer.Context)]
        for name, own in inspect.signature(command).parameters.items():
            if name == "given":
                parameters += [_flag(task, *item) for item in options.items()]
            else:
                parameters.append(own.replace(kind=own.KEYWORD_ONLY))
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {each.name: each.annotation for each in parameters}
        return run

    return with_flags


def _flag(task: type[Options], name: str, option: Option) -> inspect.Parameter:
    kind, default = option.kind, None if option.default == () else option.default
    spelling = option.flag or f"--{name.replace('_', '-')}"
    if default is True:
        spelling += f"/--no-{spelling[2:]}"
    shown: bool | str = True
    if (task, name) == (SynthesisOptions, "objective"):  # Released without: weights imply another.
        shown, default = str(default), None
    flag = typer.Option(spelling, help=option.help, metavar=kind.metavar, show_default=shown)
    return _parameter(name, Annotated[kind.flag_type | None, flag], default)


def _parameter(name: str, kind: Any, default: Any = inspect.Parameter.empty) -> inspect.Parameter:
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, annotation=kind, default=default)
