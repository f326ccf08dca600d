"""Lowering circuits as they stand."""

import random

import numpy as np
import pytest
from lowered import CLIFFORD_T, assert_computes, columns, values_of
from quantum_samples import HEADER, QUANTUM, circuit_of, on_random_wires, random_gates

from revsynth import Gate, InputError, read_circuit
from revsynth.circuits import Opaque
from revsynth.circuits.simulators.unitary import unitary_of


@pytest.mark.parametrize("basis", ["cx", "clifford_t"])
def test_random_classical_circuits(lower, basis):
    for seed in range(12):
        gates, options = random_gates(seed, 6, 7), {"ancillas": seed % 2, "up_to_phase": seed > 8}
        lowered = lower(circuit_of(gates, 6), basis, **options)
        assert_computes(lowered, values_of(gates, 6), options["up_to_phase"])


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


def test_a_gate_past_the_limit_is_refused(lower):
    with pytest.raises(InputError, match="at most 256"):
        lower(circuit_of([Gate(tuple(range(300)), 300)], 301))
