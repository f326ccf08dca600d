"""What `optimize` says about comments, and about the order of Stim's record."""

import pytest
from typer.testing import CliRunner

from revsynth import optimize, read_circuit, synthesize, write_circuit
from revsynth.cli.app import app

QASM = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[2];\ncreg c[2];\n'
LOST = "comments are not written back"

pytestmark = pytest.mark.usefixtures("store")


def summary(text, format):
    done = CliRunner().invoke(app, ["optimize", "-", "--format", format], input=text)
    assert done.exit_code == 0, done.exception
    return done.stderr


@pytest.mark.parametrize("format", ["text", "real", "tfc", "qc", "qasm2", "qasm3"])
def test_comments_are_remarked_on_once_and_marks_never(format):
    marked = write_circuit(read_circuit("output_wires: 1 0 2 3\nTOF4(a,b,c,d)"), format)
    assert LOST not in str(optimize(marked).remarks)
    text = ("//" if "qasm" in format else "#") + " Copyright\n" + marked
    for basis in (None, "cx"):
        assert str(optimize(text, basis=basis).remarks).count(LOST) == 1
    assert LOST not in str(synthesize(text).remarks)


def test_a_layout_is_kept_and_a_block_comment_is_not():
    assert LOST not in summary(f"// i 0 1\n// o 1 0\n{QASM}x q[0];", "qasm2")
    assert LOST in summary(f"{QASM}x /* the\nfirst */ q[0];", "qasm2")


def test_stims_comments_are_lost_only_in_other_formats():
    assert LOST in summary("# Bell\nH 0\nCX 0 1", "qasm2")
    assert LOST not in summary("# Bell\nH 0\nCX 0 1", "stim")


def test_a_record_in_another_order_is_remarked_on():
    assert "record" in summary(f"{QASM}measure q[0] -> c[1]; measure q[1] -> c[0];", "stim")
    assert "record" not in summary(f"{QASM}measure q -> c;", "stim")
