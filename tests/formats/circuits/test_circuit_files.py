"""Our text, .real, .tfc and .qc."""

import pytest
from format_samples import CIRCUITS, TABLES, wire_function

from revsynth.circuits.circuit import Circuit, Fredkin, MixedGate, Opaque, Peres
from revsynth.circuits.gate import Gate
from revsynth.errors import InputError
from revsynth.formats import read_circuit, write_circuit
from revsynth.formats.specs.reading import read_problem


def real(body, header=""):
    return f".numvars 3\n.variables a b c\n{header}\n.begin\n{body}\n.end\n"


def tfc(body, header=""):
    return f".v a,b,c\n{header}\nBEGIN\n{body}\nEND\n"


def qc(body, header=""):
    return f".v a b c\n{header}\nBEGIN\n{body}\nEND\n"


@pytest.mark.parametrize("form", CIRCUITS)
def test_the_format_is_found_by_content(form):
    assert read_circuit(CIRCUITS[form]).source_format == form


@pytest.mark.parametrize(
    ("operation", "spellings"),
    [
        (Gate((), 1), ["not(b)", real("t1 b"), tfc("T1 b"), qc("tof b"), qc("X b")]),
        (Gate((2, 0), 1), ["TOF(c, a, b)", real("t3 c a b"), tfc("t3 c, a, b"), qc("t2 c a b;")]),
        (
            MixedGate((0, 1), 2, frozenset({1})),
            ["TOF(a,-b,c)", real("t3 a -b c"), tfc("t3 a,b',c"), qc("tof a b' c")],
        ),
        (
            Fredkin((2,), (0, 1)),
            ["FRED(c,a,b)", real("f3 c a b"), tfc("F3 c,a,b"), qc("fred c a b")],
        ),
        (Fredkin((), (0, 1)), ["SWAP(a,b)", real("f2 a b"), qc("swap a b")]),
        (Peres((2, 1, 0)), ["PERES(c,b,a)", real("p c b a")]),
        (Peres((2, 1, 0), inverse=True), ["IPERES(c,b,a)", real("pi c b a")]),
        (Opaque("sxdg", (1,), (0,)), [real("v+ a b"), tfc("V+ a,b")]),
        (Opaque("t", (0,)), [qc("T a")]),
        (Opaque("s", (0,)), [qc("P a"), qc("S a")]),
        (Opaque("z", (2,), (0, 1)), [qc("Z a b c"), qc("Zd a b c")]),
    ],
)
def test_gate_spellings(operation, spellings):
    for text in spellings:
        assert read_circuit(text).operations == (operation,), text


def test_wire_names_keep_their_case_and_order():
    circuit = read_circuit(".v e,E,0\nBEGIN\nt2 E,0\nEND")
    assert (circuit.wire_names, circuit.operations) == (("e", "E", "0"), (Gate((1,), 2),))


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("NOT(b)", "abcd"),
        ("CNOT(a,f)", "abcdef"),
        ("NOT(4)", "01234"),
        ("wires: z y\nNOT(y)", "zy"),
    ],
)
def test_wires_of_our_text(text, names):
    assert read_circuit(text).wire_names == tuple(names)


def test_real_header():
    header = '.inputs "x 1" y 1\n.outputs g g sum\n.constants --1\n.garbage 11-\n.inputbus r a b'
    circuit = read_circuit(real("", header))
    assert circuit.input_labels == ("x 1", "y", "1")
    assert circuit.output_labels == ("g", "g", "sum")
    assert (circuit.constants, circuit.garbage) == ((None, None, 1), (True, True, False))
    assert header in write_circuit(circuit, "real")


def test_tfc_header():
    header = ".i c\n.o c,a\n.ol Out 1,Out 2\n.c 1,0"
    circuit = read_circuit(tfc("", header))
    assert (circuit.constants, circuit.garbage) == ((1, 0, None), (False, True, False))
    assert circuit.output_labels == ("Out 2", None, "Out 1")
    assert write_circuit(circuit, "tfc") == tfc("", header).replace("\n\n", "\n")


@pytest.mark.parametrize(
    "text",
    [
        real("", ".outputs b c a"),
        real("", ".inputs x1 x2 x3\n.outputs y2 y3 y1"),
        tfc("", ".o c,a,b"),
        "wires: a b c\noutput_wires: 2 0 1",
        "// i 0 1 2\n// o 2 0 1\nOPENQASM 2.0;\nqreg q[3];",
    ],
)
def test_an_output_order_is_part_of_the_function(text):
    assert read_circuit(text).output_wires == (2, 0, 1)
    # Output 0 is wire 2, so the input with only wire 2 set gives 1.
    assert read_problem(text).values == (0, 2, 4, 6, 1, 3, 5, 7)


def test_listing_some_outputs_in_another_order_adds_no_swap_to_the_problem():
    table = read_problem(tfc("", ".o c,b\n.ol carry,sum"))
    assert (table.values, table.output_names) == (tuple(range(8)), ("a", "sum", "carry"))


def test_the_body_of_a_definition_is_not_part_of_the_circuit():
    define = ".define {} c a b\n.cost 4\n.description any\nt c a b\nt c a\n.enddefine"
    assert read_circuit(real("p b c a", define.format("p"))).operations == (Peres((1, 2, 0)),)
    # A definition outranks the usual meaning of a name.
    redefined = read_circuit(real("pi b c a", define.format("pi")))
    assert redefined.operations == (Gate((1, 2), 0), Gate((1,), 2))


@pytest.mark.parametrize(
    "text",
    [
        real("m -a c b", ".module m\n.variables x y\n.begin\nt1 x\nt2 x y\n.end"),
        qc("m a' | c b", "BEGIN n(u)\nX u\nEND n\nBEGIN m (x y)\nn^3 x; tof x y\nEND m"),
    ],
)
def test_further_operands_control_a_sub_circuit(text):
    expected = read_circuit("wires: a b c\nCNOT(-a,c) TOF(-a,c,b)")
    assert wire_function(read_circuit(text)) == wire_function(expected)


def test_controls_add_up_through_nested_sub_circuits():
    blocks = "BEGIN n(u)\nX u\nEND\nBEGIN m(x y)\nn y' x\nEND"
    assert read_circuit(qc("m c a b", blocks)).operations == (MixedGate((2, 1), 0, frozenset({1})),)


def test_a_rotation_in_a_controlled_sub_circuit_is_written_back():
    circuit = read_circuit(qc("m a b", "BEGIN m(x)\nRz(1) x\nEND m"))
    assert "\nRz(1) a b\n" in write_circuit(circuit, "qc")


def test_roots_of_not_may_add_up_to_a_toffoli():
    text = real("v b c\nt2 a b\nv+ b c\nt2 a b\nv a c")
    assert read_problem(text).values == (0, 1, 2, 7, 4, 5, 6, 3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (real("v a b"), r"input 100 \(in wire order\) ends in a superposition"),
        (qc("Z a b"), "input 110 .* another phase"),
        (qc("Rz(1) a"), "action of gate Rz"),
        ("CNOT(a,k)", "11 wires.*optimize"),
    ],
)
def test_circuits_that_are_no_problem_for_synthesis(text, cause):
    with pytest.raises(InputError, match=cause):
        read_problem(text)


def doubling(levels):
    blocks = [f"BEGIN g{n + 1}(x)\ng{n} x\ng{n} x\nEND" for n in range(levels)]
    return qc(f"g{levels} a", "\n".join(["BEGIN g0(x)\nX x\nEND", *blocks]))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("hello", "not a circuit in a known format"),
        (TABLES["pla"], "a truth table, not a circuit"),
        ("NOT(a)\nTOF(a,b)", "line 2: 'TOF' takes 3 wires, not 2"),
        ("NOT(a) H(b)", "gate 'H' is not one of"),
        ("NOT(a) CNOT(a,b", "expected a gate"),
        ("CNOT(x,y)", "wires: x y"),
        ("NOT(99999)", "limit is 10,000"),
        ("wires: a b\noutput_wires: 0 0", "every wire once"),
        ("# revsynth constants: 0\nNOT(a)", "line 1: constants has 1 entries for 4 wires"),
        (real("t2 a a"), "line 5: wire 'a' appears twice"),
        (real("t2 a z"), "line 5: there is no wire 'z'"),
        (real("t3 a b"), "line 5: 't3' takes 3 wires"),
        (real("t2 a -b"), "target .* is negated"),
        (real("h1 a"), "'h1' is not one of"),
        (real("p+ a b c"), r"'p\+' is not one of"),
        (real("t1 a")[:-5], "cut short"),
        (real("") + "t1 a", "after .end"),
        (real("", ".constants --"), "line 3: .constants needs"),
        (real("", ".module m other.real"), "another file"),
        (real("m a", ".define m x\nm x\n.enddefine"), "line 4: the gate 'm'"),
        (".numvars 3\n.variables a b\n.begin\n.end", "line 2: .numvars is 3"),
        (".variables a a\n.begin\n.end", "two wires are named 'a'"),
        (tfc("t3 a,b"), "line 4: 't3' takes 3 wires"),
        (tfc("T a,b,c"), "write t3"),
        (tfc("", ".i a\n.c 0,02"), "line 3: .*'02'"),
        (tfc("", ".i a\n.c 0"), "1 constant for 2 wires"),
        (tfc("", ".o a,z"), "line 2: .o lists 'z'"),
        (tfc("t1 a")[:-4], "no END"),
        (qc("Z a b a"), "appears twice"),
        (qc("X^999999999 a"), "limit of 1,000 operations"),
        (doubling(30), "limit of 1,000 operations"),
        (
            qc(
                "",
                "BEGIN g0(x)\nEND\n"
                + "".join(f"BEGIN g{n + 1}(x)\ng{n} x\nEND\n" for n in range(40)),
            ),
            "nested",
        ),
    ],
    ids=lambda value: value[-24:],
)
def test_bad_circuits_are_refused_with_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_circuit(text, max_operations=1000)


@pytest.mark.parametrize(
    "arguments",
    [
        {"wire_names": "aa"},
        {"wire_names": ""},
        {"wire_names": "ab", "operations": [Gate((0,), 2)]},
        {"wire_names": "ab", "operations": [Gate((0,), 0)]},
        {"wire_names": "ab", "constants": [0]},
    ],
)
def test_a_circuit_checks_its_fields(arguments):
    with pytest.raises(InputError):
        Circuit(**arguments)
