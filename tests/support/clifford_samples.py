"""Seeded Cliffords, and their meaning according to Stim."""

import random

import stim

from revsynth.circuits import CouplingGraph
from revsynth.engine import Control
from revsynth.engine.cliffords import CliffordModel, Plan
from revsynth.tables import CliffordTable

ONE_QUBIT = ("I", "H", "S", "SQRT_X", "C_XYZ", "C_ZYX")


def random_circuit(qubits, cx, seed, graph=None):
    """So many CX between random one-qubit Cliffords."""
    chance = random.Random(seed)
    lines = [f"{chance.choice('IXYZ')} {qubit}" for qubit in range(qubits)]
    for _ in range(cx):
        a, b = chance.sample(chance.choice(graph.edges) if graph else range(qubits), 2)
        lines += [f"{chance.choice(ONE_QUBIT)} {a}", f"{chance.choice(ONE_QUBIT)} {b}"]
        lines.append(f"CX {a} {b}")
    lines += [f"{chance.choice(ONE_QUBIT)} {qubit}" for qubit in range(qubits)]
    return stim.Circuit("\n".join(lines))


def random_tableau(qubits, seed):
    return random_circuit(qubits, 8 * qubits * (qubits - 1), seed).to_tableau()


def rows_of(tableau):
    """As the engine takes them."""
    qubits = range(len(tableau))
    images = [image for j in qubits for image in (tableau.x_output(j), tableau.z_output(j))]
    return [
        sum((image[qubit] in paulis) << bit for bit, image in enumerate(images))
        for qubit in qubits
        for paulis in ((1, 2), (2, 3))
    ]


def cx_in(circuit):
    """Of a Stim circuit whose only gate on two qubits is CX."""
    pairs = [step for step in circuit if stim.gate_data(step.name).is_two_qubit_gate]
    assert {step.name for step in pairs} <= {"CX"}
    return sum(len(step.targets_copy()) for step in pairs) // 2


def graph_of(text):
    """From `0-1,1-2`."""
    edges = [tuple(map(int, edge.split("-"))) for edge in text.split(",")]
    return CouplingGraph.of(1 + max(map(max, edges)), edges)


def table_of(qubits, depth, *, linear=False, threads=0, graph=None):
    model = CliffordModel.on(graph, linear) if graph else CliffordModel(qubits, linear)
    return CliffordTable.in_memory(model, Plan(depth, 2**32), Control(threads=threads))
