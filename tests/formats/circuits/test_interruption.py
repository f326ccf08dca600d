"""Reading stops when its caller's deadline passes, or its caller cancels it."""

import pytest

from revsynth import pacing
from revsynth.engine import Control
from revsynth.errors import Cancelled, ResourceError
from revsynth.formats import interruptible, read_circuit, write_circuit

LONG = read_circuit("CNOT(a,b) TOF(a,b,c) " * 2000)


@pytest.mark.parametrize("form", ["text", "real", "tfc", "qc", "qasm2", "qasm3"])
def test_every_reader_stops_at_the_deadline(form, monkeypatch):
    monkeypatch.setattr(pacing, "GRACE_SECONDS", 0)
    text = write_circuit(LONG, form)
    with interruptible(lambda: True), pytest.raises(ResourceError, match="timeout passed"):
        read_circuit(text)
    assert read_circuit(text).operations == LONG.operations


def test_cancelling_stops_a_loop():
    control = Control()
    control.cancel()
    with interruptible(control.expired), pytest.raises(Cancelled):
        read_circuit("qubit q; for int i in [0:99999] x q;")


def test_a_small_file_is_read_however_late(monkeypatch):
    monkeypatch.setattr(pacing, "GRACE_SECONDS", 0)
    with interruptible(lambda: True):
        assert len(read_circuit("qubit q; x q;").operations) == 1
