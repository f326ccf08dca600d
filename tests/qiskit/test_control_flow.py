"""The bodies of conditions, loops and boxes are lowered, and all around them stays."""

import numpy as np
import pytest

pytest.importorskip("qiskit")

from qiskit import QuantumCircuit, circuit, transpile
from qiskit.circuit.classical import expr
from qiskit.quantum_info import Operator
from qiskit.transpiler import PassManagerConfig, Target

from revsynth.engine import Control
from revsynth.qiskit.control_flow import two_qubit_gates, with_bodies_rewritten
from revsynth.qiskit.lowering import lowered_for_qiskit

pytestmark = pytest.mark.usefixtures("data_folder")


def lowered(given):
    return lowered_for_qiskit(given, PassManagerConfig(basis_gates=["u", "cx"]), Control()).circuit


def add_gates(given, a, b, c, d):
    """Qiskit makes 13 CX of these, and we 7."""
    given.ccx(a, b, c)
    given.cx(c, d)
    given.ccx(a, b, c)
    given.ry(0.1 + a, b)


def nested():
    given = QuantumCircuit(5, 2)
    flag = given.add_var("flag", False)
    given.measure(4, 0)
    with given.for_loop(range(3), label="loop") as turn:
        add_gates(given, 3, 1, 0, 2)
        given.crz(turn, 0, 4)
        with given.if_test(flag, label="test") as otherwise:
            add_gates(given, 4, 2, 1, 0)
            given.break_loop()
        with otherwise:
            given.store(flag, expr.logic_not(given.clbits[0]))
            given.continue_loop()
        add_gates(given, 3, 1, 0, 2)
    with given.while_loop((given.clbits[0], 1)):
        own = given.add_var("own", given.clbits[1])
        with given.switch(given.cregs[0], label="choice") as case:
            with case(0, 2):
                add_gates(given, 0, 1, 2, 3)
                given.measure(3, 1)
            with case(case.DEFAULT):
                add_gates(given, 1, 4, 3, 2)
        given.store(given.clbits[0], own)
    with given.box(duration=5, unit="us", label="slot"):
        add_gates(given, 2, 0, 4, 1)
        given.delay(given.add_stretch("gap"), 0)
    return given


def stretches(body):
    """The matrices of the runs of gates, and what stands between them."""
    runs, between = [QuantumCircuit(body.qubits, global_phase=body.global_phase)], []
    for each in body.data:
        if isinstance(each.operation, circuit.Gate):
            runs[-1].append(each)
        else:
            runs.append(QuantumCircuit(body.qubits))
            between.append(each)
    return [run.assign_parameters([0.7] * run.num_parameters) for run in runs], between


def assert_alike(ours, given):
    for kind in ("iter_declared_vars", "iter_captured_vars", "iter_stretches"):
        assert list(getattr(ours, kind)()) == list(getattr(given, kind)())
    assert (ours.qubits, ours.clbits) == (given.qubits, given.clbits)
    (new_runs, new_between), (old_runs, old_between) = stretches(ours), stretches(given)
    # Each statement stands in as a gate of its own on each qubit, which nothing commutes with.
    matrices = []
    for runs in (new_runs, old_runs):
        whole, chance = runs[0].copy(), np.random.default_rng(0)
        for statement, run in zip(old_between, runs[1:], strict=True):
            for qubit in statement.qubits:
                whole.u(*chance.random(3), qubit)
            whole.compose(run, inplace=True)
        matrices.append(Operator(whole))
    assert matrices[0] == matrices[1]
    for new, old in zip(new_between, old_between, strict=True):
        assert (new.name, new.label, new.qubits) == (old.name, old.label, old.qubits)
        if not old.is_control_flow():
            assert new == old
            continue
        blocks = old.operation.blocks
        assert new.operation.replace_blocks(blocks) == old.operation.replace_blocks(blocks)
        for pair in zip(new.operation.blocks, blocks, strict=True):
            assert_alike(*pair)


def test_every_body_is_lowered_and_keeps_its_meaning():
    ours = lowered(given := nested())
    assert_alike(ours, given)
    assert two_qubit_gates(ours) <= 6 * 7 + 2
    with_bodies_rewritten(
        ours, lambda body, _: pytest.fail("ccx") if "ccx" in body.count_ops() else body
    )


def test_the_whole_transpiler_gains_by_it():
    target = Target.from_configuration(["u", "cx", "measure", "delay"], num_qubits=5)
    kinds = {"break_loop": circuit.BreakLoopOp, "continue_loop": circuit.ContinueLoopOp}
    for name, kind in (circuit.get_control_flow_name_mapping() | kinds).items():
        target.add_instruction(kind, name=name)
    options = {"target": target, "seed_transpiler": 0}
    ours = transpile(given := nested(), init_method="revsynth", **options)
    assert two_qubit_gates(ours) <= 6 * 7 + 2 < two_qubit_gates(transpile(given, **options))


def test_an_idle_qubit_of_a_body_may_hold_anything():
    body = QuantumCircuit(7)
    body.mcx([0, 1, 2, 3], 4)
    given = QuantumCircuit(7)
    given.for_loop(range(2), None, body, given.qubits, [])
    assert Operator(lowered(given).data[0].operation.blocks[0]) == Operator(body)


def test_a_box_keeps_its_annotations():
    if not hasattr(circuit, "Annotation"):
        pytest.skip("this Qiskit has none")

    class Twirl(circuit.Annotation):
        namespace = "twirl"

        def __eq__(self, other):
            return isinstance(other, Twirl)

    given = QuantumCircuit(4)
    with given.box([Twirl()]):
        add_gates(given, 0, 1, 2, 3)
    assert lowered(given).data[0].operation.annotations == [Twirl()]


def test_a_rewrite_gets_the_outermost_qubits_and_the_inner_bodies_first():
    inner, outer, given = QuantumCircuit(2), QuantumCircuit(3), QuantumCircuit(5)
    outer.box(inner, [2, 0], [])
    given.box(outer, [4, 1, 3], [])
    met = []
    assert with_bodies_rewritten(given, lambda body, on: met.append(on) or body) is given
    assert met == [(3, 4), (4, 1, 3)]
