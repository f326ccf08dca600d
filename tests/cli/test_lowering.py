"""`--basis` on the command line."""

import json

import pytest
from typer.testing import CliRunner

from revsynth import InputError, optimize, simulate
from revsynth.cli.app import app

pytestmark = pytest.mark.usefixtures("data_folder")


def run(*words):
    outcome = CliRunner().invoke(app, words, catch_exceptions=False)
    assert outcome.exit_code == 0
    return outcome


def test_synth_takes_the_three_flags():
    words = ["synth", "0123456f89abcde7", "--basis", "clifford_t", "--ancillas", "1"]
    assert json.loads(run(*words, "--json").stdout)["lowered"]["wires"] == 5
    assert "wires 4, cx 6, t 8" in run(*words, "--up-to-phase").stdout


def test_optimize_writes_qasm_unless_told_otherwise(tmp_path):
    source = tmp_path / "pair.txt"
    source.write_text("TOF(a,b,c) CNOT(c,d) TOF(a,b,c)")
    outcome = run("optimize", str(source), "--basis", "cx")
    assert simulate(outcome.stdout)["spec"] == simulate(source.read_text())["spec"]
    assert f"wires 4, cx {outcome.stdout.count('cx ')}," in outcome.stderr
    for flags, objective in (((), "toffoli"), (("--objective", "gates"), "gates")):
        reply = run("optimize", str(source), "--basis", "clifford_t", "--json", *flags).stdout
        assert json.loads(reply)["objective"] == objective
    run("optimize", str(source), "--basis", "cx", "-o", str(tmp_path / "pair.real"))
    assert ".numvars 4" in (tmp_path / "pair.real").read_text()


@pytest.mark.parametrize("basis", ["cx", "clifford_t"])
def test_gates_that_were_lowered_are_not_called_unopened(basis):
    text = (
        "qreg q[3]; creg c[1]; opaque mine a; h q[0]; mine q[1]; cz q[0],q[1]; ch q[1],q[2];"
        "ccx q[0],q[1],q[2]; barrier q; measure q[0] -> c[0]; if(c==1) x q[1];"
    )
    assert optimize(text, basis=basis).unopened == {"mine": 1}


@pytest.mark.parametrize("basis", [None, "cx"])
def test_lines_of_a_stim_file_that_were_passed_through_are_named(basis):
    text = "H 0\nTICK\nREPEAT 2 {\nS[T] 0\nX_ERROR(0.1) 1\n}\nM 0\nCX rec[-1] 1\nDETECTOR rec[-1]"
    assert optimize(text, basis=basis).unopened == {"S": 1, "X_ERROR": 1, "CX": 1}


def test_a_stim_object_is_told_how_to_reach_the_optimiser():
    stim = pytest.importorskip("stim")
    with pytest.raises(InputError, match=r"not a stim\.Circuit; give str\(circuit\)"):
        optimize(stim.Circuit("H 0"))
