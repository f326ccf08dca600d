"""A census or a sample that a release began goes on, and ends as it did under that release."""

import json
import shutil

import pytest
from frozen_tables import RELEASES, thawed
from typer.testing import CliRunner

from revsynth.cli.app import app
from revsynth.studies import Ledger
from revsynth.tables import SHIPPED_LEDGER, default_store

pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)

CENSUS = ("census", "--wires", 3, "--to", 9)


def _printed(*words):
    done = CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)
    assert done.exit_code == 0
    return done.stdout


def _counts(path):
    """All that the release wrote, but what depends on the machine's speed."""
    record = json.loads(path.read_text())
    return {name: record[name] for name in record.keys() - {"core_seconds", "checksum"}}


@pytest.fixture
def table(release, tmp_path, monkeypatch):
    """The release's census table. It is the one that counts, and it stays as it is."""
    monkeypatch.setenv("REVSYNTH_DATA", str(tmp_path))
    path = tmp_path / next(release.glob("census-*.table.xz")).stem
    path.write_bytes(thawed(release, path.name))
    assert _printed("verify") == f"{path}: ok\n"
    yield path
    assert [table.path for table in default_store().tables()] == [path]
    assert path.read_bytes() == thawed(release, path.name)


def test_the_census_table_gives_the_same_counts(release, table):
    ledger = table.with_name("ledger.json")
    assert _printed(*CENSUS, "-o", ledger) == (release / "ledger-whole.txt").read_text()
    assert _counts(ledger).items() >= _counts(release / "ledger-whole.json").items()


def test_a_begun_ledger_is_resumed(release, table):
    ledger = table.with_name("ledger.json")
    shutil.copy(release / "ledger-begun.json", ledger)
    _printed(*CENSUS, "--sample", 6, "-o", ledger)
    assert _counts(ledger).items() >= _counts(release / "ledger-resumed.json").items()


def test_a_whole_ledger_is_printed_with_no_new_count(release, tmp_path, monkeypatch):
    monkeypatch.setenv("REVSYNTH_DATA", str(tmp_path))
    ledger = shutil.copy(release / "ledger-whole.json", tmp_path)
    assert _printed(*CENSUS, "-o", ledger) == (release / "ledger-whole.txt").read_text()
    assert not list(tmp_path.glob("*.table"))


def test_a_ledger_on_four_wires_keeps_its_numbering(release):
    """The census's slow test holds the shipped ledger's numbering to that of a new table."""
    path = release / "ledger-four-wires.json"
    ledger = Ledger.read(path)
    assert ledger.rows() == json.loads(path.read_text())["rows"]
    assert ledger.numbering == Ledger.read(SHIPPED_LEDGER).numbering


def test_a_begun_histogram_is_resumed(release, data_folder, tmp_path):
    histogram = shutil.copy(release / "histogram-begun.json", tmp_path)
    resumed = _printed("sample", "--count", 20, "-o", histogram)
    assert resumed == (release / "histogram-resumed.txt").read_text()
