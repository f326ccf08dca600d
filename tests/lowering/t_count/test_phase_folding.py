"""Phase folding, with and without tzap, and its check."""

import pytest
from lowered import assert_computes, values_of
from quantum_samples import circuit_of

from revsynth import Gate
from revsynth.circuits.elementary import phase
from revsynth.engine import Control
from revsynth.lowering.t_count import phase_folding
from revsynth.lowering.t_count.pauli_rotations import are_provably_equal
from revsynth.lowering.target import Target
from revsynth.mcx import exact_mcx


def test_folding_is_optional(lower, monkeypatch):
    pytest.importorskip("tzap")
    gates = [Gate((0, 1), 3), Gate((0, 2), 3), Gate((1, 2), 3)]
    folded = lower(circuit_of(gates, 4), "clifford_t")
    monkeypatch.setattr(phase_folding, "_tzap", lambda: None)
    plain = lower(circuit_of(gates, 4), "clifford_t")
    for lowered in (folded, plain):
        assert_computes(lowered, values_of(gates, 4))
    assert folded.t < plain.t


def test_a_wrong_folding_is_not_used(monkeypatch):
    pytest.importorskip("tzap")
    gates = list(exact_mcx(2).elementary)
    monkeypatch.setattr(phase_folding, "_read", lambda _: gates[:3] + gates[4:])
    assert phase_folding.with_phases_folded(gates, Target(40), None, Control()) == gates


def test_the_check_of_a_folding_sees_any_change_of_one_gate():
    gates = list(exact_mcx(5, 1, False, True).elementary)
    assert are_provably_equal([*gates, phase(0, 0.25), phase(0, 0.25)], [*gates, phase(0, 0.5)], 7)
    for at, gate in enumerate(gates):
        wrong = [phase(gate.target, gate.angle + 0.5)] if gate.kind == "p" else []
        changed = [*gates[:at], *wrong, *gates[at + 1 :]]
        assert are_provably_equal(gates, changed, 7) == (gate.kind == "global")


@pytest.mark.sanitized
@pytest.mark.parametrize("has_tzap", [True, False])
def test_clifford_t_goes_below_what_folding_leaves(lower, monkeypatch, has_tzap):
    if has_tzap:
        pytest.importorskip("tzap")
    else:
        monkeypatch.setattr(phase_folding, "_tzap", lambda: None)
    gates = [Gate((0, 1), 2), Gate((0, 2), 1)]
    lowered = lower(circuit_of(gates, 3), "clifford_t")
    assert_computes(lowered, values_of(gates, 3))
    assert lowered.t == 8
