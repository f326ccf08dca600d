"""The whole census on three wires, and its ledger."""

import json
from collections import Counter
from functools import cache

import pytest
from command_line import run
from reference import run_gates

from revsynth.algebra import to_hex
from revsynth.engine import Control
from revsynth.engine.census import CensusModel
from revsynth.engine.native import kernel_names
from revsynth.errors import DamagedTable, InputError, ResourceError
from revsynth.studies import Census, Ledger, run_census
from revsynth.studies.census.tasks import Batch, count_batch
from revsynth.tables import CensusTable, TableStore, model_of_file
from revsynth.tables.engines import census as census_table

WHOLE = Census(3, 9)
CLASSES = [1, 3, 14, 68, 267, 805, 1522, 926, 64]


@cache
def plain_sizes():
    """By breadth-first search."""
    controls = [(), (0,), (1,), (2,), (0, 1), (0, 2), (1, 2)]
    gates = [run_gates([(c, t)], 3) for c in controls for t in range(3) if t not in c]
    sizes, queue = {tuple(range(8)): 0}, [tuple(range(8))]
    for f in queue:
        for g in (tuple(gate[y] for y in f) for gate in gates):
            if g not in sizes:
                sizes[g] = sizes[f] + 1
                queue.append(g)
    return {"".join(map(str, f)): size for f, size in sizes.items()}


def ledger_of(census, tasks):
    ledger = Ledger(census)
    list(run_census(ledger, tasks, None, 0))
    return ledger


@pytest.mark.sanitized
@pytest.mark.parametrize("kernel", kernel_names())
@pytest.mark.parametrize("depth", [1, 3, 8])
def test_every_member_has_its_size_at_any_table_depth(depth, kernel, monkeypatch):
    monkeypatch.setenv("REVSYNTH_KERNEL", kernel)
    model = CensusModel(3, depth)
    table = CensusTable.in_memory(model, CensusTable.first_needs(model).plan, Control())
    counted = table.count(0, 1, 8, Control(), listed_from=0)
    assert len(counted.listed) == 1344 * table.mapping.representatives
    assert all(plain_sizes()[to_hex(f, 3)] == size for f, size in counted.listed.items())
    assert dict(enumerate(counted.functions)) == Counter(plain_sizes().values())
    assert [(n + m) / 12 for n, m in zip(counted.functions, counted.fixed, strict=True)] == CLASSES


def test_the_command_counts_and_lists_the_hardest(tmp_path):
    kept = tmp_path / "ledger.json"
    printed = run("census", "--wires", 3, "--to", 9, "-o", kept)
    counts, hardest = printed.split("\n\nfunctions of size 8\n")
    functions = Counter(plain_sizes().values())
    rows = [f"{size}\t{functions[size]}\t{classes}" for size, classes in enumerate(CLASSES)]
    assert counts.splitlines() == ["size\tfunctions\tclasses", *rows]
    assert hardest.split() == sorted(f for f, size in plain_sizes().items() if size == 8)
    written = kept.read_bytes()
    assert run("census", "--wires", 3, "--to", 9, "-o", kept) == printed
    assert kept.read_bytes() == written


@pytest.mark.slow
def test_a_sample_can_grow_into_the_whole(tmp_path):
    words = ("census", "--wires", 3, "--to", 8, "-o", tmp_path / "ledger.json", "--seed", 4)
    assert run(*words, "--sample", 3).startswith("size\tmet")
    assert "--sample 3 --seed 4" in run(*words, "--sample", 2, code=2)
    assert run(*words, "--sample", 8) == run("census", "--wires", 3, "--to", 8)


def test_a_seed_orders_all_tasks_in_its_own_way():
    first, second = Census(4, 12, 1).order(), Census(4, 12, 2).order()
    assert first == Census(4, 15, 1).order() != second
    assert sorted(first) == list(Census(4, 12).order())


def test_a_repeated_task_changes_nothing():
    ledger = ledger_of(Census(3, 9, 1), 5)
    before = ledger.to_json()
    (again,) = count_batch(Batch(ledger.census, {2: ledger.census.order()[2]}))
    ledger.add(again)
    assert ledger.to_json() == before
    with pytest.raises(ResourceError, match="another numbering"):
        ledger.add(again._replace(place=6, numbering="0"))
    assert ledger.to_json() == before


@pytest.mark.parametrize("column", ["covered", "size 5", "hardest"])
def test_a_miscount_is_not_reported(column):
    ledger = ledger_of(WHOLE, 8)
    if column == "hardest":
        ledger.hardest.pop()
    else:
        ledger.sums[column] += 1
    with pytest.raises(ResourceError, match="do not add up"):
        ledger.rows()


def test_a_ledger_is_the_same_however_it_was_saved(tmp_path):
    ledger, path = ledger_of(Census(3, 9, 1), 5), tmp_path / "ledger.json"
    text = ledger.to_json()
    for saved in (
        text.encode(),
        text.replace("\n", "\r\n").encode("utf-8-sig"),
        text.encode("utf-16"),
        json.dumps(json.loads(text), sort_keys=True).encode(),
    ):
        path.write_bytes(saved)
        assert Ledger.read(path).to_json() == text


def test_any_changed_digit_and_any_cut_is_refused(tmp_path):
    text, path = ledger_of(Census(3, 5), 5).to_json(), tmp_path / "ledger.json"
    damaged = [text[:end] for end in range(0, len(text) - 1, 37)]
    damaged += [
        text[:at] + str((int(digit) + 1) % 10) + text[at + 1 :]
        for at, digit in enumerate(text)
        if digit.isdigit()
    ]
    for content in damaged:
        path.write_text(content)
        with pytest.raises(InputError, match="left as it is"):
            Ledger.read(path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [("my notes", "is not a ledger"), ("[]", "is not a ledger"), (None, "--to 9 --wires 3")],
)
def test_a_foreign_file_is_refused_and_kept(tmp_path, content, cause):
    path, content = tmp_path / "ledger.json", content or ledger_of(WHOLE, 3).to_json()
    path.write_text(content)
    assert cause in run("census", "--wires", 3, "--to", 7, "-o", path, code=2)
    assert path.read_text() == content


@pytest.mark.parametrize(
    ("words", "cause"),
    [(["--seed", 3], "give --sample too"), (["--sample", 65_537], "only 65,536 tasks")],
)
def test_flags_that_do_not_fit(words, cause):
    assert cause in run("census", "--to", 9, *words, code=2)


@pytest.mark.parametrize("words", [("census", "--wires", 3, "--to", 2), ("sample", "--count", 1)])
def test_a_name_that_cannot_be_written(words, store, tmp_path):
    assert "cannot write" in run(*words, "-o", tmp_path / ("x" * 300), code=1)


def test_the_deeper_table_is_used_where_it_fits_and_pays(monkeypatch):
    def depth(size, gigabytes, is_built):
        monkeypatch.setattr(census_table, "available_memory", lambda: gigabytes * 10**9)
        return CensusTable.model_for(4, size, lambda _: is_built).depth

    assert [depth(10, 16, False), depth(11, 4, True)] == [8, 8]
    assert [depth(11, 16, False), depth(5, 16, True)] == [9, 9]


@pytest.mark.sanitized
def test_no_count_rests_on_a_damaged_table(tmp_path):
    model = CensusModel(3, 3)
    sound = TableStore(tmp_path).get_as(CensusTable, model)
    expected, path = sound.count(0, 1, 8, Control()), sound.path
    assert model_of_file(path) == model
    content = bytearray(path.read_bytes())
    content[33_000] ^= 1
    path.unlink()
    path.write_bytes(content)
    with pytest.raises(DamagedTable):
        CensusTable.open(path, model).count(0, 1, 8, Control())
    assert TableStore(tmp_path).get_as(CensusTable, model).count(0, 1, 8, Control()) == expected
