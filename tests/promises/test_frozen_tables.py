"""Every engine's table of format 2, as a release wrote it, gives the answers that it gave then."""

import functools
import json
import lzma

import pytest
from frozen_tables import RELEASES, floors_in, number_at, searched, synthesized, thawed
from small_tables import floors_of, sign_anew
from typer.testing import CliRunner

from revsynth import TableError
from revsynth.cli.app import app
from revsynth.tables import default_store, model_of_file, open_table

# As docs/file-format.md gives them.
DEPTH_AT, ENGINE_AT, FILTER_AT, RECORDS_AT, RECORD_BYTES, RUNG_IN_RECORD = 48, 60, 80, 128, 96, 72


@functools.cache
def _answers(release):
    by_table = {}
    for row in map(json.loads, (release / "answers.jsonl").read_text().splitlines()):
        by_table.setdefault(row["table"], []).append(row)
    return by_table


def _case(release, name):
    # Its floors come from a table that takes seconds to build.
    marks = [pytest.mark.slow] if "peres" in name else []
    return pytest.param((release, name), id=f"{release.name}/{name}", marks=marks)


@pytest.fixture(params=[_case(release, name) for release in RELEASES for name in _answers(release)])
def frozen(request, store, tmp_path, monkeypatch):
    """The file, alone in REVSYNTH_DATA, and the release's answers.

    Floors are made again. The release's checksums show that they are the same bytes.
    """
    release, name = request.param
    path, content = tmp_path / name, thawed(release, name)
    if floors := floors_in(content):
        content[floors] = floors_of(store.get(model_of_file(path)))
    path.write_bytes(content)
    monkeypatch.setenv("REVSYNTH_DATA", str(tmp_path))
    yield path, _answers(release)[name]
    path.unlink()


def _searches(path, rows):
    table = open_table(path, model_of_file(path))
    return [searched(table, row["spec"], row["at_most"]) for row in rows]


def test_it_is_sound_and_gives_the_same_costs_and_bounds(frozen):
    path, rows = frozen
    content = path.read_bytes()
    verified = CliRunner().invoke(app, ["verify"])
    assert (verified.exit_code, verified.stdout) == (0, f"{path}: ok\n")
    assert _searches(path, rows) == [row["searched"] for row in rows]

    for row in (row for row in rows if "synthesized" in row):
        assert synthesized(row["spec"], row["options"]) == row["synthesized"]
    # A table that is refused is built again in silence, and the new one answers as well.
    assert path in [table.path for table in default_store().tables()]
    assert list(path.parent.glob(f"{path.name.partition('.')[0]}.*")) == [path]
    assert path.read_bytes() == content


def test_those_answers_rest_on_its_top_rung(frozen):
    """Or the test above would pass although the rung were misread. A filter stands in for it."""
    path, rows = frozen
    content = bytearray(path.read_bytes())
    rung_at = RECORDS_AT + RECORD_BYTES * content[DEPTH_AT] + RUNG_IN_RECORD
    at, unit = (rung_at, 8) if number_at(content, rung_at) else (FILTER_AT, 32)
    start, length = number_at(content, at), unit * number_at(content, at + 8)
    content[start : start + length] = bytes(length)
    path.write_bytes(content)
    path.write_bytes(sign_anew(path))
    try:
        answers = _searches(path, rows)
    except TableError:
        answers = None
    assert answers != [row["searched"] for row in rows]


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_every_engine_has_a_frozen_table(release):
    engines = set()
    for path in release.glob("*.table.xz"):
        with lzma.open(path) as file:
            engines.add(file.read(ENGINE_AT + 1)[ENGINE_AT])
    assert engines >= set(range(6))
