"""`revsynth optimize`, and what a file keeps on its way through."""

import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
import typer.main
from reference import DATA

import revsynth
from revsynth.circuits import opened
from revsynth.cli.app import app
from revsynth.errors import InputError, ResourceError
from revsynth.formats import read_circuit, write_circuit

pytestmark = pytest.mark.usefixtures("data_folder")

REAL = """\
.version 1.0
.numvars 5
.variables p q r carry spare
.inputs p q r 0 1
.outputs p q sum junk junk
.constants ---01
.garbage ---11
.begin
t2 p q
t2 q r
t3 p carry spare
t2 p q
t2 q r
.end
"""
TFC = """\
.v p,q,r,s
.i p,q,r
.o s,r
.c 1
BEGIN
t2 p,q
t2 q,r
t2 p,s
t2 p,q
t2 q,r
END
"""
QC = ".v p q r\n.i p q\nBEGIN\nH r\nZ p q r\nH r\nT p\ntof p q r\nH q\nEND\n"
QASM = """\
OPENQASM 2.0;
include "qelib1.inc";
qreg data[2];
qreg flag[1];
creg seen[1];
cx data[0],data[1];
rz(pi/8) data[0];
cx data[0],data[1];
measure flag[0] -> seen[0];
"""


@pytest.fixture
def source(tmp_path):
    path = tmp_path / "adder.real"
    path.write_text(REAL)
    return path


def optimize(file, output=None, *flags):
    words = [file, *(["-o", output] if output else []), *flags]
    root = typer.main.get_command(app)
    root.invoke(root.make_context("revsynth", ["optimize", *map(str, words)]))


def command(*arguments, stdin=None):
    start = [sys.executable, "-c", "from revsynth.cli import main; main()", "optimize"]
    return subprocess.run(
        [*start, *map(str, arguments)], input=stdin, capture_output=True, text=True
    )


@pytest.mark.parametrize("text", [REAL, TFC, QC, QASM])
def test_a_file_keeps_its_format_and_all_but_its_gates(text):
    before = read_circuit(text)
    after = read_circuit(revsynth.optimize(text).text())
    assert len(after.operations) == 2
    assert replace(after, operations=()) == replace(before, operations=())


def test_gates_that_reach_only_garbage_are_kept():
    assert "t3 p carry spare" in revsynth.optimize(REAL).text()


def test_the_circuit_goes_to_standard_output_and_the_summary_elsewhere():
    done = command("-", stdin=REAL)
    assert done.returncode == 0
    assert done.stdout == revsynth.optimize(REAL).text()
    assert ["gates", "5", "2"] in [line.split() for line in done.stderr.splitlines()]


def test_a_file_behind_a_descriptor_is_written_to_and_not_replaced(source):
    with source.with_name("log").open("w+") as log:
        optimize(source, Path(f"/dev/fd/{log.fileno()}"))
        assert log.read() == revsynth.optimize(REAL).text()


def test_a_missing_file_is_one_line_and_status_2(tmp_path):
    done = command(tmp_path / "absent.real")
    assert done.returncode == 2
    assert "absent.real" in done.stderr
    assert "Traceback" not in done.stderr


def test_the_summary_names_what_was_not_opened_and_what_rose(capsys):
    optimize(DATA / "cases/half_adder_gate.qasm")
    assert "Toffolis rose from 3 to 4" in (summary := capsys.readouterr().err)
    assert "--objective toffoli" in summary
    optimize(DATA / "cases/wrapped_with_one_h.qasm")
    assert "Passed through unopened: 1 h." in capsys.readouterr().err
    optimize(DATA / "cases/physical_qubits.qasm")
    assert "optimal in gates for library nct on 3 wires" in capsys.readouterr().err


def test_constants_and_ancillas_have_flags(source, capsys):
    optimize(source, None, "--use-constants", "--ancillas", 1, "--json")
    summary = json.loads(capsys.readouterr().out)
    assert summary["after"]["gates"] == 1
    assert len(summary["remarks"]) == 2


def test_json_summary(source, capsys):
    optimize(source, None, "--json")
    summary = json.loads(capsys.readouterr().out)
    assert (summary["before"]["gates"], summary["after"]["gates"]) == (5, 2)
    assert (summary["finished"], summary["check"]) == (True, "exhaustive")
    assert len(read_circuit(summary["circuit"]).operations) == 2


@pytest.mark.parametrize(
    ("name", "flag", "expected"),
    [("out.txt", None, "real"), ("out.TFC", None, "tfc"), ("out.real", "qasm3", "qasm3")],
)
def test_the_format_is_the_flag_or_the_extension_or_the_input(source, name, flag, expected):
    optimize(source, source.with_name(name), *(["--format", flag] if flag else []))
    assert read_circuit(source.with_name(name).read_bytes()).source_format == expected


def test_disguised_toffolis_can_be_written_in_a_classical_format(tmp_path):
    path = tmp_path / "toffoli.qc"
    path.write_text(".v p q r\nBEGIN\nH r\nZ p q r\nH r\nEND\n")
    optimize(path, path.with_suffix(".real"))
    assert "t3 p q r" in path.with_suffix(".real").read_text()


def test_in_place_through_a_link_keeps_link_and_permissions(source):
    source.chmod(0o600)
    link = source.with_name("link.real")
    link.symlink_to(source)
    optimize(link, link)
    assert link.is_symlink()
    assert source.stat().st_mode & 0o777 == 0o600
    assert source.read_text() == revsynth.optimize(REAL).text()


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(28, "No space left"), ResourceError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failed_write_leaves_the_file_as_it_was(source, monkeypatch, failure, raised):
    def fail(_):
        raise failure

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        optimize(source, source)
    assert source.read_text() == REAL
    assert list(source.parent.iterdir()) == [source]


def test_a_format_that_cannot_hold_the_circuit_leaves_the_file_as_it_was(tmp_path):
    path = tmp_path / "circuit.qasm"
    path.write_text(QASM)
    with pytest.raises(InputError):
        optimize(path, path, "--format", "real")
    assert path.read_text() == QASM


@pytest.mark.parametrize(("name", "cause"), [(".", "is a folder"), ("no/out", "does not exist")])
def test_an_output_that_cannot_be_written_is_named(source, name, cause):
    with pytest.raises(ResourceError, match=cause):
        optimize(source, source.parent / name)


@pytest.mark.skipif("REVSYNTH_CORPUS" not in os.environ, reason="REVSYNTH_CORPUS is not set")
def test_public_circuits_survive_the_round_trip():
    shorter = 0
    for path in sorted(Path(os.environ["REVSYNTH_CORPUS"]).glob("*/*")):
        if path.suffix not in (".real", ".tfc", ".qc", ".qasm") or path.stat().st_size > 3000:
            continue
        try:
            circuit = read_circuit(path.read_bytes(), filename=path.name)
        except InputError:
            continue
        result = revsynth.optimize(circuit)
        again = read_circuit(result.text(), filename=path.name)
        rewritten = read_circuit(write_circuit(circuit, circuit.source_format), filename=path.name)
        assert replace(again, operations=()) == replace(rewritten, operations=()), path.name
        assert len(again.operations) <= len(opened(circuit.operations)), path.name
        shorter += result.after["gates"] < result.before["gates"]
    assert shorter > 20


def test_equality_is_claimed_only_where_the_constants_hold():
    text = "wires: a b c\nconstants: - - 1\nTOF(a,c,b)"
    assert "every input pattern.\n" in command("-", stdin=text).stderr
    summary = command("-", "--use-constants", stdin=text).stderr
    assert "every input pattern that has the declared constants.\n" in summary
