"""`sizes`, `synthesize_many` and `simulate`."""

import os
import signal
import threading

import numpy as np
import pytest
from reference import replay, values_of, vectors

import revsynth
from revsynth import InputError
from revsynth.api.batches import many
from revsynth.tables import TableStore
from revsynth.tables.building import build_table

pytestmark = pytest.mark.usefixtures("data_folder")

ODD = "0123456879ABCDEF"
MIXED = ["hwb4", [0, 2, 1, 3], "07694bad8fe1c325", "10", [1, 2, None, None], range(8), "10325476"]


def test_sizes_takes_hex_strings_in_any_container():
    rows = vectors("random.tsv")[:20]
    specs, sizes = [row["spec"] for row in rows], [int(row["size"]) for row in rows]
    for given in (specs, iter(specs), np.array(specs), np.array(specs, object)):
        assert revsynth.sizes(given).tolist() == sizes
    assert revsynth.sizes([values_of(specs[0]), specs[1]]).tolist() == sizes[:2]


def test_sizes_counts_each_function_on_its_own_wires():
    assert revsynth.sizes(MIXED).tolist() == [11, 3, 4, 1, 2, 0, 1]
    narrow = np.random.default_rng(1).permuted(np.tile(np.arange(8), (50, 1)), axis=1)
    assert revsynth.sizes(narrow).tolist() == [revsynth.synthesize(f).size for f in narrow]
    assert revsynth.sizes(np.zeros((0, 8), int)).shape == (0,)


@pytest.mark.parametrize("options", [{}, {"relabel_outputs": True, "bit_order": "msb"}])
@pytest.mark.parametrize("threads", [0, 1, 5])
def test_many_results_are_those_of_synthesize_in_order(threads, options):
    results = revsynth.synthesize_many(iter(MIXED), threads=threads, **options)
    assert [result.to_dict() for result in results] == [
        revsynth.synthesize(spec, **options).to_dict() for spec in MIXED
    ]
    assert revsynth.synthesize_many([]) == []


@pytest.mark.parametrize("call", [revsynth.sizes, revsynth.synthesize_many])
@pytest.mark.parametrize(
    ("specs", "cause"),
    [
        (["rd32", "0123456789ABCDEE"], "row 1: .*14 appears"),
        ([[0, 1], [0, 1], [0, 1, 2]], "row 2: "),
        (np.array([[0, 1], [1, 1]]), "row 1: .*1 appears"),
        (["rd32", None], "row 1: "),
        ("rd32", "a list or an array, not str"),
        ({"rd32", "hwb4"}, "not set"),
        (None, "not NoneType"),
        ([0, 3, 2, 1], "one spec"),
    ],
)
def test_bad_specs_are_refused_by_row(call, specs, cause):
    with pytest.raises(InputError, match=cause):
        call(specs)


def test_the_first_row_that_cannot_be_solved_is_named():
    with pytest.raises(InputError, match="row 2: library linear cannot"):
        revsynth.synthesize_many([range(16), range(16), ODD, "rd32", ODD], library="linear")
    with pytest.raises(InputError, match="threads must be"):
        revsynth.synthesize_many(["rd32"], threads=-1)


def test_the_store_hears_how_much_work_there_is(monkeypatch):
    heard, get = [], TableStore.get

    def listen(store, *args, searches=0):
        heard.append(searches)
        return get(store, *args, searches=searches)

    monkeypatch.setattr(TableStore, "get", listen)
    revsynth.synthesize_many(["rd32"] * 7)
    revsynth.sizes(["rd32"] * 5)
    revsynth.sizes([range(16)] * 3)
    assert {7, 5, 3} <= set(heard)


@pytest.fixture
def shallow(tmp_path, monkeypatch):
    """A table in which the hardest functions never end, and that the store cannot deepen."""
    build_table(folder=tmp_path, depth=4)
    monkeypatch.setattr(many, "default_store", lambda: TableStore(tmp_path, build_default=False))


@pytest.mark.usefixtures("shallow")
def test_each_spec_has_its_own_timeout():
    hard, easy = revsynth.synthesize_many(["4b15g_1", "mperk"], threads=1, timeout=0.5)
    assert not hard.optimal and replay(hard.to_dict()) == hard.spec
    assert (easy.optimal, easy.size) == (True, 9)


@pytest.mark.usefixtures("shallow")
def test_ctrl_c_stops_every_search(monkeypatch):
    solve, first = many.synthesize_table, threading.Lock()

    def interrupt_once(*args):
        if first.acquire(blocking=False):
            threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
        return solve(*args)

    monkeypatch.setattr(many, "synthesize_table", interrupt_once)
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            revsynth.synthesize_many(["4b15g_1"] * 50, threads=2, timeout=5)
    finally:
        signal.signal(signal.SIGINT, handler)
    assert "revsynth" not in [thread.name for thread in threading.enumerate()]


@pytest.mark.parametrize("options", [{}, {"relabel_outputs": True}, {"embed": True}])
def test_simulate_takes_a_result(options):
    spec = [0, 0, 0, 1] if "embed" in options else "GIFT"
    result = revsynth.synthesize(spec, bit_order="msb", **options)
    assert revsynth.simulate(result, spec, bit_order="msb")["matches"] is True


def test_simulate_takes_text_and_circuits_only():
    report = revsynth.simulate(b"NOT(a)")
    assert report == revsynth.simulate(revsynth.read_circuit("NOT(a)"))
    assert (report["spec"], report["matches"]) == ([x ^ 1 for x in range(16)], None)
    with pytest.raises(InputError, match="not list"):
        revsynth.simulate([0, 1])


def test_a_batch_keeps_one_object_for_each_number_and_no_layouts():
    def first_rows(wires):
        return [x ^ (x & 1) << wires for x in range(512)]

    one, other = (r._problem.table for r in revsynth.synthesize_many(map(first_rows, (7, 8))))
    assert one.cares is other.cares
    assert {*map(id, one.values)} == {*map(id, other.values)}
    (embedded,) = revsynth.synthesize_many([[0, 0, 0, 1]], embed=True)
    assert embedded.embedding
    assert not embedded._problem.layouts
