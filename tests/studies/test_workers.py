"""`--scheduler`, on a real scheduler with two worker processes."""

import contextlib
import json
import os
import socket
import subprocess
import sys

import pytest
from command_line import command, run, wait_until
from distributed import Client

from revsynth import ResourceError
from revsynth.studies import Ledger, cluster_workers

CENSUS = ("census", "--wires", 3, "--to", 9)

# Tasks on three wires are over at once. This lets a test act while one is under way.
PRELOAD = """
import os, pathlib, time
from revsynth.tables import CensusTable

folder = pathlib.Path(os.environ["HOLD_FOLDER"])

def held_count(table, task, *arguments, count=CensusTable.count):
    while task == 5 and (folder / "hold").exists():
        (folder / f"holding-{os.getpid()}").touch()
        time.sleep(0.02)
    return count(table, task, *arguments)

CensusTable.count = held_count
"""


class Cluster:
    def __init__(self, folder, stack):
        self.folder, self.stack, self.workers = folder, stack, {}
        (folder / "holding.py").write_text(PRELOAD)
        found = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", 0, "--scheduler-file", found)
        wait_until(lambda: found.exists() and found.read_text().rstrip().endswith("}"))
        self.address = json.loads(found.read_text())["address"]

    def add_workers(self, tables):
        for data in tables:
            flags = ("--no-nanny", "--nthreads", 1, "--memory-limit", 0)
            flags += ("--local-directory", self.folder, "--preload", self.folder / "holding.py")
            worker = self._start("worker", self.address, *flags, REVSYNTH_DATA=str(data))
            self.workers[worker.pid] = worker
        with Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(len(tables), timeout=60)

    def begin_held_census(self, *words):
        """Returns the command's process, and the worker that is in the middle of a task."""
        (self.folder / "hold").touch()
        process = self._keep(command(*CENSUS, "--scheduler", self.address, *words), pipes=True)
        wait_until(lambda: any(self.folder.glob("holding-*")))
        return process, self.workers[int(next(self.folder.glob("holding-*")).name[8:])]

    def release(self):
        (self.folder / "hold").unlink()

    def _start(self, role, *words, **environment):
        local = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
        program = [sys.executable, "-m", f"distributed.cli.dask_{role}", *map(str, words), *local]
        return self._keep(program, env=os.environ | environment | {"HOLD_FOLDER": str(self.folder)})

    def _keep(self, program, pipes=False, **options):
        stream = subprocess.PIPE if pipes else None
        process = subprocess.Popen(program, stdout=stream, stderr=stream, text=True, **options)
        self.stack.enter_context(process)
        self.stack.callback(process.kill)
        return process


@pytest.fixture
def cluster(tmp_path):
    """Each worker has an empty folder of its own."""
    with contextlib.ExitStack() as stack:
        cluster = Cluster(tmp_path, stack)
        cluster.add_workers([tmp_path / "first", tmp_path / "second"])
        yield cluster


def test_a_census_on_a_cluster(cluster):
    assert run(*CENSUS, "--scheduler", cluster.address) == run(*CENSUS)


@pytest.mark.slow
def test_a_lost_worker_changes_no_count(cluster, tmp_path, monkeypatch):
    expected = run(*CENSUS)
    monkeypatch.setenv("REVSYNTH_DATA", str(tmp_path / "client"))
    census, worker = cluster.begin_held_census()
    worker.kill()
    worker.wait()
    cluster.release()
    assert census.communicate(timeout=180)[0] == expected
    assert len(list(tmp_path.glob("*/census-3-*.table"))) == 2
    assert not (tmp_path / "client").exists()


@pytest.mark.slow
def test_a_killed_run_resumes_on_the_cluster_or_off_it(cluster, tmp_path):
    kept, copy = tmp_path / "ledger.json", tmp_path / "copy.json"
    census, _ = cluster.begin_held_census("-o", kept)
    wait_until(kept.exists)
    census.kill()
    census.wait()
    cluster.release()
    assert 0 < len(Ledger.read(kept).done) < 8
    copy.write_bytes(kept.read_bytes())
    expected = run(*CENSUS)
    assert run(*CENSUS, "-o", kept, "--scheduler", cluster.address) == expected
    assert run(*CENSUS, "-o", copy) == expected


@pytest.mark.slow
def test_a_lost_scheduler_is_named_and_the_ledger_kept(cluster, tmp_path, monkeypatch):
    kept = tmp_path / "ledger.json"
    census, _ = cluster.begin_held_census("-o", kept)
    wait_until(kept.exists)
    cluster.scheduler.kill()
    printed, complaint = census.communicate(timeout=60)
    assert (census.returncode, printed) == (1, "")
    assert f"scheduler at {cluster.address} was lost" in complaint and "Traceback" not in complaint
    assert run(*CENSUS, "-o", kept) == run(*CENSUS)


@pytest.mark.slow
def test_sample_and_sizes_give_what_they_give_here(data_folder, tmp_path):
    lines = ["C56B90AD3EF84712", "0 2 1 3", "0 0 1 9 x y", *["07694BAD8FE1C325"] * 4500, "hwb4"]
    (tmp_path / "specs.txt").write_text("\n".join(lines))
    with contextlib.ExitStack() as stack:
        cluster = Cluster(tmp_path, stack)
        cluster.add_workers([data_folder, data_folder])
        for words, code in (
            (("sample", "--count", 1100, "--seed", 3, "--json"), 0),
            (("sample", "--count", 20, "--size", 10), 0),
            (("sizes", tmp_path / "specs.txt"), 2),
        ):
            assert run(*words, "--scheduler", cluster.address, code=code) == run(*words, code=code)


@pytest.mark.slow
def test_a_worker_s_fault_names_its_machine(tmp_path):
    (tmp_path / "census-3-3.depth3.table").write_text("not a table")
    with contextlib.ExitStack() as stack:
        cluster = Cluster(tmp_path, stack)
        cluster.add_workers([tmp_path])
        complaint = run(*CENSUS, "--scheduler", cluster.address, code=1)
    assert f"On the worker {socket.gethostname()}: The table" in complaint


@pytest.mark.slow
def test_an_answer_that_cannot_be_unpickled_is_an_error_and_not_a_wait(cluster):
    lacks_an_argument = "type('Odd', (), {'__reduce__': lambda self: (divmod, (1,))})()"
    with cluster_workers(cluster.address) as workers, pytest.raises(ResourceError, match="divmod"):
        list(workers.in_order(eval, [lacks_an_argument]))


@pytest.mark.slow
def test_an_address_where_nothing_answers():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        assert "No dask scheduler answers" in run(*CENSUS, "--scheduler", address, code=1)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([""], "is empty"),
        (["nonsense://"], "not a dask address"),
        (["x", "--threads", 2], "--nthreads"),
    ],
)
def test_a_scheduler_that_cannot_be_meant(words, cause):
    assert cause in run(*CENSUS, "--scheduler", *words, code=2)
