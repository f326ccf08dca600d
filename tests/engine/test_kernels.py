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
COARSE_SALTS = [0xA0761D65, 0x589965CD, 0x1D8E4E27, 0xEB44ACCB]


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


def _passing(keys, salts):
    """The positions that pass a filter of the first half of the keys."""

    def bits(key):
        block = (_hash(key) >> 32) * 7 >> 32
        return {(block, salt, _hash(key) * salt % 2**32 >> 27) for salt in salts}

    added = set().union(*map(bits, keys[: len(keys) // 2]))
    return [at for at, key in enumerate(keys) if bits(key) <= added]


def _expected(functions, orders, outer, inner):
    def least(members):
        return min(members, key=lambda word: word - (word >> 63 << 64))

    forward = [{packed(renamed(f, order)) for order in orders} for f in functions]
    backward = [{packed(renamed(inverse(f), order)) for order in orders} for f in functions]
    classes = [one | other for one, other in zip(forward, backward, strict=True)]
    keys = [least(members) for members in classes]
    selected = [key for key, members in zip(keys, forward, strict=True) if key in members]
    changed_bits = [sum((x ^ y).bit_count() for x, y in enumerate(f)) for f in functions]
    return [
        [packed([outer[f[x]] for x in inner]) for f in functions],
        [packed(inverse(f)) for f in functions],
        selected,
        [key for key in selected if 2**30 <= _hash(key) >> 32 < 3 * 2**30],
        keys,
        [sum(map(len, classes))],
        [1, 0],
        _passing(keys, SALTS),
        _passing(keys, SALTS + COARSE_SALTS),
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


@pytest.mark.parametrize("kernel", kernel_names())
@pytest.mark.sanitized
def test_each_kernel_builds_and_searches_alike(kernel, monkeypatch):
    usual = table_of(DEFAULT_MODEL, 5).describe()
    monkeypatch.setenv("REVSYNTH_KERNEL", kernel)
    table = table_of(DEFAULT_MODEL, 5)
    assert table.describe() == usual | {"kernel": kernel}
    rows = [row for row in vectors("named.tsv") if int(row["size"]) <= 9]
    sizes = table.costs([from_hex(row["spec"]) for row in rows], Control())
    assert list(sizes) == [int(row["size"]) for row in rows]


def test_an_unknown_kernel_is_refused(monkeypatch):
    monkeypatch.setenv("REVSYNTH_KERNEL", "abacus")
    with pytest.raises(InputError, match=r"this processor runs .*portable"):
        table_of(DEFAULT_MODEL, 1)
