"""A format takes one file and one declaration. A made-up one is added to a copy of the package."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from live_server import Server, answered, refused
from reference import DATA

import revsynth.service
from revsynth.formats import FORMATS, read_circuit, write_circuit, written_formats

DECLARATION = """
    Format(
        "arrows",
        "Arrows",
        (".arw",),
        holds=Holds.TOFFOLIS,
        read=lazy("circuits.arrows.read_arrows"),
        write=lazy("circuits.arrows.write_arrows"),
        recognise=lambda sample: sample.text.startswith("ARROWS"),
    ),"""
TOFFOLI = "ARROWS 3\n0 1 > 2\n"
PADDED = f"{TOFFOLI}> 0\n> 0\n"


@pytest.fixture(scope="module")
def extended(tmp_path_factory, data_folder):
    """The environment in which a process gets the copy."""
    copy = tmp_path_factory.mktemp("extended") / "revsynth"
    for package, place in ((revsynth, copy), (revsynth.service, copy / "service")):
        shutil.copytree(Path(package.__file__).parent, place, dirs_exist_ok=True)
    shutil.copy(DATA / "made_up_format.py", copy / "formats/circuits/arrows.py")
    registry = copy / "formats/registry.py"
    registry.write_text(
        registry.read_text().replace("_DECLARED = (", f"_DECLARED = ({DECLARATION}")
    )
    return {"PYTHONPATH": str(copy.parent), "PYTHONSAFEPATH": "1"}


def test_a_new_format_reaches_python_and_the_commands(extended, tmp_path):
    code = f"""
import sys
from pathlib import Path
import revsynth
from revsynth.cli.app import app
from typer.testing import CliRunner

def command(*words, text=None):
    done = CliRunner().invoke(app, words, input=text)
    return done.output + str(done.exception)

assert not [name for name in sys.modules if name.endswith(("arrows", "qasm.reader", "svg"))]
assert revsynth.synthesize({PADDED!r}).to_format("arrows") == {TOFFOLI!r}
command("synth", "TOF(a,b,c)", "-o", sys.argv[1])
assert Path(sys.argv[1]).read_text().endswith("0 1 > 2\\n")
assert command("optimize", "-", text={PADDED!r}).startswith({TOFFOLI!r})
assert ".arw" in command("optimize", "-", text="hello")
assert "arrows" in command("synth", "0 1", "--format", "unknown")
assert "arrows" in command("synth", "--help") and ".arw" in command("optimize", "--help")
assert "arrows" not in command("clifford", "--help")  # It cannot hold H.
"""
    words = [sys.executable, "-c", code, tmp_path / "out.arw"]
    done = subprocess.run(words, env=os.environ | extended, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_a_new_format_reaches_the_service_and_its_page(extended, data_folder):
    with Server(data_folder, **extended) as server:
        server.wait_until_ready()
        reply = answered(server.synthesize(PADDED, formats=["arrows"]))
        assert reply["formats"] == {"arrows": TOFFOLI}
        reply = answered(server.post("/optimize", circuit=PADDED))
        assert (reply["format"], reply["circuit"]) == ("arrows", TOFFOLI)
        assert "arrows" in refused(server.synthesize("0 1", formats=["unknown"]), 422)
        document, page = server.get("/openapi.json").text, server.get("/").text
    assert '"arrows"' in document and ".arw" in document
    assert 'value="arrows" data-file="circuit.arw" data-asked>Arrows' in page
    assert "drop a file: .arw, OpenQASM" in page


@pytest.mark.parametrize("name", [name for name in written_formats() if FORMATS[name].read])
def test_what_is_written_is_recognised_without_a_name(name):
    circuit = read_circuit(write_circuit(read_circuit("CNOT(a,b)"), name))
    assert circuit.source_format == name
