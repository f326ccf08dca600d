"""What users get beyond exact reach."""

import random
import threading

import pytest
from reference import is_odd, moved_bits, run_gates, values_of
from wide_samples import assert_computes, random_gates, shuffled, table_of

import revsynth
from revsynth.circuits import Gate, is_peres_pair, metrics_of_gates
from revsynth.engine import Control
from revsynth.errors import Cancelled, InputError, OverBudget
from revsynth.options import SynthesisOptions
from revsynth.synthesis import solve, solver
from revsynth.synthesis.methods import heuristic
from revsynth.synthesis.methods.heuristic.cycles import by_cycles
from revsynth.synthesis.methods.heuristic.gate_set import codes_of, gates_of
from revsynth.synthesis.methods.heuristic.ordering import in_few_layers, with_peres_pairs

BRIEF = 0.002  # of effort

OPTIONS = [
    {},
    {"objective": "toffoli"},
    {"objective": "depth"},
    {"objective": "quantum_cost"},
    {"objective": "quantum_cost", "library": "peres"},
    {"weights": [100, 1, 30, 2]},
    {"tie_break": "quantum_cost"},
    {"library": "nct"},
    {"connectivity": "line"},
    {"connectivity": "line", "library": "nct", "objective": "depth"},
]


@pytest.fixture(autouse=True)
def _no_other_method(monkeypatch, store):
    monkeypatch.setattr(solver, "METHODS", (heuristic.METHOD,))


def checked(table, effort=BRIEF, **options):
    result = revsynth.synthesize(table, effort=effort, **options)
    assert_computes(result, table, oracle=options.get("oracle", False), rows=8)
    return result


def even(wires, seed=0):
    values = shuffled(wires, seed)
    return [values[1], values[0], *values[2:]] if is_odd(values) else values


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_every_kind_of_problem_takes_every_option(options):
    chance = random.Random(0)
    some_free = [chance.choice([0, 63, chance.getrandbits(6)]) for _ in range(64)]
    for table, kind in [
        (table_of(even(6), 6), {}),
        (table_of(even(5), 5), {"relabel_outputs": True}),
        (table_of(shuffled(6), 6, some_free), {}),
        (table_of([x.bit_count() for x in range(32)], 3), {"embed": True}),
        (table_of(shuffled(6), 2, [care & 3 for care in some_free]), {"oracle": True}),
        (table_of(shuffled(8), 1), {"oracle": True}),
    ]:
        result = checked(table, **options, **kind)
        assert not result.optimal
        assert 0 < result.lower_bound < result.metrics[result.objective]
        for wires in {gate.wires for gate in result.gates}:
            assert len(wires) <= 3 or options.get("library") != "nct"
            assert max(wires) - min(wires) < len(wires) or "connectivity" not in options


def test_the_widest_problems_get_a_circuit_however_short_the_time():
    assert checked(table_of(shuffled(10), 10), timeout=1e-6).size < 3500
    assert checked(table_of(shuffled(12), 12), timeout=1e-6, oracle=True).size < 16_000


@pytest.mark.parametrize(
    ("values", "size"),
    [
        ([(x + 1) % 1024 for x in range(1024)], 10),
        ([(x - 1) % 512 for x in range(512)], 9),
        ([x ^ x >> 1 for x in range(1024)], 9),
        ([x ^ 0b1011001 for x in range(128)], 4),
        (list(range(256)), 0),
    ],
)
def test_simple_permutations_are_proven(values, size):
    result = checked(table_of(values, len(values).bit_length() - 1), 1)
    assert (result.size, result.optimal) == (size, True)


@pytest.mark.parametrize(
    ("function", "outputs", "most"),
    [
        (lambda x: x == 4095, 1, 1),
        (lambda x: x == 0, 1, 25),
        (lambda x: x.bit_count() % 2, 1, 12),
        (lambda x: x % 64 == x // 64, 1, 25),
        (lambda x: x % 64 & x // 64, 6, 6),
        (lambda x: x % 64 + x // 64, 7, 60),
    ],
)
def test_simple_oracles_of_twelve_inputs_are_short(function, outputs, most):
    table = table_of([int(function(x)) for x in range(4096)], outputs)
    assert checked(table, oracle=True).size <= most


def test_an_oracle_uses_its_dont_cares():
    table = table_of([x >> 3 & x & 1 for x in range(512)], 1, shuffled(9))
    table = table._replace(cares=tuple(care & 1 for care in table.cares))
    assert checked(table, oracle=True).gates == (Gate((0, 3), 9),)


@pytest.mark.parametrize("library", ["mct", "linear"])
def test_an_affine_map_gets_nots_and_cnots(library):
    values = run_gates(random_gates(random.Random(1), 9, 300, "linear"), 9)
    result = checked(table_of(values, 9), library=library)
    assert result.metrics["toffoli"] == 0
    assert result.size <= 55


def test_independent_parts_get_the_exact_circuits_but_not_their_proofs():
    hwb4, present = values_of("024C859B16AD3E7F"), values_of("C56B90AD3EF84712")
    order = [0, 2, 4, 6, 1, 3, 5, 8, 7]
    values = [0] * 512
    for x in range(512):
        both = hwb4[x & 15] | present[x >> 4 & 15] << 4 | x & 256
        values[moved_bits(x, order)] = moved_bits(both, order)
    result = checked(table_of(values, 9), 1)
    assert result.size <= 11 + 11
    assert not result.optimal


def test_moved_outputs_are_found_among_millions_of_orders():
    order = shuffled(4)[:10]
    order = [sorted(order).index(wire) for wire in order]
    values = [moved_bits((x + 1) % 1024, order) for x in range(1024)]
    assert checked(table_of(values, 10), 1, relabel_outputs=True).size <= 10


def test_a_permutation_of_few_rows_is_short():
    values = list(range(1024))
    for a, b in [(0, 1023), (5, 640), (77, 78)]:
        values[a], values[b] = b, a
    assert checked(table_of(values, 10)).size < 100


@pytest.mark.parametrize("in_pairs", [False, True])
def test_cycles_make_any_permutation(in_pairs):
    for seed in range(20):
        values = shuffled(4, seed)
        assert run_gates(gates_of(by_cycles(values, in_pairs=in_pairs))) == values


def test_nct_refuses_an_odd_permutation_unless_it_has_a_spare_wire():
    odd = run_gates([((0, 1, 2, 3, 4), 5)], 6)
    with pytest.raises(InputError, match=r"odd permutation.*all 6 wires"):
        revsynth.synthesize(odd, library="nct")
    with pytest.raises(InputError, match="odd number of inputs"):
        revsynth.synthesize([0] * 127 + [1], oracle=True, library="nct")
    with_spare = table_of([*odd, *(value + 64 for value in odd)], 7)
    assert checked(with_spare, library="nct").size <= 16
    one_free = table_of([0] * 127 + [1], 1, [0] + [1] * 127)
    assert checked(one_free, oracle=True, library="nct").metrics["toffoli"]


def test_linear_refuses_what_is_not_affine():
    with pytest.raises(InputError, match="only affine maps"):
        revsynth.synthesize(shuffled(6), library="linear")


def test_an_unbroken_tie_is_not_called_optimal():
    values = run_gates([((0, 1, 2), 3), ((0, 1, 2), 4)], 6)
    result = checked(table_of(values, 6), tie_break="quantum_cost")
    assert (result.size, result.lower_bound, result.optimal) == (2, 2, False)


def test_reordering_keeps_the_function_and_lowers_the_cost():
    chance, gains = random.Random(0), {"depth": 0, "quantum_cost": 0}
    for _ in range(40):
        gates = random_gates(chance, 5, 30, "nct")
        for name, reorder in [("depth", in_few_layers), ("quantum_cost", with_peres_pairs)]:
            reordered = gates_of(reorder(codes_of(gates)))
            assert run_gates(reordered, 5) == run_gates(gates, 5)
            gains[name] += (
                metrics_of_gates(gates, peres=True)[name]
                - metrics_of_gates(reordered, peres=True)[name]
            )
    assert min(gains.values()) > 0
    apart = (Gate((0, 1), 2), Gate((3,), 4), Gate((0,), 1))
    paired = gates_of(with_peres_pairs(codes_of(apart)))
    assert any(map(is_peres_pair, paired, paired[1:]))


def test_the_search_is_slow_work_and_can_be_cancelled(store):
    table, options = table_of(shuffled(7), 7), SynthesisOptions.parse({})
    with pytest.raises(OverBudget):
        solve(table, options, store, Control(60, probe_budget=1000))
    control = Control(600, effort=100)
    threading.Timer(0.1, control.cancel).start()
    with pytest.raises(Cancelled):
        solve(table, options, store, control)
    assert not [thread for thread in threading.enumerate() if "revsynth-race" in thread.name]
