"""What a lowering gives once its time is up. The deadlines have passed, so no clock decides."""

import math
import random

import pytest
from lowered import CLIFFORD_T, assert_computes, values_of
from quantum_samples import HEADER, circuit_of, random_gates

from revsynth import ResourceError, optimize, synthesize
from revsynth.circuits.elementary import t_count
from revsynth.engine import Control
from revsynth.errors import Cancelled
from revsynth.lowering import control_flow, deadline
from revsynth.lowering.gatewise import gate_lists
from revsynth.lowering.gatewise.forms import SHORT, Form
from revsynth.lowering.pipeline import lower
from revsynth.lowering.target import Target

GATES = random_gates(0, 7, 500, (1, 2, 3, 3, 4))
LONG = circuit_of(GATES, 11)


@pytest.mark.parametrize("basis", ["cx", "clifford_t"])
def test_a_long_circuit_is_lowered_plainly(basis, store, monkeypatch):
    monkeypatch.setattr(deadline, "LAST_CHANCE", math.inf)
    monkeypatch.setattr(gate_lists, "check_pieces", None)  # It is never reached.
    lowered = lower([LONG], Target(11, basis), store, Control(-1))
    assert_computes(lowered, values_of(GATES, 11), inputs=[0, 77, 127, 2000])
    assert basis == "cx" or {gate.name for gate in lowered.circuit.operations} <= CLIFFORD_T


def test_a_late_search_over_the_function_is_not_thrown_away(data_folder, store, monkeypatch):
    """The gates one by one take over 2,000 CX, and multiplexed rotations about 900."""
    monkeypatch.setattr(deadline, "LAST_CHANCE", math.inf)
    values = random.Random(0).sample(range(128), 128)
    circuit = synthesize(values, timeout=0.1).to_circuit()
    lowered = lower([circuit], Target(7), store, Control(-1))
    assert_computes(lowered, values)
    assert lowered.cx < 900


def test_it_is_refused_if_even_that_is_too_late(store):
    with pytest.raises(ResourceError, match="no time to lower so long a circuit"):
        lower([LONG], Target(11), store, Control(-2))


def test_a_default_timeout_refuses_nothing(store):
    lowered = lower([LONG], Target(11, is_firm=False), store, Control(-2))
    assert lowered.check == "unitary"


def test_a_short_circuit_is_paired_and_verified_however_late(store):
    gate, *_ = [each for each in GATES if len(each.controls) == 2]
    short = circuit_of([gate, gate._replace(controls=(gate.target,), target=29), gate], 30)
    lowered = lower([short], Target(30), store, Control(-2))
    assert (lowered.cx, lowered.check) == (7, "unitary")


def test_very_many_blocks_are_refused_too(data_folder, monkeypatch):
    monkeypatch.setattr(control_flow, "LAST_CHANCE", -math.inf)
    bodies = "".join(f"if (c == {value}) {{ cz q[0],q[1]; }}" for value in range(120))
    with pytest.raises(ResourceError, match="no time to lower"):
        optimize(f"{HEADER}qubit[2] q; bit[7] c; {bodies}", basis="cx", timeout=60)


def test_cancelling_is_no_deadline(store):
    control = Control(60)
    control.cancel()
    with pytest.raises(Cancelled):
        lower([LONG], Target(11), store, control)


@pytest.mark.parametrize("basis", ["cx", "clifford_t"])
def test_work_that_was_cut_off_is_not_called_finished(data_folder, monkeypatch, basis):
    """Its searches are stopped long before the caller's deadline."""
    circuit = circuit_of(GATES[:6], 11)
    assert optimize(circuit, basis=basis, timeout=600, seed=0).finished
    monkeypatch.setattr(deadline, "_FINISHING_SECONDS", 1e6)
    assert not optimize(circuit, basis=basis, timeout=600, seed=0).finished


def test_a_default_timeout_does_not_leave_out_phase_folding(store):
    pytest.importorskip("tzap")
    circuit = circuit_of(random_gates(0, 7, 500, (3,)), 7)
    late, unfolded = (
        lower([circuit], Target(7, "clifford_t", is_firm=False), store, Control(-2)),
        Form(circuit.operations, Target(7, "clifford_t")).lowered(),
    )
    assert len(unfolded) > SHORT
    assert late.t < t_count(unfolded)
