"""These share one table, which takes a minute to build."""

import random
import subprocess

import pytest
from command_line import command, run, wait_until

import revsynth
from revsynth.algebra import from_hex, to_hex
from revsynth.engine import DEFAULT_MODEL, Control
from revsynth.engine.census import CensusModel
from revsynth.engine.native import kernel_names
from revsynth.formats import NAMED
from revsynth.studies import Ledger
from revsynth.studies.classes import class_members
from revsynth.tables import SHIPPED_LEDGER, CensusTable, shipped_levels

pytestmark = pytest.mark.slow

ALONE = 2**31
"""A step that reaches no second coset."""
TURN_WITH_SIZE_15 = 28_838


@pytest.fixture(scope="module")
def table(store):
    return store.get_as(CensusTable, CensusModel(4, 8))


def test_a_killed_census_resumes_and_repeats_the_shipped_counts(table, tmp_path):
    kept = tmp_path / "ledger.json"
    words = ("census", "--to", 9, "-o", kept)
    with subprocess.Popen(command(*words)) as first:
        wait_until(lambda: kept.exists() and len(Ledger.read(kept).done) > 1000)
        first.kill()
    assert not Ledger.read(kept).is_whole
    rows = [f"{size}\t{functions}\t{classes}" for size, classes, functions in shipped_levels()]
    assert run(*words).splitlines()[1:] == rows[:10]
    assert Ledger.read(kept).numbering == Ledger.read(SHIPPED_LEDGER).numbering


def test_members_of_every_size_agree_with_the_search(table):
    members = table.count(TURN_WITH_SIZE_15, ALONE, 15, Control(), listed_from=0).listed
    assert len(members) == 322_560
    by_size = {size: [f for f in members if members[f] == size] for size in range(16)}
    hardest = class_members(from_hex(f.spec) for f in NAMED if f.group == "size15")
    assert by_size[15] and set(by_size[15]) == hardest & members.keys()
    chance = random.Random(1)
    for size, count in {10: 500, 11: 500, 12: 500, 13: 200, 14: 10}.items():
        some = chance.sample(by_size[size], min(count, len(by_size[size])))
        assert set(revsynth.sizes(map(to_hex, some)).tolist()) == {size}


@pytest.mark.parametrize("kernel", kernel_names())
def test_the_bitmap_s_gates_are_the_plain_ones(table, kernel, monkeypatch):
    monkeypatch.setenv("REVSYNTH_KERNEL", kernel)
    own = CensusTable.open(table.path, table.model)
    counted = own.count(TURN_WITH_SIZE_15, ALONE, 11, Control(), listed_from=0)
    assert counted == table.count(TURN_WITH_SIZE_15, ALONE, 11, Control(), listed_from=0)
    affine = [gate for gate in DEFAULT_MODEL.gates if len(gate.controls) < 2]
    reached, low_bits = set(counted.listed), 0x1111111111111111
    for reach in counted.reach[11]:
        reached |= {
            f
            ^ (f >> (gate.controls or [0])[0] & low_bits if gate.controls else low_bits)
            << gate.target
            for f in reached
            for gate in affine
        }
        assert reach * 322_560 == len(reached) * counted.covered
