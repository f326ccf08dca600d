"""Expressions, oracles, wide tables and the optimiser, on the page."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

QUANTUM = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[2];\nt q[0];\nx q[1];\nx q[1];\n'


def test_an_expression_as_an_oracle(visitor):
    visitor.open(spec="c ^ a & b", relabel_outputs="true")
    visitor.choose(oracle=True)
    assert visitor.table("wires") == {
        "Wire": ["a", "b", "c", "d"],
        "Ends": ["kept", "kept", "kept", "⊕f0"],
    }
    assert "has fewer gates as this oracle" in visitor["claim"].inner_text()
    assert "are a, b and c" in visitor["remarks"].inner_text()
    assert visitor.marked_sizes() == []
    visitor.open(spec="0 1", oracle="true", outputs="3")
    assert visitor.table("wires")["Wire"] == ["a", "b", "c", "d"]


def test_a_long_circuit_and_a_wide_table_fit_a_phone(visitor):
    visitor.page.set_viewport_size({"width": 360, "height": 640})
    visitor.open(spec="1 0", timeout="0.3")
    visitor["named"].select_option(label="AES")
    visitor.wait()
    assert visitor["verdict"].inner_text().startswith("Not proven optimal")
    assert visitor.table("values")["f(80+i)"][3] == str(0xED)
    assert "gates 25 to 48" in visitor.svg()
    assert visitor["diagram"].bounding_box()["height"] < 640
    assert visitor["chart-card"].is_hidden()
    assert visitor.page.evaluate("() => document.documentElement.scrollWidth") == 360


def test_a_circuit_too_wide_to_synthesise_goes_to_the_optimiser(visitor):
    visitor.open(spec="CNOT(a,b) TOF(c,d,m) CNOT(a,b)", objective="depth", embed="true")
    visitor["optimize-instead"].click()
    visitor.wait()
    assert visitor["verdict"].inner_text().startswith("Gates: 3 → 1.")
    assert visitor["exported"].inner_text().strip().endswith("TOF(c,d,m)")
    visitor.page.reload()
    visitor.wait()
    assert visitor["submit"].inner_text() == "Optimise"
    assert visitor["metrics"].locator("dd").first.inner_text() == "1 was 3"

    visitor.drop(("t.qasm", QUANTUM.encode("utf-16")))
    expect(visitor["formats"].get_by_label(".real")).to_be_disabled()
    assert visitor["exported"].inner_text().strip().endswith("t q[0];")
    visitor.choose(task="synthesize")
    assert visitor["result"].is_hidden()
    assert visitor["named"].is_visible()


def test_lowering_shows_its_counts_and_changes_the_qasm(visitor):
    visitor.open(spec="TOF(a,b,c)")
    expect(visitor.page.get_by_label("Up to phase")).to_be_disabled()
    visitor.choose(basis="clifford_t")
    assert visitor["lowered"].inner_text().startswith("Lowered: 6 CX, 7 T")
    visitor.choose(up_to_phase=True)
    assert visitor["lowered"].inner_text().startswith("Lowered: 3 CX, 4 T")
    visitor["formats"].get_by_label("QASM 2").check()
    assert "ccx" not in visitor["exported"].inner_text()
    visitor.choose(basis="")
    assert visitor["lowered"].is_hidden()


def test_beside_a_lowered_circuit_each_sentence_names_its_own(visitor):
    visitor.open(spec="TOF(a,b,c)")
    visitor.choose(basis="cx")
    assert "before lowering" in visitor["verdict"].inner_text()
    assert "than the circuit before lowering" in visitor["claim"].inner_text()
    assert "non-Clifford one-qubit gates" in visitor["lowered"].inner_text()
    visitor.open(task="optimize", spec="TOF4(a,b,c,d)", objective="toffoli", basis="cx")
    assert (
        visitor["verdict"]
        .inner_text()
        .endswith(
            "before lowering, for library mct on 4 wires, "
            "counting TOF4 as 3, as with clean spare wires."
        )
    )
    assert visitor["claim"].inner_text().startswith("The circuit before lowering was compared")


def test_the_optimiser_says_what_its_claims_cover(visitor):
    visitor.open(task="optimize", spec="wires: a b c\nconstants: - - 1\nTOF(a,c,b) NOT(a) NOT(a)")
    proof = visitor["verdict"].inner_text()
    assert proof.startswith("Gates: 3 → 1. Proven optimal in gates for library ")
    assert proof.endswith(" on 3 wires.")
    visitor.choose(use_constants=True)
    assert "every state that has the declared constants" in visitor["claim"].inner_text()


def test_a_quantum_circuit_goes_to_the_optimiser_and_stim_comes_back_as_stim(visitor):
    visitor.open(spec="qreg q[1]; h q;")
    expect(visitor["optimize-instead"]).to_be_visible()
    visitor.ask("H 0\nCX 0 1 0 1\nX_ERROR(0.1) 0\nM 0\n")
    visitor["optimize-instead"].click()
    visitor.wait()
    assert visitor["exported"].inner_text().startswith("H 0\nX_ERROR(0.1) 0\nM 0\n")
    with visitor.page.expect_download() as download:
        visitor["download"].click()
    assert download.value.suggested_filename == "circuit.stim"
    visitor.ask("NOT(a)")
    expect(visitor["formats"].get_by_label("Stim")).to_be_hidden()
