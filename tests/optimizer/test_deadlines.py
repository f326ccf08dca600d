"""Deadlines, cancelling, and tables that are damaged or missing."""

import pytest
from sample_circuits import circuit_of, function_of, on, random_gates, x
from typer.testing import CliRunner

import revsynth
from revsynth import pacing
from revsynth.api import start_clock
from revsynth.cli.app import app
from revsynth.engine import Control, GateModel, native
from revsynth.errors import Cancelled, ResourceError
from revsynth.optimizer import clock, shorten
from revsynth.options import OptimizeOptions
from revsynth.tables import TableStore

pytestmark = pytest.mark.usefixtures("data_folder")

CIRCUIT = circuit_of(6, random_gates(4, range(6), 600))
LONG_TEXT = "CNOT(a,b) TOF(a,b,c) " * 2000


def test_the_deadline_returns_the_best_so_far(store, monkeypatch):
    sizes, now = [], native.now
    for last_sweep in (1, 2, 8, 20):
        monkeypatch.setattr(native, "now", now)

        def listen(progress, last_sweep=last_sweep):
            if progress.sweep == last_sweep:
                monkeypatch.setattr(native, "now", lambda: now() + 1000)

        result = shorten(CIRCUIT, OptimizeOptions.parse({}), store, Control(1000), listen)
        assert not result.finished
        assert function_of(result.circuit) == function_of(CIRCUIT)
        sizes.append(result.after["gates"])
    assert sizes == sorted(sizes, reverse=True)
    assert sizes[-1] < sizes[0] < 600


@pytest.mark.parametrize("more", [[], [on("h", 0)]])
def test_a_spent_deadline_leaves_a_long_circuit_as_it_is(more):
    circuit = circuit_of(6, [*random_gates(0, range(6), 5000), *more])
    result = revsynth.optimize(circuit, timeout=1e-9)
    assert result.circuit is circuit
    assert (result.after, result.finished) == (result.before, False)


def test_a_spent_deadline_proves_nothing():
    result = revsynth.optimize(circuit_of(4, random_gates(0, range(4), 60, 3)), timeout=1e-9)
    assert not result.finished
    assert not result.optimal


@pytest.mark.parametrize("command", ["optimize", "synth"])
def test_reading_counts_against_the_timeout(command, monkeypatch):
    monkeypatch.setattr(pacing, "GRACE_SECONDS", 0)
    call = revsynth.optimize if command == "optimize" else revsynth.synthesize
    with pytest.raises(ResourceError, match="timeout passed"):
        call(LONG_TEXT, timeout=1e-9)
    done = CliRunner().invoke(app, [command, "-", "--timeout", "1e-9"], input=LONG_TEXT)
    assert "timeout passed" in str(done.exception)
    assert call(LONG_TEXT, timeout=600).optimal


def test_time_is_kept_back_for_each_format(monkeypatch):
    monkeypatch.setattr(pacing.Stopwatch, "seconds", lambda _: 100)
    _, control = clock.read_in_time(lambda: CIRCUIT, Control(1000), formats=2)
    assert control.remaining() == pytest.approx(1000 - 200 * clock.WRITING_PER_READING, abs=20)


def test_a_file_read_too_late_to_be_written_is_refused(monkeypatch):
    monkeypatch.setattr(pacing.Stopwatch, "processor_seconds", lambda _: 100)
    with pytest.raises(ResourceError, match="no time to write"):
        clock.read_in_time(lambda: CIRCUIT, Control(10))


def test_the_clock_starts_once_the_tables_are_open(store, monkeypatch):
    events = []
    monkeypatch.setattr(store, "get", lambda model: events.append(model.objective))
    monkeypatch.setattr(
        "revsynth.options.tasks.Control", lambda seconds, **_: events.append(seconds)
    )
    start_clock(OptimizeOptions.parse({"objective": "toffoli", "timeout": 3}), store)
    assert events == ["gates", "toffoli", 3.0]


def test_a_minor_table_is_not_built_against_a_deadline(store, tmp_path):
    (tmp_path / store.get().path.name).symlink_to(store.get().path)
    circuit = circuit_of(6, [*[x(0, 1, 2), x(2, 3, 1)] * 2, x(4, 5)])
    result = shorten(circuit, OptimizeOptions.parse({}), TableStore(tmp_path), Control(20))
    assert "revsynth build --library nct" in result.remarks[0]
    assert not list(tmp_path.glob("*nct*"))
    assert not result.finished


def test_progress_is_reported_and_cancelling_stops_the_work(store):
    control, heard = Control(), []

    def listen(progress):
        heard.append(progress)
        if progress.sweep == 2:
            control.cancel()

    with pytest.raises(Cancelled):
        shorten(CIRCUIT, OptimizeOptions.parse({}), store, control, listen)
    assert heard[-1].sweep == 2
    assert heard[-1].cost < heard[0].cost
    assert all(0 <= progress.share <= 1 for progress in heard)


def test_an_error_in_opening_a_table_reaches_the_caller(store, monkeypatch):
    def fail(*_):
        raise ResourceError("no disk")

    monkeypatch.setattr(store, "get", fail)
    with pytest.raises(ResourceError, match="no disk"):
        shorten(CIRCUIT, OptimizeOptions.parse({}), store, Control())


def test_a_table_that_is_found_damaged_on_the_way_is_replaced(tmp_path):
    store = TableStore(tmp_path)
    table = store.get(GateModel(library="linear"))
    with pytest.raises(revsynth.TableError):
        table.mapping.condemn()
    circuit = circuit_of(2, [x(0, 1), x(1, 0)] * 2)
    result = shorten(circuit, OptimizeOptions.parse({"library": "linear"}), store, Control())
    assert (result.after["gates"], result.optimal) == (2, True)
