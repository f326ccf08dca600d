"""`basis` in the optimiser."""

import pytest
from lowered import CLIFFORD_T, assert_computes, values_of

from revsynth import InputError, optimize, read_circuit, simulate

pytestmark = pytest.mark.usefixtures("data_folder")

LADDER = "TOF(a,b,e) TOF(c,e,f) TOF(d,f,g) TOF(c,e,f) TOF(a,b,e)"
SHARED = "TOF5(a,b,c,d,e) CNOT(e,f) TOF6(a,b,c,d,f,g) NOT(f) TOF6(a,b,c,d,f,e)"


def values(text):
    circuit = read_circuit(text)
    return values_of(circuit.plain_gates(), circuit.width)


@pytest.mark.parametrize(("options", "most"), [({}, 18), ({"up_to_phase": True}, 15)])
def test_compute_and_uncompute_pairs_are_not_resynthesised_away(options, most):
    result = optimize(LADDER, basis="cx", **options)
    assert_computes(result.lowered, values(LADDER), bool(options))
    assert result.lowered.cx <= most


@pytest.mark.parametrize("basis", ["cx", "clifford_t"])
def test_ancillas_lower_the_count_and_end_at_0(basis):
    alone, helped = (optimize(SHARED, basis=basis, ancillas=count).lowered for count in (0, 2))
    for lowered in (alone, helped):
        assert_computes(lowered, values(SHARED))
    assert alone.wires == 7 < helped.wires <= 9
    assert helped.circuit.constants[7] == 0
    if basis == "cx":
        assert helped.cx < alone.cx
    else:
        assert helped.t < alone.t
        assert {gate.name for gate in helped.circuit.operations} <= CLIFFORD_T


def test_a_given_objective_is_kept_and_the_result_is_qasm_by_default():
    result = optimize(LADDER, basis="cx", objective="gates")
    assert result.objective == "gates"
    assert result.circuit == optimize(LADDER).circuit
    assert result.text().startswith("OPENQASM 2.0")
    assert result.text().count("cx ") == result.to_dict()["lowered"]["cx"]
    assert simulate(result.text("qasm3"))["spec"] == values(LADDER)
    assert "TOF" in result.text("text")


def test_without_a_basis_the_reply_is_as_it_was():
    assert "lowered" not in optimize(LADDER).to_dict()


def test_a_deadline_that_has_passed_still_gives_a_circuit():
    result = optimize(read_circuit(SHARED), basis="cx", timeout=1e-6)
    assert not result.finished
    assert_computes(result.lowered, values(SHARED))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"basis": "t"}, "choose from cx, clifford_t"),
        ({"up_to_phase": True}, "needs a basis"),
        ({"any_objective": True}, "not an option"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(InputError, match=message):
        optimize(LADDER, **settings)
