"""The objective `toffoli` on five wires, as users see it."""

import itertools
import random

import pytest
from busy_machine import AGES, busy
from plain_toffolis import LINEAR, ROWS, cost_of, random_circuit, random_function
from reference import run_gates, vectors

import revsynth
from revsynth.api import synthesize_table
from revsynth.circuits import TruthTable, named_graph
from revsynth.engine import Control, affine
from revsynth.options import SynthesisOptions
from revsynth.synthesis.methods.five_toffolis.plain_gates import plain_gates
from revsynth.tables import AffineTable, default_store

SBOXES = {row["name"]: list(map(int, row["spec"].split(","))) for row in vectors("sboxes5.tsv")}


def solved(spec, **options):
    result = revsynth.synthesize(spec, objective="toffoli", **options)
    assert result.metrics["toffoli"] == cost_of(result.gates) >= result.lower_bound
    return result


def whole(f, **options):
    result = solved(f, **options)
    outputs = list(enumerate(result.output_wires))
    assert f == [sum((y >> w & 1) << at for at, w in outputs) for y in run_gates(result.gates, 5)]
    return result


def table_solved(inputs, outputs, values, cares=None, **options):
    cares = cares or [2**outputs - 1] * len(values)
    table = TruthTable(inputs, outputs, tuple(values), tuple(cares))
    options = SynthesisOptions.parse({"objective": "toffoli", "embed": True, **options})
    result = synthesize_table(table, options, default_store())
    assert result.wires == 5
    return result


@pytest.mark.sanitized
@pytest.mark.parametrize(
    ("name", "effort", "most_gates"),
    [
        ("Keccak_chi", 0.3, 14),
        pytest.param("Ascon", 3, 17, marks=pytest.mark.slow),
        pytest.param("Sycon", 3, 18, marks=pytest.mark.slow),
    ],
)
def test_the_quadratic_sboxes_need_seven(name, effort, most_gates):
    result = whole(SBOXES[name], effort=effort, timeout=AGES)
    assert (result.optimal, result.lower_bound) == (True, 7)
    assert result.size <= most_gates


@pytest.mark.slow
@pytest.mark.parametrize(("name", "toffolis"), [("ICEPOLE", 12), ("Fides", 13)])
def test_the_odd_sboxes_need_one_tof5(name, toffolis):
    result = whole(SBOXES[name], effort=1, timeout=AGES)
    assert (result.optimal, result.lower_bound) == (True, toffolis)
    assert sorted(len(gate.controls) for gate in result.gates)[-2:] == [2, 4]


def test_beyond_a_proof_more_effort_gives_a_cheaper_circuit_and_a_higher_bound():
    least, more = (whole(SBOXES["Fides"], effort=each, timeout=AGES) for each in (0.002, 0.05))
    assert least.lower_bound < more.lower_bound <= 13
    assert least.metrics["toffoli"] >= more.metrics["toffoli"] > 13
    assert "more effort" in least.note


@pytest.mark.parametrize("free_rows", [0, 8])
def test_without_a_proof_the_seed_picks_the_circuit_and_the_machine_does_not(free_rows):
    spec = [None] * free_rows + random_function(random.Random(0), [2] * 30)[free_rows:]

    def outcome(seed):
        result = solved(spec, effort=0.005, seed=seed, timeout=AGES)
        assert not result.optimal
        return result.gates, result.lower_bound

    idle = outcome(1)
    for threads in (1, 3):
        with busy(threads):
            assert outcome(1) == idle
    assert outcome(2) != idle


@pytest.mark.parametrize(("name", "known"), [("Ascon", 7), ("Fides", 13)])
def test_with_no_time_there_is_a_circuit_and_no_claim(name, known):
    result = whole(SBOXES[name], timeout=1e-6)
    assert not result.optimal
    assert result.lower_bound <= known
    assert "timeout" in result.note


@pytest.mark.sanitized
@pytest.mark.parametrize("recipe", [[], [2], [2, 2, 2], [3, 2], [2, 4, 2]])
def test_a_short_circuit_is_matched_in_toffolis_and_then_in_gates(recipe):
    chance = random.Random(len(recipe))
    for _ in range(3):
        gates = random_circuit(chance, recipe, between=1)
        result = whole(run_gates(gates, 5))
        assert result.optimal
        assert (result.lower_bound, result.size) <= (cost_of(gates), len(gates))


def test_the_identity_needs_no_gate():
    assert whole(list(ROWS)).gates == ()


def test_relabelling_shortens_the_circuit():
    swaps = [gate for a, b in ((0, 3), (1, 4)) for gate in (((a,), b), ((b,), a), ((a,), b))]
    f = run_gates([((0, 1), 2), ((2, 3), 4), *swaps], 5)
    fixed, free = whole(f), whole(f, relabel_outputs=True)
    assert fixed.lower_bound == free.lower_bound == free.size == 2 < fixed.size


def test_an_idle_fifth_wire_never_costs_more_than_the_four_wire_engine_says():
    chance, table = random.Random(0), default_store().get_as(AffineTable, _model(5))
    narrow = default_store().get(_model(4))
    for count in [1, 2, 3, 4, 6, 20] * 3:
        gates = []
        for _ in range(count):
            target, *controls = chance.sample(range(4), chance.choice((3, 3, 3, 4)))
            gates += [(controls, target), *(g for g in chance.sample(LINEAR, 5) if _on_four(g))]
        packed = sum(y << 4 * x for x, y in enumerate(run_gates(gates, 4)))
        on_four = narrow.search([packed], Control()).cost
        on_five = table.search([run_gates(gates, 5)], Control(), range(6)).lower_bound
        # A borrowed wire may save a Toffoli, but it cannot make one do the work of two.
        assert min(on_four, 2) <= on_five <= on_four


def _on_four(gate):
    return 4 not in (*gate[0], gate[1])


def _model(wires):
    return revsynth.engine.model_for(SynthesisOptions.parse({"objective": "toffoli"}), wires)


@pytest.mark.slow
def test_library_nct_uses_no_wide_gate_and_refuses_odd_functions():
    result = whole(run_gates([((0, 1, 2), 3)], 5), library="nct")
    assert (result.optimal, result.lower_bound, result.size) == (True, 4, 4)
    with pytest.raises(revsynth.InputError, match="odd permutation"):
        solved(SBOXES["Fides"], library="nct")


def test_on_a_line_the_count_is_the_same():
    f = random_function(random.Random(1), [2, 2, 3], between=1)
    result = whole(f, connectivity="line")
    assert result.optimal
    assert result.lower_bound == whole(f).lower_bound
    assert all(max(gate.wires) - min(gate.wires) == len(gate.controls) for gate in result.gates)


@pytest.mark.parametrize("on_line", [False, True])
def test_plain_gates_compute_the_function(on_line):
    table, chance = default_store().get_as(AffineTable, _model(5)), random.Random(2)
    for recipe in ([], [2, 2], [2, 3], [2, 4]):
        f = random_function(chance, recipe)
        descent: affine.Descent = table.search([f], Control()).descents[0]
        gates = plain_gates(descent, named_graph("line" if on_line else "all", 5))
        assert (run_gates(gates, 5), cost_of(gates)) == (f, descent.cost)


@pytest.mark.parametrize(
    ("expression", "toffolis", "gates"),
    [
        ("a ^ b ^ c ^ d", 0, 4),
        ("a & b ^ c ^ d", 1, 3),
        ("a & b ^ c & d", 2, 2),
        ("a & b & c ^ d", 3, 2),
        ("a & b & c & d", 5, 1),
        ("a & b & c & d ^ a & b", 6, 2),
    ],
)
def test_oracles_of_four_inputs(expression, toffolis, gates):
    result = solved(expression, oracle=True)
    assert (result.wires, result.optimal, result.lower_bound) == (5, True, toffolis)
    assert result.size <= gates


def test_an_oracle_with_free_entries_takes_the_cheapest_filling():
    values, cares = [x == 15 for x in range(16)], [x not in (3, 7, 11) for x in range(16)]
    result = table_solved(4, 1, as_ints(values), as_ints(cares), oracle=True)
    assert (result.optimal, result.lower_bound, result.size) == (True, 1, 1)


def as_ints(bits):
    return [int(bit) for bit in bits]


def test_an_oracle_with_several_outputs_and_free_bits():
    values = [(x == 7) | (x & 1) << 1 for x in range(8)]
    result = table_solved(3, 2, values, [3, 3, 3, 2, 3, 3, 3, 3], oracle=True)
    assert (result.optimal, result.lower_bound, result.size) == (True, 1, 2)


def test_free_rows_are_filled_in_the_cheapest_way():
    f = random_function(random.Random(3), [2, 2, 2], between=1)
    for free in (2, 5, 12):
        result = solved([None] * free + f[free:])
        assert result.optimal
        assert result.lower_bound <= 3
        assert run_gates(result.gates, 5)[free:] == f[free:]


@pytest.mark.sanitized
@pytest.mark.parametrize(
    ("inputs", "outputs", "function", "toffolis"),
    [
        (4, 1, lambda x: x % 5 == 0, 1),
        (4, 1, lambda x: x > 10, 3),
        (5, 1, lambda x: (x & 3 == 3) ^ (x & 12 == 12) ^ x >> 4, 2),
        (5, 1, lambda x: x.bit_count() % 2, 0),
    ],
)
def test_irreversible_tables(inputs, outputs, function, toffolis):
    """Each count is the fewest ANDs that the function needs, with any number of wires."""
    result = table_solved(inputs, outputs, as_ints(map(function, range(2**inputs))))
    assert (result.optimal, result.lower_bound) == (True, toffolis)


def test_a_constant_wire_starts_at_whichever_value_saves_a_gate():
    values = [1 ^ (a & b) ^ (c & d) for d, c, b, a in itertools.product((0, 1), repeat=4)]
    assert table_solved(4, 1, values).size == 2
