import random
from dataclasses import replace

import pytest
from format_samples import SAMPLES, random_circuit, wire_function

from revsynth.circuits.circuit import Circuit
from revsynth.circuits.simulators.functions import function_of
from revsynth.errors import InputError
from revsynth.formats import FORMATS, Holds, draw, read_circuit, write_circuit, written_formats
from revsynth.formats.specs.reading import read_problem

READABLE = [form for form in written_formats(Holds.TOFFOLIS) if FORMATS[form].read]
NO_LABELS = {"input_labels": (), "output_labels": (), "declarations": ()}
AWKWARD = [
    *("a", "A", "x", "q[0]", "q[1]", "0", "-", "-a", "a'", "two words", "a,b", "c;d", "#", "//"),
    *("*/", '"', "é", "名", "\nt1 a", "\r", "\u2028", "END", ".end", "<b>", "\x1b[2J", "g", "qreg"),
    *("wires", "f(x)", "a|b", "\u2013", "x^2", ".v", "[", "qubit[2] r"),
]


def marked(rng, circuit):
    def per_wire(choices):
        return tuple(rng.choice(choices) for _ in range(circuit.width))

    fields = {
        "wire_names": tuple(rng.sample(AWKWARD, circuit.width)),
        "output_wires": tuple(rng.sample(range(circuit.width), circuit.width)),
        "constants": per_wire([None, None, 0, 1]),
        "garbage": per_wire([False, True]),
        "input_labels": per_wire(AWKWARD),
        "output_labels": per_wire(AWKWARD),
    }
    return replace(circuit, **{key: value for key, value in fields.items() if rng.random() < 0.5})


def labels(circuit, side):
    given = getattr(circuit, side)
    return [label or name for label, name in zip(given, circuit.wire_names, strict=True)]


@pytest.mark.parametrize("form", READABLE)
def test_what_is_written_reads_back_with_all_its_marks(form):
    rng = random.Random(form)
    for _ in range(250):
        circuit = marked(rng, random_circuit(rng, rng.randint(1, 6), rng.randint(0, 6)))
        text = write_circuit(circuit, form)
        back = read_circuit(text.encode(), filename=f"circuit.{form}")
        assert back.source_format == form
        assert wire_function(back) == wire_function(circuit), text
        for field in ("output_wires", "constants", "garbage"):
            assert getattr(back, field) == getattr(circuit, field), text
        # OpenQASM calls the wires a to d q[0] to q[3].
        if not (form.startswith("qasm") and circuit.wire_names == tuple("abcd"[: circuit.width])):
            assert back.wire_names == circuit.wire_names, text
            for side in ("input_labels", "output_labels"):
                if all(getattr(circuit, side)):
                    assert labels(back, side) == labels(circuit, side), text
        again = read_circuit(write_circuit(back, form), filename=f"circuit.{form}")
        assert replace(again, **NO_LABELS) == replace(back, **NO_LABELS), text


@pytest.mark.parametrize("form", ["text", "real"])
def test_gates_come_back_as_they_were(form):
    circuit = random_circuit(random.Random(1), 5, 200)
    assert read_circuit(write_circuit(circuit, form)).operations == circuit.operations


def test_simulation_and_expansion_agree_with_a_plain_simulator():
    rng = random.Random(2)
    for width in range(1, 9):
        circuit = random_circuit(rng, width, 20)
        expanded = circuit.with_operations(circuit.plain_gates())
        assert function_of(circuit) == wire_function(expanded) == wire_function(circuit)


def test_an_unknown_format_is_refused():
    with pytest.raises(InputError, match="choose from text"):
        write_circuit(Circuit("a"), "pdf")


PIECES = [
    *AWKWARD,
    *"0123456789()[]{},;:=@^|-'\"\n\t ",
    *("9" * 5000, "1e999", "²", "٣", "\0", "\ud800", "pi", "pow(1e300) @", "ctrl @", "inv @"),
    *("gate f a {", "if (c) ", "for i in [0:1]", "measure", "barrier", "gphase(1);", "h", "creg"),
    *("\nBEGIN g(a)\n", "\n.define p a\n", "\n.module m\n", "\n.c 1\n", "\n.type fr\n", "->"),
    *(
        '\n# revsynth wires: ["a", 1]\n',
        "\n// revsynth garbage: 1 0 1\n",
        "\n// i 0\n",
        "\n.ol ,\n",
    ),
]


def mutated(rng, text):
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(text) + 1)
        other = rng.choice([text, *SAMPLES.values()])
        at = rng.randrange(len(other) + 1)
        piece = rng.choice(["", rng.choice(PIECES), rng.choice(PIECES), other[at : at + 20]])
        text = text[:start] + piece + text[start + rng.choice([0, 0, 1, 1, 3, 12]) :]
    return text


@pytest.mark.parametrize("form", SAMPLES)
def test_damaged_input_is_read_or_refused_but_never_crashes(form):
    rng = random.Random(form)
    outcomes = set()
    for _ in range(500):
        text = mutated(rng, SAMPLES[form])
        try:
            read_problem(text if rng.random() < 0.8 else text.encode("utf-16", "replace")[:-1])
            outcomes.add("read")
            circuit = read_circuit(text)
        except InputError as error:
            outcomes.add("refused")
            assert len(str(error)) < 400
            continue
        draw(circuit)
        back = read_circuit(write_circuit(circuit, circuit.source_format))
        assert function_of(back) == function_of(circuit), text
    assert outcomes == {"read", "refused"}
