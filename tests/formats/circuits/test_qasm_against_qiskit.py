"""OpenQASM that Qiskit loads keeps its unitary through our reader, optimiser and writers."""

import random
import warnings

import numpy as np
import pytest
from reference import DATA

import revsynth
from revsynth.circuits.simulators.unitary import unitary_of
from revsynth.errors import InputError
from revsynth.formats import read_circuit, write_circuit

qiskit = pytest.importorskip("qiskit")
pytest.importorskip("qiskit_qasm3_import")

# By name, the numbers of parameters and wires.
IN_BOTH = {
    **dict.fromkeys(("x", "x", "y", "z", "h", "s", "sdg", "t", "tdg", "id", "sx"), (0, 1)),
    **dict.fromkeys(("rx", "ry", "rz", "p", "u1"), (1, 1)),
    **dict.fromkeys(("cx", "cy", "cz", "ch", "swap"), (0, 2)),
    **dict.fromkeys(("crx", "cry", "crz", "cp"), (1, 2)),
    **{"u2": (2, 1), "u3": (3, 1), "U": (3, 1), "cu": (4, 2), "ccx": (0, 3), "cswap": (0, 3)},
}
LIBRARIES = {
    2: IN_BOTH | {"cu1": (1, 2), "cu3": (3, 2), "rzz": (1, 2), "rccx": (0, 3), "c3x": (0, 4)},
    3: IN_BOTH | {"phase": (1, 1), "cphase": (1, 2)},
}
BUILT_IN = {2: {"U": (3, 1), "CX": (0, 2)}, 3: {"U": (3, 1)}}
ANGLES = ["pi", "pi/2", "-pi/4", "0", "0.3", "2*pi", "-(1.5-pi)/2", "1e-1", "3", "1.0/2", "3/2"]


class Program:
    """Without the include, its own gates and registers take the library's names."""

    def __init__(self, seed, version, ending=""):
        self.chance, self.version = random.Random(seed), version
        has_library = self.chance.random() < 0.7
        self.gates = dict((LIBRARIES if has_library else BUILT_IN)[version])
        names = (
            ["f", "g", "mcx", "cnot", "tof4", "r"] if has_library else ["x", "h", "cx", "s", "t"]
        )
        names = [name + ending for name in names]
        self.chance.shuffle(names)
        include = f'include "{"qelib1" if version == 2 else "stdgates"}.inc";'
        lines = [f"OPENQASM {version}.0;", include * has_library]
        lines += [self.definition(names.pop()) for _ in range(self.chance.randint(0, 3))]
        wires = []
        for name, size in zip(names, self.chance.choice(((1, 3), (2, 2))), strict=False):
            lines.append(f"qreg {name}[{size}];" if version == 2 else f"qubit[{size}] {name};")
            wires += [f"{name}[{at}]" for at in range(size)]
        lines += [self.call(wires, ANGLES) for _ in range(6)]
        self.text = "\n".join(lines)

    def definition(self, name):
        wires = list("abc"[: self.chance.randint(1, 3)])
        has_angle = self.chance.random() < 0.4
        angles = ["w", "-w/2", "w+pi"] if has_angle else ANGLES
        body = " ".join(self.call(wires, angles) for _ in range(self.chance.randint(1, 4)))
        self.gates[name] = (int(has_angle), len(wires))
        return f"gate {name}{'(w)' * has_angle} {','.join(wires)} {{ {body} }}"

    def call(self, wires, angles):
        fitting = [name for name, (_, size) in self.gates.items() if size <= len(wires)]
        name = self.chance.choice(fitting + fitting[-2:] * 6)
        count, size = self.gates[name]
        head = name + (f"({','.join(self.chance.choices(angles, k=count))})" if count else "")
        modifier = self.chance.choice(["", "", "", "inv @ ", "ctrl @ ", "negctrl @ "])
        if self.version == 3 and size + ("ctrl" in modifier) <= len(wires):
            head, size = modifier + head, size + ("ctrl" in modifier)
        return f"{head} {','.join(self.chance.sample(wires, size))};"


def matrix_of(text):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if "OPENQASM 3" in text:
            return qiskit.quantum_info.Operator(qiskit.qasm3.loads(text)).data
        longer_library = qiskit.qasm2.LEGACY_CUSTOM_INSTRUCTIONS if "include" in text else ()
        loaded = qiskit.qasm2.loads(text, custom_instructions=longer_library)
        return qiskit.quantum_info.Operator(loaded).data


def are_equal(first, second, *, but_for_phase):
    overlap = np.vdot(first, second) / len(first)
    return np.allclose(first * (overlap if but_for_phase else 1), second, atol=1e-7)


@pytest.mark.usefixtures("data_folder")
@pytest.mark.parametrize("version", [2, 3])
@pytest.mark.parametrize("seeds", [range(8), pytest.param(range(8, 40), marks=pytest.mark.slow)])
def test_random_programs_keep_their_unitary_or_are_refused(version, seeds):
    compared = 0
    for seed in seeds:
        text = Program(seed, version).text
        # Under a control, Qiskit takes any gate named x for its own, so it gets other names.
        try:
            expected = matrix_of(Program(seed, version, "_own").text)
        except TypeError:  # Qiskit leaves the parameters of a controlled U in a definition unbound.
            continue
        circuit = read_circuit(text)
        ours = unitary_of(circuit.operations, circuit.width)
        assert are_equal(expected, ours, but_for_phase=version == 2), text
        for each in (circuit, revsynth.optimize(circuit).circuit):
            for form in ("qasm2", "qasm3"):
                try:
                    written = write_circuit(each, form)
                except InputError:
                    assert form != circuit.source_format, text
                    continue
                has_no_phase = version == 2 or form == "qasm2"
                assert are_equal(expected, matrix_of(written), but_for_phase=has_no_phase), text
                compared += 1
    assert compared > 2 * len(seeds)


@pytest.mark.usefixtures("data_folder")
@pytest.mark.parametrize("name", ["reg_s", "hrs_multiplier"])
def test_qiskit_loads_what_the_optimiser_writes(name):
    text = (DATA / "cases" / f"{name}.qasm").read_text()
    written = revsynth.optimize(text).text()
    assert are_equal(matrix_of(text), matrix_of(written), but_for_phase=False)


@pytest.mark.usefixtures("data_folder")
@pytest.mark.parametrize("basis", [["u", "cx"], ["rz", "sx", "x", "cx"], ["h", "t", "tdg", "cx"]])
def test_toffolis_that_qiskit_has_decomposed_are_recognised(basis):
    chance, circuit = random.Random(1), qiskit.QuantumCircuit(6)
    for _ in range(12):
        circuit.ccx(*chance.sample(range(6), 3))
        circuit.cx(*chance.sample(range(6), 2))
    lowered = qiskit.transpile(circuit, basis_gates=basis, optimization_level=0)
    result = revsynth.optimize(qiskit.qasm2.dumps(lowered))
    assert (result.before["toffoli"], result.unopened) == (12, {})


@pytest.mark.slow
@pytest.mark.usefixtures("data_folder")
@pytest.mark.parametrize("controls", [3, 4])
def test_wide_gates_that_qiskit_and_cirq_have_decomposed_are_recognised(controls):
    cirq = pytest.importorskip("cirq")
    circuit = qiskit.QuantumCircuit(controls + 1)
    circuit.mcx(list(range(controls)), controls)
    lowered = qiskit.transpile(circuit, basis_gates=["u", "cx"], optimization_level=0)
    *wires, target = cirq.LineQubit.range(controls + 1)
    theirs = cirq.Circuit(cirq.X(target).controlled_by(*wires)).to_qasm(precision=15)
    for text in (qiskit.qasm2.dumps(lowered), theirs):
        assert [each.name for each in revsynth.optimize(text).circuit.operations] == [
            f"TOF{controls + 1}"
        ]
