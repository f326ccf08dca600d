"""Qiskit's settings for threads reach every search and build."""

import pytest

pytest.importorskip("qiskit")

from qiskit import QuantumCircuit, transpile
from qiskit.quantum_info import random_clifford
from qiskit.transpiler import PassManager

from revsynth.engine import Control, native
from revsynth.qiskit import PeepholeOptimization, TruthTableGate
from revsynth.qiskit.clifford_plugins import CliffordSynthesis
from revsynth.qiskit.threads import allowed_threads

pytestmark = pytest.mark.usefixtures("data_folder")


@pytest.fixture(autouse=True)
def settings_file(monkeypatch, tmp_path):
    for name in ("IN_PARALLEL", "FORCE_THREADS", "NUM_PROCS", "IGNORE_USER_SETTINGS"):
        monkeypatch.delenv(f"QISKIT_{name}", raising=False)
    for name in ("NUM_THREADS", "RS_NUM_CPUS"):
        monkeypatch.delenv(f"RAYON_{name}", raising=False)
    monkeypatch.setenv("QISKIT_SETTINGS", str(path := tmp_path / "settings.conf"))
    return path


@pytest.mark.parametrize(
    ("settings", "count"),
    [
        ("", 0),
        ("RAYON_NUM_THREADS=3", 3),
        ("RAYON_NUM_THREADS=many", 0),
        ("RAYON_NUM_THREADS=0 QISKIT_NUM_PROCS=2", 0),
        ("RAYON_NUM_THREADS= QISKIT_NUM_PROCS=2", 2),
        ("QISKIT_NUM_PROCS=0", 1),
        ("QISKIT_IN_PARALLEL=FALSE", 0),
        ("QISKIT_IN_PARALLEL=TRUE RAYON_NUM_THREADS=3", 1),
        ("QISKIT_IN_PARALLEL=TRUE QISKIT_FORCE_THREADS=true RAYON_NUM_THREADS=3", 3),
    ],
)
def test_the_environment(monkeypatch, settings, count):
    for setting in settings.split():
        monkeypatch.setenv(*setting.split("="))
    assert allowed_threads() == count


def test_the_settings_file(settings_file):
    settings_file.write_text("[default]\nnum_processes = 5\n")
    assert allowed_threads() == 5


def toffolis():
    circuit = QuantumCircuit(4)
    for _ in range(2):
        circuit.ccx(0, 1, 2)
        circuit.cx(2, 3)
    return circuit


@pytest.mark.parametrize(
    "work",
    [
        lambda: transpile(toffolis(), basis_gates=["u", "cx"], init_method="revsynth"),
        lambda: PassManager([PeepholeOptimization()]).run(toffolis()),
        lambda: TruthTableGate([3, 6, 1, 0, 7, 2, 5, 4]).definition,
        lambda: CliffordSynthesis().run(random_clifford(3, seed=0)),
    ],
    ids=["stage", "pass", "table", "clifford"],
)
def test_no_control_has_more(monkeypatch, work):
    made, new_control = [], native.new_control

    def on_eight_cores():
        made.append(new_control())
        made[-1].threads = 8
        return made[-1]

    monkeypatch.setattr(native, "new_control", on_eight_cores)
    monkeypatch.setenv("RAYON_NUM_THREADS", "1")
    work()
    assert {control.threads for control in made} == {1}
    assert Control().threads == 8
