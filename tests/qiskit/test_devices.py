"""`optimization_method="revsynth"` and `revsynth.qiskit.transpile`, by Qiskit's own simulation."""

import random
from contextlib import nullcontext

import numpy as np
import pytest

pytest.importorskip("qiskit")

import qiskit
from qiskit import QuantumCircuit
from qiskit.circuit import BreakLoopOp, ForLoopOp, IfElseOp, ParameterVector, library
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.quantum_info import Operator, Statevector
from qiskit.transpiler import CouplingMap, PassManagerConfig, Target, TranspilerError

from revsynth import InputError, RevsynthError
from revsynth.qiskit import transpile, windows
from revsynth.qiskit.compiling import Compiling, stage_named
from revsynth.qiskit.control_flow import two_qubit_gates

pytestmark = pytest.mark.usefixtures("data_folder")

LINE = {"basis_gates": ["u", "cx"], "coupling_map": CouplingMap.from_line(5)}
ONE_WAY = CouplingMap([(1, 0), (1, 2), (3, 1), (3, 4)])


def with_stage(circuit, *arguments, **options):
    options = {"optimization_level": 3} | options
    return qiskit.transpile(circuit, *arguments, optimization_method="revsynth", **options)


def with_init(circuit, **options):
    return qiskit.transpile(circuit, init_method="revsynth", **options)


def in_one_call(circuit, *arguments, **options):
    return transpile(circuit, *arguments, effort=0.2, **options)


both_ways = pytest.mark.parametrize("run", [with_stage, in_one_call])


def program(angles=(0.3, 0.7)):
    circuit = QuantumCircuit(5, name="program", global_phase=0.4, metadata={"mine": 1})
    circuit.ry(0.8, range(5))
    circuit.ccx(0, 2, 4)
    circuit.swap(0, 3)
    for a, b in ((0, 4), (1, 3), (2, 0), (4, 1), (3, 2)):
        circuit.rzz(angles[0], a, b)
    circuit.cp(angles[1], 4, 0)
    circuit.ccx(1, 4, 3)
    return circuit


def assert_runs_on(circuit, target, qubits=None):
    for each in circuit.data:
        on = tuple((qubits or range(99))[circuit.find_bit(qubit).index] for qubit in each.qubits)
        for body in each.operation.blocks if each.is_control_flow() else ():
            assert_runs_on(body, target, on)
        assert each.name == "barrier" or target.instruction_supported(each.name, on)


def outcomes(circuit):
    """The chance of each value of the bits, for a circuit that measures last."""
    measured = {
        circuit.find_bit(each.clbits[0]).index: circuit.find_bit(each.qubits[0]).index
        for each in circuit.data
        if each.name == "measure"
    }
    state = Statevector(circuit.remove_final_measurements(inplace=False))
    return state.probabilities([measured[bit] for bit in sorted(measured)])


@both_ways
@pytest.mark.parametrize(("gate", "level"), [("cz", 3), ("ecr", 2), ("cx", 1), ("cz", 0)])
def test_the_operator_is_the_same_in_the_targets_own_gates(run, gate, level):
    target = Target.from_configuration(["rz", "sx", "x", gate], coupling_map=ONE_WAY)
    options = {"target": target, "optimization_level": level, "seed_transpiler": level}
    ours, theirs = run(program(), **options), qiskit.transpile(program(), **options)
    assert Operator.from_circuit(ours) == Operator(program())
    assert_runs_on(ours, target)
    assert two_qubit_gates(ours) < two_qubit_gates(theirs)
    assert ours.name == "program"
    assert ours.metadata in ({"mine": 1}, theirs.metadata)  # Qiskit 2.0 loses it by itself.


@both_ways
def test_measurements_and_observables_follow_their_qubits(run):
    backend = GenericBackendV2(7, coupling_map=CouplingMap.from_ring(7), seed=1)
    circuit = program()
    circuit.measure_all()
    ours = run(circuit, backend, seed_transpiler=2)
    assert np.allclose(outcomes(ours), outcomes(circuit))
    ends = ours.layout.final_index_layout()
    state = Statevector(ours.remove_final_measurements(inplace=False))
    assert np.allclose(state.probabilities(ends), outcomes(circuit))
    assert ours.layout.initial_virtual_layout(True).get_virtual_bits().keys() == {*circuit.qubits}


@both_ways
def test_unbound_angles_are_bound_afterwards(run):
    circuit = program(ParameterVector("t", 2))
    ours = run(circuit, **LINE, seed_transpiler=0)
    assert Operator.from_circuit(ours.assign_parameters([0.3, 0.7])) == Operator(program())
    theirs = qiskit.transpile(circuit, **LINE, seed_transpiler=0, optimization_level=3)
    assert two_qubit_gates(ours) < two_qubit_gates(theirs)


@both_ways
def test_a_given_initial_layout_holds(run):
    ours = run(program(), **LINE, initial_layout=[4, 2, 0, 1, 3], seed_transpiler=0)
    assert ours.layout.initial_index_layout() == [4, 2, 0, 1, 3]
    assert Operator.from_circuit(ours) == Operator(program())


@both_ways
@pytest.mark.parametrize(
    "device", [{}, {"coupling_map": CouplingMap.from_line(3), "layout_method": "trivial"}]
)
def test_qubits_that_no_router_moved_stay_in_place(run, device):
    circuit = QuantumCircuit(3)
    for _ in range(3):
        circuit.t(1)
        circuit.cx([0, 1, 1, 2], [1, 0, 2, 1])
    ours = run(circuit, basis_gates=["u", "cx"], optimization_level=1, **device)
    assert Operator(ours) == Operator(circuit)


@both_ways
def test_bodies_gain_too(run):
    target = Target.from_configuration(
        ["u", "cx", "measure"], coupling_map=CouplingMap.from_line(5)
    )
    target.add_instruction(IfElseOp, name="if_else")
    circuit = QuantumCircuit(5, 1)
    circuit.measure(0, 0)
    with circuit.if_test((0, 1)):
        circuit.compose(program(), inplace=True)
    options = {"target": target, "seed_transpiler": 0, "initial_layout": range(5)}
    ours, theirs = (
        run(circuit, **options),
        qiskit.transpile(circuit, optimization_level=3, **options),
    )
    assert_runs_on(ours, target)
    assert two_qubit_gates(ours) < two_qubit_gates(theirs)
    taken = ours.copy_empty_like()
    for each in ours.data:
        if each.is_control_flow():
            taken.compose(each.operation.blocks[0], each.qubits, each.clbits, inplace=True)
        elif each.name != "measure":
            taken.append(each)
    assert Operator.from_circuit(taken, layout=None) == Operator(program())


@both_ways
@pytest.mark.parametrize(
    "basis",
    [["u", "cx", "ccx", "swap"], ["rz", "sx", "rzz", "cz"], ["h", "s", "sdg", "t", "tdg", "cx"]],
)
def test_it_is_never_worse_where_the_target_has_other_gates(run, basis):
    circuit = QuantumCircuit(4)
    circuit.append(library.FullAdderGate(1), range(4))
    circuit.cx(0, 3) if "t" in basis else circuit.rzz(np.pi / 4, 0, 3)
    options = {"basis_gates": basis, "optimization_level": 2, "seed_transpiler": 0}
    ours = run(circuit, **options)
    assert ours.count_ops().keys() <= set(basis)
    assert two_qubit_gates(ours) <= two_qubit_gates(qiskit.transpile(circuit, **options))
    assert Operator.from_circuit(ours).equiv(Operator(circuit))


@both_ways
def test_a_fault_in_the_windows_is_an_error(run, monkeypatch):
    real = windows.windowed

    def faulty(*arguments, **options):
        found = real(*arguments, **options)
        return found._replace(gates=[gate for gate in found.gates if gate.kind != "global"])

    monkeypatch.setattr(windows, "windowed", faulty)
    with pytest.raises(RevsynthError, match="differs from its source"):
        run(program(), **LINE, seed_transpiler=0)


def test_a_second_run_of_qiskits_loop_never_gives_back_the_first_ones_circuit():
    target = Target.from_configuration(["u", "cx"], num_qubits=3)
    stage = stage_named("optimization", None, PassManagerConfig(target=target), 3)
    circuit, properties = QuantumCircuit(3), {}
    for at in range(6):
        circuit.cx(at % 2, at % 2 + 1)
        ended, properties = Compiling(circuit, properties).after(stage)
        assert Operator(ended) == Operator(circuit)


@pytest.mark.parametrize("run", [with_init, in_one_call])
def test_no_parameter_is_lost_that_qiskit_keeps(run):
    circuit, angles = QuantumCircuit(3, 3), ParameterVector("t", 2)
    circuit.ry(angles[0], range(3))
    circuit.rz(angles[1], 0)
    for _ in range(2):
        circuit.ccx(1, 2, 0)
    circuit.measure(range(3), range(3))
    options = {**LINE, "optimization_level": 3, "seed_transpiler": 0}
    assert run(circuit, **options).parameters == qiskit.transpile(circuit, **options).parameters


@pytest.mark.parametrize("run", [with_init, in_one_call])
def test_a_circuit_that_fits_needs_no_router(run):
    circuit, chance = QuantumCircuit(5), random.Random(1)
    for _ in range(14):
        first = chance.randrange(3)
        circuit.cx(*chance.sample([first, first + 1], 2))
    options = {**LINE, "routing_method": "none", "layout_method": "trivial", "seed_transpiler": 0}
    ours, theirs = run(circuit, **options), qiskit.transpile(circuit, **options)
    assert Operator(ours) == Operator(circuit)
    assert two_qubit_gates(ours) <= two_qubit_gates(theirs) - (run is in_one_call)


@pytest.mark.parametrize("run", [with_init, with_stage, in_one_call])
def test_a_routed_loop_with_an_early_exit_is_left_to_qiskit(run):
    target = Target.from_configuration(["u", "cx", "measure"], coupling_map=LINE["coupling_map"])
    for name, kind in {
        "if_else": IfElseOp,
        "for_loop": ForLoopOp,
        "break_loop": BreakLoopOp,
    }.items():
        target.add_instruction(kind, name=name)
    circuit = QuantumCircuit(5, 1)
    circuit.measure(0, 0)
    with circuit.for_loop(range(2)):
        with circuit.if_test((0, 1)):
            circuit.break_loop()
        circuit.compose(program(), inplace=True)
    options = {"target": target, "optimization_level": 1, "seed_transpiler": 0}
    with pytest.warns(match="break or continue") if run is in_one_call else nullcontext():
        assert run(circuit, **options) == qiskit.transpile(circuit, **options)


def test_transpile_takes_what_qiskits_takes():
    backend, passes = GenericBackendV2(5, coupling_map=ONE_WAY, seed=0), []
    first, second = in_one_call(
        [program(), program()],
        backend,
        output_name=["first", "second"],
        scheduling_method="alap",
        seed_transpiler=1,
        num_processes=1,
        callback=lambda **arguments: passes.append(arguments["pass_"]),
    )
    assert (first.name, second.name, first) == ("first", "second", second)
    assert first.op_start_times and passes
    assert in_one_call([]) == []
    with pytest.raises(TranspilerError, match="greater than maximum"):
        in_one_call(QuantumCircuit(6), backend)
    with pytest.raises(InputError, match="effort"):
        transpile(program(), effort=0)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["FakeTorino", "FakeSherbrooke"])
def test_ibms_fake_backends_with_cz_and_with_ecr(name):
    backend = getattr(pytest.importorskip("qiskit_ibm_runtime.fake_provider"), name)()
    circuit = program()
    circuit.measure_all()
    theirs = qiskit.transpile(circuit, backend, optimization_level=3, seed_transpiler=0)
    for run in (with_stage, transpile):
        ours = run(circuit, backend, seed_transpiler=0)
        assert_runs_on(ours, backend.target, range(backend.num_qubits))
        assert two_qubit_gates(ours) < two_qubit_gates(theirs)
        used = list(dict.fromkeys(qubit for each in ours.data for qubit in each.qubits))
        narrow = QuantumCircuit(used, ours.clbits)
        for each in ours.data:
            narrow.append(each)
        assert np.allclose(outcomes(narrow), outcomes(circuit))
