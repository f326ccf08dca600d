"""Reads a spec, under its options."""

import sys
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..circuits import TruthTable
from ..errors import InputError
from ..formats import find_request, or_linear_map, read_problem, with_inputs
from ..options import DEFAULT_OPTIONS, Face, SynthesisOptions
from ..pacing import interruptible


def parse_request(
    spec: Any, given: Mapping[str, Any], face: Face = "python"
) -> tuple[Any, SynthesisOptions]:
    """The spec and its options. A spec that is a saved request brings options of its own."""
    if "inputs" in given:
        if not callable(spec):
            raise InputError("inputs goes only with a Python function; other specs show their own")
        options = {name: value for name, value in given.items() if name != "inputs"}
        return with_inputs(spec, given["inputs"]), SynthesisOptions.parse(options)
    request = None if type(spec) is list else find_request(spec)
    if request is None:
        return spec, SynthesisOptions.parse(given, face)
    return request.spec, SynthesisOptions.parse_with_saved(given, request.options, face)


def read_spec(spec: Any, options: SynthesisOptions, filename: str | None = None) -> TruthTable:
    if options is DEFAULT_OPTIONS:
        return read_problem(spec, filename=filename, embed=False)

    def read() -> TruthTable:
        return read_problem(
            spec,
            options.bit_order,
            filename=filename,
            embed=options.embed,
            oracle=options.oracle,
            outputs=options.outputs,
        )

    return or_linear_map(spec, read) if options.library == "linear" else read()


def read_spec_in_time(
    spec: Any, options: SynthesisOptions, filename: str | None = None
) -> tuple[TruthTable, SynthesisOptions]:
    """Reading counts against the timeout. The options that come back hold what is left of it."""
    if options.timeout is None:
        return read_spec(spec, options, filename), options
    control = options.control(options.timeout)
    with interruptible(control.expired):
        table = read_spec(spec, options, filename)
    return table, replace(options, timeout=control.remaining() or sys.float_info.min)
