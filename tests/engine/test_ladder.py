"""A ladder of filters gives the sizes that exact sets give."""

import random

import pytest
from reference import all_gates, packed, run_gates, vectors
from small_tables import ladder_of, model_of, table_of

from revsynth.algebra import from_hex
from revsynth.circuits import simulate
from revsynth.engine import DEFAULT_MODEL, Control, Pattern
from revsynth.engine.native import kernel_names
from revsynth.studies.sampling import random_functions

pytestmark = pytest.mark.sanitized
ZONES = bytes([8, 10, 40, 90, 140, 190, 225, 245])


def _random_circuits(model, longest, count, seed):
    chance = random.Random(seed)
    lengths = [*range(longest), *[longest] * 4]
    return [simulate(chance.choices(model.gates, k=chance.choice(lengths))) for _ in range(count)]


@pytest.fixture(scope="module")
def exact():
    return table_of(DEFAULT_MODEL, 6, filtered=False, filter_bits=16)


@pytest.mark.parametrize(("depth", "rungs"), [(2, 2), (3, 3), (4, 2), (4, 4), (5, 3), (6, 4)])
@pytest.mark.parametrize("listed", [0, 400_000])
def test_sizes_and_circuits(exact, depth, rungs, listed):
    """With sets as shallow as these, heads come from lists, from sets, and through prefixes."""
    zones = ZONES if rungs == 3 else b""
    ladder = ladder_of(DEFAULT_MODEL, depth, rungs, listed=listed, bits_per_class=5, zones=zones)
    functions = _random_circuits(DEFAULT_MODEL, depth + 3, 150, depth)
    sizes = exact.costs(functions, Control())
    assert max(sizes) == depth + 3
    for function, size in zip(functions, sizes, strict=True):
        found = ladder.search([function], Control())
        assert found.proven and len(found.gates) == size and simulate(found.gates) == function
    assert ladder.levels() == exact.levels()[:depth]


def test_every_function_within_two_gates_of_the_edge(exact):
    """Routes and the order of commuting gates lose no circuit, not even a function's only one."""
    ladder = ladder_of(DEFAULT_MODEL, 3, 3, bits_per_class=40)
    routed = ladder_of(DEFAULT_MODEL, 4, 3, bits_per_class=40, zones=ZONES)
    assert routed.mapping.header.levels[1].routes_offset
    for size, table in ((3, ladder), (4, ladder), (4, routed), (5, routed)):
        members, _ = exact.match(
            [Pattern(15 * (size == 5), 3 * (size == 5))], size, 200_000, Control()
        )
        assert len(members) > 16_000
        assert set(table.costs(members, Control(), at_most=size)) == {size}


def test_zones_spare_false_hits():
    functions = random_functions(1, 0, 30).data
    lower_probes = []
    for zones in (b"", ZONES):
        control = Control(threads=1)
        ladder_of(DEFAULT_MODEL, 5, 2, zones=zones).costs(functions, control, at_most=8)
        lower_probes.append(control.c.lower_probes)
    assert lower_probes[0] > 10 * lower_probes[1]


def test_a_scout_spares_probes_and_proves_nothing(exact):
    """A table with no ladder has no scouts, and the same lists."""
    ladder = ladder_of(DEFAULT_MODEL, 6, 2, bits_per_class=16)
    drawn = _random_circuits(DEFAULT_MODEL, 13, 400, 5)
    sizes = exact.costs(drawn, Control(), at_most=10)
    assert ladder.costs(drawn, Control(), at_most=10) == sizes
    functions = [f for f, size in zip(drawn, sizes, strict=True) if size == 10]
    last_stages = []
    for table in (exact, ladder):
        whole, proof = Control(threads=1), Control(threads=1)
        table.costs(functions, whole)
        assert set(table.costs(functions, proof, at_most=9)) == {-1}
        last_stages.append(whole.probes - proof.probes)
    assert last_stages[0] > 2 * last_stages[1]
    assert proof.probes > len(functions) * sum(level.functions for level in exact.levels()[:4])


def test_a_function_in_the_sets_has_the_same_circuit_in_every_table(exact):
    ladder = ladder_of(DEFAULT_MODEL, 6, 2)
    for function in _random_circuits(DEFAULT_MODEL, 5, 200, 6):
        assert ladder.search([function], Control()) == exact.search([function], Control())


def test_routes_give_each_longer_head_to_one_shorter():
    table = ladder_of(DEFAULT_MODEL, 5, 2)
    levels, view = table.mapping.header.levels, table.mapping.view()
    for rank in range(4):
        count = levels[rank].functions
        routes = view[levels[rank].routes_offset :][: 4 * count].cast("I")
        assert sum(map(int.bit_count, routes)) == levels[rank + 1].functions


@pytest.mark.parametrize("least", range(7))
def test_many_targets_at_once(exact, least):
    """The walk starts from functions of unknown size here, the identity among them."""
    ladder = ladder_of(DEFAULT_MODEL, 5, 4)
    functions = _random_circuits(DEFAULT_MODEL, 7, 3000, 1)
    sizes = exact.costs(functions, Control())
    targets = [f for f, size in zip(functions, sizes, strict=True) if size > least]
    targets.append(functions[sizes.index(least)])
    found = ladder.search(targets, Control())
    assert (found.cost, found.lower_bound, found.target) == (least, least, len(targets) - 1)


@pytest.mark.parametrize("options", [{"library": "nct"}, {"connectivity": "line"}])
def test_other_plain_models(options):
    model = model_of(**options)
    functions = _random_circuits(model, 8, 200, 2)
    expected = table_of(model, 5).costs(functions, Control())
    assert ladder_of(model, 5, 3).costs(functions, Control()) == expected


@pytest.mark.parametrize("kernel", kernel_names())
def test_the_file_depends_on_no_kernel_thread_or_pass(kernel, monkeypatch):
    usual = ladder_of(DEFAULT_MODEL, 6, 3, threads=1, zones=ZONES).describe()
    monkeypatch.setenv("REVSYNTH_KERNEL", kernel)
    table = ladder_of(DEFAULT_MODEL, 6, 3, threads=5, scratch=100_000, zones=ZONES)
    assert table.describe() == usual | {"kernel": kernel}
    rows = [row for row in vectors("named.tsv") if int(row["size"]) <= 9]
    sizes = table.costs([from_hex(row["spec"]) for row in rows], Control())
    assert list(sizes) == [int(row["size"]) for row in rows]


@pytest.mark.parametrize("kernel", kernel_names()[1:])
def test_kernels_change_no_circuit(kernel, monkeypatch):
    usual = ladder_of(DEFAULT_MODEL, 5, 2, bits_per_class=12, zones=ZONES)
    monkeypatch.setenv("REVSYNTH_KERNEL", kernel)
    other = ladder_of(DEFAULT_MODEL, 5, 2, bits_per_class=12, zones=ZONES)
    for function in _random_circuits(DEFAULT_MODEL, 9, 60, 7):
        assert usual.search([function], Control()) == other.search([function], Control())


def test_threads_change_no_circuit():
    ladder = ladder_of(DEFAULT_MODEL, 6, 2, bits_per_class=8)
    chance = random.Random(3)
    for _ in range(10):
        targets = [packed(run_gates(chance.choices(all_gates(), k=13)))]
        one, many = (ladder.search(targets, Control(threads=n), at_most=10) for n in (1, 4))
        assert one == many
