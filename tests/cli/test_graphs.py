"""Every command that takes `--connectivity`."""

import json
import subprocess

import pytest
from command_line import command, run

BENT = "0-2,2-1"
CNOT = "0 3 2 1 4 7 6 5"  # Between wires 0 and 1, which BENT does not join.


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("REVSYNTH_DATA", str(tmp_path))


@pytest.mark.slow
def test_tables_are_built_and_found_by_their_shapes(tmp_path):
    assert "gates-mct-paw-4.depth3" in run(
        "build", "--connectivity", "3-0,3-1,3-2,1-2", "--depth", "3"
    )
    assert "clifford-3-line" in run("build", "--clifford", "3", "--connectivity", BENT)
    linear = ("--library", "linear", "--wires", "5", "--depth", "3")
    assert "linear-5-ring" in run("build", *linear, "--connectivity", "ring")
    assert run("verify").count(": ok") == 3
    reply = json.loads(run("stats", "--connectivity", "0-1,0-2,0-3,2-3", "--json"))
    assert (reply["depth"], reply["rows"][1]["functions"]) == (3, 4 + 8 + 9 + 4)


def test_a_saved_request_and_a_flag_may_spell_one_graph_differently(tmp_path):
    saved = tmp_path / "request.json"
    saved.write_text(json.dumps({"spec": CNOT, "connectivity": [[1, 2], [2, 0]]}))
    shown = run("synth", str(saved), "--connectivity", BENT)
    assert "Proven optimal in gates (4) for library mct on 3 wires on the graph 0-2,1-2." in shown
    assert run("sizes", "-", "--connectivity", BENT, stdin=CNOT.encode()) == f"{CNOT}\t4\n"


def test_optimize_names_the_graph_or_the_gate_that_is_off_it():
    words = ("optimize", "-", "--library", "linear", "--connectivity", BENT)
    detour = b"wires: a b c\nCNOT(a,c) CNOT(c,b) CNOT(a,c) CNOT(c,b)"
    summary = subprocess.run(command(*words), input=detour, capture_output=True).stderr
    assert b"for library linear on 3 wires on the graph 0-2,1-2." in summary
    assert "CNOT(a,b), operation 1" in run(*words, stdin=b"CNOT(a,b)", code=2)
