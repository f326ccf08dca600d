"""The options that a signature hides behind `**options`, with their defaults and choices."""

from unittest import mock

from qiskit.circuit.library import LinearFunction
from qiskit.quantum_info import Clifford

from revsynth.api import read_spec
from revsynth.options import DEFAULT_OPTIONS, CliffordOptions, OptimizeOptions, SynthesisOptions
from revsynth.qiskit import clifford_plugins
from revsynth.synthesis import pose, timeout_for

_CX = [[1, 0], [1, 1]]


def option_lines():
    for taker, declared in (
        ("synthesize", SynthesisOptions.declared()),
        ("synthesize_many", SynthesisOptions.declared()),
        ("optimize", OptimizeOptions.declared()),
        ("synthesize_clifford", CliffordOptions.declared()),
        ("truth_table.default", SynthesisOptions.declared("qiskit")),
    ):
        for name, option in declared.items():
            yield f"option {taker} {name} = {option.default!r}"
            schema = option.kind.schema.get("anyOf", [option.kind.schema])[0]
            choices = schema.get("items", schema).get("enum", ())
            yield from (f"option {taker} {name} may be {choice!r}" for choice in choices)
    yield from _plugin_timeouts()
    narrow, wider = (_default_timeout(spec) for spec in ([1, 0], "hwb5"))
    yield f"seconds without a timeout: {narrow}, and {wider} from five wires on"


def _default_timeout(spec):
    return timeout_for(pose(read_spec(spec, DEFAULT_OPTIONS), DEFAULT_OPTIONS), DEFAULT_OPTIONS)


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
