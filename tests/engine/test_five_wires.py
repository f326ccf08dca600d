"""The engine for five wires against a plain search, on every kernel."""

import itertools
import os
import random
import shutil
import subprocess
from collections import Counter
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from five_wire_reference import (
    IDENTITY,
    WHOLE,
    all_gates,
    fits,
    plain_size,
    run_gates,
    small_sizes,
    thin_plan,
    thin_table,
)

from revsynth.engine import Control
from revsynth.engine.native import kernel_names
from revsynth.errors import Cancelled

ROOT = Path(__file__).parents[2]
KERNELS = [name for name in kernel_names() if name != "avx512"]
NEVER_LIST, ALWAYS_LIST = 0, 100_000
SCRAMBLED = bytes(random.Random(1).sample(range(32), 32))

table_of = cache(thin_table)


@cache
def _cases(library="mct"):
    """Functions with their plain sizes. Those with one target have many symmetries."""
    chance, gates = random.Random(5), all_gates(library)
    one_target = [gate for gate in gates if gate[1] == 2]
    circuits = [
        chance.choices(some, k=count) for some in (gates, gates, one_target) for count in range(9)
    ]
    return [(f, plain_size(f, library)) for f in map(run_gates, circuits)]


def _size(table, patterns, at_most, most_listed=ALWAYS_LIST):
    """Checks the circuit and the bound."""
    gates, bound = table.mapping.search(patterns, range(at_most + 1), most_listed, Control().c)
    if gates is None:
        assert bound == at_most + 1
        return None
    assert bound == len(gates)
    assert fits(run_gates(gates), patterns)
    assert set(gates) <= set(all_gates(table.model.library))
    return bound


def _blurred(f, cares):
    return [y & care for y, care in zip(f, cares, strict=True)], cares


def _moved(pattern, order):
    return tuple(
        [sum((bits >> wire & 1) << to for wire, to in enumerate(order)) for bits in half]
        for half in pattern
    )


def _random_patterns(chance, f):
    """Of the kinds that tables give: garbage, constants, free bits, and outputs on any wires."""
    outputs, constants = chance.randrange(1, 32), chance.choice((0, 0, 16, 16, 24, 5))
    free_share = chance.choice((0, 0, 0.2))
    cares = [
        0
        if x & constants
        else outputs & chance.randrange(32)
        if chance.random() < free_share
        else outputs
        for x in range(32)
    ]
    patterns = [_blurred(f, cares)]
    orders = chance.sample(list(itertools.permutations(range(5))), chance.choice((0, 2, 6)))
    patterns += [_moved(patterns[0], order) for order in orders]
    if chance.random() < 0.5:
        patterns += [
            tuple([half[x ^ constants] for x in range(32)] for half in p) for p in patterns
        ]
    return patterns


@pytest.mark.parametrize("library", ["mct", "nct"])
def test_the_levels_have_the_functions_and_classes_of_a_plain_search(library):
    levels = table_of(3, 3, library).levels()
    assert [level.functions for level in levels] == list(
        Counter(small_sizes(library).values()).values()
    )
    renamings = [bytes(_moved([range(32)], order)[0]) for order in itertools.permutations(range(5))]
    classes = set()
    for f in (f for f, size in small_sizes(library).items() if size == 2):
        ends = (f, bytes.maketrans(f, IDENTITY)[:32])
        members = (
            bytes.maketrans(r, end.translate(r + bytes(224)))[:32]
            for r in renamings
            for end in ends
        )
        classes.add(min(members))
    assert levels[2].classes == len(classes)


@pytest.mark.sanitized
@pytest.mark.parametrize(("depth", "listed"), [(3, 3), (3, 2), (3, 1)])
def test_a_table_holds_the_functions_up_to_its_depth(depth, listed):
    """However its top rung was filled: from a list, from neighbours, or from a streamed level."""
    sizes = small_sizes()
    functions = list(sizes)[::7]
    found = table_of(depth, listed).mapping.sizes_within([*functions, SCRAMBLED])
    assert list(found) == [*map(sizes.get, functions), -1]


@pytest.mark.sanitized
@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize(
    ("depth", "listed", "library"), [(4, 3, "mct"), (4, 2, "mct"), (3, 2, "nct")]
)
def test_each_kernel_builds_one_file_and_finds_the_plain_sizes(
    kernel, depth, listed, library, monkeypatch
):
    usual = table_of(depth, listed, library)
    monkeypatch.setenv("REVSYNTH_KERNEL", kernel)
    table = thin_table(depth, listed, library, threads=3)
    assert table.mapping.kernel == kernel
    assert table.mapping.view() == usual.mapping.view()
    for f, size in _cases(library):
        assert _size(table, [(f, WHOLE)], 6) == size


@pytest.mark.slow
def test_neon_builds_the_same_file_and_finds_the_plain_sizes(tmp_path):
    if not (shutil.which("aarch64-linux-gnu-gcc") and shutil.which("qemu-aarch64")):
        assert not os.environ.get("CI"), "CI must run the NEON kernel"
        pytest.skip("needs aarch64-linux-gnu-gcc and qemu-aarch64")
    folders = ("native/run", "native/table", "native/five", "db_builder/output", "db_builder/five")
    sources = [path for folder in folders for path in (ROOT / folder).glob("*.c")]
    flags = ["-O2", "-Wall", "-Wextra", "-Werror", "-static", "-Inative", "-Idb_builder"]
    driver, file = tmp_path / "driver", tmp_path / "table"
    command = ["aarch64-linux-gnu-gcc", *flags, "tests/engine/five_wire_driver.c", *sources]
    subprocess.run([*command, "-o", driver], check=True, cwd=ROOT)
    output = subprocess.check_output(
        ["qemu-aarch64", driver, file, "4", "2", *map(str, thin_plan(4, 2).rung_words)],
        input=b"".join(f + bytes(WHOLE) for f, _ in _cases()),
    )
    sizes = [str(-1 if size is None else size) for _, size in _cases()]
    assert output.decode().split() == ["neon", *sizes]
    assert file.read_bytes() == table_of(4, 2).mapping.view()


def test_the_signature_stays_that_of_existing_files():
    """With another, their rungs would miss, and sizes would be proven that are too large."""
    assert table_of(3, 3).describe()["checksum"] == "1b071c7bb8d53a08"


def test_few_classes_share_a_signature():
    """Oracles are the hard case. Where many collide, a walk down the rungs takes very long."""
    table, control = table_of(4, 2), Control()
    oracle = [x ^ (0x6B1D >> x % 16 & 1) << 4 for x in range(32)]
    assert table.search([(oracle, WHOLE)], control, at_most=5).gates is None
    assert control.probes < 5000


@pytest.mark.sanitized
@pytest.mark.parametrize("library", ["mct", "nct"])
def test_patterns_get_the_size_of_the_first_plain_function_that_fits(library):
    chance, sizes = random.Random(6), small_sizes(library)
    words = np.frombuffer(b"".join(sizes), np.uint64).reshape(-1, 4).T.copy()
    all_sizes, seen = np.array(list(sizes.values())), Counter()
    for _ in range(60):
        circuit = chance.choices(all_gates(library), k=chance.randrange(1, 8))
        patterns = _random_patterns(chance, run_gates(circuit))
        fitting = np.zeros(len(sizes), bool)
        for pattern in patterns:
            values, cares = (np.frombuffer(bytes(half), np.uint64)[:, None] for half in pattern)
            fitting |= (words & cares == values).all(axis=0)
        expected = all_sizes[fitting.argmax()] if fitting.any() else None
        assert _size(table_of(3, 2, library), patterns, 3, NEVER_LIST) == expected
        seen[expected] += 1
    assert seen.keys() == {0, 1, 2, 3, None}


@pytest.mark.sanitized
@pytest.mark.parametrize("library", ["mct", "nct"])
def test_a_pattern_never_needs_more_gates_than_a_circuit_that_fits(library):
    chance = random.Random(7)
    for _ in range(100):
        circuit = chance.choices(all_gates(library), k=chance.randrange(4, 7))
        patterns = _random_patterns(chance, run_gates(circuit))
        assert _size(table_of(3, 2, library), patterns, len(circuit), NEVER_LIST) is not None


@pytest.mark.parametrize(
    ("gates", "count"), [(5, 30), (6, 20), pytest.param(7, 30, marks=pytest.mark.slow)]
)
def test_searching_the_patterns_agrees_with_searching_their_completions(gates, count):
    chance, table = random.Random(gates), thin_table(5, 4) if gates == 7 else table_of(4, 2)
    for _ in range(count):
        cares = list(WHOLE)
        for x in chance.sample(range(32), chance.randrange(5)):
            cares[x] = chance.choice((0, 0, 7, 30))
        patterns = [_blurred(run_gates(chance.choices(all_gates(), k=gates)), cares)]
        patterns.append(_moved(patterns[0], chance.sample(range(5), 5)))
        assert _size(table, patterns, gates, NEVER_LIST) == _size(table, patterns, gates) <= gates


@pytest.mark.parametrize("most_listed", [NEVER_LIST, ALWAYS_LIST])
def test_the_circuit_does_not_depend_on_the_threads(most_listed):
    mapping, chance = table_of(3, 3).mapping, random.Random(8)
    for _ in range(5):
        patterns = [(run_gates(chance.choices(all_gates(), k=6)), WHOLE)]
        found = {
            mapping.search(patterns, range(7), most_listed, Control(threads=threads).c)
            for threads in (1, 2, 5)
        }
        assert len(found) == 1


@pytest.mark.sanitized
@pytest.mark.parametrize("cares", [WHOLE, (15,) * 32])
def test_a_search_obeys_its_control_and_claims_only_finished_sizes(cares):
    table, patterns = table_of(3, 3), [_blurred(SCRAMBLED, cares)]
    assert table.search(patterns, Control(0), at_least=2) == (None, 2)
    gates, bound = table.search(patterns, Control(0.05))
    assert gates is None
    assert bound < 16
    cancelled = Control()
    cancelled.cancel()
    with pytest.raises(Cancelled):
        table.search(patterns, cancelled)


@pytest.mark.threaded
@pytest.mark.parametrize("cares", [WHOLE, (15,) * 32])
def test_a_budget_ends_a_search_at_the_same_probe_on_any_threads(cares):
    table, patterns, ends = table_of(3, 3), [_blurred(SCRAMBLED, cares)], set()
    for threads in (1, 2, 5):
        control = Control(threads=threads, probe_budget=1_000_000)
        ends.add((table.search(patterns, control), control.probes))
    (((gates, bound), probes),) = ends
    assert gates is None
    assert bound > 5
    assert 1_000_000 <= probes < 2_000_000


def test_library_nct_skips_odd_completions():
    swap = [*range(30), 31, 30]
    assert table_of(3, 2, "nct").search([(swap, WHOLE)], Control()).gates is None


@pytest.mark.parametrize("values", [range(31), range(1, 33)])
def test_rows_that_are_not_of_five_wires_are_refused(values):
    with pytest.raises(ValueError, match="32 rows"):
        table_of(3, 3).search([(values, WHOLE)], Control())
