"""The transpiler pass and the truth-table gate, against Qiskit's own `Operator`."""

import random

import numpy as np
import pytest

pytest.importorskip("qiskit")

from qiskit import QuantumCircuit, QuantumRegister, transpile
from qiskit.circuit import Gate, Parameter
from qiskit.circuit import library as gates
from qiskit.quantum_info import Operator
from qiskit.transpiler import CouplingMap, PassManager
from qiskit.transpiler.passes import HighLevelSynthesis, HLSConfig
from qiskit.transpiler.passes.synthesis.plugin import high_level_synthesis_plugin_names

import revsynth
from revsynth.errors import InputError
from revsynth.qiskit import PeepholeOptimization, TruthTableGate

pytestmark = pytest.mark.usefixtures("data_folder")

PRESENT = "C56B90AD3EF84712"
CLASSICAL = [gates.XGate(), gates.CXGate(), gates.CXGate(), gates.CCXGate()]
OTHERS = [
    *(
        gates.HGate(),
        gates.TGate(),
        gates.SdgGate(),
        gates.SGate(),
        gates.TdgGate(),
        gates.CSXGate().inverse(),
        gates.SXGate(),
        gates.YGate(),
        gates.ZGate(),
    ),
    *(gates.RXGate(0.3), gates.RYGate(0.4), gates.RZGate(0.5), gates.PhaseGate(0.6)),
    *(gates.CZGate(), gates.CCZGate(), gates.CCZGate(ctrl_state=1), gates.CHGate()),
    *(gates.CSXGate(), gates.CRXGate(0.7), gates.CUGate(1, 2, 3, 4), gates.RCCXGate()),
    *(gates.RXXGate(0.8), gates.RZZGate(0.9), gates.SwapGate(), gates.CSwapGate()),
    *(gates.CCXGate(ctrl_state=2), gates.C3XGate(), gates.MCXGate(4, ctrl_state=5)),
    gates.MCMTGate(gates.XGate(), 1, 2),
]


def run_pass(circuit, **options):
    return PassManager([PeepholeOptimization(**options)]).run(circuit)


def mixed_circuit(seed):
    chance = random.Random(seed)
    circuit = QuantumCircuit(5, global_phase=0.25)
    for _ in range(50):
        kind = chance.random()
        if kind < 0.1:
            qubits = chance.sample(range(5), 3)
            circuit.h(qubits[0])
            circuit.append(gates.CCZGate(ctrl_state=chance.choice([3, 3, 2])), qubits)
            circuit.h(qubits[0])
        else:
            gate = chance.choice(OTHERS if kind < 0.35 else CLASSICAL)
            circuit.append(gate, chance.sample(range(5), gate.num_qubits))
    return circuit


@pytest.mark.parametrize("objective", ["gates", "quantum_cost"])
def test_the_unitary_is_the_same_and_the_circuit_shorter(objective):
    removed = 0
    for seed in range(20):
        circuit = mixed_circuit(seed)
        result = run_pass(circuit, objective=objective)
        assert Operator(result) == Operator(circuit), seed
        removed += circuit.size() - result.size()
    assert removed > 40


@pytest.mark.parametrize("between", OTHERS, ids=lambda gate: gate.name)
def test_each_gate_in_each_place_between_two_toffolis(between):
    for shift in range(5):
        circuit = QuantumCircuit(5)
        circuit.ccx(0, 1, 3)
        circuit.append(between, [(shift + at) % 5 for at in range(between.num_qubits)])
        circuit.ccx(0, 1, 3)
        assert Operator(run_pass(circuit)) == Operator(circuit)


def test_registers_parameters_measurements_and_control_flow_are_kept():
    def build(doubled):
        circuit = QuantumCircuit(QuantumRegister(2, "data"), QuantumRegister(1, "flag"))
        circuit.measure_all()
        if doubled:
            circuit.cx(0, 1)
        circuit.rz(angle, 0)
        if doubled:
            circuit.cx(0, 1)
        circuit.x(2)
        with circuit.if_test((circuit.clbits[0], 1)):
            circuit.h(2)
        circuit.x(2)
        circuit.measure(1, 0)
        return circuit

    angle = Parameter("angle")
    assert run_pass(build(doubled=True)) == build(doubled=False)


def test_a_labelled_gate_and_one_that_is_only_named_like_a_cnot_are_left_alone():
    for gate in (gates.CXGate(label="noisy"), Gate("cx", 2, [])):
        circuit = QuantumCircuit(2)
        circuit.append(gate, [0, 1])
        circuit.append(gate, [0, 1])
        assert run_pass(circuit).size() == 2


def test_bad_options_are_refused_when_the_pass_is_made():
    with pytest.raises(InputError, match="objective"):
        PeepholeOptimization(objective="depth")


def test_the_gate_takes_qubit_0_as_least_significant():
    cnot = QuantumCircuit(2)
    cnot.cx(0, 1)
    assert Operator(TruthTableGate([0, 3, 2, 1])) == Operator(cnot)
    assert Operator(TruthTableGate([0, 1, 3, 2], bit_order="msb")) == Operator(cnot)


def test_matrix_definition_and_inverse_agree():
    gate = TruthTableGate(PRESENT)
    assert gate.to_matrix()[0xC, 0] == 1
    assert Operator(gate.definition) == Operator(gate)
    assert np.array_equal(gate.inverse().to_matrix() @ gate.to_matrix(), np.eye(16))
    assert gate == TruthTableGate(PRESENT) != gate.inverse()


@pytest.mark.parametrize("spec", [[0, 0, 1, 2], [0, None, 1, 2], [None, 1, 2, 3]])
def test_the_gate_needs_a_whole_permutation(spec):
    with pytest.raises(InputError):
        TruthTableGate(spec)


def sbox_circuit():
    circuit = QuantumCircuit(5)
    circuit.h(0)
    circuit.append(TruthTableGate(PRESENT), [4, 0, 2, 1])
    circuit.t(2)
    return circuit


def test_transpile_finds_the_plugin_by_its_entry_point():
    assert high_level_synthesis_plugin_names("truth_table") == ["default"]
    result = transpile(sbox_circuit(), basis_gates=["h", "t", "x", "cx", "ccx", "u"])
    assert Operator(result).equiv(Operator(sbox_circuit()))


def test_the_plugin_takes_the_options_of_a_synthesis():
    def run(**options):
        config = HLSConfig(truth_table=[("default", options)])
        return PassManager([HighLevelSynthesis(hls_config=config)]).run(sbox_circuit())

    result = run(objective="toffoli")
    assert Operator(result) == Operator(sbox_circuit())
    assert result.count_ops()["ccx"] == 4
    assert run().size() == 2 + revsynth.synthesize(PRESENT).size
    with pytest.raises(InputError, match="relabel_outputs"):
        run(relabel_outputs=True)
    with pytest.raises(InputError, match="did you mean objective"):
        run(objectiv="depth")


def _routed_program(last_pair):
    circuit = QuantumCircuit(4, 1)
    for control in (0, 1, 0, 1, 2, 2):
        circuit.cx(control, control + 1)
    circuit.barrier(0, 3)
    circuit.measure(0, 0)
    with circuit.for_loop(range(2)), circuit.if_test((circuit.clbits[0], 1)):
        circuit.x(0)
        circuit.cx(*last_pair)
    return circuit


@pytest.mark.parametrize(
    "shorten",
    [
        lambda circuit, on: PassManager([PeepholeOptimization(connectivity=on)]).run(circuit),
        lambda circuit, on: revsynth.optimize(circuit, connectivity=on).to_qiskit(),
    ],
    ids=["pass", "optimize"],
)
def test_a_circuit_keeps_to_its_coupling_map_inside_control_flow_too(shorten):
    line = CouplingMap.from_line(7)
    assert shorten(_routed_program((2, 3)), "all").count_ops()["cx"] == 1
    assert shorten(_routed_program((2, 3)), line).count_ops()["cx"] == 4
    with pytest.raises(InputError, match="inside operation 9, lies on wires 3, 1"):
        shorten(_routed_program((3, 1)), line)


def test_the_plugin_takes_a_graph_on_the_gates_own_qubits():
    circuit = QuantumCircuit(3)
    circuit.append(TruthTableGate([0, 3, 2, 1, 4, 7, 6, 5]), range(3))
    config = HLSConfig(truth_table=[("default", {"connectivity": CouplingMap([(0, 2), (2, 1)])})])
    result = PassManager([HighLevelSynthesis(config)]).run(circuit)
    assert result.size() == 4
    assert all({*each.qubits} != {*result.qubits[:2]} for each in result.data)
    assert Operator(result) == Operator(circuit)
