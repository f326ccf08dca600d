"""The default model against published counts and proven sizes."""

import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from reference import all_gates, inverse, renamed, replay, run_gates, values_of, vectors
from small_tables import table_of

import revsynth
from revsynth.algebra import from_hex
from revsynth.circuits import simulate
from revsynth.engine.control import Control
from revsynth.engine.models import DEFAULT_MODEL
from revsynth.formats import NAMED
from revsynth.tables import shipped_levels

CLASSES = [1, 4, 33, 425, 6538, 101983, 1482686, 19466575, 225242556]
FUNCTIONS = [1, 32, 784, 16204, 294507, 4807552, 70763560, 932651938, 10804681959]

pytestmark = pytest.mark.usefixtures("store")


def test_counts_equal_the_published_ones(store):
    shipped = shipped_levels()[:10]
    assert [level.classes for level in shipped] == [*CLASSES, 2_208_511_226]
    assert [level.functions for level in shipped] == [*FUNCTIONS, 105_984_823_653]
    assert store.get().levels()[:8] == list(shipped[:8])


@pytest.mark.parametrize("row", vectors("named.tsv"), ids=lambda row: row["name"])
def test_named_functions(row):
    for relabel, column in ((False, "size"), (True, "relabelled")):
        reply = revsynth.synthesize(row["name"], relabel_outputs=relabel).to_dict()
        assert (reply["size"], reply["lower_bound"]) == (int(row[column]),) * 2
        assert reply["optimal"] is True
        assert replay(reply) == values_of(row["spec"])


def test_every_name_has_a_vector():
    assert {function.name for function in NAMED} == {row["name"] for row in vectors("named.tsv")}


def test_random_vectors_from_many_threads():
    rows = vectors("random.tsv")
    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(revsynth.synthesize, [row["spec"] for row in rows]))
    for row, result in zip(rows, results, strict=True):
        assert result.optimal and result.size == int(row["size"])
        assert replay(result.to_dict()) == values_of(row["spec"])


@pytest.mark.sanitized
def test_sizes_of_an_array():
    rows = vectors("random.tsv")[:200]
    specs = np.array([values_of(row["spec"]) for row in rows])
    assert revsynth.sizes(specs).tolist() == [int(row["size"]) for row in rows]
    assert revsynth.sizes(np.asfortranarray(specs[:9], np.uint8), threads=1).tolist() == [
        int(row["size"]) for row in rows[:9]
    ]
    assert revsynth.sizes([]).shape == (0,)


@pytest.mark.slow
def test_depth_7_answers_a_function_of_15_gates():
    table = table_of(DEFAULT_MODEL, 7, filtered=False, filter_bits=20)
    target = from_hex("31B7809526FDE4AC")
    found = table.search([target], Control())
    assert (found.cost, found.proven, simulate(found.gates)) == (15, True, target)


def test_inverse_and_renamed_functions_have_the_same_size():
    chance = random.Random(1)
    for _ in range(40):
        f = chance.sample(range(16), 16)
        sizes = revsynth.sizes([f, inverse(f), renamed(f, chance.sample(range(4), 4))])
        assert len(set(sizes.tolist())) == 1


def test_a_circuit_never_comes_back_longer():
    chance = random.Random(2)
    for length in list(range(14)) * 20:
        spec = run_gates(chance.choices(all_gates(), k=length))
        reply = revsynth.synthesize(spec).to_dict()
        assert reply["size"] <= length
        assert replay(reply) == spec


def test_msb_order_mirrors_the_wires():
    spec = values_of("F1C356870AD924EB")
    reply = revsynth.synthesize(spec, bit_order="msb").to_dict()
    assert reply["spec"] == spec
    assert replay(reply) == renamed(spec, (3, 2, 1, 0))
    assert revsynth.synthesize([0, 1, 3, 2], bit_order="msb").circuit == "CNOT(a,b)"


@pytest.mark.sanitized
def test_threads_do_not_change_the_circuit(store):
    hard = [from_hex(row["spec"]) for row in vectors("random.tsv") if row["size"] >= "13"][:20]
    for target in hard:
        alone, together = (store.get().search([target], Control(threads=n)) for n in (1, 4))
        assert alone == together
