"""Noisy Stim circuits keep their detector error model through `optimize`."""

import random
import re
from pathlib import Path

import pytest
import stim

from revsynth import optimize

CASES = Path(__file__).parents[1] / "data" / "cases"
QUBITS = 6
NOISE = [
    "X_ERROR({p}) {a}",
    "Y_ERROR[leak]({p}) {a} {b}",
    "Z_ERROR({p}) {a}",
    "DEPOLARIZE1({p}) {a}",
    "DEPOLARIZE2({p}) {a} {b}",
    "PAULI_CHANNEL_1({p}, 0.002, 0.003) {a}",
    "PAULI_CHANNEL_2({p}, 0, 0, 0.002, 0, 0, 0, 0, 0, 0.003, 0, 0, 0, 0, 0) {a} {b}",
    "I_ERROR({p}) {a}\nII_ERROR {a} {b}",
    "HERALDED_ERASE({p}) {a}\nDETECTOR rec[-1]",
    "HERALDED_PAULI_CHANNEL_1(0.001, {p}, 0, 0.002) {a}\nDETECTOR rec[-1]",
    "MPAD({p}) 0\nCX rec[-1] {a}\nDETECTOR rec[-1]",
    "MPAD({p}) 0\nCZ {a} rec[-1]\nCY sweep[0] {b}",
    "TICK\nSHIFT_COORDS(1)\nI[idle] {a}",
    *["E({p}) X{a}\nELSE_CORRELATED_ERROR(0.02) Z{b}\nELSE_CORRELATED_ERROR(0.03) Y{c} X{a}"] * 3,
]


def product(pauli):
    factors = "*".join(f"{'IXYZ'[pauli[q]]}{q}" for q in pauli.pauli_indices())
    return "!" * (pauli.sign == -1) + factors


def noisy_round(chance):
    """Wasteful gates between noise and measurements of stabilizers, and then their inverse."""
    lines, gates = [], stim.Circuit(f"I {QUBITS - 1}")
    for _ in range(6):
        wires = chance.sample(range(QUBITS), 3)
        stretch = [f"{chance.choice(['H', 'S', 'SQRT_Y'])} {wires[0]}"]
        for name in chance.choices(["CX", "CX", "CZ", "ISWAP", "XCY"], k=7):
            stretch.append("{} {} {}".format(name, *chance.sample(wires, 2)))
        gates += stim.Circuit("\n".join(stretch[:4]))
        a, b, c = chance.sample(range(QUBITS), 3)
        p = chance.randrange(1, 50) / 1000
        events = [chance.choice(NOISE).format(a=a, b=b, c=c, p=p)]
        stabilizer = product(gates.to_tableau().z_output(a))
        if (kind := chance.randrange(4)) == 0:
            events.append(f"MPP({p}) {stabilizer}\nDETECTOR({a}) rec[-1]")
        elif kind == 1:
            events.append(f"OBSERVABLE_INCLUDE({a}) {stabilizer.lstrip('!').replace('*', ' ')}")
        gates += stim.Circuit("\n".join(stretch[4:]))
        lines += [*stretch[:4], *events, *stretch[4:]]
    lines.append(str(gates.inverse()))
    for qubit in chance.sample(range(QUBITS), 3):
        name = chance.choice(["M", "MR", "M[check]"])
        lines.append(f"{name}(0.00{qubit + 1}) {qubit}\nDETECTOR rec[-1]")
    return "\n".join(lines)


def error_model(text):
    return stim.Circuit(text).detector_error_model(approximate_disjoint_errors=True).flattened()


@pytest.mark.parametrize("basis", [None, "cx"])
def test_noisy_circuits_keep_their_error_model(basis):
    every = " ".join(map(str, range(QUBITS)))
    ending = "".join(f"\nDETECTOR rec[-{back + 1}]" for back in range(QUBITS))
    for seed in range(8):
        chance = random.Random(seed)
        first, second = noisy_round(chance), noisy_round(chance)
        text = f"R {every}\n{first}\nREPEAT 2 {{\n{second}\n}}\nM {every}{ending}"
        result = optimize(text, basis=basis)
        assert error_model(result.text()).approx_equals(error_model(text), atol=1e-12), seed
        before, after = map(int, re.findall(r"\d+", result.remarks[0]))
        assert after < before
        # Gates have moved past noise or measurements, and not only changed between them.
        assert gates_before_events(result.text()) != gates_before_events(text)


def gates_before_events(text):
    """For each instruction that is no gate, the qubits of the gates since the last such one."""
    stretches = [set()]
    for step in stim.Circuit(text).flattened():
        if stim.gate_data(step.name).is_unitary:
            stretches[-1] |= {target.qubit_value for target in step.targets_copy()}
        else:
            stretches.append(set())
    return stretches


def test_no_gate_lands_inside_a_chain_of_correlated_errors():
    text = (CASES / "else_chain.stim").read_text()
    result = optimize(text)
    assert error_model(result.text()) == error_model(text)
    assert result.after["cnot"] == 2
    assert result.unopened == {"E": 1, "ELSE_CORRELATED_ERROR": 1}
