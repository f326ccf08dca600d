"""Random circuits of elementary gates on a graph, and a plain simulator for them."""

import itertools
import random

import numpy as np

from revsynth.circuits import Opaque
from revsynth.circuits.elementary import cx, hadamard, kept, pauli_x, pauli_y, phase

PAULIS = {"x": [[0, 1], [1, 0]], "y": [[0, -1j], [1j, 0]], "z": [[1, 0], [0, -1]]}


def random_elementary(seed, edges, length, *, holes=False):
    """With `holes` there are unbound rotations and unknown gates too, each with its own name."""
    chance, gates, names = random.Random(seed), [], itertools.count()
    for _ in range(length):
        a, b = chance.sample(chance.choice(edges), 2)
        gates.append(cx(a, b))
        angle = chance.choice([0.25, -0.25, 0.5, 1, chance.random()])
        others = [phase(b, angle), phase(a, angle), hadamard(b), pauli_x(a), pauli_y(b)]
        if holes:
            others.append(kept(Opaque(f"gate {next(names)}", (b,), _axis=chance.choice("xyz"))))
            if chance.random() < 0.3:
                others.append(kept(Opaque(f"gate {next(names)}", (a, b)[: chance.randrange(3)])))
        gates += chance.sample(others, chance.randrange(2))
    return gates


def _matrices(gate):
    if gate.kind == "p":
        return [(gate.target, np.diag([1, np.exp(1j * np.pi * gate.angle)]))]
    if gate.kind == "h":
        return [(gate.target, np.array([[1, 1], [1, -1]]) / np.sqrt(2))]
    if gate.kind != "keep":
        return [(gate.target, np.array(PAULIS[gate.kind]))]
    values = np.random.default_rng(int(gate.operation.name.split()[1]))
    if axis := gate.operation._axis:
        return [(gate.wires[0], values.normal() * np.eye(2) + 1j * np.array(PAULIS[axis]))]
    return [(wire, values.normal(size=(2, 2))) for wire in gate.wires]


def state_after(gates, state):
    rows = np.arange(len(state))
    for gate in gates:
        if gate.kind == "cx":
            state = state[rows ^ (rows >> gate.control & 1) << gate.target]
        elif gate.kind == "global":
            state = state * np.exp(1j * np.pi * gate.angle)
        else:
            for wire, matrix in _matrices(gate):
                state = (matrix @ state.reshape(-1, 2, 1 << wire)).ravel()
    return state / np.linalg.norm(state)


def with_wires_moved(state, ends):
    rows = np.arange(len(state))
    moved = sum(
        (rows >> wire & 1) << ends.get(wire, wire) for wire in range(len(state).bit_length() - 1)
    )
    return state[np.argsort(moved)]


def assert_same_action(gates, others, wires, starts=None, ends=None):
    """Global phase included."""
    state = np.exp(2j * np.pi * np.random.default_rng(0).random(1 << wires))
    wanted = with_wires_moved(state_after(gates, state), ends or {})
    assert np.allclose(
        state_after(others, with_wires_moved(state, starts or {})), wanted, atol=1e-9
    )


def pairs_in(gates):
    return {tuple(sorted(gate.wires)) for gate in gates if gate.kind == "cx"}
