"""The public surface as lines of text, one for each thing that a program may rely on.

A release's lines are kept for good, so add kinds of line, and never change the form of one.
"""

import importlib.metadata
import inspect
import os
import typing
from unittest import mock

import typer.main
from surface_options import option_lines
from surface_replies import reply_lines

import revsynth
import revsynth.qiskit
from revsynth.cli.app import app
from revsynth.service.app import create_app
from revsynth.service.settings import Settings
from revsynth.tables import TableStore

_SCHEMA_RULES = ("type", "default", "const", "format")
_RESULTS = (revsynth.Result, revsynth.Optimized, revsynth.CliffordResult)


def surface():
    """It needs a default table in REVSYNTH_DATA."""
    declared = {*_library(), *_entry_points(), *_commands(), *_settings(), *_routes()}
    return sorted({*declared, *option_lines(), *_variables(), *reply_lines()})


def _library():
    for module in (revsynth, revsynth.qiskit):
        for name in module.__all__:
            thing, path = getattr(module, name), f"python {module.__name__}.{name}"
            yield path
            yield from (_class if inspect.isclass(thing) else _parameters)(path, thing)


def _class(path, cls):
    for base in cls.__mro__[1:]:
        if base not in (object, typing.Generic):
            yield f"{path} is a {base.__name__}"
    # Only the library makes results.
    if not issubclass(cls, (Exception, *_RESULTS)):
        yield from _parameters(path, cls if issubclass(cls, tuple) else cls.__init__)
    if issubclass(cls, tuple):
        yield f"{path} unpacks into {', '.join(cls._fields)}"
    own = [base for base in reversed(cls.__mro__) if base.__module__.startswith("revsynth")]
    for name, member in {k: v for base in own for k, v in vars(base).items()}.items():
        if not name.startswith("_") or name == "_repr_svg_":
            yield f"{path}.{name}"
            if inspect.isfunction(member):
                yield from _parameters(f"{path}.{name}", member)


def _parameters(path, function):
    for position, (name, parameter) in enumerate(inspect.signature(function).parameters.items()):
        if parameter.kind is parameter.VAR_KEYWORD:
            yield f"{path}(**)"
            continue
        place = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else f"at {position}"
        default = "required" if parameter.default is parameter.empty else repr(parameter.default)
        yield f"{path}({name}) {place}, {default}"


def _entry_points():
    for point in importlib.metadata.distribution("revsynth").entry_points:
        if callable(point.load()):
            yield f"entry point {point.group}: {point.name}"


def _commands():
    root = typer.main.get_command(app)
    for name, command in {"": root, **root.commands}.items():
        for parameter in command.params:
            default = "required" if parameter.required else repr(parameter.default)
            takes = "flag" if getattr(parameter, "is_flag", False) else "value"
            for spelling in (*parameter.opts, *parameter.secondary_opts):
                yield f"command revsynth {name} {spelling}: {takes}, {default}"
                if parameter.multiple or parameter.nargs != 1:
                    yield f"command revsynth {name} {spelling}: many values"


def _settings():
    for name, field in Settings.model_fields.items():
        yield f"setting REVSYNTH_{name.upper()} = {field.default!r}"


def _variables():
    """Those that are read as a table is opened. The service's are its settings."""
    with mock.patch.object(os, "environ", mock.MagicMock(wraps=os.environ)) as environment:
        TableStore().get()
    names = (call.args[0] for call in environment.get.call_args_list)
    return (f"variable {name}" for name in names if name.startswith("REVSYNTH_"))


def _routes():
    document = create_app(Settings()).openapi()
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            route = f"route {method.upper()} {path}"
            for parameter in operation.get("parameters", ()):
                where = f"{route} {parameter['in']} {parameter['name']}"
                yield from _schema(where, parameter["schema"], document)
            parts = {"request": operation.get("requestBody", {}), **operation["responses"]}
            for part, description in parts.items():
                for media, content in description.get("content", {}).items():
                    where = f"{route} {part} {media}"
                    yield where
                    if part in ("request", "200", "422"):
                        yield from _schema(f"{route} {part} ", content.get("schema", {}), document)


def _schema(path, schema, document):
    if "$ref" in schema:
        schema = document["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
    yield from (f"{path} {rule} {schema[rule]!r}" for rule in _SCHEMA_RULES if rule in schema)
    yield from (f"{path} may be {choice!r}" for choice in schema.get("enum", ()))
    for choice in (*schema.get("anyOf", ()), *schema.get("oneOf", ())):
        yield from _schema(path, choice, document)
    if isinstance(schema.get("items"), dict):
        yield from _schema(f"{path}[]", schema["items"], document)
    for name, member in schema.get("properties", {}).items():
        if " request " not in path and name in schema.get("required", ()):
            yield f"{path}.{name} always there"
        elif " request " in path and name not in schema.get("required", ()):
            yield f"{path}.{name} optional"
        yield from _schema(f"{path}.{name}", member, document)
