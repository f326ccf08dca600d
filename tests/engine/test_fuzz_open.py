"""The C code that opens and reads a table, on mangled files, under the sanitizers."""

import subprocess
import sys
from pathlib import Path

import pytest
from tables import model_of

from revsynth.building import build_table

ROOT = Path(__file__).parents[2]
ROUNDS = 1200

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the driver uses memfd_create")


@pytest.fixture(scope="module")
def fuzzer(tmp_path_factory):
    program = tmp_path_factory.mktemp("fuzz") / "fuzz_open"
    flags = ["-O1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-pthread"]
    sources = [ROOT / "tests/c/fuzz_open.c", *ROOT.glob("native/*.c")]
    subprocess.run(["cc", *flags, f"-I{ROOT / 'native'}", *sources, "-o", program], check=True)
    return program


@pytest.mark.parametrize(
    ("options", "depth"),
    [({}, 2), ({"weights": (1, 2, 2, 4)}, 3), ({"objective": "toffoli"}, 1), ({"wires": 2}, 9)],
)
def test_no_mangled_file_crashes(fuzzer, tmp_path, options, depth):
    path = build_table(model_of(**options), tmp_path, depth=depth)
    opened = int(subprocess.check_output([fuzzer, path, str(ROUNDS)]))
    assert ROUNDS / 10 < opened < ROUNDS * 0.9
