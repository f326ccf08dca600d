"""Every kernel against naive definitions, NEON under emulation where the tools are installed."""

import itertools
import os
import random
import shutil
import subprocess
from pathlib import Path

import pytest
from reference import (
    all_gates,
    coset_number,
    inverse,
    moved_bits,
    packed,
    renamed,
    run_gates,
    vectors,
)
from tables import table_of

from revsynth.control import Control
from revsynth.errors import InputError
from revsynth.models import DEFAULT_MODEL
from revsynth.native import kernel_names
from revsynth.perm import from_hex

ROOT = Path(__file__).parents[2]
SOURCES = [
    ROOT / "tests/c/kernel_driver.c",
    *(ROOT / "native" / name for name in ("perm.c", "symmetries.c", "dispatch.c")),
    *ROOT.glob("native/kernel_*.c"),
]
GROUPS = {
    "all": list(itertools.permutations(range(4))),
    "three": [(*order, 3) for order in itertools.permutations(range(3))],
    "line": [(0, 1, 2, 3), (3, 2, 1, 0)],
    "none": [(0, 1, 2, 3)],
}
SALTS = [0x8F1BBCDD, 0xD6E8FEB9, 0x2C1B3C6D, 0x6C8E9CF5]
SALTS += [0xB5297A4D, 0x45D9F3B3, 0xE7037ED1, 0x7FEB352D]
STEP, POINT, LEAP = [130, 183, 14, 238, 127], [26, 80, 57, 190, 240], [126, 194, 52, 127, 6]
SCRAMBLE = [
    [101, 244, 79, 35, 232, 202, 28, 162, 121, 151, 187, 0, 221, 49, 142, 86],
    [143, 23, 91, 66, 144, 180, 13, 213, 230, 41, 106, 243, 60, 193, 126, 168],
    [25, 176, 38, 145, 51, 245, 232, 122, 82, 71, 221, 100, 142, 172, 15, 203],
    [88, 199, 26, 166, 34, 64, 125, 190, 5, 156, 225, 255, 52, 107, 131, 217],
]


def _compile(compiler, program, *flags):
    command = [compiler, "-O2", "-Wall", "-Wextra", "-Werror", f"-I{ROOT / 'native'}", *flags]
    subprocess.run([*command, *SOURCES, "-o", program], check=True)
    return program


@pytest.fixture(scope="module")
def native_driver(tmp_path_factory):
    return [_compile("cc", tmp_path_factory.mktemp("native") / "driver")]


@pytest.fixture(scope="module")
def emulated_driver(tmp_path_factory):
    if not (shutil.which("aarch64-linux-gnu-gcc") and shutil.which("qemu-aarch64")):
        assert not os.environ.get("CI"), "CI must run the NEON kernel"
        pytest.skip("needs aarch64-linux-gnu-gcc and qemu-aarch64")
    program = tmp_path_factory.mktemp("arm") / "driver"
    return ["qemu-aarch64", _compile("aarch64-linux-gnu-gcc", program, "-static")]


def _hash(key):
    key = (key ^ key >> 29) * 0x9E3779B97F4A7C15 % 2**64
    return (key ^ key >> 32) * 0xD6E8FEB86659FD93 % 2**64


def _fingerprint(f):
    def edge(x):
        return STEP[(x ^ f[x]).bit_count()] + POINT[x.bit_count()] + POINT[f[x].bit_count()]

    def scrambled(table, values, shift):
        return [SCRAMBLE[table][value >> shift & 15] for value in values]

    mixed = [edge(x) + edge(f[x]) + LEAP[(x ^ f[f[x]]).bit_count()] for x in range(16)]
    low, high = scrambled(0, mixed, 0), scrambled(1, mixed, 4)
    pairs = [(low[x] + high[x], low[f[x]] + high[f[x]]) for x in range(16)]
    forward = sum(scrambled(2, [2 * a + b for a, b in pairs], 4))
    backward = sum(scrambled(2, [a + 2 * b for a, b in pairs], 4))
    second = sum(high) + sum(scrambled(3, map(sum, pairs), 0))
    return sum(low) | second << 16 | max(forward, backward) << 32 | min(forward, backward) << 48


def _key_bits(key):
    block = (_hash(key) >> 32) * 7 >> 32
    return {(block, salt, _hash(key) * salt % 2**32 >> 27) for salt in SALTS}


def _coarse_bits(function):
    hashed = _hash(_fingerprint(function))
    return {((hashed >> 32) * 7 >> 32, hashed >> shift & 63) for shift in (0, 6, 12, 18)}


def _filled(bits):
    """A filter of the first half."""
    return set().union(*bits[: len(bits) // 2])


def _passing(bits):
    filled = _filled(bits)
    return [at for at, own in enumerate(bits) if own <= filled]


def _expected(functions, orders, outer, inner):
    def least(members):
        return min(members, key=lambda word: word - (word >> 63 << 64))

    forward = [{packed(renamed(f, order)) for order in orders} for f in functions]
    backward = [{packed(renamed(inverse(f), order)) for order in orders} for f in functions]
    classes = [one | other for one, other in zip(forward, backward, strict=True)]
    keys = [least(members) for members in classes]
    selected = [key for key, members in zip(keys, forward, strict=True) if key in members]
    main, coarse = list(map(_key_bits, keys)), list(map(_coarse_bits, functions))
    changed_bits = [sum((x ^ y).bit_count() for x, y in enumerate(f)) for f in functions]
    return [
        [packed([outer[f[x]] for x in inner]) for f in functions],
        [packed(inverse(f)) for f in functions],
        selected,
        [key for key in selected if 2**30 <= _hash(key) >> 32 < 3 * 2**30],
        keys,
        [sum(map(len, classes))],
        [1, 0],
        _passing(main),
        [0] * 7,
        _passing([one | other for one, other in zip(main, coarse, strict=True)]),
        [sum(1 << bit for at, bit in _filled(coarse) if at == word) for word in range(7)],
        [coset_number(f) for f in functions],
        [packed(f) for f, bits in zip(functions, changed_bits, strict=True) if bits // 2 % 4 == 1],
    ]


@pytest.mark.parametrize("group", GROUPS)
@pytest.mark.parametrize("kernel", dict.fromkeys([*kernel_names(), "neon"]))
def test_kernel_equals_the_definition(kernel, group, request):
    driver = request.getfixturevalue(
        "native_driver" if kernel in kernel_names() else "emulated_driver"
    )
    chance, orders = random.Random(13), GROUPS[group]
    for count in (1, 2, 3, 7, 8, 9, 33, 100, *[1023, 1024] * (group == "line")):
        # Short circuits have symmetries of their own, which random functions lack.
        functions = [
            run_gates(chance.choices(all_gates(), k=chance.choice((0, 1, 2, 3, 40, 40))))
            for _ in range(count)
        ]
        outer, inner = (chance.sample(range(16), 16) for _ in range(2))
        renamings = [packed([moved_bits(x, order) for x in range(16)]) for order in orders]
        numbers = [len(orders), *renamings, packed(outer), packed(inner), count]
        text = " ".join(map(str, [*numbers, *map(packed, functions)]))
        output = subprocess.check_output([*driver, kernel], input=text, text=True)
        got = [list(map(int, line.split())) for line in output.splitlines()]
        assert got == _expected(functions, orders, outer, inner)


def test_a_class_has_one_fingerprint_and_few_classes_share_it():
    chance = random.Random(14)
    functions = [chance.sample(range(16), 16) for _ in range(2000)]
    assert len(set(map(_fingerprint, functions))) == len(functions)
    for f in functions[:50]:
        members = [renamed(end, order) for end in (f, inverse(f)) for order in GROUPS["all"]]
        assert set(map(_fingerprint, members)) == {_fingerprint(f)}


@pytest.mark.parametrize("kernel", kernel_names())
@pytest.mark.sanitized
@pytest.mark.parametrize("depth", [4, 5])
def test_each_kernel_builds_and_searches_alike(kernel, depth, monkeypatch):
    usual = table_of(DEFAULT_MODEL, depth).describe()
    monkeypatch.setenv("REVSYNTH_KERNEL", kernel)
    table = table_of(DEFAULT_MODEL, depth)
    assert table.describe() == usual | {"kernel": kernel}
    rows = [row for row in vectors("named.tsv") if int(row["size"]) <= 9]
    sizes = table.costs([from_hex(row["spec"]) for row in rows], Control())
    assert list(sizes) == [int(row["size"]) for row in rows]


def test_an_unknown_kernel_is_refused(monkeypatch):
    monkeypatch.setenv("REVSYNTH_KERNEL", "abacus")
    with pytest.raises(InputError, match=r"this processor runs .*portable"):
        table_of(DEFAULT_MODEL, 1)
