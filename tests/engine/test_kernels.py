"""Every kernel against naive definitions, NEON under emulation where the tools are installed."""

import itertools
import os
import random
import shutil
import subprocess
from functools import cache, reduce
from operator import xor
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
from small_tables import table_of

from revsynth.algebra import from_hex
from revsynth.engine.control import Control
from revsynth.engine.models import DEFAULT_MODEL
from revsynth.engine.native import kernel_names
from revsynth.errors import InputError

ROOT = Path(__file__).parents[2]
SOURCES = [
    ROOT / "tests/engine/kernel_driver.c",
    *(ROOT / "native" / name for name in ("run/isa.c", "group/perm.c", "four/symmetries.c")),
    *ROOT.glob("native/four/kernels/*.c"),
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
LONG_LEAP = [9, 77, 160, 219, 98]
FACTORS = [
    [67, 5, 118, 41, 90, 23, 109, 52, 77, 12, 99, 31, 126, 58, 84, 35],
    [29, 111, 70, 3, 95, 49, 122, 18, 61, 86, 37, 102, 14, 75, 44, 115],
]
SCRAMBLE = [
    [101, 244, 79, 35, 232, 202, 28, 162, 121, 151, 187, 0, 221, 49, 142, 86],
    [143, 23, 91, 66, 144, 180, 13, 213, 230, 41, 106, 243, 60, 193, 126, 168],
    [25, 176, 38, 145, 51, 245, 232, 122, 82, 71, 221, 100, 142, 172, 15, 203],
    [88, 199, 26, 166, 34, 64, 125, 190, 5, 156, 225, 255, 52, 107, 131, 217],
]
ROWS_OF_MONOMIALS = [[x for x in range(16) if x & monomial == x] for monomial in range(16)]
ZONES_FROM, ZONE_EDGES = 40, [0, 10, 30, 80, 130, 160, 200, 240, 256]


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


@cache
def _path_products(f):
    def edge(x):
        return STEP[(x ^ f[x]).bit_count()] + POINT[x.bit_count()] + POINT[f[x].bit_count()]

    def path(x):
        return (edge(x) + edge(f[x]) + LEAP[(x ^ f[f[x]]).bit_count()]) % 256

    def signed(byte):
        return (byte + 128) % 256 - 128

    halves = []
    for ends in ([(x, f[x]) for x in range(16)], [(f[x], x) for x in range(16)]):
        low = high = 0
        for x, (one, other) in enumerate(ends):
            middle = edge(f[x]) + LONG_LEAP[(x ^ f[f[f[x]]]).bit_count()]
            low += FACTORS[0][path(one) % 16] * signed(path(other))
            high += FACTORS[1][path(one) // 16] * signed(path(other) + middle)
        halves.append(low % 2**16 | high % 2**16 << 16)
    return halves


@cache
def _signature(f):
    """Its low and its high half. The high one is the lesser, as a signed number."""
    return tuple(sorted(_path_products(f), key=lambda half: half ^ 2**31, reverse=True))


def _monomials(f):
    """A monomial's coefficient is the sum over the rows that set none of the other wires."""
    changes = [x ^ y for x, y in enumerate(f)]
    return sum(reduce(xor, [changes[x] for x in rows]).bit_count() for rows in ROWS_OF_MONOMIALS)


def _in_zone(f, fraction):
    zone = min(max(_monomials(f) + _monomials(inverse(f)) - ZONES_FROM, 0) // 4, 7)
    start, end = ZONE_EDGES[zone : zone + 2]
    return (start * 2**32 + fraction * (end - start)) // 256


def _rung_lines(functions, bits, one_way, zoned):
    functions, hashes = list(map(tuple, functions)), []
    for low, high in map(_signature, functions):
        product = high * 0xD6E8FEB9
        hashes.append(low * 0x9E3779B1 ^ (product >> 32 | product % 2**32 << 32))
    fractions = [hashed >> 32 for hashed in hashes]
    if zoned:
        fractions = list(map(_in_zone, functions, fractions))
    places = [fraction * 23 >> 32 for fraction in fractions]
    masks = [sum({1 << (hashed >> 6 * n & 63) for n in range(bits)}) for hashed in hashes]
    words = [0] * 23
    for at, f in enumerate(functions[: len(functions) // 2]):
        if not one_way or _signature(f) == tuple(_path_products(f)):
            words[places[at]] |= masks[at]
    passing = [at for at, mask in enumerate(masks) if words[places[at]] & mask == mask]
    return words, passing, places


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
    composed = [[outer[f[x]] for x in inner] for f in functions]
    monomials, monomials_after_inner = (
        [_monomials([f[x] for x in first]) for f in functions] for first in (range(16), inner)
    )
    return [
        list(map(packed, composed)),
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
        *_rung_lines(functions, 2, one_way=True, zoned=False),
        *_rung_lines(functions, 3, one_way=False, zoned=False),
        *_rung_lines(functions, 4, one_way=True, zoned=True),
        *_rung_lines(functions, 5, one_way=False, zoned=True),
        [packed(f) for f in composed if _monomials(f) <= 27],
        [packed(f) for f in functions if _monomials(f) <= 2][: len(functions) // 8],
        [monomials_after_inner.index(min(monomials_after_inner))],
        [monomials.index(min(monomials))],
        [_monomials(f) + _monomials(inverse(f)) for f in functions],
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
    for count in (1, 2, 3, 7, 8, 9, 33, 64, 200, *[1023, 1024] * (group == "line")):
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


@pytest.mark.parametrize("invariant", [_fingerprint, _signature])
def test_a_class_has_one_invariant_and_few_classes_share_it(invariant):
    chance = random.Random(14)
    functions = [tuple(chance.sample(range(16), 16)) for _ in range(2000)]
    assert len(set(map(invariant, functions))) == len(functions)
    for f in functions[:50]:
        members = [renamed(end, order) for end in (f, inverse(f)) for order in GROUPS["all"]]
        assert {invariant(tuple(member)) for member in members} == {invariant(f)}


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
