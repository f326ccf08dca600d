"""A Qiskit circuit comes back from `optimize` as the same program, with all that it came with."""

import copy
import json
import pickle
import random

import numpy as np
import pytest
from foreign_outcomes import assert_same_outcomes, qiskit_outcomes

import revsynth

qiskit = pytest.importorskip("qiskit")
pytestmark = pytest.mark.usefixtures("data_folder")

QuantumCircuit, kinds, library = qiskit.QuantumCircuit, qiskit.circuit, qiskit.circuit.library
Operator = qiskit.quantum_info.Operator
BASES = [None, "cx", "clifford_t"]


def returned(circuit, **settings):
    return revsynth.optimize(circuit, **settings).to_qiskit()


@pytest.mark.parametrize("basis", BASES)
def test_registers_loose_bits_name_and_metadata_are_kept(basis):
    data, anc = kinds.QuantumRegister(2, "my data"), kinds.AncillaRegister(1, "anc")
    bits = [kinds.Clbit()], kinds.ClassicalRegister(1, "anc_")
    circuit = QuantumCircuit([kinds.Qubit()], data, anc, *bits, name="job", metadata={"id": 1})
    circuit.mcx([0, 1, 2], 3)
    circuit.measure([3, 0], [0, 1])
    result = revsynth.optimize(circuit, basis=basis, ancillas=1)
    circuit.metadata["id"] = 2
    back = result.to_qiskit()
    assert (back.name, back.metadata, back.ancillas) == ("job", {"id": 1}, circuit.ancillas)
    assert (back.qubits[:4], back.qregs[:2]) == (circuit.qubits, circuit.qregs)
    assert (back.clbits, back.cregs) == (circuit.clbits, circuit.cregs)
    assert [step for step in back.data if step.clbits] == circuit.data[1:]
    assert back.num_qubits == (result.lowered or result).circuit.width
    assert result.text().count("measure") == 2


def test_our_metadata_is_still_there_and_overwrites_nothing():
    circuit = QuantumCircuit(kinds.QuantumRegister(2, "data"), metadata={"output_wires": "mine"})
    circuit.cx(0, 1)
    result = revsynth.optimize(circuit)
    assert "qubit[2] data;" in result.text()
    back = result.to_qiskit()
    for metadata in (
        back.metadata,
        back.copy().metadata,
        pickle.loads(pickle.dumps(back)).metadata,
    ):
        assert metadata == circuit.metadata != {"output_wires": "yours"} != metadata
    saved = {"output_wires": "mine", "wire_names": ["data[0]", "data[1]"]}
    assert json.loads(json.dumps(back.metadata)) == saved
    assert qiskit.transpile(back, basis_gates=["u", "cx"]).metadata == saved


def test_a_label_on_a_block_is_only_a_caption():
    block, circuit = QuantumCircuit(3), QuantumCircuit(3)
    block.ccx(0, 1, 2)
    circuit.append(block.to_gate(label="oracle"), range(3))
    circuit.unitary([[0, 1], [1, 0]], 0, label="U")
    result = revsynth.optimize(circuit, basis="clifford_t")
    assert (result.lowered.t, result.unopened) == (7, {})


def test_a_label_under_controls_keeps_its_gate():
    from revsynth.qiskit import PeepholeOptimization

    circuit = QuantumCircuit(2)
    for _ in range(2):
        circuit.append(library.XGate(label="echo").control(1, annotated=False), [0, 1])
    assert len(revsynth.optimize(circuit).to_qiskit()) == len(PeepholeOptimization()(circuit)) == 2


@pytest.mark.parametrize("settings", [{}, {"basis": "clifford_t", "ancillas": 1}])
def test_a_layout_still_holds(settings):
    source = QuantumCircuit(4)
    source.swap(0, 2)
    source.mcx([0, 1, 2], 3)
    passes = qiskit.transpiler.passes
    placing = [passes.ElidePermutations(), passes.SetLayout([2, 0, 3, 1]), passes.ApplyLayout()]
    back = returned(qiskit.transpiler.PassManager(placing).run(source), **settings)
    assert back.num_qubits == 4 + bool(settings)
    assert np.allclose(Operator.from_circuit(back).data[:16, :16], Operator(source).data)


def with_loop(circuit):
    with circuit.for_loop(range(3)):
        circuit.ccx(0, 1, 2)


def with_variable(circuit):
    flag = circuit.add_var("flag", True)
    with circuit.if_test(flag):
        circuit.t(0)


def with_noise(circuit):
    matrices = [np.diag([1, 0.6]), np.array([[0, 0.8], [0, 0]])]
    circuit.append(qiskit.quantum_info.Kraus(matrices), [0])


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize(
    ("add", "names", "text"),
    [
        (lambda circuit: circuit.delay(500, 0, "ns"), {"delay"}, "delay[500.0ns] q[0];"),
        (lambda circuit: circuit.x(0, label="echo"), {"x"}, "x q[0];\nx q[0];\nx q[0];"),
        (lambda circuit: circuit.barrier(0, label="here"), set(), "barrier q[0];"),
        (lambda circuit: circuit.ry(kinds.Parameter("t"), 0), {"ry"}, None),
        (lambda circuit: circuit.append(kinds.Gate("pulse", 1, []), [0]), {"pulse"}, None),
        (with_loop, {"for_loop"}, None),
        (with_variable, {"store", "if_else"}, None),
        (with_noise, {"kraus"}, None),
    ],
)
def test_what_is_more_than_a_matrix_stays_in_its_place(add, names, text, basis):
    wanted = QuantumCircuit(4)
    wanted.x(0)
    add(wanted)
    wanted.x(0)
    circuit = wanted.copy()
    circuit.ccx(1, 2, 3)
    circuit.ccx(1, 2, 3)
    result = revsynth.optimize(circuit, basis=basis)
    back = result.to_qiskit()
    assert back == wanted
    assert sorted(str(each.label) for each in back) == sorted(str(each.label) for each in wanted)
    assert set(result.unopened) == names
    assert any("Passed through unchanged" in each for each in result.remarks) == bool(names)
    if text:
        assert text in result.text("qasm3")
    else:
        with pytest.raises(revsynth.InputError, match=r"only to_qiskit\(\)"):
            result.text()


@pytest.mark.parametrize("basis", BASES)
def test_parameters_can_be_assigned_afterwards(basis):
    angle, phase = kinds.Parameter("angle"), kinds.Parameter("phase")
    block = QuantumCircuit(3, global_phase=angle / 2)
    block.cx(0, 1)
    block.cx(0, 1)
    block.ry(2 * angle, 2)
    circuit = QuantumCircuit(3, global_phase=phase)
    circuit.append(block.to_gate(), [2, 0, 1])
    result = revsynth.optimize(circuit, basis=basis)
    for values in ([0.3, 0.4], [1, 2]):
        back = result.to_qiskit()
        assert back.count_ops() == {"ry": 1}
        back.assign_parameters(values, inplace=True)
        assert Operator(back) == Operator(circuit.assign_parameters(values))
    with pytest.raises(revsynth.InputError, match="assign them first"):
        revsynth.synthesize(circuit)


@pytest.mark.filterwarnings("ignore")
def test_library_gates_are_opened_though_qiskit_labels_them():
    circuit = QuantumCircuit(3)
    circuit.append(library.PauliEvolutionGate(qiskit.quantum_info.Pauli("XZ"), 0.3), [0, 1])
    circuit.append(library.StatePreparation([0.6, 0, 0, 0.8]).inverse(), [2, 1])
    circuit.append(library.XXPlusYYGate(0.2), [0, 2])
    circuit.append(library.MCMTGate(library.HGate(), 1, 2), [2, 0, 1])
    circuit.append(library.BitFlipOracleGate("a & b"), [0, 1, 2])
    circuit.append(library.HGate().power(0.5), [1])
    circuit.append(library.CUGate(0.1, 0.2, 0.3, 0.4).control(1, annotated=True), [1, 2, 0])
    result = revsynth.optimize(circuit, basis="cx")
    assert not result.unopened
    assert Operator(result.to_qiskit()) == Operator(circuit)


def add_random_gates(circuit, rng, count):
    """With repeats, for the optimiser to remove."""
    wires = {"cx": 2, "cz": 2, "swap": 2, "ccx": 3, "h": 1, "s": 1, "t": 1, "y": 1}
    for name in rng.choices([*wires, "cx"], k=count):
        getattr(circuit, name)(*rng.sample(range(4), wires[name]))
    a, b, c = rng.sample(range(4), 3)
    circuit.cx([a, b, a, b], [b, c, b, c])


@pytest.mark.parametrize("basis", BASES)
def test_random_circuits_keep_their_matrix_with_its_phase(basis):
    for seed in range(6):
        circuit = QuantumCircuit(4, global_phase=seed)
        add_random_gates(circuit, random.Random(seed), 8)
        if seed % 2:
            circuit.ch(0, 1, label="kept")
            add_random_gates(circuit, random.Random(-seed), 2)
        assert Operator(returned(circuit, basis=basis)) == Operator(circuit)


def test_the_phase_of_a_wide_circuit_is_found():
    narrow = QuantumCircuit(4, global_phase=0.7)
    add_random_gates(narrow, random.Random(1), 12)
    narrow.cz(0, 1, ctrl_state=0)
    back = returned(QuantumCircuit(40).compose(narrow), basis="clifford_t")
    cut = QuantumCircuit(4, global_phase=back.global_phase)
    for step in back:
        cut.append(step.operation, [back.find_bit(qubit).index for qubit in step.qubits])
    assert Operator(cut) == Operator(narrow)


@pytest.mark.parametrize("basis", BASES)
def test_dynamic_circuits_keep_their_outcomes(basis):
    for seed in range(6):
        rng, circuit = random.Random(seed), QuantumCircuit(4, 2)
        for _ in range(3):
            measured, steered, other = rng.sample(range(4), 3)
            add_random_gates(circuit, rng, 2)
            circuit.measure(measured, rng.randrange(2))
            if rng.random() < 0.5:
                circuit.store(*rng.sample(list(circuit.clbits), 2))
            with circuit.if_test((rng.randrange(2), 1)):
                circuit.h(steered)
            if rng.random() < 0.3:
                circuit.reset(other)
        given = copy.deepcopy(circuit)
        result = revsynth.optimize(circuit, basis=basis)
        assert result.after["gates"] < result.before["gates"] and circuit == given
        assert_same_outcomes(qiskit_outcomes(result.to_qiskit()), qiskit_outcomes(circuit))


def test_a_function_or_a_clifford_is_read_through_labels_and_delays():
    circuit = QuantumCircuit(2)
    circuit.cx(0, 1, label="mine")
    circuit.delay(16, 0)
    for given in (circuit, revsynth.optimize(circuit).circuit):
        assert revsynth.synthesize(given).gates == (revsynth.Gate((0,), 1),)
        assert revsynth.simulate(given, [0, 3, 2, 1])["matches"]
        assert revsynth.synthesize_clifford(given).cx == 1
    for solve in (revsynth.synthesize, revsynth.synthesize_clifford):
        assert "waiting was left out" in solve(circuit).remarks[0]
