import subprocess
import sys

import numpy as np
import pytest
from format_samples import PRESENT

from revsynth.circuits.truth_table import TruthTable
from revsynth.errors import InputError
from revsynth.formats.specs.reading import read_problem

DIGITS = "C56B90AD3EF84712"
DECIMAL = ", ".join(map(str, PRESENT))
HEX = ", ".join(f"0x{digit}" for digit in DIGITS)


@pytest.mark.parametrize(
    "spec",
    [
        list(PRESENT),
        PRESENT,
        np.array(PRESENT, dtype=np.uint8),
        list(np.array(PRESENT)),
        DIGITS,
        DIGITS.lower(),
        DIGITS.encode(),
        f' "{DIGITS}"\n',
        f"S = {DIGITS}",
        f"PRESENT S-box: {DIGITS}",
        f"The S-box of PRESENT\n{DIGITS}",
        " ".join(DIGITS),
        "C5 6B 90 AD 3E F8 47 12",
        "C56B90AD 3EF84712",
        " ".join(f"0{digit}" for digit in DIGITS),
        " & ".join(DIGITS) + r" \\",
        DECIMAL,
        DECIMAL.replace(", ", ";"),
        DECIMAL.replace(", ", "\n"),
        "sbox\n" + DECIMAL.replace(", ", "\n"),
        "4\n" + DECIMAL.replace(", ", "\n"),
        f"[{DECIMAL},]",
        f"({DECIMAL})",
        f"np.array([{DECIMAL}], dtype=np.uint8)",
        f"S = SBox({DECIMAL})",
        f"SBox([{DECIMAL}], big_endian=False)",
        f'{{"spec": [{DECIMAL}]}}',
        f'{{"name": "PRESENT", "sbox": [{DECIMAL}]}}',
        f"const SBOX: [u8; 16] = [{HEX}];",
        f"#include <stdint.h>\n/* 4 bits */\nstatic const uint8_t S[16] =\n{{{HEX}}}; // 16",
        "[[12, 5, 6, 11], [9, 0, 10, 13], [3, 14, 15, 8], [4, 7, 1, 2]]",
        str([*DIGITS]),
        " ".join(f"4'h{digit}" for digit in DIGITS),
        " ".join(f"{value:04b}" for value in PRESENT),
        " ".join(f"0b{value:b}" for value in PRESENT),
        "\n".join(f"{row} -> {value}" for row, value in reversed(list(enumerate(PRESENT)))),
        "\n".join(f"S({row}) = {value}" for row, value in enumerate(PRESENT)),
        "\n".join(f"{row} {value}" for row, value in enumerate(PRESENT)),
        str(dict(enumerate(PRESENT))),
        f"Table 1\nx {' '.join('0123456789ABCDEF')}\nS[x] {' '.join(DIGITS)}",
        f"{' '.join('0123456789ABCDEF')}\n{' '.join(DIGITS)}",
    ],
    ids=lambda spec: repr(spec)[:30],
)
def test_every_spelling_gives_the_same_table(spec):
    assert read_problem(spec)[:6] == TruthTable(4, 4, PRESENT, (15,) * 16)[:6]


def test_names_are_found_in_any_case():
    assert read_problem(" Present\n").values == PRESENT


@pytest.mark.parametrize("spec", [[0, 1, 3, 2], "0132", "in,out\n0,0\n1,1\n2,3\n3,2"])
def test_msb_mirrors_numbers(spec):
    # With wire 0 as the highest bit, 0132 is a CNOT from wire 0 to wire 1.
    assert read_problem(spec, "msb").values == (0, 3, 2, 1)


def test_msb_on_four_wires():
    assert read_problem(DIGITS, "msb") == read_problem("3c926f58a70ed1b4")


@pytest.mark.parametrize("spec", [[2, None, 1, None], "2 - 1 ?", "[2, null, 1, None]", "2-1-"])
def test_free_rows(spec):
    assert read_problem(spec) == TruthTable(2, 2, (2, 0, 1, 0), (3, 0, 3, 0))
    assert read_problem(spec, "msb") == TruthTable(2, 2, (1, 2, 0, 0), (3, 3, 0, 0))


@pytest.mark.parametrize("bit_order", ["lsb", "msb"])
def test_a_repeat_is_explained_in_the_numbers_given(bit_order):
    spec = [0, 1, 3, 2, 4, 5, 6, 7, 8, 3, 10, 9, 12, 13, 14, 15]
    cause = "3 appears at positions 2 and 9, and 11 is missing.*embed"
    for form in (spec, "".join(f"{value:x}" for value in spec), str(spec)):
        with pytest.raises(InputError, match=cause):
            read_problem(form, bit_order, embed=False)
    assert read_problem(spec, embed=True).values == tuple(spec)


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ([False, *range(1, 16)], "position 0 holds False"),
        ([0, True, *range(2, 16)], "position 1 holds True"),
        ([0, 1.0, *range(2, 16)], "position 1 holds 1.0"),
        ([[0], *range(1, 16)], "position 0 holds a list"),
        ([np.True_, 0], "position 0 holds a bool"),
        (["0", "1"], "the text '0'"),
        (np.arange(4.0), "holds 0.0"),
        (np.arange(16).reshape(4, 4), r"shape \(4, 4\)"),
        ([*range(15), 16], "position 15 holds 16.*0 to 15"),
        ([-1, 0], "holds -1"),
        ([10**5000, 0], "a huge number"),
        ([0, 0, 0, 1], "0 appears at positions 0, 1 and 2, and 2 and 3 are missing"),
        ([1, 1, None, 0], "1 appears at positions 0 and 1$"),
        (list(range(15)), "not 15"),
        (list(range(8192)), "13 inputs; the limit is 10 wires"),
        (range(10**15), "entries"),
        ([], "not 0"),
        ({0, 1}, "not set"),
        (7, "not int"),
        (None, "not NoneType"),
        (" \n", "empty"),
        (f"0x{DIGITS}", "ambiguous.*21748FE3DA09B65C"),
        (f"uint64_t s = 0x{DIGITS}ULL;", "ambiguous"),
        (f"64'h{DIGITS}", "ambiguous"),
        ("A596 96C3 19DA 816F", "bit-sliced.*D0862C4BE71A39F5"),
        (DIGITS[:-1], "not 15"),
        ("0 1 2 3\n4 5 6 7z", "line 2: '7z'"),
        ("8 9 a b c d e g\n0 1 2 3 4 5 6 7", "line 1: 'g'"),
        ("0, 1.5", "'1.5'"),
        ("0, -1", "'-1'"),
        ("0,1,,2,3", "empty"),
        ("[0, 1, 2, 3", "bracket"),
        ("(0 1)(2 3)", "cycle"),
        ("adder.pla", "for a file, give its content"),
        ("1,0,#N/A,#N/A", "'#N/A' is not a whole number"),
        ("1\n0\n#REF!\n#REF!", "line 3: '#REF!'"),
        ("S = [1, 0]\nT = [0, 1]", "line"),
        ("0 -> 1\n0 -> 0", "line 2: input 0 was given another output"),
        ("nosuchcipher", "name of a known function"),
        (TruthTable(1, 1, (0, 2), (1, 1)), "row 1"),
        (TruthTable(2, 1, (0, 1), (1, 1)), "4 rows"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_bad_specs_are_refused_with_the_cause(spec, cause):
    with pytest.raises(InputError, match=cause):
        read_problem(spec)


def test_text_is_never_a_path(tmp_path):
    path = tmp_path / "spec.txt"
    path.write_text(DIGITS)
    with pytest.raises(InputError):
        read_problem(str(path))


def test_reading_a_spec_imports_nothing_heavy():
    code = "import sys, revsynth.formats; print({'numpy', 'rich'} & set(sys.modules))"
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True)
    assert printed.stdout.strip() == b"set()"


def test_a_lone_quotation_mark_is_refused():
    with pytest.raises(InputError, match="is not a list"):
        read_problem("'", outputs=2)
