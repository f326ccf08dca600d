"""The shortcut for the commonest request gives what the general way gives."""

import pickle

import pytest
from reference import vectors

import revsynth
from revsynth.algebra import from_hex
from revsynth.api import synthesize_table, synthesizing
from revsynth.api.synthesizing import synthesize_plain
from revsynth.engine import Control
from revsynth.formats import read_problem
from revsynth.options import DEFAULT_OPTIONS, SynthesisOptions
from revsynth.synthesis import solver
from revsynth.synthesis.shortcut import try_shortcut

SIZE_14 = next(row["spec"] for row in vectors("random.tsv") if int(row["size"]) == 14)


@pytest.mark.parametrize("options", [{}, {"bit_order": "msb", "formats": ["real"]}])
def test_the_same_reply(store, monkeypatch, options):
    specs = ["0123456789ABCDEF", *(row["spec"] for row in vectors("random.tsv")[:20])]
    assert try_shortcut(read_problem(specs[1]), SynthesisOptions.parse(options), store, Control())
    quick = [revsynth.synthesize(spec, **options).to_dict() for spec in specs]
    monkeypatch.setattr(solver, "try_shortcut", lambda *_: None)
    monkeypatch.setattr(synthesizing, "fewest_gates", lambda *_: None)
    assert quick == [revsynth.synthesize(spec, **options).to_dict() for spec in specs]


@pytest.mark.parametrize("spec", [[0, 3, 2, 1], [None, *range(1, 16)], [15, *range(1, 16)]])
def test_other_problems_go_the_general_way(store, spec):
    assert try_shortcut(read_problem(spec, embed=True), DEFAULT_OPTIONS, store, Control()) is None


@pytest.mark.usefixtures("store")
@pytest.mark.parametrize(
    "spec", [[*range(16)], (*range(14), 15, 14), "1032547698badcfe", "23016745AB89FEDC", SIZE_14]
)
def test_a_plain_permutation_gets_the_general_ways_result(spec):
    general = revsynth.synthesize(spec, timeout=600).to_dict()
    assert synthesize_plain(spec).to_dict() == general
    assert pickle.loads(pickle.dumps(synthesize_plain(spec))).to_dict() == general


@pytest.mark.parametrize("spec", [[1, 0], [False, *range(1, 16)], [*range(15), 31], "hwb4", b""])
def test_no_other_spec_passes_for_plain(spec):
    assert synthesize_plain(spec) is None


@pytest.mark.parametrize("budget", [None, 10**9])
def test_a_long_search_is_not_repeated(store, budget):
    once, solving = (Control(threads=1, probe_budget=budget) for _ in range(2))
    store.get().search([from_hex(SIZE_14)], once)
    assert synthesize_table(read_problem(SIZE_14), DEFAULT_OPTIONS, store, solving).size == 14
    assert solving.probes == once.probes
