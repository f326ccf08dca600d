"""A fault in any pass, planted behind that pass's own check, is caught by the verifier."""

import importlib
import math
import random
import traceback
from dataclasses import replace

import pytest
from quantum_samples import HEADER, circuit_of, random_gates

from revsynth import Gate, RevsynthError, optimize, synthesize, write_circuit
from revsynth.circuits import Bit, Measurement, Opaque, rewired
from revsynth.lowering import control_flow, cx_count, deadline, pipeline, t_count
from revsynth.lowering.cx_count import starts
from revsynth.lowering.gatewise import gate_lists
from revsynth.lowering.gatewise.pairing import Paired
from revsynth.lowering.t_count import rotation_rewriting

pytestmark = pytest.mark.usefixtures("data_folder")

narrow_and_wide = pytest.mark.parametrize("width", [8, 30])


def less_one(items, is_costly):
    """Without a costly item from the middle, so that the faulty circuit looks the cheapest."""
    places = [at for at, item in enumerate(items) if is_costly(item)]
    gone = places[len(places) // 2] if places else -1
    return [item for at, item in enumerate(items) if at != gone]


def less_cx(gates):
    return gates and less_one(gates, lambda gate: gate.kind == "cx")


def less_t(gates):
    return less_one(gates, lambda gate: gate.kind == "p" and 4 * gate.angle % 2)


def less_gate(operations):
    return less_one(operations, lambda each: isinstance(each, Gate) and each.controls)


def less_phase(operations):
    """No truth table shows this one."""
    return less_one(operations, lambda each: each.name in ("t", "tdg", "p"))


def less_piece(made):
    return Paired(less_one(made.pieces, lambda piece: piece.decomposition.gates), *made[1:])


def in_written(change):
    return lambda written: (change(written[0]), written[1])


def in_circuit(result):
    operations = less_gate(result.circuit.operations)
    return replace(result, circuit=result.circuit.with_operations(operations))


@pytest.fixture
def plant(monkeypatch):
    def plant(where, change):
        module_name, name = where.rsplit(".", 1)
        module = importlib.import_module(f"revsynth.{module_name}")
        sound = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *args, **more: change(sound(*args, **more)))

    return plant


def assert_the_verifier_refuses(run):
    with pytest.raises(RevsynthError, match="differs from its source") as caught:
        run()
    assert traceback.extract_tb(caught.tb)[-1].name == "verify"


def mixed(width):
    """Toffoli gates, a Clifford stretch and a measurement, over all the wires."""
    chain = [Gate((wire,), wire + 1) for wire in range(width - 1)]
    stretch = [Gate((0,), 1), Opaque("h", (1,)), Gate((1,), 2), Gate((0,), 1), Gate((2,), 0)]
    measurement = Measurement((3,), (Bit("c"),))
    gates = random_gates(4, width, 5, (2, 3, 3))
    return circuit_of([*gates, *chain, measurement, *stretch, *random_gates(1, 4, 9)], width)


@narrow_and_wide
@pytest.mark.parametrize(
    ("basis", "where", "change"),
    [
        ("cx", "api.optimizing.pipeline.shorten", in_circuit),
        ("cx", "lowering.gatewise.forms.source_of", less_gate),
        ("cx", "lowering.gatewise.gate_lists.pair_up", less_piece),
        ("cx", "lowering.gatewise.gate_lists.cancelled", less_cx),
        ("cx", "lowering.gatewise.gate_lists.merged", less_cx),
        ("cx", "lowering.cx_count.starts.with_windows", less_gate),
        ("cx", "lowering.deadline.joined_operations", in_written(less_phase)),
        ("clifford_t", "lowering.deadline.operations_of", less_phase),
    ],
)
def test_the_passes_over_circuits(plant, monkeypatch, width, basis, where, change):
    monkeypatch.setattr(gate_lists, "check_pieces", lambda *_: None)
    # The searches are slow, and another circuit must not win by them.
    monkeypatch.setattr(starts, "with_windows", lambda source, *_: source)
    monkeypatch.setattr(rotation_rewriting, "_MOST_SEARCHED_T", 0)
    if "windows" in where:
        change = lambda source: [item for item in source if not isinstance(item, Gate)]  # noqa: E731
    elif "optimizing" in where:
        monkeypatch.setattr(deadline, "_affordable", lambda forms, *_: forms[1:])
    plant(where, change)
    timeout = 600 if "optimizing" in where else None
    assert_the_verifier_refuses(lambda: optimize(mixed(width), basis=basis, timeout=timeout))


@narrow_and_wide
@pytest.mark.parametrize(
    ("basis", "recipe", "at", "change"),
    [
        pytest.param(basis, recipe, at, change, id=f"{basis}-{at}-{each.rewrite.__name__}")
        for basis, recipe, change in [
            ("cx", cx_count.RECIPE, less_cx),
            ("clifford_t", t_count.RECIPE, less_t),
        ]
        for at, each in enumerate(recipe.passes)
    ],
)
def test_each_pass_of_each_recipe(monkeypatch, width, basis, recipe, at, change):
    sound = recipe.passes[at]
    faulty = sound._replace(rewrite=lambda *given: change(sound.rewrite(*given)))
    monkeypatch.setitem(pipeline._RECIPES, basis, recipe._replace(passes=[faulty]))
    assert_the_verifier_refuses(lambda: optimize(mixed(width), basis=basis, objective="gates"))


@narrow_and_wide
def test_the_plain_lowering_of_a_late_circuit(plant, monkeypatch, width):
    monkeypatch.setattr(deadline, "SHORT", 0)
    monkeypatch.setattr(deadline, "LAST_CHANCE", math.inf)
    monkeypatch.setattr(deadline, "_HANDING_IN", -math.inf)
    monkeypatch.setattr("revsynth.lowering.cx_count.resynthesis.MAX_WIRES", 0)
    plant("lowering.deadline.plainly_lowered", in_written(less_phase))
    circuit = circuit_of(random_gates(0, width, 600, (2, 3)), width)
    assert_the_verifier_refuses(lambda: optimize(circuit, basis="cx", timeout=1e-6))


@narrow_and_wide
def test_the_use_of_constants(plant, width):
    """It takes a free input for a constant."""
    circuit = replace(mixed(width), constants=(0, *[None] * (width - 1)))
    assert optimize(circuit, basis="cx", objective="gates", use_constants=True).lowered.check != (
        "pieces"
    )
    plant("optimizer.stages.without_pointless_gates", less_gate)
    assert_the_verifier_refuses(
        lambda: optimize(circuit, basis="cx", objective="gates", use_constants=True)
    )


@narrow_and_wide
def test_a_measurement_that_moves(plant, width):
    def measured_first(operations):
        return sorted(operations, key=lambda each: each.name != "measure")

    plant("lowering.deadline.joined_operations", in_written(measured_first))
    assert_the_verifier_refuses(lambda: optimize(mixed(width), basis="cx", objective="gates"))


@narrow_and_wide
def test_the_body_of_a_condition(plant, width):
    body = write_circuit(circuit_of(random_gates(0, width, 30, (2, 3)), width), "qasm3")
    head, gates = body.split(f"qubit[{width}] q;")
    text = f"{head} qubit[{width}] q; bit c; if (c) {{ {gates} }}"
    plant("lowering.gatewise.gate_lists.merged", less_cx)
    assert_the_verifier_refuses(lambda: optimize(text, basis="cx", objective="gates"))


def test_a_body_on_the_wrong_wires(monkeypatch):
    monkeypatch.setattr(
        control_flow._Runs, "_placed", lambda _, gate, wires: rewired(gate, wires[::-1])
    )
    text = f"{HEADER}qubit[2] q; bit c; if (c) {{ cx q[0],q[1]; }}"
    assert_the_verifier_refuses(lambda: optimize(text, basis="cx"))


@narrow_and_wide
def test_the_recognition_of_toffoli_gates(plant, width):
    def masked(gate):
        hadamard = Opaque("h", (gate.target,))
        return [hadamard, Opaque("z", (gate.target,), gate.controls), hadamard]

    gates = [rewired(Gate((0, 1), 2), [at, at + 1, at + 2]) for at in range(width - 2)]
    circuit = circuit_of([each for gate in gates for each in masked(gate)], width)
    assert optimize(circuit).check == ("unitary" if width == 8 else "sampled")
    plant("optimizer.stages.unmask", less_gate)
    plant("optimizer.decomposed.find_toffolis", lambda _: ([], []))
    assert_the_verifier_refuses(lambda: optimize(circuit))


@pytest.mark.parametrize(
    ("where", "spec", "options"),
    [
        ("cx_count.resynthesis.lower_function", "07694BAD8FE1C325", {}),
        (
            "cx_count.starts.with_phase_correction",
            "TOF(a,b,c) TOF(b,c,a) TOF(a,c,b) TOF(a,b,c)",
            {"objective": "gates"},
        ),
        ("functions.permutations.tidied", "a & b | c & d", {"oracle": True}),
        # The widest oracle has 24 wires.
        pytest.param(
            "functions.permutations.tidied",
            random.Random(0).choices(range(1 << 12), k=1 << 10),
            {"oracle": True},
            marks=pytest.mark.slow,
        ),
    ],
    ids=["search", "phase correction", "oracle", "wide oracle"],
)
def test_the_passes_over_functions(plant, monkeypatch, where, spec, options):
    monkeypatch.setattr(starts, "check_function", lambda *_: None)
    monkeypatch.setattr("revsynth.lowering.functions.permutations.check_function", lambda *_: None)
    plant(f"lowering.{where}", lambda gates: gates and gates[len(gates) // 2 :])
    assert_the_verifier_refuses(lambda: synthesize(spec, basis="cx", **options))


@narrow_and_wide
@pytest.mark.parametrize(
    ("where", "change"),
    [
        ("qiskit.blocks.lower_permutation", less_gate),
        ("qiskit.blocks.lower_block", lambda _: [Gate((), 0)]),
        ("qiskit.lowering.lower_forms", less_phase),
        (
            "qiskit.lowering.lower_forms",
            lambda lowered: [*lowered, Opaque("gphase", (), parameters=(1,))],
        ),
    ],
    ids=["truth table", "oracle", "relative phase", "global phase"],
)
def test_the_qiskit_stage(plant, monkeypatch, width, where, change):
    qiskit = pytest.importorskip("qiskit")
    from qiskit.circuit.library import PhaseOracleGate

    from revsynth.qiskit import TruthTableGate

    monkeypatch.setattr(starts, "with_windows", lambda source, *_: source)
    circuit = qiskit.QuantumCircuit(width, 1)
    circuit.h(range(width))
    circuit.append(TruthTableGate([0, 1, 2, 7, 4, 6, 5, 3]), [0, 1, 2])
    for wire in range(width - 1):
        circuit.cx(wire, wire + 1)
    circuit.measure(3, 0)
    circuit.append(PhaseOracleGate("a & b | c"), [5, 6, 7])
    plant(where, change)
    assert_the_verifier_refuses(
        lambda: qiskit.transpile(circuit, basis_gates=["u", "cx"], init_method="revsynth")
    )


@narrow_and_wide
@pytest.mark.parametrize("where", ["shorten_cliffords", "spelled_in_cx"])
def test_a_stim_circuit(plant, width, where):
    chain = " ".join(f"{wire} {wire + 1}" for wire in range(width - 1))
    text = f"H 0\nCX {chain}\nX_ERROR(0.1) 2\nM 2\nCZ 0 1\nCX 0 1 1 2 0 1 1 2\nM 1"
    assert optimize(text, basis="cx").lowered.check == ("unitary" if width == 8 else "rotations")
    plant(f"api.optimizing.stim_circuits.{where}", less_gate)
    assert_the_verifier_refuses(lambda: optimize(text, basis="cx"))
