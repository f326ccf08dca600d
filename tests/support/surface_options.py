"""The options that a signature hides behind `**options`, with their defaults and choices."""

import dataclasses
import typing
from unittest import mock

from qiskit.circuit.library import LinearFunction
from qiskit.quantum_info import Clifford

from revsynth.api import CliffordOptions
from revsynth.optimizer import Settings
from revsynth.qiskit import clifford_plugins, truth_table_gate
from revsynth.synthesis import DEFAULT_TIMEOUT, Options
from revsynth.synthesis.solver import WIDE_TIMEOUT

_NO_OPTION = "any_objective"
_CX = [[1, 0], [1, 1]]


def option_lines():
    synthesis = _defaults(Options)
    for taker, kind, defaults in (
        ("synthesize", Options, synthesis),
        ("synthesize_many", Options, synthesis),
        ("optimize", Settings, _defaults(Settings)),
        ("synthesize_clifford", CliffordOptions, CliffordOptions._field_defaults),
        (
            "truth_table.default",
            Options,
            {n: synthesis[n] for n in truth_table_gate._PLUGIN_OPTIONS},
        ),
    ):
        hints = typing.get_type_hints(kind)
        for name, default in defaults.items():
            yield f"option {taker} {name} = {default!r}"
            yield from (f"option {taker} {name} may be {c!r}" for c in _choices(hints[name]))
    yield from _plugin_timeouts()
    yield f"seconds without a timeout: {DEFAULT_TIMEOUT}, and {WIDE_TIMEOUT} from five wires on"


def _defaults(kind):
    return {f.name: f.default for f in dataclasses.fields(kind) if f.name != _NO_OPTION}


def _choices(hint):
    if typing.get_origin(hint) is typing.Literal:
        return typing.get_args(hint)
    return [choice for part in typing.get_args(hint) for choice in _choices(part)]


def _plugin_timeouts():
    real = clifford_plugins.synthesize_clifford
    for name, plugin, operation in (
        ("clifford", clifford_plugins.CliffordSynthesis(), Clifford.from_label("XZ")),
        ("linear_function", clifford_plugins.LinearFunctionSynthesis(), LinearFunction(_CX)),
    ):
        with mock.patch.object(clifford_plugins, "synthesize_clifford", wraps=real) as called:
            plugin.run(operation)
            plugin.run(operation, timeout=77)
        default, given = (call.kwargs["timeout"] for call in called.call_args_list)
        if given == 77:
            yield f"option {name}.revsynth timeout = {default!r}"
