"""Every way to start a search. Each takes a client of the service and options, on a small problem.

A refusal is a ValueError.
"""

import json

from qiskit import QuantumCircuit
from qiskit.circuit.library import LinearFunction
from qiskit.quantum_info import Clifford
from typer.testing import CliRunner

import revsynth
from revsynth.cli.app import app
from revsynth.qiskit import PeepholeOptimization, TruthTableGate
from revsynth.qiskit.clifford_plugins import CliffordSynthesis, LinearFunctionSynthesis
from revsynth.qiskit.truth_table_gate import TruthTableSynthesis

SPEC, CIRCUIT, CLIFFORD = "0 3 2 1", "CNOT(a,b) CNOT(a,b)", "CX 0 1"


def _call(function, problem):
    return lambda _, **options: function(problem, **options)


def _command(name, problem):
    def ask(_, **options):
        flags = [f"--{flag}={value}" for flag, value in options.items()]
        done = CliRunner().invoke(app, [name, "-", *flags], input=problem, catch_exceptions=False)
        assert done.exit_code == 0, done.output

    return ask


def _answered(reply):
    if reply.status_code != 200:
        raise ValueError(reply.json()["detail"])


def _route(path, **problem):
    return lambda client, **options: _answered(client.post(path, json=problem | options))


def _upload(client, **options):
    form = {"options": json.dumps(options)}
    _answered(client.post("/synthesize/file", files={"file": SPEC}, data=form))


FACES = {
    "synthesize": _call(revsynth.synthesize, SPEC),
    "synthesize_many": _call(revsynth.synthesize_many, [SPEC]),
    "saved request": lambda _, **options: revsynth.synthesize(json.dumps({"spec": SPEC} | options)),
    "optimize": _call(revsynth.optimize, CIRCUIT),
    "synthesize_clifford": _call(revsynth.synthesize_clifford, CLIFFORD),
    "revsynth synth": _command("synth", SPEC),
    "revsynth optimize": _command("optimize", CIRCUIT),
    "revsynth clifford": _command("clifford", CLIFFORD),
    "/synthesize": _route("/synthesize", spec=SPEC),
    "/synthesize/batch": _route("/synthesize/batch", specs=[SPEC]),
    "/synthesize/file": _upload,
    "/optimize": _route("/optimize", circuit=CIRCUIT),
    "/synthesize/clifford": _route("/synthesize/clifford", circuit=CLIFFORD),
    "pass": lambda _, **options: PeepholeOptimization(**options)(QuantumCircuit(2)),
    "truth table plugin": _call(TruthTableSynthesis().run, TruthTableGate(SPEC)),
    "Clifford plugin": _call(CliffordSynthesis().run, Clifford.from_label("XZ")),
    "linear plugin": _call(LinearFunctionSynthesis().run, LinearFunction([[1, 0], [1, 1]])),
}
