"""No answer rests on unchecked bytes, and a damaged table is reported and built again."""

import lzma
import os
import random
import resource
import subprocess
import sys

import pytest
from reference import DATA
from small_tables import CHUNK, ladder_plan, model_of, open_blindly, rot, sign_anew

import revsynth
from revsynth.algebra import from_hex
from revsynth.circuits import simulate
from revsynth.engine import DEFAULT_MODEL, Control, Pattern
from revsynth.engine.native import HEADER_BYTES
from revsynth.errors import DamagedTable
from revsynth.tables import Table, TableStore, build_table, building, sizing, store
from revsynth.tables.file_names import table_path

SIZE_5 = "E7C52B096D4FA183"


def _ladder(folder, depth=6, rungs=2):
    needs = sizing.Needs(ladder_plan(depth, rungs, bits_per_class=12)._replace(pinned=True), 0)
    return building.publish(DEFAULT_MODEL, needs, folder, Control(), None)


def _sections(header):
    levels = header.levels
    return {
        "top rung": (levels[6].rung_offset, levels[6].rung_words * 8),
        "lower rung": (levels[5].rung_offset, levels[5].rung_words * 8),
        "top set": (levels[5].set_offset, levels[5].buckets * 64),
        "lower set": (levels[4].set_offset, levels[4].buckets * 64),
        "list": (levels[3].list_offset, levels[3].functions * 8),
        "routes": (levels[3].routes_offset, levels[3].functions * 4),
    }


def _wipe(path, name):
    """Only the chunks that hold nothing else, so that no other section's check can notice."""
    start, length = _sections(Table.open(path, DEFAULT_MODEL).mapping.header)[name]
    first, end = -(-start // CHUNK) * CHUNK, (start + length) // CHUNK * CHUNK
    assert first < end
    rot(path, first, bytes(end - first))


def _outcomes(path, functions):
    """Each in a table opened afresh, in which nothing has been checked yet."""
    for function in functions:
        try:
            found = Table.open(path, DEFAULT_MODEL).search([function], Control(), at_most=9)
        except DamagedTable:
            yield "refused"
        else:
            yield found.cost, found.lower_bound


@pytest.mark.parametrize("depth", [1, 2, 4, 5])
def test_the_checksums_are_xxh64(tmp_path, depth):
    path = build_table(folder=tmp_path, depth=depth)
    assert sign_anew(path) == path.read_bytes()


@pytest.mark.parametrize(
    "section", ["top rung", "lower rung", "top set", "lower set", "list", "routes"]
)
@pytest.mark.sanitized
def test_a_search_checks_each_part_that_it_reads(tmp_path, section, monkeypatch):
    open_blindly(monkeypatch)
    path, chance = _ladder(tmp_path), random.Random(4)
    functions = [simulate(chance.choices(DEFAULT_MODEL.gates, k=k)) for k in [4, 5, 6, 9, 10] * 12]
    right = list(_outcomes(path, functions))
    _wipe(path, section)
    damaged = list(_outcomes(path, functions))
    assert all(got in (expected, "refused") for got, expected in zip(damaged, right, strict=True))
    # With checksums that match the damage, some of the refused get another answer.
    path.write_bytes(sign_anew(path))
    unnoticed = list(_outcomes(path, functions))
    assert unnoticed != right


def test_a_rung_that_is_read_often_is_checked_to_its_end(tmp_path, monkeypatch):
    open_blindly(monkeypatch)
    path = _ladder(tmp_path)
    start, length = _sections(Table.open(path, DEFAULT_MODEL).mapping.header)["top rung"]
    rot(path, start + length // 2, b"\1")
    with pytest.raises(DamagedTable):
        Table.open(path, DEFAULT_MODEL).search([from_hex("C56B90AD3EF84712")], Control())


def test_matching_checks_the_set(tmp_path, monkeypatch):
    open_blindly(monkeypatch)
    path = _ladder(tmp_path)
    _wipe(path, "top set")
    with pytest.raises(DamagedTable):
        Table.open(path, DEFAULT_MODEL).match([Pattern(15, 5)], 5, 10**6, Control())


def test_a_small_job_reads_little(tmp_path):
    path = _ladder(tmp_path)
    _wipe(path, "list")
    table = Table.open(path, DEFAULT_MODEL)
    assert table.search([from_hex(SIZE_5)], Control()).cost == 5 and not table.verified
    with pytest.raises(DamagedTable):
        table.verify()


@pytest.mark.parametrize("section", ["top rung", "top set"])
@pytest.mark.parametrize("in_a_search", [False, True])
def test_damage_is_reported_and_mended(tmp_path, monkeypatch, caplog, section, in_a_search):
    if in_a_search:
        open_blindly(monkeypatch)
    path = _ladder(tmp_path)
    _wipe(path, section)
    monkeypatch.setenv("REVSYNTH_DATA", str(tmp_path))
    result = revsynth.synthesize(SIZE_5)
    assert (result.size, result.optimal) == (5, True)
    assert f"{path} is damaged" in caplog.text and "built again" in caplog.text
    assert [p.name for p in tmp_path.glob("gates*")] == [path.name]
    Table.open(path, DEFAULT_MODEL).verify()


def test_a_cleared_filter_bit_in_format_1_is_noticed(tmp_path, caplog):
    """Its modification time is the one in its header, which once excused it from the check."""
    data = lzma.decompress((DATA / "released/gates-mct-all-4.depth4.table.xz").read_bytes())
    path = table_path(tmp_path, DEFAULT_MODEL, 4)
    path.write_bytes(data)
    sealed = int.from_bytes(data[32:40], "little")
    os.utime(path, ns=(sealed, sealed))
    at = next(at for at in range(int.from_bytes(data[64:72], "little"), len(data)) if data[at])
    rot(path, at, bytes([data[at] & data[at] - 1]))
    with pytest.raises(DamagedTable, match="Run `revsynth build`"):
        TableStore(tmp_path, build_default=False).get()
    assert TableStore(tmp_path).get().search([from_hex(SIZE_5)], Control()).cost == 5
    assert "is damaged" in caplog.text


def test_where_nothing_can_be_written_damage_is_an_error(tmp_path, monkeypatch):
    path = _ladder(tmp_path)
    _wipe(path, "top rung")
    before = path.read_bytes()
    monkeypatch.setattr(store, "is_writable", lambda _: False)
    with pytest.raises(DamagedTable, match="Run `revsynth build`"):
        TableStore(tmp_path).get().search([from_hex(SIZE_5)], Control())
    assert path.read_bytes() == before


def test_a_table_that_takes_minutes_is_set_aside_for_a_shallower_one(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(sizing, "USUAL_DEPTH", 4)
    build_table(folder=tmp_path, depth=4)
    path = build_table(folder=tmp_path, depth=5)
    os.truncate(path, 40_000)
    assert TableStore(tmp_path).get().depth == 4
    assert path.with_suffix(".refused").exists() and "revsynth build --depth 5" in caplog.text


def test_another_model_s_table_is_checked_on_opening_and_mended(tmp_path):
    model = model_of(3)
    path = build_table(model, tmp_path)
    rot(path, HEADER_BYTES + 100, b"\x55")
    with pytest.raises(DamagedTable):
        Table.open(path, model)
    assert TableStore(tmp_path).get(model).complete


@pytest.mark.parametrize("content", [b"%PDF" * 10_000, b"REVSYNTH\x63" + bytes(40_000)])
def test_a_foreign_or_newer_file_is_left_alone(tmp_path, content):
    path = table_path(tmp_path, DEFAULT_MODEL, 8)
    path.write_bytes(content)
    with pytest.raises(revsynth.TableError, match=r"not a revsynth table|newer revsynth"):
        TableStore(tmp_path).get()
    assert path.read_bytes() == content


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_too_little_address_space_is_not_the_table_s_fault(data_folder):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (400_000_000, 400_000_000))

    command = [sys.executable, "-m", "revsynth", "synth", "rd32"]
    done = subprocess.run(command, preexec_fn=limit, capture_output=True, text=True)
    assert done.returncode == 1 and "ulimit -v" in done.stderr
    assert "revsynth build" not in done.stderr
