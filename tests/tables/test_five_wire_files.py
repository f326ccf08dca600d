"""Files of five wires: no proof rests on unchecked bytes, and damage never crashes."""

import random

import pytest
from five_wire_reference import WHOLE, all_gates, run_gates, thin_plan
from small_tables import CHUNK, open_blindly, rot, sign_anew

from revsynth.engine import Control, GateModel
from revsynth.engine.native import HEADER_BYTES
from revsynth.errors import DamagedTable, InputError, ResourceError, TableError
from revsynth.tables import FiveWireTable, TableStore, build_table, building, model_of_file, sizing
from revsynth.tables.file_names import table_path

MODEL = GateModel(wires=5)
_CHANCE = random.Random(3)
PATTERNS = [[(run_gates(_CHANCE.choices(all_gates(), k=k)), WHOLE)] for k in [3, 4, 5, 7] * 5]


def _publish(folder):
    """Its sections are so sparse that each has chunks of its own."""
    plan = thin_plan(4, 3)._replace(rung_words=(8192,) * 4 + (32_768,), top_rung_bits=5)
    return building.publish(MODEL, sizing.Needs(plan, 0), folder, Control(), None)


def _wipe(path, section, size, fill=b"\0"):
    level = FiveWireTable.open(path, MODEL).mapping.header.levels
    start, length = {
        "rung": (level[size].rung_offset, level[size].rung_words * 8),
        "list": (level[size].list_offset, level[size].classes * 32),
    }[section]
    first, end = -(-start // CHUNK) * CHUNK, (start + length) // CHUNK * CHUNK
    assert first < end
    rot(path, first, fill * (end - first))


def _outcomes(path):
    """Each in a table opened afresh, in which nothing has been checked yet."""
    for patterns in PATTERNS:
        try:
            yield FiveWireTable.open(path, MODEL).search(patterns, Control(), at_most=7)
        except DamagedTable:
            yield "refused"


@pytest.mark.sanitized
@pytest.mark.parametrize(("section", "size"), [("rung", 4), ("rung", 3), ("rung", 1), ("list", 3)])
def test_a_search_checks_each_part_that_it_reads(tmp_path, section, size, monkeypatch):
    open_blindly(monkeypatch)
    path = _publish(tmp_path)
    right = list(_outcomes(path))
    _wipe(path, section, size)
    damaged = list(_outcomes(path))
    assert "refused" in damaged
    assert all(got in (expected, "refused") for got, expected in zip(damaged, right, strict=True))
    # With checksums that match the damage, some of the refused get another answer.
    path.write_bytes(sign_anew(path))
    assert list(_outcomes(path)) != right


@pytest.mark.sanitized
@pytest.mark.parametrize("kernel", ["", "portable"])
def test_a_list_of_nonsense_with_right_checksums_is_no_crash(tmp_path, kernel, monkeypatch):
    path = _publish(tmp_path)
    _wipe(path, "list", 3, b"\xf7")
    path.write_bytes(sign_anew(path))
    monkeypatch.setenv("REVSYNTH_KERNEL", kernel)
    gates, _ = FiveWireTable.open(path, MODEL).search(PATTERNS[3], Control(), at_most=7)
    assert gates is None or run_gates(gates) == PATTERNS[3][0][0]


@pytest.mark.sanitized
def test_a_header_of_nonsense_with_right_checksums_is_no_crash(tmp_path):
    path = building.publish(MODEL, sizing.Needs(thin_plan(3, 2), 0), tmp_path, Control(), None)
    sound, refused = path.read_bytes(), 0
    for offset in [*range(48, 128 + 4 * 96, 4), HEADER_BYTES - 8064]:
        for content in (b"\0\0\0\0", b"\x09\0\0\0", b"\xc0\xff\xff\x7f"):
            path.write_bytes(sound[:offset] + content + sound[offset + 4 :])
            path.write_bytes(sign_anew(path))
            try:
                FiveWireTable.open(path, MODEL).search(PATTERNS[2], Control(), at_most=5)
            except TableError:
                refused += 1
    assert refused > 100


def test_a_table_cut_short_in_use_is_refused(tmp_path):
    path = _publish(tmp_path)
    table = FiveWireTable.open(path, MODEL)
    with path.open("rb+") as file:
        file.truncate(HEADER_BYTES)
    with pytest.raises(DamagedTable, match="revsynth build --wires 5"):
        table.search(PATTERNS[1], Control())


def test_the_store_builds_a_damaged_table_again(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr("revsynth.tables.engines.five_wires._FIRST_DEPTH", 4)
    path = _publish(tmp_path)
    right = list(_outcomes(path))[3]
    _wipe(path, "rung", 4)
    table = TableStore(tmp_path).get_as(FiveWireTable, MODEL)
    assert table.search(PATTERNS[3], Control()).lower_bound == right.lower_bound
    assert "is damaged" in caplog.text
    FiveWireTable.open(path, MODEL).verify()


def test_a_file_of_another_library_or_engine_is_refused(tmp_path):
    nct = GateModel(library="nct", wires=5)
    path = build_table(nct, tmp_path, depth=2)
    assert model_of_file(path) == nct
    with pytest.raises(TableError, match="another gate model"):
        FiveWireTable.open(path.rename(table_path(tmp_path, MODEL, 2)), MODEL)
    with pytest.raises(TableError, match="not a revsynth table"):
        FiveWireTable.open(build_table(folder=tmp_path, depth=2), MODEL)


def test_a_table_that_cannot_be_built_is_refused_at_once(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="from 1 to 7, not 8"):
        build_table(MODEL, tmp_path, depth=8)
    with pytest.raises(InputError, match="there is no table"):
        build_table(GateModel(connectivity="line", wires=5), tmp_path)
    monkeypatch.setattr(sizing, "available_memory", lambda: 4e9)
    with pytest.raises(ResourceError, match="GB of memory"):
        build_table(MODEL, tmp_path, depth=7)
