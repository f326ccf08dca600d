"""Circuits that measure on the way keep their distribution of outcomes."""

import random
from collections import defaultdict

import numpy as np
import pytest

pytest.importorskip("qiskit")

from qiskit import QuantumCircuit, transpile
from qiskit.circuit import Clbit
from qiskit.circuit.classical import expr
from qiskit.quantum_info import Statevector
from qiskit.transpiler import CouplingMap, PassManager

from revsynth.qiskit import PeepholeOptimization

pytestmark = pytest.mark.usefixtures("data_folder")

BASIS = ["u", "cx", "if_else", "measure", "reset"]
WIDTH = 5


def value_of(condition, memory):
    if isinstance(condition, tuple):
        return memory.get(condition[0], 0) == condition[1]
    if isinstance(condition, expr.Var):
        return bool(memory.get(key_of(condition), 0))
    if isinstance(condition, expr.Value):
        return bool(condition.value)
    assert condition.op is expr.Unary.Op.LOGIC_NOT
    return not value_of(condition.operand, memory)


def key_of(variable):
    return variable.var if isinstance(variable.var, Clbit) else variable.name


def followed(circuit, qubits, state, memory):
    """Every history of outcomes, as its unnormalised state and its classical memory."""
    histories = [(state, memory)]
    for step in circuit.data:
        on = [qubits[circuit.find_bit(qubit).index] for qubit in step.qubits]
        histories = [new for old in histories for new in after(step, on, *old)]
    return histories


def after(step, on, state, memory):
    operation = step.operation
    if step.name == "if_else":
        body = operation.params[not value_of(operation.condition, memory)]
        yield from followed(body, on, state, memory) if body else [(state, memory)]
    elif step.name == "store":
        yield state, {**memory, key_of(operation.lvalue): value_of(operation.rvalue, memory)}
    elif step.name in ("measure", "reset"):
        for bit in (0, 1):
            matrix = np.zeros((2, 2))
            matrix[bit * (step.name == "measure"), bit] = 1
            if np.linalg.norm((branch := state.evolve(matrix, on)).data) > 1e-9:
                yield branch, {**memory, **dict.fromkeys(step.clbits, bit)}
    else:
        yield state.evolve(operation, on), memory


def outcomes(circuit):
    chances, start = defaultdict(float), Statevector.from_int(0, 1 << circuit.num_qubits)
    for state, memory in followed(circuit, range(circuit.num_qubits), start, {}):
        chances[tuple(int(memory.get(bit, 0)) for bit in circuit.clbits)] += (
            np.linalg.norm(state.data) ** 2
        )
    return dict(chances)


def dynamic(seed):
    """Each round has a stretch of Clifford gates that shrinks, and that has to wait for a use of
    a bit, while a later use of the same bit is free to go first."""
    chance = random.Random(seed)
    circuit = QuantumCircuit(WIDTH, 2 + WIDTH)
    flag = circuit.add_var("flag", False)
    for qubit in range(WIDTH):
        circuit.ry(chance.uniform(0.4, 2.7), qubit)
    for _ in range(2):
        a, b, c, d, e = chance.sample(range(WIDTH), WIDTH)
        bit = circuit.clbits[chance.randrange(2)]
        circuit.t([a, b])
        circuit.cx(a, b)
        circuit.measure(a, bit)
        kind = chance.choice(["if", "else", "measure", "store", "variable"])
        if kind == "measure":
            circuit.measure(c, bit)
        elif kind == "store":
            circuit.store(bit, expr.logic_not(bit))
        elif kind == "variable":
            circuit.store(flag, bit)
        with circuit.if_test(flag if kind == "variable" else (bit, 1)) as otherwise:
            circuit.x([c, d])
        if kind == "else":
            with otherwise:
                circuit.h(c)
        circuit.cx(b, c)
        circuit.h(b)
        circuit.cx(b, c)
        circuit.cx(c, b)
        circuit.ccx(d, e, a)
        circuit.cx(d, e)
        circuit.ccx(d, e, a)
    circuit.measure(range(WIDTH), range(2, 2 + WIDTH))
    return circuit


def cx_count(circuit):
    return sum(
        sum(map(cx_count, step.operation.blocks)) if step.is_control_flow() else step.name == "cx"
        for step in circuit.data
    )


def staged(circuit, **options):
    """The stage's circuit, and the CX that it saves."""
    options |= {"basis_gates": BASIS, "seed_transpiler": 0}
    ours = transpile(circuit, init_method="revsynth", **options)
    return ours, cx_count(transpile(circuit, **options)) - cx_count(ours)


@pytest.mark.parametrize(
    "seed", [*range(6), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(6, 40))]
)
def test_the_stage_keeps_the_outcomes(seed):
    ours, saved = staged(circuit := dynamic(seed), optimization_level=1)
    assert saved > 0
    assert outcomes(ours) == pytest.approx(outcomes(circuit), abs=1e-7)


@pytest.mark.parametrize("seed", range(4))
def test_the_pass_keeps_the_outcomes(seed):
    ours = PassManager([PeepholeOptimization()]).run(circuit := dynamic(seed))
    assert ours.count_ops().get("ccx", 0) < circuit.count_ops()["ccx"]
    assert outcomes(ours) == pytest.approx(outcomes(circuit), abs=1e-7)


def test_a_condition_waits_for_its_measurement():
    circuit = QuantumCircuit(4, 2)
    circuit.reset(0)
    circuit.x(0)
    circuit.cx(0, 1)
    circuit.measure(0, 0)
    with circuit.if_test((circuit.clbits[0], 1)):
        circuit.x([2, 3])
    circuit.cx(1, 2)
    circuit.h(1)
    circuit.cx(1, 2)
    circuit.cx(2, 1)
    circuit.measure(3, 1)
    circuit.ccx(0, 1, 2)
    circuit.ccx(0, 1, 2)
    ours, saved = staged(circuit)
    assert saved > 0
    assert list(outcomes(ours)) == [(1, 1)]


def test_the_cx_in_bodies_are_counted():
    circuit = QuantumCircuit(5, 1)
    circuit.h(range(5))
    circuit.ccx(3, 4, 0)
    circuit.ccx(2, 3, 1)
    circuit.measure(0, 0)
    with circuit.if_test((0, 1)):
        circuit.cx(2, 3)
    assert staged(circuit, coupling_map=CouplingMap.from_line(5), optimization_level=3)[1] >= 0


def test_the_check_is_named_in_the_property_set():
    checks = set()
    transpile(
        dynamic(0),
        basis_gates=BASIS,
        init_method="revsynth",
        callback=lambda property_set, **_: checks.add(property_set["revsynth_check"]),
    )
    assert "unitary" in checks
