"""An output's ending names its format, on every command."""

import json

import pytest
from typer.testing import CliRunner

from revsynth.cli.app import app

REAL = ".numvars 2\n.variables a b\n.begin\nt2 a b\n.end\n"
MARKS = {
    **{"qasm": "OPENQASM 2", "qasm2": "OPENQASM 2", "QASM3": "OPENQASM 3", "real": ".numvars"},
    **{"tfc": "t2 a,b", "qc": ".v a b", "stim": "CX 0 1", "svg": "<svg", "tex": "quantikz"},
}

pytestmark = pytest.mark.usefixtures("store")


def written(command, text, path):
    done = CliRunner().invoke(app, [command, "-", "-o", str(path)], input=text)
    assert done.exit_code == 0, done.exception
    return path.read_text(), done.stderr


@pytest.mark.parametrize("command", ["synth", "optimize", "clifford"])
def test_every_ending(command, tmp_path):
    for ending, mark in MARKS.items():
        text, remarks = written(command, REAL, tmp_path / f"out.{ending}")
        assert mark in text
        assert "holds format" not in remarks
    assert "optimal" in json.loads(written(command, REAL, tmp_path / "out.json")[0])


@pytest.mark.parametrize("command", ["optimize", "clifford"])
def test_qasm_keeps_the_version_of_the_input(command, tmp_path):
    text = "OPENQASM 3.0; qubit[2] q; cx q[0], q[1];"
    assert "OPENQASM 3" in written(command, text, tmp_path / "out.qasm")[0]
    assert "OPENQASM 2" in written(command, text, tmp_path / "out.qasm2")[0]


@pytest.mark.parametrize(
    ("command", "text", "ending", "usual"),
    [("synth", "TOF(a,b,c)", "stim", "text"), ("clifford", "H 0", "real", "stim")],
)
def test_a_format_that_cannot_hold_the_circuit_gives_way(command, text, ending, usual, tmp_path):
    content, remarks = written(command, text, tmp_path / f"out.{ending}")
    assert text in content
    assert f"holds format {usual}, not {ending}." in remarks
