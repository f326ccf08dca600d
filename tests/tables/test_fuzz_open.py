"""The C code that opens and reads a table, on mangled files, under the sanitizers."""

import lzma
import subprocess
import sys
from pathlib import Path

import pytest
from reference import DATA
from small_tables import ladder_plan, model_of

from revsynth.engine import Control
from revsynth.tables.building import build_table, publish
from revsynth.tables.sizing import Needs

ROOT = Path(__file__).parents[2]
ROUNDS = 1200

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="the driver uses memfd_create"),
]


@pytest.fixture(scope="module")
def fuzzer(tmp_path_factory):
    program = tmp_path_factory.mktemp("fuzz") / "fuzz_open"
    flags = ["-O1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-pthread"]
    sources = [ROOT / "tests/tables/fuzz_open.c"]
    for folder in ("run", "group", "table", "four"):
        sources += ROOT.glob(f"native/{folder}/**/*.c")
    subprocess.run(["cc", *flags, f"-I{ROOT / 'native'}", *sources, "-o", program], check=True)
    return program


@pytest.mark.parametrize(
    ("options", "depth"),
    [({}, 2), ({"weights": (1, 2, 2, 4)}, 3), ({"objective": "toffoli"}, 1), ({"wires": 2}, 9)],
)
def test_no_mangled_file_crashes(fuzzer, tmp_path, options, depth):
    path = build_table(model_of(**options), tmp_path, depth=depth)
    _fuzz(fuzzer, path)


def test_no_mangled_ladder_crashes(fuzzer, tmp_path):
    needs = Needs(ladder_plan(4, 3), 0)
    _fuzz(fuzzer, publish(model_of(), needs, tmp_path, Control(), None))


def test_no_mangled_file_of_format_1_crashes(fuzzer, tmp_path):
    path = tmp_path / "table"
    path.write_bytes(
        lzma.decompress((DATA / "released/gates-mct-all-4.depth4.table.xz").read_bytes())
    )
    _fuzz(fuzzer, path)


def _fuzz(fuzzer, path):
    opened = int(subprocess.check_output([fuzzer, path, str(ROUNDS)]))
    assert ROUNDS / 10 < opened < ROUNDS * 0.9
