"""Under the objective `toffoli`, the other gates are few too."""

import heapq
import itertools
import random

import pytest
from reference import replay

import revsynth
from revsynth.synthesis.methods.four_wires import fewest_toffolis

pytestmark = pytest.mark.usefixtures("data_folder")


def counts(spec, **options):
    result = revsynth.synthesize(spec, objective="toffoli", **options)
    assert result.optimal
    pairs = zip(result.spec, replay(result.to_dict()), strict=True)
    assert all(wanted in (None, actual) for wanted, actual in pairs)
    return result.metrics["toffoli"], result.size


def least_on_three_wires(line):
    """Each function's fewest Toffolis, and then fewest gates, by Dijkstra's algorithm."""
    moves = [
        (mask.bit_count() == 2, bytes(x ^ flip if x & mask == mask else x for x in range(256)))
        for mask, flip in itertools.product(range(8), (1, 2, 4))
        if not mask & flip and not (line and mask | flip == 5)
    ]
    least, queue = {}, [(0, 0, bytes(range(8)))]
    while queue:
        toffolis, gates, function = heapq.heappop(queue)
        if function not in least:
            least[function] = toffolis, gates
            for is_toffoli, move in moves:
                if (moved := function.translate(move)) not in least:
                    heapq.heappush(queue, (toffolis + is_toffoli, gates + 1, moved))
    return least


@pytest.mark.parametrize("connectivity", ["all", "line"])
def test_three_wires_agree_with_a_plain_search(connectivity):
    least = least_on_three_wires(connectivity == "line")
    for function in random.Random(1).sample(sorted(least), 12):
        assert counts(list(function), connectivity=connectivity) == least[function]
        best = min(least[function[:5] + bytes(end)] for end in itertools.permutations(function[5:]))
        assert counts([*function[:5], None, None, None], connectivity=connectivity) == best


@pytest.mark.parametrize(
    ("name", "least"),
    [("PRESENT", (4, 11)), ("Midori_Sb0", (4, 13)), ("primes4", (4, 11)), ("4_49", (4, 15))],
)
def test_a_fresh_folder_needs_no_other_table(name, least, tmp_path, monkeypatch):
    monkeypatch.setenv("REVSYNTH_DATA", str(tmp_path))
    assert counts(name) == least
    assert [path.name[:7] for path in tmp_path.glob("*.table")] == ["toffoli"]


def test_other_libraries_wiring_and_free_choices():
    assert counts("PRESENT", library="nct", relabel_outputs=True) == (4, 11)
    assert counts("GIFT", connectivity="line") == (4, 15)
    assert counts("oc6") == (7, 12)


def test_other_objectives_compete_where_the_exact_search_gives_up(monkeypatch):
    monkeypatch.setattr(fewest_toffolis, "_MOST_STATES", 0)
    monkeypatch.setattr(fewest_toffolis, "_PATIENCE", 1)
    assert counts("PRESENT") == (4, 11)
