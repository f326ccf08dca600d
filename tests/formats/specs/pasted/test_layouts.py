"""A table gives the same function in every layout, and a slip in it is never another function."""

import json
import random

import numpy as np
import pytest

from revsynth.circuits import mirror_bits
from revsynth.errors import InputError
from revsynth.formats import read_problem


def random_lists(seed, count):
    """Permutations of 2 to 4 bits, each with and without free rows."""
    rng = random.Random(seed)
    for at in range(count):
        values = rng.sample(range(4 << at % 3), 4 << at % 3)
        yield rng, values
        free = rng.sample(range(len(values)), rng.randint(1, len(values) // 2))
        yield rng, [None if row in free else value for row, value in enumerate(values)]


def pairs_of(values, spell, free):
    return [(spell(x), free if y is None else spell(y)) for x, y in enumerate(values)]


def lines(rows, pattern, header=None):
    return "\n".join(pattern.format(*row) for row in ([header] if header else []) + rows)


def width_of(values):
    return len(values).bit_length() - 1


def binary(values):
    return lambda number: f"{number:0{width_of(values)}b}"


ARROWS = ["{} -> {}", "{}->{}", "{} ↦ {}", "{} => {}", "{}: {}", "{},->,{}"]
CELLS = ["{},{}", "{};{}", "{}\t{}", "{} {}", "| {} | {} |", "{} | {}", '"{}","{}"', r"{} & {} \\"]
HEADERS = [None, ("in", "out"), ("x", "S(x)"), ("Input", "Output")]


@pytest.mark.parametrize("bit_order", ["lsb", "msb"])
def test_numbers_follow_the_bit_order_in_every_layout(bit_order):
    for rng, values in random_lists(1, 9):
        expected = read_problem(values, bit_order)[:4]
        spellings = [str, "{:X}".format, hex, "{:.1f}".format]
        layouts = [(pattern, rng.choice(spellings)) for pattern in ARROWS + CELLS]
        for pattern, spell in layouts + [(pattern, binary(values)) for pattern in ARROWS]:
            for header in HEADERS:
                rows = pairs_of(values, spell, rng.choice("-?x"))
                if header and rng.random() < 0.5:
                    header = ("in", "out")
                    rng.shuffle(rows)
                text = lines(rows, pattern, header)
                assert read_problem(text, bit_order)[:4] == expected, text
        as_bits = dict(pairs_of(values, binary(values), None))
        as_dict = dict(enumerate(values))
        prints = [as_bits, str(as_bits), json.dumps(as_bits, indent=1), as_dict, str(as_dict)]
        prints += [json.dumps(values, indent=2), str(list(enumerate(values)))]
        prints += [repr(np.array(values, dtype=float)), str(np.array(values, dtype=float))]
        prints += [lines(pairs_of(values, binary(values), "x"), "|{}> -> |{}>")]
        for spec in prints:
            assert read_problem(spec, bit_order)[:4] == expected, spec


@pytest.mark.parametrize("bit_order", ["lsb", "msb"])
def test_columns_are_wires_in_every_layout(bit_order):
    for rng, values in random_lists(2, 9):
        expected, width = read_problem(values)[:4], width_of(values)
        rows = pairs_of(values, lambda n, w=width: f"{mirror_bits(n, w):0{w}b}", "-" * width)
        rng.shuffle(rows)
        texts = [lines(rows, pattern, header) for pattern in CELLS for header in HEADERS]
        blanked = [(x, y.strip("-")) for x, y in rows]
        texts += [lines(blanked, "{},{}", header) for header in HEADERS]
        names = [f"x{n}" for n in range(width)], [f"y{n}" for n in range(width)]
        for gap, middle in [",,", (",", ",,"), "  ", (" ", " | "), (" ", " -> "), ("|", "||")]:
            for header in ([], [names]):
                for symbols in ("01", "FT"):
                    spelt = str.maketrans("01", symbols)
                    body = [[side.translate(spelt) for side in row] for row in rows]
                    texts += ["\n".join(middle.join(map(gap.join, row)) for row in header + body)]
        texts += [f".i {width}\n.o {width}\n" + lines(rows, "{} {}")]
        for text in texts:
            assert read_problem(text, bit_order)[:4] == expected, text


@pytest.mark.parametrize("bit_order", ["lsb", "msb"])
def test_matrices_however_they_are_printed(bit_order):
    for _, values in random_lists(3, 3):
        if None in values:
            continue
        matrix = np.eye(len(values))[:, values]
        whole = matrix.astype(int).tolist()
        specs = [matrix, matrix + 0j, whole, str(matrix), repr(matrix + 0j), str(matrix == 1)]
        specs += [str((matrix + 0j).tolist()), f"U = {whole}", json.dumps(whole, indent=1)]
        specs += ["\n".join(",".join(map(str, row)) for row in whole)]
        specs += ["[" + "; ".join(" ".join(map(str, row)) for row in whole) + "]"]
        for spec in specs:
            table = read_problem(spec, bit_order)
            assert table[:4] == read_problem(values, bit_order)[:4], spec
            assert "permutation matrix" in table.remarks[-1]


def test_a_slip_in_a_string_of_bits_is_refused_with_its_line():
    for rng, values in random_lists(4, 9):
        for pattern in ARROWS + CELLS:
            for header in HEADERS[:2]:
                rows = [list(row) for row in pairs_of(values, binary(values), "-")]
                row = rng.choice([0, len(rows) - 1, rng.randrange(len(rows))])
                side = rng.randrange(2) if values[row] is not None else 0
                rows[row][side] = rows[row][side][:-1] + rng.choice(["2", "O", "l"])
                with pytest.raises(InputError, match=f"^line {row + 1 + bool(header)}: "):
                    print(text := lines(rows, pattern, header), read_problem(text))


AND = "0 0 {0}0\n0 1 {0}0\n1 0 {0}0\n1 1 {0}1"
AND_IN_WORDS = "T{0}T{0}T\nT{0}F{0}F\nF{0}T{0}F\nF{0}F{0}F"


@pytest.mark.parametrize(
    "text",
    [
        "# Truth table\n\nA B | Y\n~~~~~~~\n" + AND.format("| "),
        "A[1..0] | Y\n~~~\n00 | 0\n01 | 0\n10 | 0\n11 | 1",
        "A B │ Y\n────┼──\n" + AND.format("│ "),
        "Truth table\n" + AND.format(""),
        "A B F\n" + AND.format(""),
        "p  q  p ∧ q\n" + AND_IN_WORDS.format("  "),
        "p q p ∧ q\n" + AND_IN_WORDS.format(" "),
        "\\begin{tabular}{cc|c}\n$p$ & $q$ & $r$ \\\\ \\hline\n" + AND_IN_WORDS.format(" & "),
        "| A | B | A AND B |\n|-|-|-|\n|0|0|0|\n|0|1|0|\n|1|0|0|\n|1|1|**1**|",
        "#,A,B,Y\n0,0,0,0\n1,0,1,0\n2,1,0,0\n3,1,1,1",
        "   a  b  y\n0  0  0  0\n1  0  1  0\n2  1  0  0\n3  1  1  1",
        "a 0 0 1 1\nb 0 1 0 1\nf 0 0 0 1",
        "x,f\n0,0\n1,0\n2,0\n3,1",
        "00 -> 0\n01 -> 0\n10 -> 0\n11 -> 1",
        "0001",
        "[False, False, False, True]",
    ],
)
def test_layouts_of_and(text):
    assert read_problem(text, embed=True)[:4] == (2, 1, (0, 0, 0, 1), (1,) * 4)


@pytest.mark.parametrize(
    "text",
    [
        "array([1., 2., 3., 0.], dtype=float32)",
        "[np.int64(1), np.int64(2), np.int64(3), np.int64(0)]",
        "1.000000000000000000e+00\n2.0e+00\n3.0\n0.0",
        "tensor([1, 2, 3, 0])",
        "0    1\n1    2\n2    3\n3    0\nName: s, dtype: int64",
        ",0\n0,1\n1,2\n2,3\n3,0",
        "   x  y\n0  0  1\n1  1  2\n2  2  3\n3  3  0",
        "0 1 2 3\n1 2 3 0",
        "1,\n2,\n3,\n0",
        "01020300",
        "My sbox\n1 2\n3 0",
        '// exported\n{"spec": [1, 2, 3, 0]}',
        '{"sbox": [1, 2, 3, 0]}',
        "|0⟩ ↦ |1⟩\n|1⟩ ↦ |2⟩\n|2⟩ ↦ |3⟩\n|3⟩ ↦ |0⟩",
        "in,out\n0,10\n10,1\n1,11\n11,0",
        "(0,0) -> (1,0)\n(1,0) -> (0,1)\n(0,1) -> (1,1)\n(1,1) -> (0,0)",
    ],
)
def test_prints_of_the_increment(text):
    assert read_problem(text)[:4] == (2, 2, (1, 2, 3, 0), (3,) * 4)


@pytest.mark.parametrize(
    ("spec", "values", "remark"),
    [
        ("(0 1 2 3)", (0, 1, 2, 3), "not as a cycle. For the cycle, give the list 1 2 3 0"),
        ("{(0, 0): (1, 1), (1, 1): (0, 0)}", (3, 1, 2, 0), "stay fixed"),
        ({(True, False): (False, True), (False, True): (True, False)}, (0, 2, 1, 3), "stay fixed"),
        ("0,1\n2,3", (0, 1, 2, 3), "one list"),
        ("{10: 11, 11: 10}", (0,) * 10 + (11, 10, 0, 0, 0, 0), "14 of the 16"),
        ("Permutation([1, 2, 3, 0])", (1, 2, 3, 0), "not the words 'Permutation'"),
        ("p,q,r\n0,0,1\n1,0,0", (2, 0), "inputs were taken to be 'p'"),
        ("y1,y0,x1,x0\n0,1,0,0\n1,0,0,1\n1,1,1,0\n0,0,1,1", (3, 2, 0, 1), "taken to be 'y1'"),
        ("2 1 2 3 0", (1, 2, 3, 0), "number of bits"),
        ("00 01 11 10", (0, 1, 3, 2), "the last bit is the first wire"),
        (".i 2\n.o 1\n11 1\n.e\nMade on Monday", (0, 0, 0, 1), "Line 5 was skipped"),
    ],
)
def test_a_reading_that_had_to_be_chosen_is_named(spec, values, remark):
    table = read_problem(spec)
    assert table.values == values
    assert remark in " ".join(table.remarks)


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ("(6 7)", "its list is 0 1 2 3 4 5 7 6"),
        ("[2, 3, 4, 1]", "count from 1"),
        ("[1, 2, 3, 0][::-1]", "follows the list"),
        ("1 0\n0 1", "identity matrix or"),
        ("1 0 0 0\n0 0 0 1\n0 1 1 0\n0 0 1 0", "not a permutation matrix: row 2"),
        ("x,S,T\n0,1,3\n1,2,0\n2,3,1\n3,0,2", "3 columns of numbers"),
        ("x,y\n0,0\n1,1\n2,4\n3,9", "line 4: .*0 to 3"),
        ("{0: 1, 1: 2, 2 3, 3: 0}", "expected pairs"),
        ({"a": 1, "b": 0}, "item 1: the input 'a' is a name"),
        ("{(0, 0): (1, 1)}", "stay fixed"),
        ("spec: [0, 1, 3, 2]\nbit_order: msb", "line 2: .*an option"),
        ("bit_order = msb\nspec = [0, 1, 3, 2]", "line 1: .*an option"),
        ('{"spec": [0, 1, 3, 2], "bit_order": "msb"}', "'bit_order', which cannot be applied"),
        ('Title\n{"spec": [0, 1], "embed": true}', "line 2: .*an option"),
        ("00 -> 01\n01 -> 00=", "line 2"),
        ("in,out\n00in\n01,10\n10,11", "line 2"),
        ("| a | b | f |\n|0|0|0|\n1|0|1|\n|0|1|0|\n|1|1|1|", "line 3"),
        ("a,b,sum,carry", "no rows"),
        ('{"Spec": [0, 1], "bit_order": "msb"}', "needs the key spec"),
        ('{"spec": [0, 1], "spec": [1, 0]}', "twice"),
        ('{"spec": [0, 1] "embed": true}', "not JSON"),
        ("C56B90AD3EF84712\n1A4C6F392DB7508E", "sizes"),
        (".i 2\n.o 1\n11 1\n.e\n00 1", "line 5: .*after .e"),
        (".i 1\n.o 1\n.type esop\n1 -", "line 4: .*free"),
        ("type fr\n.i 1\n.o 1\n1 1", "line 1"),
        ("constants -0\n.numvars 2\n.begin\n.end", "line 1"),
        ("o b,a\n.v a,b\nBEGIN\nEND", "line 1"),
        *(
            (f"{line}\nCNOT(a,b)", "line 1")
            for line in ("NOT a", "not a", "CNTO a,b", "NOTa)", "TOF[a,b,c]", "x a", "wires b a")
        ),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_true_cause(spec, cause):
    with pytest.raises(InputError, match=cause):
        read_problem(spec)


@pytest.mark.parametrize(
    "title", ["Toffoli", "Toffoli network", "Figure 3", "The NOT and CNOT gates", "Adder"]
)
def test_prose_above_gates_is_a_title(title):
    assert read_problem(f"{title}\nNOT(a)").remarks == (f"Line 1 was skipped as text: {title!r}.",)
