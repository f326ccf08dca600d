import codecs

import pytest
from format_samples import SAMPLES, SKEW, TABLES

from revsynth.circuits.truth_table import TruthTable
from revsynth.errors import InputError
from revsynth.formats.specs.reading import read_problem

SAVINGS = {
    "clean": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.encode("utf-16"),
    "utf16be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf32": lambda text: text.encode("utf-32"),
    "cp1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "crcrlf": lambda text: text.replace("\n", "\r\r\n"),
    "blank rows": lambda text: "\n" + text.replace("\n", " \n\n"),
    "no last line end": str.rstrip,
    "dos end": lambda text: text + "\x1a",
    "hard blanks": lambda text: text.replace(" ", "\u00a0"),
    "tabs": lambda text: text.replace(" ", "\t"),
}
HALF_ADDER = TruthTable(2, 2, (0, 1, 1, 2), (3,) * 4, ("a", "b"), ("sum", "carry"))


@pytest.mark.parametrize("form", SAMPLES)
def test_however_a_file_is_saved_it_reads_the_same(form):
    clean = read_problem(SAMPLES[form])
    assert clean.values == SKEW
    for name, save in SAVINGS.items():
        assert read_problem(save(SAMPLES[form])) == clean, name


@pytest.mark.parametrize("form", [form for form in SAMPLES if not form.startswith("qasm")])
def test_a_title_is_reported_and_changes_nothing(form):
    titled = "Results of run 7 (second try)\n\n" + SAMPLES[form]
    table = read_problem(titled)
    assert table._replace(remarks=table.remarks[1:]) == read_problem(SAMPLES[form])
    assert table.remarks[0] == "Line 1 was skipped as text: 'Results of run 7 (second try)'."


@pytest.mark.parametrize("form", [form for form in SAMPLES if form not in ("list", "array", "hex")])
def test_columns_and_wires_ignore_the_bit_order_and_carry_names(form):
    table = read_problem(SAMPLES[form], "msb")
    assert table.values == SKEW
    assert len(table.input_names) == len(table.output_names) == 3


@pytest.mark.parametrize("form", SAMPLES)
def test_content_outranks_the_file_name(form):
    for ending in ("real", "tfc", "qasm", "pla", "csv"):
        assert read_problem(SAMPLES[form], filename=f"f.{ending}").values == SKEW


@pytest.mark.parametrize(
    "text",
    [
        "a,b,sum,carry\n0,0,0,0\n0,1,1,0\n1,0,1,0\n1,1,0,1",
        "sep=;\nHalf adder;;;\n;;;\na;b;sum;carry;\n1;1;0;1;\n0;1;1;0;\n1;0;1;0;\n0;0;0;0;\n;;;",
        'Inputs,,Outputs,\n"a","b","sum","carry"\n"0","0",0,0\n0,1,1,0\n1,0,1,0\n1,1,0,1',
        "a\tb\t\tsum\tcarry\n0\t0\t\t0\t0\n0\t1\t\t1\t0\n1\t0\t\t1\t0\n1\t1\t\t0\t1",
        "a b | sum carry\n----+---\n0 0 | 0 0\n0 1 | 1 0\n1 0 | 1 0\n1 1 | 0 1",
        "| a | b | sum | carry |\n|---|:-:|---|---|\n|0|0|0|0|\n|0|1|1|0|\n|1|0|1|0|\n|1|1|0|1|",
        ",a,b,sum,carry\n0,0,0,0,0\n1,0,1,1,0\n2,1,0,1,0\n3,1,1,0,1",
        "a,b,sum,carry\nFALSE,FALSE,FALSE,FALSE\n0.0,1.0,1.0,0.0\n1,0,1,0\nTrue,True,False,True",
        "```csv\na,b,sum,carry,Notes\n0E+00,0,0,0,none\n0,1,1,0,\n1,0,1,0,x y\n1,1,0,1,ok\n```",
        ".i 2\n.o 2\n.ilb a b\n.ob sum carry\n.p 3\n01 10\n10\t10\n1 1 | 01\n.e",
    ],
)
def test_layouts_of_the_half_adder(text):
    assert read_problem(text)._replace(remarks=()) == HALF_ADDER


@pytest.mark.parametrize(
    "header", ["in0,in1,out0,out1", "x0,x1,y0,y1", "a,b,a',b'", "a,b,A,B", "a_in,b_in,s_out,c_out"]
)
def test_csv_rows_and_bits_that_are_not_given_are_free(header):
    table = read_problem(f"{header}\n0,0,1,x\n1,0,,1\n1,1,0,0")
    assert table[:4] == (2, 2, (1, 2, 0, 0), (1, 2, 0, 3))


@pytest.mark.parametrize(
    "text",
    [
        "x,S(x)\n0,1\n1,2\n2,3\n3,0",
        "S(x),x\n1,0\n2,1\n3,2\n0,3",
        "out;in\n1,0;0,0\n2,0;1,0\n3,0;2,0\n0,0;3,0",
        "out0,in0,out1,in1\n1,0,0,0\n0,1,1,0\n1,0,1,1\n0,1,0,1",
    ],
)
def test_names_tell_inputs_from_outputs_wherever_they_stand(text):
    assert read_problem(text).values == (1, 2, 3, 0)


def test_csv_inputs_may_be_dashes():
    assert read_problem("a,b,or\n1,-,1\n0,1,1\n0,0,0")[:3] == (2, 1, (0, 1, 1, 1))


def test_csv_with_strings_of_bits_keeps_column_order():
    assert read_problem("in,out\n00,001\n01,100\n10,01-")[:4] == (2, 3, (4, 2, 1, 0), (7, 3, 7, 0))


@pytest.mark.parametrize(
    ("body", "values", "cares"),
    [
        ("1- 10\n-1 11", (0, 1, 3, 3), (3, 3, 3, 3)),
        ("1- 1-\n01 ~2", (0, 1, 0, 1), (3, 1, 1, 1)),
        (".type f\n1- 1-", (0, 1, 0, 1), (3, 3, 3, 3)),
        (".type fr\n1- 1-\n01 01", (0, 1, 2, 1), (0, 1, 3, 1)),
    ],
)
def test_pla_types(body, values, cares):
    assert read_problem(f".i 2\n.o 2\n{body}\n.e")[2:4] == (values, cares)


def test_spec_rows_count_with_the_first_variable_highest():
    table = read_problem(".numvars 2\n.begin\n00\n01\n1-\n10\n.end")
    assert table[2:5] == ((0, 1, 2, 1), (3, 1, 3, 3), ("a", "b"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,b,f,g\n0,0,1,1\n0,1,1,0\n1,1,0,0", "cannot tell the input columns"),
        ("x0,x1,x2,y\n0,0,0,1\n0,1,1,0\n1,0,0,0\n1,1,1,0", "cannot tell the input columns"),
        ("p,q\n1,0\n2,1\n3,2\n0,3", "unclear which is which"),
        ("in0,in1,out\n0,0,1\n#DIV/0!,1,1", "line 3: column 'in0' holds '#DIV/0!'"),
        ("a,b,f\n0,0,1\n0,1,2", "line 3: column 'f' holds '2'"),
        ("a,b,f\n0,0,2\n0,1,1", "line 2: column 'f' holds '2'"),
        ("a,b,f\n0,0,1\n0,1", "line 3: the header has 3 columns"),
        ("a,b,f\n0,0,1\n0,1,1,1", "line 3: the header has 3 columns, and '1' is in none"),
        ("a,b,,f\n0,0,,1\n0,0,,0", "line 3: input 00 was given another output"),
        ("a,b,,f\n0,0,,1\n1,,,0", "line 3: input 'b' is empty"),
        ("a,a,,f\n0,0,,1", "two inputs are named 'a'"),
        (",".join("abcdefghijklm") + ",,y\n" + "0," * 13 + ",1", "13 inputs; the limit is 10"),
        (".i 40\n.o 1\n.e", "40 inputs"),
        (".i 2\n.o 999999999\n.e", "limit is 64"),
        (".i 2\n00 1", "needs .i and .o"),
        (".i 2\n.o 1\n.p 2\n00 1", "promises 2 rows"),
        (".i 2\n.o 1\n000 1", "line 3: expected 2 inputs"),
        (".i 2\n.o 1\n.phase 0", "line 3.*not supported"),
        (".i 2\n.o 1\n.ilb a\n00 1", "1 input names for 2"),
        (".i 2\n.o 1\n0- 1\n00 -", "line 4.*unclear"),
        (".i 2\n.o 1\n.type fr\n0- 1\n00 0", "line 5.*another output"),
        (".numvars 2\n.begin\n00\n01\n.end", "need 4 rows"),
        (".numvars 1\n.begin\n0\n11\n.end", "line 4"),
        (TABLES["pairs"][:-8], "need 8 rows"),
        (b"PK\x03\x04rest", "save it as plain text or CSV"),
        (b"0 1\n\x01\x02\x03", "line 2.*not text"),
        (codecs.BOM_UTF16_LE + b"0", "damaged"),
        ("0,1\n" * 50_000, "limit for a list or table is 5,000"),
        ("0 1 " * 200_000, "limit of 512 KiB"),
        (b"0" * (33 << 20), "limit of 32 MiB"),
    ],
    ids=lambda value: str(value[:20]),
)
def test_bad_tables_are_refused_with_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_problem(text)
