"""Classical circuits: the same function, never dearer, and shorter where it is known to be."""

import random

import pytest
from sample_circuits import circuit_of, function_of, random_gates, random_operations, x

import revsynth
from revsynth.circuits.circuit import Fredkin, MixedGate, Peres
from revsynth.circuits.gate import Gate
from revsynth.engine import Control, peephole
from revsynth.engine.wide_circuits import Words, compare
from revsynth.errors import InputError, RevsynthError
from revsynth.optimizer import stages
from revsynth.optimizer.check import check_fanout
from revsynth.options import OptimizeOptions

pytestmark = [pytest.mark.usefixtures("data_folder"), pytest.mark.sanitized]


def shorten(width, operations, **options):
    circuit = circuit_of(width, operations)
    result = revsynth.optimize(circuit, **options)
    assert function_of(result.circuit) == function_of(circuit)
    assert result.finished
    return result


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"library": "nct"},
        {"library": "linear"},
        {"objective": "quantum_cost"},
        pytest.param({"objective": "quantum_cost", "library": "peres"}, marks=pytest.mark.slow),
        {"objective": "toffoli"},
    ],
    ids=str,
)
def test_any_circuit_keeps_its_function_and_gets_no_dearer(options):
    objective = options.get("objective", "gates")
    most = {"linear": 1, "nct": 2}.get(options.get("library"), 6)
    saved = 0
    for seed in range(12):
        operations = random_operations(seed, 5 + seed % 3, 30)
        result = shorten(5 + seed % 3, operations, **options)
        assert result.after[objective] <= result.before[objective]
        saved += result.before[objective] - result.after[objective]
        for brought_in in set(result.circuit.operations) - set(operations):
            assert isinstance(brought_in, Gate)
            assert len(brought_in.controls) <= most
    assert saved > 0


def test_window_is_gathered_through_gates_that_commute():
    window = [x(0, 1), x(1, 2), x(0, 1), x(1, 2)]
    between = [x(0, 3, 4, 5, 6), x(4, 5, 6, 3, 2), x(0, 5, 4)]
    mixed = [window[0], between[0], window[1], between[1], window[2], between[2], window[3]]
    result = shorten(7, mixed)
    assert sorted(result.circuit.operations) == sorted([x(0, 2), *between])


def test_nothing_moves_through_a_gate_that_does_not_commute():
    operations = (x(0, 1), x(1, 2, 3, 4, 5, 6), x(0, 1))
    assert shorten(7, operations).circuit.operations == operations


def test_wide_gates_cancel_at_any_distance_and_in_any_control_order():
    between = [x(0, 6 + at) for at in range(700)]
    circuit = circuit_of(706, [x(0, 1, 2, 3, 4, 5), *between, x(4, 3, 2, 1, 0, 5)])
    result = revsynth.optimize(circuit)
    assert result.circuit.operations == tuple(between)
    assert result.check == "random"


def test_controls_shared_by_a_whole_window_do_not_count_towards_its_four_wires():
    shared = (3, 4, 5, 6)
    operations = [x(*shared, 0, 1), x(*shared, 1, 2), x(*shared, 0, 1), x(*shared, 1, 2)]
    assert shorten(7, operations).circuit.operations == (x(0, *shared, 2),)


@pytest.mark.parametrize("objective", ["quantum_cost", "toffoli"])
def test_two_wide_gates_with_the_same_controls_become_one(objective):
    result = shorten(7, [x(0, 1, 2, 3, 4, 5), x(0, 1, 2, 3, 4, 6)], objective=objective)
    assert sorted(len(gate.controls) for gate in result.circuit.operations) == [1, 1, 5]


def test_products_that_several_targets_share_are_computed_once():
    products = [(0, 1, 2, 3), (0, 1, 4, 5), (2, 3, 4, 5), (0, 2, 4, 5), (1, 2, 3, 5)]
    operations = [x(*product, target) for target in (6, 7, 8) for product in products]
    operations += [MixedGate(products[0], target, frozenset({1})) for target in (6, 8)]
    result = shorten(9, operations)
    assert result.after["gates"] <= len(products) + 1 + 4


@pytest.mark.parametrize("objective", ["gates", "quantum_cost"])
def test_random_sums_of_products(objective):
    for seed in range(5):
        chance = random.Random(seed)
        operations = []
        for _ in range(12):
            product = chance.sample(range(5), chance.randint(0, 5))
            operations += [x(*product, target) for target in chance.sample(range(5, 9), 3)]
        result = shorten(9, operations, objective=objective)
        assert result.after[objective] < result.before[objective]


def test_gates_that_differ_only_in_an_unused_control_do_not_cancel():
    assert shorten(5, [x(1), x(0, 1)]).after["gates"] == 2


def test_exchanges_escape_dead_ends(store):
    gates = tuple(random_gates(1, range(6), 300))
    short, shorter = (
        peephole.shortened(gates, 6, store.get, Control(), rounds=rounds) for rounds in (0, 8)
    )
    assert len(shorter) < len(short) < 300
    assert function_of(circuit_of(6, shorter)) == function_of(circuit_of(6, gates))


def test_without_tables_gates_only_cancel():
    gates = (x(0, 1), x(1, 2), x(0, 1), x(1, 2), x(3), x(3))
    assert peephole.shortened(gates, 4, lambda *_: None, Control()) == gates[:4]


def test_a_gate_too_wide_for_a_window_stays_in_its_place():
    wide, window = x(*range(3, 80), 2), [x(0, 1), x(1, 2), x(0, 1), x(1, 2)]
    operations = [wide, *window, x(2, 3), wide]
    result = revsynth.optimize(circuit_of(80, operations), objective="quantum_cost")
    assert result.circuit.operations == (wide, x(0, 2), x(2, 3), wide)


@pytest.mark.parametrize("seed", range(6))
def test_four_wires_come_out_optimal(seed):
    result = shorten(4, random_gates(seed, range(4), 60, max_controls=3))
    assert result.optimal
    assert result.after["gates"] == revsynth.synthesize(function_of(result.circuit)).size


@pytest.mark.parametrize("objective", ["gates", "quantum_cost", "toffoli"])
@pytest.mark.parametrize("width", [2, 3, 4])
def test_narrow_circuits_are_optimal_under_each_objective(objective, width):
    gates = random_gates(width, range(width), 7, max_controls=min(width - 1, 2))
    result = shorten(width, gates, objective=objective, allow_tof4=True)
    best = revsynth.synthesize(function_of(result.circuit), objective=objective)
    assert result.optimal
    assert result.after[objective] == best.metrics[objective]


def test_four_wires_scattered_among_others_come_out_optimal():
    narrow = random_gates(7, range(4), 40, max_controls=3)
    operations = random_gates(8, range(4, 40), 2000)
    for at, gate in enumerate(narrow):
        operations.insert(50 * at, gate)
    result = revsynth.optimize(circuit_of(40, operations))
    kept = [gate for gate in result.circuit.operations if gate.target < 4]
    function = function_of(circuit_of(4, narrow))
    assert function_of(circuit_of(4, kept)) == function
    assert len(kept) == revsynth.synthesize(function).size
    assert not result.optimal


def test_optimal_is_not_claimed_when_the_search_gave_up(store, monkeypatch):
    for name in ("WINDOW_PROBES", "BLOCK_PROBES"):
        monkeypatch.setattr(peephole, name, 10)
    monkeypatch.setattr(peephole, "ENDS_SOON_DEPTH", 99)
    circuit = circuit_of(4, random_gates(3, range(4), 60, max_controls=3))
    result = stages.shorten(circuit, OptimizeOptions.parse({}), store, Control(effort=1e-8))
    assert result.after["gates"] < 60
    assert not result.optimal
    assert "more effort" in result.note
    assert "revsynth build" in result.note


def test_no_budget_ends_a_proof_in_the_default_table(monkeypatch):
    for name in ("WINDOW_PROBES", "BLOCK_PROBES"):
        monkeypatch.setattr(peephole, name, 10)
    monkeypatch.setattr(stages, "PROOF_PROBES", 10)
    assert shorten(4, random_gates(3, range(4), 60, max_controls=3)).optimal


@pytest.mark.slow
def test_the_hardest_functions_come_out_optimal_with_the_first_table(tmp_path, monkeypatch):
    hardest = revsynth.synthesize("4b15g_1").gates
    padded = (x(0, 1), x(1, 0), x(0, 1), x(1, 0), x(0, 1), x(1, 0), *hardest, x(0, 1, 2, 3))
    monkeypatch.setenv("REVSYNTH_DATA", str(tmp_path))
    result = shorten(4, (*padded, x(0, 1, 2, 3)))
    assert (result.after["gates"], result.optimal) == (15, True)


@pytest.mark.parametrize(
    "operation", [Fredkin((0,), (1, 2)), Peres((0, 1, 2)), MixedGate((0, 1), 2, frozenset({0}))]
)
def test_a_gate_outside_the_library_is_kept_where_that_is_shorter_but_proves_nothing(operation):
    result = shorten(3, [operation])
    assert result.circuit.operations == (operation,)
    assert not result.optimal


def test_tof4_is_brought_in_only_when_asked():
    toffolis = [x(0, 1, 2), x(2, 3, 1)] * 2
    with_tof4 = shorten(4, toffolis, allow_tof4=True)
    without = shorten(4, toffolis)
    assert "TOF4" in {gate.name for gate in with_tof4.circuit.operations}
    assert "TOF4" not in {gate.name for gate in without.circuit.operations}
    assert with_tof4.after["gates"] < without.after["gates"]
    assert (with_tof4.library, without.library) == ("mct", "nct")
    assert without.optimal


def test_tof4_is_not_brought_in_by_way_of_a_shared_control():
    operations = [x(*gate.controls, 4, gate.target) for gate in random_gates(2, range(4), 40, 1)]
    result = shorten(5, operations)
    assert result.after["gates"] < 10
    assert "TOF4" not in {gate.name for gate in result.circuit.operations}


def test_an_odd_function_is_shortened_under_nct_around_its_tof4():
    result = shorten(4, [x(0, 1), x(1, 2), x(0, 1), x(1, 2), x(0, 1, 2, 3)], library="nct")
    assert result.circuit.operations == (x(0, 2), x(0, 1, 2, 3))
    assert not result.optimal


def test_idle_wires_of_a_wide_circuit_stay_idle():
    for seed in range(30):
        result = shorten(5, random_gates(seed, (0, 2, 4), 25), allow_tof4=True)
        assert {wire for gate in result.circuit.operations for wire in gate.wires} <= {0, 2, 4}


def test_peres_pairs_are_priced_and_kept_together():
    operations = [x(0, 1, 2), x(0, 1), x(3, 4), x(3, 4)]
    result = shorten(5, operations, objective="quantum_cost", library="peres")
    assert (result.before["quantum_cost"], result.after["quantum_cost"]) == (6, 4)


def test_a_circuit_that_cannot_be_shortened_keeps_its_order():
    operations = (x(0, 1), x(5, 6), x(2, 3, 4), x(7), x(1, 0), x(6, 7), x(3, 2))
    assert shorten(8, operations).circuit.operations == operations


def test_empty_circuit():
    result = shorten(2, [])
    assert result.optimal
    assert set(result.after.values()) == {0}


def test_same_input_same_output():
    circuit = circuit_of(7, random_operations(5, 7, 200))
    first = revsynth.optimize(circuit)
    random.seed(123)
    assert revsynth.optimize(circuit) == first


def test_a_wrong_reordering_is_caught(monkeypatch):
    monkeypatch.setattr(stages, "fan_out", lambda operations, *_: operations[::-1])
    with pytest.raises(RevsynthError, match="differs from the input"):
        revsynth.optimize(circuit_of(5, [x(0, 1), x(1, 2)]))


def test_the_checks_see_a_difference_on_very_few_rows():
    def likeness(old, new, starts):
        return compare(Words(old), Words(new), starts, Control())

    assert likeness([x(*range(20))], [], [None] * 20) is None
    assert likeness([x(*range(20))], [], [0] + [None] * 19) == "exhaustive"
    for width in (40, 300):
        assert likeness([x(*range(40)), x(0)], [x(0)], [None] * width) is None
        assert likeness([x(*range(40))] * 2, [], [None] * width) == "random"
    with pytest.raises(RevsynthError):
        check_fanout([x(0, 1, 2), x(0, 1, 3)], [x(3, 2), x(0, 1, 2), x(3, 2)])


def test_the_whole_check_agrees_with_plain_simulation():
    for seed in range(40):
        old = circuit_of(5, random_operations(seed, 5, 6))
        for new in (old.plain_gates(), old.plain_gates()[::-1]):
            is_same = function_of(old) == function_of(circuit_of(5, new))
            found = compare(Words(old.operations), Words(new), [None] * 5, Control())
            assert found == ("exhaustive" if is_same else None)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"objective": "depth"}, "objective"),
        ({"objective": ["gates"]}, "objective"),
        ({"library": "clifford"}, "library"),
        ({"allow_tof4": "yes"}, "allow_tof4"),
        ({"allow_tof4": True, "library": "nct"}, "cannot be combined"),
        ({"relabel_outputs": True}, "relabel_outputs"),
        ({"ancillas": -1}, "ancillas"),
        ({"ancillas": True}, "ancillas"),
        ({"use_constants": 1}, "use_constants"),
        ({"timeout": -1}, "timeout"),
    ],
)
def test_bad_settings_are_refused_by_name(options, cause):
    with pytest.raises(InputError, match=cause):
        revsynth.optimize("NOT(a)", **options)


def test_something_else_than_a_circuit_is_refused():
    with pytest.raises(InputError, match="not list"):
        revsynth.optimize([0, 1, 3, 2])
