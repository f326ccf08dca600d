"""First use builds a small table, and a deeper one follows only when the work repays it."""

import contextlib
import logging

import pytest

import revsynth
from revsynth.algebra import from_hex, to_hex
from revsynth.engine import DEFAULT_MODEL, Control, GateModel
from revsynth.synthesis import shortcut
from revsynth.synthesis.methods.four_wires import table_search
from revsynth.tables import TableStore, build_table, growth, sizing, store, table_files
from revsynth.tables.engines import five_wires

SIZE_4, SIZE_7 = from_hex("07694BAD8FE1C325"), from_hex("452E036AB8F1CD79")


@pytest.fixture
def scaled_down(monkeypatch):
    """Depths 4, 5 and 6 stand for 7, 8 and 9. A search for SIZE_7 takes some 1,300 probes."""
    monkeypatch.setattr(sizing, "FIRST_DEPTH", 4)
    monkeypatch.setattr(sizing, "USUAL_DEPTH", 5)
    monkeypatch.setattr(growth, "_PROBES_PER_BUILD", {5: 500_000, 6: 5_000_000})


def _depths(folder):
    return sorted(table_files(folder, DEFAULT_MODEL))


def test_first_use_builds_the_small_table_alone(tmp_path, monkeypatch):
    monkeypatch.setenv("REVSYNTH_DATA", str(tmp_path))
    result = revsynth.synthesize("PRESENT")
    assert (result.size, result.optimal) == (11, True)
    assert _depths(tmp_path) == [7]


def test_keep_existing_wants_more_than_first_use_built_on_five_wires(tmp_path, monkeypatch):
    monkeypatch.setattr(five_wires, "_USUAL_DEPTH", 3)
    model = GateModel(wires=5)
    build_table(model, tmp_path, depth=2, pin=False)
    assert "depth3" in build_table(model, tmp_path, keep_existing=True).name


@pytest.mark.usefixtures("scaled_down")
class TestDeepening:
    def test_many_easy_searches_repay_nothing(self, tmp_path):
        assert set(TableStore(tmp_path).costs(DEFAULT_MODEL, [SIZE_4] * 20_000, 0)) == {4}
        assert _depths(tmp_path) == [4]

    @pytest.mark.parametrize(("count", "depths"), [(100, [4]), (2000, [4, 5]), (100_000, [4, 6])])
    def test_work_in_hand_is_judged_by_its_first_few(self, tmp_path, count, depths):
        kept = TableStore(tmp_path)
        first = kept.get()
        assert kept.costs(DEFAULT_MODEL, [SIZE_7] * count, 0) == [7] * count
        assert _depths(tmp_path) == depths
        assert first.mapping.searches <= 100

    def test_one_long_search_repays_the_next_table(self, tmp_path, monkeypatch):
        monkeypatch.setenv("REVSYNTH_DATA", str(tmp_path))
        monkeypatch.setattr(shortcut, "_MOST_GATES", 6)
        monkeypatch.setattr(table_search, "_LONGEST_PROOF", 600_000)
        for patience, depths in ((10**9, [4]), (0, [4, 5])):
            monkeypatch.setattr(table_search, "_PROBES_OF_PATIENCE", patience)
            result = revsynth.synthesize(to_hex(SIZE_7))
            assert (result.size, result.optimal, _depths(tmp_path)) == (7, True, depths)

    def test_unannounced_work_adds_up(self, tmp_path):
        kept = TableStore(tmp_path)
        depths = []
        for _ in range(1000):
            depths.append(kept.get().depth)
            assert kept.get().search([SIZE_7], Control()).cost == 7
        assert 100 < depths.index(5) < 900

    @pytest.mark.parametrize("control", [{"timeout": 5}, {"probe_budget": 1000}])
    def test_a_limited_request_waits_for_no_build(self, tmp_path, control):
        kept = TableStore(tmp_path)
        assert kept.get(probes=1).depth == 4
        assert kept.get(control=Control(**control), probes=1e6).depth == 4
        assert kept.get(probes=1e6).depth == 5

    def test_a_depth_that_was_asked_for_stays(self, tmp_path):
        build_table(folder=tmp_path, depth=4)
        assert TableStore(tmp_path).get(probes=1e12).depth == 4
        build_table(folder=tmp_path, keep_existing=True)
        assert _depths(tmp_path) == [4]

    def test_keep_existing_wants_more_than_first_use_built(self, tmp_path):
        TableStore(tmp_path).get()
        path = build_table(folder=tmp_path, keep_existing=True)
        identity = path.stat().st_ino
        assert _depths(tmp_path) == [4, 5]
        assert build_table(folder=tmp_path, keep_existing=True).stat().st_ino == identity

    def test_another_process_s_table_is_used(self, tmp_path):
        kept = TableStore(tmp_path)
        kept.get()
        path = build_table(folder=tmp_path, depth=5)
        identity = path.stat().st_ino
        assert kept.get(probes=1e6).depth == 5 and path.stat().st_ino == identity

    def test_without_the_memory_the_work_goes_on(self, tmp_path, monkeypatch):
        kept = TableStore(tmp_path)
        kept.get()
        monkeypatch.setattr(growth, "available_memory", lambda: 10**6)
        assert kept.get(probes=1e12).depth == 4


@pytest.mark.parametrize(("gigabytes", "depth"), [(0.4, 7), (1, 8), (6, 8), (8, 9), (500, 9)])
def test_the_depth_that_memory_can_spare(tmp_path, monkeypatch, gigabytes, depth):
    for module in (growth, sizing):
        monkeypatch.setattr(module, "available_memory", lambda: int(gigabytes * 10**9))
    monkeypatch.setattr(growth.shutil, "disk_usage", lambda _: type("Disk", (), {"free": 10**12}))
    assert growth.roomy_depth(tmp_path) == depth


@pytest.mark.parametrize(("silent_seconds", "lines"), [(0, 1), (1000, 0)])
def test_only_a_long_build_is_logged(tmp_path, monkeypatch, caplog, silent_seconds, lines):
    monkeypatch.setattr(store, "SILENT_SECONDS", silent_seconds)
    with caplog.at_level(logging.WARNING):
        for _ in range(2):
            TableStore(tmp_path).get()
    assert caplog.text.count("is building the table of depth 7") == lines


@pytest.mark.slow
def test_floors_tell_their_progress(tmp_path):
    stages, kept = {}, TableStore(tmp_path)
    kept.show_build = lambda _: contextlib.nullcontext(stages.__setitem__)
    kept.get(revsynth.engine.model_for(revsynth.options.SynthesisOptions(objective="quantum_cost")))
    assert 0.5 < stages["Floors"] < 1.5
