"""Tables of 32 to 4,096 rows, in the layouts that the narrow ones have."""

import csv
import json
import random
from pathlib import Path

import numpy as np
import pytest

from revsynth.circuits import mirror_bits
from revsynth.errors import InputError
from revsynth.formats import read_problem


def layouts(values, outputs):
    inputs = len(values).bit_length() - 1
    numbers = list(enumerate(values))
    strings = [(f"{x:0{inputs}b}", f"{y:0{outputs}b}") for x, y in numbers]
    cells = [(x[::-1], y[::-1]) for x, y in strings]
    names = [f"x{n}" for n in range(inputs)] + [f"y{n}" for n in range(outputs)]

    def lines(pattern, rows):
        return "\n".join(pattern.format(*row) for row in rows)

    def folded(spell):
        rows = (values[at : at + 16] for at in range(0, len(values), 16))
        return "\n".join(" ".join(map(spell, row)) for row in rows)

    yield from (np.array(values), str(values), dict(numbers), str(dict(numbers)))
    yield from (json.dumps(values, indent=1), json.dumps(dict(strings)))
    yield from (folded(str), folded("{:03x}".format), folded("{}.".format))
    yield f"const uint16_t S[{len(values)}] = {{\n{folded('{:#x},'.format)}\n}};"
    yield " ".join(y for _, y in strings)
    yield from (lines("{} -> {}", strings), lines("f({}) = {}", numbers), lines("{},{}", numbers))
    yield "in,out\n" + lines("{},{}", cells)
    yield f"x {' '.join(map(str, range(len(values))))}\nS(x) {' '.join(map(str, values))}"
    rows = "\n".join(",".join(x + y) for x, y in cells)
    yield from (rows, f"{','.join(names)}\n{rows}")
    yield f".i {inputs}\n.o {outputs}\n{lines('{} {}', cells)}\n.e"
    if inputs == outputs:
        yield f"{inputs} 2\n{lines('{} {}', cells)}\n"
        yield f".numvars {inputs}\n.begin\n{lines('{1}', sorted(cells))}\n.end"
        yield "\n".join(map(str, [inputs, *values]))
        yield {tuple(map(int, x)): tuple(map(int, y)) for x, y in cells}


@pytest.mark.parametrize("bits", [5, 6, 9, pytest.param(10, marks=pytest.mark.slow)])
def test_a_permutation_is_the_same_in_every_layout(bits):
    values = random.Random(bits).sample(range(1 << bits), 1 << bits)
    for spec in layouts(values, bits):
        assert read_problem(spec)[:3] == (bits, bits, tuple(values)), str(spec)[:80]


@pytest.mark.parametrize(
    ("inputs", "outputs"), [(5, 2), (3, 6), (6, 4), pytest.param(12, 12, marks=pytest.mark.slow)]
)
def test_an_oracle_is_the_same_in_every_layout(inputs, outputs):
    chance = random.Random(inputs)
    values = [*(chance.getrandbits(outputs) for _ in range((1 << inputs) - 1)), (1 << outputs) - 1]
    for spec in layouts(values, outputs):
        table = read_problem(spec, oracle=True)
        assert table[:3] == (inputs, outputs, tuple(values)), str(spec)[:80]


def test_named_functions():
    with (Path(__file__).parents[3] / "data/sboxes5.tsv").open() as file:
        for name, spec, _ in list(csv.reader(file, delimiter="\t"))[2:]:
            assert read_problem(name.upper()).values == tuple(map(int, spec.split(",")))
    for bits in range(5, 11):
        for x, y in enumerate(read_problem(f"hwb{bits}").values):
            text, ones = f"{x:0{bits}b}", x.bit_count()
            assert f"{y:0{bits}b}" == text[ones:] + text[:ones]
    aes = read_problem("AES").values
    assert sorted(aes) == list(range(256))
    assert (bytes(aes[:4]).hex(), aes[0x53], aes[0xFF]) == ("637c777b", 0xED, 0x16)
    ascon, mirrored = read_problem("Ascon").values, read_problem("Ascon", "msb").values
    assert all(mirrored[mirror_bits(x, 5)] == mirror_bits(y, 5) for x, y in enumerate(ascon))


def test_s_boxes_as_papers_print_them():
    aes, ascon = read_problem("AES").values, read_problem("Ascon").values
    rows = [bytes(aes[at : at + 16]) for at in range(0, 256, 16)]
    labelled = [f"{at:x} {row.hex(' ')}" for at, row in enumerate(rows)]
    for text in (
        bytes(aes).hex(),
        "\n".join(row.hex() for row in rows),
        "\n".join(labelled),
        "\n".join([" ".join("0123456789abcdef"), *labelled]),
    ):
        assert read_problem(text).values == aes
    for text in (
        bytes(ascon).hex(),
        "".join(f"{y:02}" for y in ascon),
        " ".join(map(str, range(32))) + "\n" + " ".join(map(str, ascon)),
        "x & " + bytes(range(32)).hex("&") + " \\\\\nS(x) & " + bytes(ascon).hex("&"),
    ):
        assert read_problem(text).values == ascon


@pytest.mark.parametrize(
    ("spec", "options", "shape", "values"),
    [
        ([0, 1, 2, 5], {"oracle": True}, (2, 3), (0, 1, 2, 5)),
        ([0, 0], {"oracle": True}, (1, 1), (0, 0)),
        ([False, True, None, True], {"oracle": True}, (2, 1), (0, 1, 0, 1)),
        ([0, 1, 1, 2], {"oracle": True, "bit_order": "msb"}, (2, 2), (0, 2, 2, 1)),
        ([0, 1, 1, 2, 1, 2, 2, 3], {"outputs": 2}, (3, 2), (0, 1, 1, 2, 1, 2, 2, 3)),
        ([0, 1], {"outputs": 3}, (1, 3), (0, 1)),
        ("0110" * 8, {"oracle": True}, (5, 1), (0, 1, 1, 0) * 8),
        ("0110" * 8, {"embed": True}, (5, 1), (0, 1, 1, 0) * 8),
        ("00 01 10 11 " * 8, {"embed": True}, (5, 2), (0, 1, 2, 3) * 8),
        ("E8", {"outputs": 4}, (1, 4), (14, 8)),
        ("E801", {"outputs": 8}, (1, 8), (0xE8, 1)),
        ("0 -> 9\n3 -> 1", {"oracle": True}, (2, 4), (9, 0, 0, 1)),
    ],
)
def test_outputs_of_irreversible_lists(spec, options, shape, values):
    assert read_problem(spec, **options)[:3] == (*shape, values)


@pytest.mark.parametrize(
    ("spec", "options", "cause"),
    [
        ("E8", {"oracle": True}, "ambiguous"),
        ("0C05" * 8, {"embed": True}, "ambiguous"),
        ("0C05" * 8, {"outputs": 4}, "ambiguous"),
        ("10 11 11 10 10 10 10 11", {"oracle": True}, "binary or decimal"),
        ("10 -> 1f\n11 -> 1a\n12 -> 0b", {}, "hex or decimal"),
        (
            "0 0 1 1 0 1 0 1\n0 1 1 0 0 0 0 1\n1 0 0 0 0 0 1 1\n1 1 0 0 0 0 0 0",
            {"oracle": True},
            "or one list",
        ),
        ([0, 4], {"outputs": 2}, "position 1 holds 4.*2 outputs"),
        ([0, 10**5000], {"oracle": True}, "a huge number"),
        (".i 2\n.o 1\n11 1", {"outputs": 2}, "has 1 output"),
        ([0] * 1024, {"embed": False}, "7 and 1016 more.*embed, or oracle"),
        ("1" * 8192, {"oracle": True}, "13 inputs"),
        (np.broadcast_to(0, (4096, 4096)), {}, "12 inputs; the limit is 10"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_what_is_unclear_or_too_large_is_refused(spec, options, cause):
    with pytest.raises(InputError, match=cause):
        read_problem(spec, **options)


def test_32_cells_are_still_what_they_were_on_four_wires():
    rows = "\n".join(",".join(f"{x:03b}{x // 7}".translate({48: "f", 49: "t"})) for x in range(8))
    assert read_problem(rows)[:2] == (3, 1)
    assert read_problem(" ".join(map(str, [*range(16)] * 2)), embed=True).inputs == 4
