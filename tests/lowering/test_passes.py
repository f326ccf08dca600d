"""A recipe runs its passes on every face, and their work is counted."""

import pytest
from quantum_samples import circuit_of, random_gates

from revsynth import optimize, synthesize
from revsynth.circuits.elementary import cx, cx_count
from revsynth.engine import Control
from revsynth.lowering import cx_count as cx_recipe
from revsynth.lowering.functions.permutations import Beams
from revsynth.lowering.passes import Cheapest, Pass, Recipe
from revsynth.lowering.target import Target

pytestmark = pytest.mark.usefixtures("data_folder")


def lengths_seen(*passes, starts=(5, 3, 4)):
    """Of the circuits that are offered, and of the cheapest."""
    target, seen = Target(2), []

    class Watched(Cheapest):
        def offer(self, gates):
            seen.append(len(gates))
            return super().offer(gates)

    recipe = Recipe(lambda *_: ([cx(0, 1)] * length for length in starts), passes)
    recipe.run([], target, None, Control(), cheapest := Watched(target))
    return seen, cheapest.gates and len(cheapest.gates)


def shorter(gates, *_):
    return gates[2:]


def longer(gates, *_):
    return gates * 3


def test_a_pass_rewrites_the_cheapest_and_a_dearer_result_loses():
    assert lengths_seen(Pass(longer), Pass(shorter)) == ([5, 3, 4, 9, 1], 1)


def test_a_pass_may_take_each_circuit_as_soon_as_it_is_made():
    assert lengths_seen(Pass(shorter, lambda circuits, *_: circuits)) == ([5, 3, 3, 1, 4, 2], 1)


def test_a_rewrite_is_not_repeated_on_its_own_result():
    assert lengths_seen(Pass(shorter), Pass(shorter)) == ([5, 3, 4, 1], 1)


def test_without_a_start_no_pass_runs():
    assert lengths_seen(Pass(shorter), starts=()) == ([], None)


@pytest.mark.parametrize("face", ["synthesize", "optimize", "qiskit"])
def test_a_new_pass_reaches(face):
    seen = []

    def watch(gates, *_):
        seen.append(cx_count(gates))
        return gates

    cx_recipe.RECIPE.passes.append(Pass(watch))
    try:
        if face == "qiskit":
            qiskit = pytest.importorskip("qiskit")
            circuit = qiskit.QuantumCircuit(3)
            circuit.ccx(0, 1, 2)
            qiskit.transpile(circuit, basis_gates=["u", "cx"], init_method="revsynth")
        else:
            {"synthesize": synthesize, "optimize": optimize}[face]("TOF(a,b,c)", basis="cx")
    finally:
        cx_recipe.RECIPE.passes.pop()
    assert seen == [6]


@pytest.mark.parametrize("basis", ["cx", "clifford_t"])
def test_a_distant_deadline_changes_nothing(basis):
    circuit = circuit_of(random_gates(3, 7, 8, (1, 2, 2)), 7)
    untimed = optimize(circuit, basis=basis, seed=5)
    timed = optimize(circuit, basis=basis, seed=5, timeout=10_000)
    assert timed.finished
    assert timed.lowered == untimed.lowered


def test_more_effort_adds_a_wider_beam_and_less_narrows_them():
    usual = Beams({4: (30, 300)}, {6: 12})
    assert usual.at_effort(Control()) == usual
    assert usual.at_effort(Control(effort=2)) == ({4: (30, 300, 600)}, {6: 24})
    assert usual.at_effort(Control(effort=0.5)) == ({4: (30, 150)}, {6: 6})
