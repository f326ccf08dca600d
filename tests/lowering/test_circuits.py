"""Lowering circuits as they stand, and the checks that guard it."""

import random
from dataclasses import replace

import numpy as np
import pytest
from lowered import CLIFFORD_T, assert_computes, columns, values_of
from quantum_samples import HEADER, QUANTUM, circuit_of, on_random_wires, random_gates

from revsynth import Gate, InputError, RevsynthError, read_circuit
from revsynth.circuits import Opaque
from revsynth.circuits.elementary import cx, cx_count, global_phase, phase
from revsynth.circuits.simulators.unitary import unitary_of
from revsynth.engine import Control
from revsynth.lowering import pipeline
from revsynth.lowering.functions.permutations import NARROW_BEAMS, lower_function
from revsynth.lowering.gatewise.checks import check_decomposition, check_pieces
from revsynth.lowering.gatewise.pairing import pair_up
from revsynth.lowering.t_count import phase_folding
from revsynth.lowering.t_count.pauli_rotations import are_provably_equal
from revsynth.lowering.target import Target
from revsynth.mcx import Piece, exact_mcx


@pytest.fixture
def lower(store, monkeypatch):
    """Without the last check of the whole, which some wide circuits must do without."""
    monkeypatch.setattr(pipeline, "verify", lambda *_: ("pieces", None))

    def run(circuit, basis="cx", resynthesises=False, ancillas=0, **options):
        target = Target(circuit.width, basis, resynthesises=resynthesises, **options)
        return pipeline.lower([circuit], target.with_ancillas(ancillas), store, Control())

    return run


@pytest.mark.parametrize("basis", ["cx", "clifford_t"])
def test_random_classical_circuits(lower, basis):
    for seed in range(12):
        gates, options = random_gates(seed, 6, 7), {"ancillas": seed % 2, "up_to_phase": seed > 8}
        lowered = lower(circuit_of(gates, 6), basis, **options)
        assert_computes(lowered, values_of(gates, 6), options["up_to_phase"])


def test_windows_make_a_wide_circuit_cheaper(lower):
    gates = [*random_gates(1, 4, 14), Gate(tuple(range(10)), 10), *random_gates(2, 3, 9)]
    lowered = lower(circuit_of(gates, 11), resynthesises=True)
    assert_computes(lowered, values_of(gates, 11), inputs=[*range(16), 1023, 2040])
    assert lowered.cx < lower(circuit_of(gates, 11)).cx - 10


def test_a_sum_of_products_is_lowered_from_its_truth_table(lower):
    chance = random.Random(0)
    gates = [Gate(tuple(chance.sample(range(6), 4)), 6 + at % 5) for at in range(60)]
    gates += [Gate((), 2), Gate((0, 2), 7), Gate((1,), 0)]
    lowered = lower(circuit_of(gates, 11), resynthesises=True)
    assert_computes(lowered, values_of(gates, 11), inputs=range(0, 2048, 97))
    assert lowered.cx <= 6 * 64


@pytest.mark.parametrize(("controls", "cx_each"), [(2, 3), (3, 6), (4, 10)])
def test_a_gate_and_its_undoing_need_no_phases(lower, controls, cx_each):
    gate = Gate(tuple(range(controls)), 10)
    between = [Opaque("h", (11,)), Gate((10,), 11), Opaque("t", (10,))]
    assert lower(circuit_of([gate, *between, gate], 12)).cx == 2 * cx_each + 1


@pytest.mark.parametrize("seed", range(8))
def test_quantum_circuits_keep_their_unitary(lower, seed):
    chance = random.Random(seed)
    lines = [*chance.sample(QUANTUM, len(QUANTUM)), *["ccx {},{},{}"] * 3]
    circuit = on_random_wires(lines, 5, chance)
    reached = columns(
        lower(circuit, resynthesises=seed < 2, up_to_phase=seed == 7).circuit, range(32)
    )
    ratio = reached @ unitary_of(circuit.operations, 5).conj().T
    assert np.allclose(abs(ratio) if seed == 7 else ratio / ratio[0, 0], np.eye(32))


def test_relative_phase_toffolis_stay_cheap(lower):
    assert (
        lower(
            read_circuit(f"{HEADER}qubit[4] q; rccx q[0],q[1],q[2]; rc3x q[3],q[2],q[1],q[0];")
        ).cx
        == 9
    )


def test_measurements_stay_in_place_and_part_a_pair(lower):
    gate = "ccx q[0],q[1],q[2];"
    text = f"{HEADER}qubit[3] q; bit c; {gate} h q[0]; c = measure q[0]; {gate}"
    lowered = lower(read_circuit(text), resynthesises=True)
    names = [gate.name for gate in lowered.circuit.operations]
    at = names.index("measure")
    # They still share a CZ from the other control.
    assert names[:at].count("CNOT") == names[at:].count("CNOT") == 5


def test_clifford_t_refuses_other_angles_and_takes_its_own(lower):
    with pytest.raises(InputError, match=r"rz\(0.3\)"):
        lower(read_circuit(f"{HEADER}qubit q; rz(0.3) q;"), "clifford_t")
    circuit = read_circuit(f"{HEADER}qubit[2] q; rx(pi/4) q[0]; ch q[0],q[1]; cp(pi/2) q[1],q[0];")
    lowered = lower(circuit, "clifford_t").circuit
    assert {gate.name for gate in lowered.operations} <= CLIFFORD_T
    ratio = columns(lowered, range(4)) @ unitary_of(circuit.operations, 2).conj().T
    assert np.allclose(ratio / ratio[0, 0], np.eye(4))


def test_an_even_permutation_needs_no_spare_wire_for_clifford_t(lower):
    gates = [Gate((0, 1, 2), 3), Gate((0, 1, 3), 2)]
    assert_computes(lower(circuit_of(gates, 4), "clifford_t"), values_of(gates, 4))


def test_a_gate_past_the_limit_is_refused(lower):
    with pytest.raises(InputError, match="at most 256"):
        lower(circuit_of([Gate(tuple(range(300)), 300)], 301))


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


def test_the_check_of_pieces_sees_each_one_that_is_missing():
    gates = random_gates(3, 30, 12)
    pieces = pair_up(gates, Target(30), len(gates)).pieces
    check_pieces(pieces, gates, 30, (), len(gates))
    for at, piece in enumerate(pieces):
        if piece.decomposition.elementary != (global_phase(0),):
            with pytest.raises(RevsynthError, match="differs from its source"):
                check_pieces([*pieces[:at], *pieces[at + 1 :]], gates, 30, (), len(gates))


def test_the_check_refuses_a_spare_wire_that_is_not_clean():
    gates = [Gate((0, 1, 2), 3)]
    pieces = [Piece(exact_mcx(3, 1, True), (0, 1, 2, 3, 4))]
    check_pieces(pieces, gates, 5, (4,), 1)
    with pytest.raises(RevsynthError):
        check_pieces(pieces, gates, 5, (), 1)


def test_the_check_of_a_decomposition_sees_a_wrong_gate_or_specification():
    narrow, wide = exact_mcx(1), exact_mcx(20).between_hadamards
    for wrong in (
        replace(narrow, elementary=(cx(1, 0),)),
        replace(narrow, elementary=(*narrow.elementary, phase(0, 0.01))),
        replace(wide, controlled_phase=wide.controlled_phase._replace(angle=0.5)),
        replace(wide, controlled_phase=wide.controlled_phase._replace(controls=20)),
        replace(wide, elementary=wide.elementary[1:]),
    ):
        with pytest.raises(RevsynthError):
            check_decomposition(wrong)


@pytest.mark.sanitized
@pytest.mark.parametrize("wires", [2, 3, 4, 5, 6])
def test_the_searches_find_a_circuit_and_respect_their_bound(wires):
    values = random.Random(1).sample(range(1 << wires), 1 << wires)
    gates = lower_function(values, True, 1000, Control(), NARROW_BEAMS)
    assert 0 < cx_count(gates) < (2 * wires - 1) << wires - 1
    assert lower_function(values, True, 1, Control(), NARROW_BEAMS) is None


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
