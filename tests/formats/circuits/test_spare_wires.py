"""Spare wires are named so that every format reads them back."""

import pytest

from revsynth.circuits import with_spare_wires
from revsynth.formats import read_circuit, write_circuit


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("CNOT(a,b)", ("e", "f")),
        ("wires: x anc0\nCNOT(x,anc0)", ("anc_0", "anc_1")),
        ("OPENQASM 3;\ncx $0, $1;", ("$2", "$3")),
        ("// i 0 1\n// o 1 0\nqreg q[2]; creg anc[1]; CX q[0],q[1];", ("anc_[0]", "anc_[1]")),
        (".v p,q\n.i p\n.o q,p\n.c 1\nBEGIN\nt2 p,q\nEND", ("anc0", "anc1")),
        (".numvars 2\n.variables p q\n.garbage 1-\n.begin\nt2 p q\n.end", ("anc0", "anc1")),
    ],
)
def test_they_come_last_and_start_at_0(text, names):
    circuit = read_circuit(text)
    wider = read_circuit(write_circuit(with_spare_wires(circuit, 2), circuit.source_format))
    assert wider.wire_names == circuit.wire_names + names
    assert wider.constants == (*circuit.constants, 0, 0)
    assert wider.output_wires == (*circuit.output_wires, circuit.width, circuit.width + 1)
    assert wider.operations[0] == circuit.operations[0]
