"""Building, publishing, opening and verifying table files."""

import os
import random
import resource
import shutil
import signal
import subprocess
import sys
import time
from collections import namedtuple

import pytest
from small_tables import model_of, table_of

from revsynth.algebra import from_hex
from revsynth.engine import four_wires, machine, native
from revsynth.engine.control import Control
from revsynth.engine.models import DEFAULT_MODEL
from revsynth.errors import ResourceError, TableError
from revsynth.tables import shipped_levels, sizing, store
from revsynth.tables.building import build_table
from revsynth.tables.engines.four_wires import Table
from revsynth.tables.store import TableStore

RD32 = "07694BAD8FE1C325"


@pytest.fixture
def path(tmp_path):
    return build_table(folder=tmp_path, depth=4)


def _start_build(folder, depth, **options):
    command = [sys.executable, "-m", "revsynth", "build", "--depth", str(depth)]
    environment = os.environ | {"REVSYNTH_DATA": str(folder)}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, env=environment, text=True, **pipes, **options)


def _files(folder):
    return sorted(path.name for path in folder.iterdir() if path.suffix != ".lock")


def _flip(path, offset, bit):
    with path.open("rb+") as file:
        byte = os.pread(file.fileno(), 1, offset)[0]
        os.pwrite(file.fileno(), bytes([byte ^ 1 << bit]), offset)


@pytest.mark.parametrize("options", [{}, {"library": "nct"}, {"objective": "quantum_cost"}])
@pytest.mark.sanitized
def test_threads_and_passes_change_nothing(options):
    model = model_of(**options)
    depth = 11 if "objective" in options else 6
    for filtered in (False, True):
        one = table_of(model, depth, filtered=filtered, threads=1)
        many = table_of(model, depth, filtered=filtered, threads=5, scratch=3_000_000)
        assert one.levels() == many.levels()
        if not filtered:
            assert one.describe()["checksum"] == many.describe()["checksum"]
        # The last level lies in the filter alone, which must have lost nothing.
        members, _ = table_of(model, depth, filtered=False).match(
            [four_wires.Pattern(15, 5)], depth, 20000, Control()
        )
        assert set(many.costs(members, Control(), at_most=depth)) == {depth}


@pytest.mark.sanitized
def test_every_flipped_bit_is_caught(path):
    chance, size = random.Random(12), path.stat().st_size
    header = [*range(104), *chance.sample(range(native.HEADER_BYTES), 200)]
    for offset in [*header, *chance.sample(range(size), 200), size - 1]:
        bit = chance.randrange(8)
        _flip(path, offset, bit)
        with pytest.raises(TableError, match="Run `revsynth build`"):
            Table.open(path, DEFAULT_MODEL).verify()
        _flip(path, offset, bit)
    Table.open(path, DEFAULT_MODEL).verify()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda data: b"", "is truncated"),
        (lambda data: data[:5000], "is truncated"),
        (lambda data: data[:-1], "is truncated"),
        (lambda data: data + b"\0", "is damaged"),
        (lambda data: b"%PDF" + data, "is not a revsynth table"),
        (lambda data: data[:8] + b"\3" + data[9:], "newer revsynth"),
    ],
)
def test_bad_files_are_refused_with_the_remedy(path, change, cause):
    path.write_bytes(change(path.read_bytes()))
    with pytest.raises(TableError, match=f"{cause}.*Run `revsynth build`"):
        Table.open(path, DEFAULT_MODEL)


def test_another_model_s_table_is_refused(path):
    with pytest.raises(TableError, match=r"another gate model.*revsynth build --library nct"):
        Table.open(path, model_of(library="nct"))


@pytest.mark.parametrize("damage", [lambda p: os.truncate(p, 0), lambda p: _flip(p, 40000, 1)])
@pytest.mark.sanitized
def test_damage_while_mapped_is_an_error_and_no_crash(path, damage):
    table = Table.open(path, DEFAULT_MODEL)
    damage(path)
    with pytest.raises(TableError, match="changed while in use"):
        table.search([from_hex("452E036AB8F1CD79")], Control())


def test_a_rebuild_leaves_the_open_table_working_and_is_picked_up(path):
    kept = TableStore(path.parent)
    old = kept.get()
    assert kept.refresh() == []
    build_table(folder=path.parent, depth=4)
    build_table(folder=path.parent, depth=5)
    assert old.search([from_hex(RD32)], Control()).cost == 4
    assert kept.refresh() == [old]
    assert kept.get().depth == 5


def test_a_build_sets_aside_a_broken_deeper_table(path):
    os.truncate(path, 100)
    build_table(folder=path.parent, depth=3)
    assert TableStore(path.parent).get().depth == 3
    assert path.with_suffix(".refused").stat().st_size == 100


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.parametrize("bytes_written", [0, 1, 3_000_000])
@pytest.mark.slow
def test_a_stopped_build_leaves_the_old_table(path, stop, bytes_written):
    before = path.read_bytes()
    unfinished = path.parent / f".{DEFAULT_MODEL.name}.unfinished"
    default_signals = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with _start_build(path.parent, 7, **default_signals) as child:
        while child.poll() is None and _size(unfinished) < bytes_written:
            time.sleep(0.001)
        child.send_signal(stop)
        assert "Traceback" not in child.communicate()[1]
    assert child.returncode != 0
    assert path.read_bytes() == before
    TableStore(path.parent).get().verify()
    assert stop == signal.SIGKILL or not unfinished.exists()
    build_table(model_of(3), path.parent)
    assert all(name.endswith(".table") for name in _files(path.parent))


def _size(path):
    try:
        return path.stat().st_size
    except FileNotFoundError:
        return -1


@pytest.mark.parametrize("room", [10, 33_000, 200_000, 2_700_000])
def test_a_disk_that_fills_midway_leaves_the_old_table(path, room):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    with _start_build(path.parent, 5, preexec_fn=limit_files) as child:
        assert "Cannot write the table" in child.communicate()[1]
    assert child.returncode == 1
    assert _files(path.parent) == [path.name]


def test_two_builders_at_once(tmp_path):
    for child in [_start_build(tmp_path, 6) for _ in range(2)]:
        child.communicate()
        assert child.returncode == 0
    assert len(_files(tmp_path)) == 1
    TableStore(tmp_path).get().verify()


def test_shortages_are_told_before_the_work(tmp_path, monkeypatch):
    monkeypatch.setattr(Table, "_build", lambda *arguments: pytest.fail("the build began"))
    with monkeypatch.context() as patch:
        patch.setattr(sizing, "available_memory", lambda: 2 * 10**9)
        with pytest.raises(ResourceError, match=r"depth 9 needs about .* 2\.0 GB is available"):
            build_table(folder=tmp_path, depth=9)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: namedtuple("Usage", "free")(10**7))
    with pytest.raises(ResourceError, match=r"0\.01 GB is free"):
        build_table(folder=tmp_path, depth=7)


@pytest.mark.parametrize("memory", [0, 100_000, 2_000_000, 6_000_000, 14_000_000])
@pytest.mark.sanitized
def test_running_out_of_memory_midway_is_an_error(memory):
    plan = four_wires.Plan(6, 16, 2**40, 2**40, 2**40, 2**40, memory)
    with pytest.raises(ResourceError, match="too little memory"):
        Table.in_memory(DEFAULT_MODEL, plan, Control())


@pytest.mark.parametrize(("gigabytes", "depth"), [(16, 8), (1, 8), (0.5, 7)])
@pytest.mark.parametrize(
    ("membership", "limit_file"),
    [("0::/pod/box", "pod/memory.max"), ("4:memory:/box", "memory/box/memory.limit_in_bytes")],
)
def test_the_default_depth_respects_a_container(
    tmp_path, monkeypatch, membership, limit_file, gigabytes, depth
):
    (tmp_path / limit_file).parent.mkdir(parents=True)
    (tmp_path / limit_file).write_text(f"{int(gigabytes * 10**9)}\n")
    (tmp_path / "cgroup").write_text(f"{membership}\n")
    (tmp_path / "meminfo").write_text("MemTotal: 99000000 kB\nMemAvailable: 64000000 kB\n")
    for name, value in (("_CGROUPS", ""), ("_MEMBERSHIP", "cgroup"), ("_MEMINFO", "meminfo")):
        monkeypatch.setattr(machine, name, tmp_path / value)
    plan = sizing.deep_table(DEFAULT_MODEL).plan
    assert (plan.depth, plan.memory_bytes) == (depth, gigabytes * 10**9)


@pytest.mark.parametrize(
    "usage", ["anon 100\nfile 900\nshmem 300", "shmem 300\ntotal_rss 100\ntotal_shmem 300"]
)
def test_a_container_s_shared_memory_is_not_free(tmp_path, monkeypatch, usage):
    (tmp_path / "memory.max").write_text("1000")
    (tmp_path / "memory.stat").write_text(usage)
    (tmp_path / "cgroup").write_text("0::/")
    monkeypatch.setattr(machine, "_CGROUPS", tmp_path)
    monkeypatch.setattr(machine, "_MEMBERSHIP", tmp_path / "cgroup")
    assert machine.available_memory() == 600


def test_the_shipped_counts_are_the_builder_s(data_folder):
    assert TableStore(data_folder).get().levels()[:8] == list(shipped_levels()[:8])


def test_a_read_only_folder_means_a_table_in_memory(tmp_path, monkeypatch):
    monkeypatch.setattr(store, "is_writable", lambda _: False)
    table = TableStore(tmp_path).get(model_of(3))
    assert table.complete and table.path is None
    assert not list(tmp_path.iterdir())
