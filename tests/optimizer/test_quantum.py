"""Non-classical operations: what passes them, what does not, and Toffolis in disguise."""

import pytest
from sample_circuits import circuit_of, on, x

import revsynth
from revsynth import Barrier, Bit, Conditional, Measurement, Reset, Statement
from revsynth.circuits.circuit import MixedGate, Opaque

pytestmark = pytest.mark.usefixtures("data_folder")


def shortened(*operations, **options):
    return list(revsynth.optimize(circuit_of(5, operations), **options).circuit.operations)


@pytest.mark.parametrize(
    "between", [on("t", 0), on("rz", 0), on("sx", 1), on("h", 0, 2), on("z", 2, 0), on("h", 3)]
)
def test_gates_cancel_across_what_provably_commutes(between):
    assert shortened(x(0, 1), between, x(0, 1)) == [between]


@pytest.mark.parametrize(
    "between",
    [
        on("t", 1),
        on("sx", 0),
        on("h", 0),
        on("h", 1),
        on("y", 1),
        on("sx", 1, 2),
        Measurement((0,), (Bit("c"),)),
        Reset((1,)),
        Barrier((0,)),
        on("gate mine", 0),
        Statement((1,)),
        Conditional(Bit("c"), (x(1),)),
    ],
)
def test_nothing_crosses_anything_else(between):
    for operations in (
        [x(0, 1), between, x(0, 1)],
        [x(0, 1), x(1, 0), between, x(0, 1), x(1, 0)],
    ):
        assert shortened(*operations) == operations


@pytest.mark.parametrize("between", ["end;", "if (c[0]) { end; }", "if (c[0]) h q[0];", "barrier;"])
def test_nothing_crosses_a_statement_that_could_matter(between):
    text = f"OPENQASM 3;\nqubit[2] q;\nbit[1] c;\nx q[0];\n{between}\nx q[0];\n"
    assert revsynth.optimize(text).after["gates"] == 2


def test_non_classical_operations_keep_their_order():
    first, second = Measurement((4,), (Bit("c"),)), Measurement((0,), (Bit("c"),))
    result = shortened(x(1, 2), x(2, 3), x(1, 2), first, second, x(2, 3), on("t", 4), on("s", 4))
    assert [op for op in result if isinstance(op, Opaque)] == [
        first,
        second,
        on("t", 4),
        on("s", 4),
    ]
    assert x(1, 3) in result


def test_a_fixed_gate_cancels_against_its_inverse_and_nothing_else():
    t, tdg = on("t", 0), on("tdg", 0)
    assert shortened(t, t, x(0, 1), tdg, tdg) == [x(0, 1)]
    assert shortened(on("z", 0, 1, 2), on("t", 1), on("z", 2, 0, 1)) == [on("t", 1)]
    for kept in (
        [t, t],
        [t, x(1, 0), tdg],
        [t, Barrier((0,)), tdg],
        [on("sx", 0, 1), on("sxdg", 1, 0)],
        [on("z", 0), on("z", 0, 1)],
    ):
        assert shortened(*kept) == kept


def test_h_ccz_h_is_a_toffoli_on_whichever_wire_has_the_h():
    assert shortened(on("h", 0), on("z", 0, 1, 2), on("h", 0)) == [x(1, 2, 0)]


def test_one_pair_of_h_may_enclose_several_gates():
    result = shortened(on("h", 4), on("z", 0, 1, 4), x(2, 0), on("z", 3, 4), on("h", 4))
    assert result == [x(0, 1, 4), x(2, 0), x(3, 4)]


def test_doubled_h_gates_vanish_and_leave_a_circuit_that_is_checked_whole():
    h = on("h", 2)
    result = revsynth.optimize(circuit_of(3, [h, h, x(0, 1, 2), h, h]))
    assert result.circuit.operations == (x(0, 1, 2),)
    assert (result.before["gates"], result.before["toffoli"], result.check) == (5, 1, "unitary")


def test_a_negative_control_is_kept_but_never_becomes_the_target():
    ccz = Opaque("z", (2,), (0, 1), frozenset({0}))
    assert shortened(on("h", 2), ccz, on("h", 2)) == [MixedGate((0, 1), 2, frozenset({0}))]
    assert shortened(on("h", 0), ccz, on("h", 0)) == [on("h", 0), ccz, on("h", 0)]


def test_one_cz_cannot_have_two_targets():
    result = shortened(on("h", 0), on("h", 1), on("z", 0, 1), on("h", 0), on("h", 1))
    assert result == [on("h", 1), x(1, 0), on("h", 1)]


def test_a_disguised_gate_outside_the_library_stays_disguised():
    operations = [on("h", 3), on("z", 0, 1, 2, 3), on("h", 3)]
    assert shortened(*operations) == operations
    assert shortened(*operations, allow_tof4=True) == [x(0, 1, 2, 3)]


def test_a_circuit_with_quantum_gates_is_never_called_optimal():
    result = revsynth.optimize(circuit_of(2, [on("t", 0), x(0, 1)]))
    assert (result.optimal, result.check) == (False, "replacements")
