"""A claim says what was counted, and of which circuit."""

import pytest
from typer.testing import CliRunner

from revsynth import Result, optimize, synthesize
from revsynth.circuits import multi_control_prices
from revsynth.cli.app import app

pytestmark = pytest.mark.usefixtures("data_folder")

TOFFOLI, TOF4, TOF5 = "wires: a b c\nTOF(a,b,c)", "TOF4(a,b,c,d)", "TOF5(a,b,c,d,e)"


def _printed(*words, stdin=None):
    done = CliRunner().invoke(app, words, input=stdin, catch_exceptions=False)
    return (done.stderr if words[0] == "optimize" else done.stdout).splitlines()


@pytest.mark.parametrize("options", [{}, {"objective": "quantum_cost"}, {"weights": [2, 2, 2, 2]}])
def test_optimal_needs_the_cost_to_equal_the_bound(options):
    proven = synthesize("TOF(a,b,c) NOT(a)", **options)

    def made_with(bound, note):
        return Result(proven._options, proven._problem, proven._layout, proven.gates, bound, note)

    assert made_with(proven.lower_bound, None).optimal
    assert not made_with(proven.lower_bound, "A tie is open.").optimal
    for bound in (proven.lower_bound - 1, proven.lower_bound + 1):
        assert not made_with(bound, None).optimal
        assert made_with(bound, None).claim.startswith("Not proven optimal")


def test_a_proof_for_one_tof5_names_its_price():
    assert synthesize(TOF5, objective="toffoli").claim == (
        "Proven optimal in toffoli (5) for library mct on 5 wires, "
        "counting TOF4 as 3 and TOF5 as 5, as with clean spare wires."
    )


@pytest.mark.parametrize(
    ("spec", "options", "ending"),
    [
        (TOF4, {"objective": "toffoli"}, "counting TOF4 as 3, as with clean spare wires."),
        ("rd32", {"objective": "quantum_cost"}, "counting TOF4 as 13, as with no spare wire."),
        (TOF5, {"weights": [1, 2, 7, 20]}, "5 wires, counting TOF5 as 46."),
        ("TOF6(a,b,c,d,e,f)", {"objective": "quantum_cost"}, "2^(k+1) - 3, as with no spare wire."),
        (TOFFOLI, {"objective": "toffoli"}, "on 3 wires."),
        (TOF4, {}, "on 4 wires."),
    ],
)
def test_a_claim_names_any_price_that_it_assumes(spec, options, ending):
    result = synthesize(spec, **options)
    assert result.claim.endswith(ending) and result.to_dict()["claim"] == result.claim


def test_no_price_is_named_for_gates_that_are_not_allowed_or_that_the_user_priced():
    assert (
        multi_control_prices("toffoli", "nct", 9, None)
        == multi_control_prices("depth", "mct", 9, None)
        == ""
    )
    assert multi_control_prices("weighted", "mct", 4, (1, 2, 7, 20)) == ""
    assert multi_control_prices("weighted", "mct", 7, (1, 2, 7, 20)) == (
        ", counting TOF5 as 46 and TOF6 as 98 and so on"
    )


def test_the_optimiser_names_the_price_of_tof4():
    assert (
        "Proven optimal in toffoli for library mct on 4 wires, "
        "counting TOF4 as 3, as with clean spare wires."
    ) in _printed("optimize", "-", "--objective", "toffoli", stdin=TOF4)


def test_with_a_basis_each_sentence_of_synth_names_its_circuit():
    *_, figures, claim, lowered, check = _printed("synth", TOFFOLI, "--basis", "clifford_t")
    assert figures.startswith("Before lowering: gates 1, toffoli 1")
    assert claim == "Proven optimal in toffoli (1) before lowering, for library mct on 3 wires."
    assert lowered.startswith("Lowered, in the QASM formats: wires 3, cx 6, t 7, t_depth ")
    assert "not proven" in lowered
    assert check == "The lowered circuit was compared with its input as a whole unitary."
    assert claim.removesuffix(".") in repr(synthesize(TOFFOLI, basis="clifford_t"))


def test_an_unproven_count_is_not_the_lowered_circuit_s_either():
    result = synthesize("TOF(a,b,c) CNOT(c,d) TOF(a,b,c) CNOT(e,f)", basis="cx", objective="depth")
    assert result.claim.startswith("Not proven optimal: depth is 2 before lowering, and at least")


def test_with_a_basis_each_sentence_of_optimize_names_its_circuit():
    lines = _printed("optimize", "-", "--basis", "clifford_t", stdin=TOFFOLI)
    assert lines[0] == "Input and result, before lowering:"
    assert "Before lowering, equal to the input on every input pattern." in lines
    assert "Proven optimal in toffoli before lowering, for library nct on 3 wires." in lines
    assert not any("lowering" in line for line in _printed("optimize", "-", stdin=TOFFOLI))


@pytest.mark.parametrize("command", ["synth", "optimize"])
def test_rotations_are_not_called_t_gates(command):
    turn = "qreg q[1]; rz(0.3) q[0];"
    lines = _printed(command, "-", "--basis", "cx", stdin=TOFFOLI if command == "synth" else turn)
    (line,) = (line for line in lines if line.startswith("Lowered"))
    assert "non-Clifford one-qubit gates" in line and ", t " not in line
    assert "non-Clifford gates 1 in depth 1" in repr(optimize(turn, basis="cx").lowered)
    assert "cx 6, t 7, t_depth" in repr(optimize(TOFFOLI, basis="clifford_t").lowered)
