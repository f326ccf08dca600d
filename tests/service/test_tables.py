"""A running service whose table is missing, damaged or replaced, or whose rebuild fails."""

import contextlib
import os
import shutil
import subprocess

import pytest
from live_server import (
    RD32,
    REVSYNTH,
    Server,
    answered,
    refused,
    replay,
    steady_load,
    wait_for,
    wait_for_more,
)

from revsynth.engine.models import DEFAULT_MODEL, GateModel
from revsynth.tables import build_table, table_files

pytestmark = pytest.mark.slow


def truncate(path):
    os.truncate(path, path.stat().st_size // 2)


def flip_a_bit(path):
    with path.open("r+b") as file:
        middle = path.stat().st_size // 2
        byte = os.pread(file.fileno(), 1, middle)[0]
        os.pwrite(file.fileno(), bytes([byte ^ 4]), middle)


def rot(path):
    """As a failing disk does it: the modification time does not change."""
    before = path.stat()
    flip_a_bit(path)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def replace_with_a_foreign_file(path):
    other = path.with_name("other")
    other.write_text("not a table\n" * 10_000)
    other.replace(path)


def assert_stops_then_recovers(server, folder):
    wait_for(lambda: "revsynth build" in server.get("/readyz").text)
    responses = (
        server.get("/readyz"),
        server.synthesize(),
        server.post("/synthesize/batch", specs=[RD32]),
        server.post("/optimize", circuit="NOT(a)"),
        *map(server.get, ("/benchmarks", "/database", "/stats/distribution")),
    )
    for response in responses:
        assert "revsynth build" in refused(response, 503)
    answered(server.get("/healthz"))
    assert server.metric("revsynth_ready_workers") == 0
    assert server.logged("no usable table")

    build_table(folder=folder, depth=5)
    server.wait_until_ready()
    assert replay(answered(server.synthesize())) == RD32


@pytest.mark.parametrize("damage", [os.unlink, truncate, flip_a_bit, rot])
def test_damage_before_the_start(tmp_path, damage):
    damage(build_table(folder=tmp_path, depth=5))
    with Server(tmp_path) as server:
        assert_stops_then_recovers(server, tmp_path)


def test_damage_while_serving(tmp_path):
    path = build_table(folder=tmp_path, depth=5)
    with Server(tmp_path) as server:
        server.wait_until_ready()
        for damage in (os.unlink, truncate, flip_a_bit, replace_with_a_foreign_file):
            with steady_load(server.new_client, clients=2) as outcomes:
                wait_for_more(outcomes, 20)
                damage(path)
                if damage in (truncate, flip_a_bit):  # The mapping itself changed: not one more.
                    refused(server.synthesize(), 503)
                assert_stops_then_recovers(server, tmp_path)
            assert all(outcome == "right" or '"status":503' in outcome for outcome in outcomes)


def test_a_new_table_harms_no_request(tmp_path):
    served, elsewhere = tmp_path / "served", tmp_path / "elsewhere"
    build_table(folder=served, depth=4)

    def copy_a_deeper_one_in():
        source = build_table(folder=elsewhere, depth=6)
        shutil.copyfile(source, served / "copy").replace(served / source.name)

    with Server(served) as server, steady_load(server.new_client) as outcomes:
        server.wait_until_ready()
        for depth, change in (
            (4, lambda: build_table(folder=served, depth=4)),
            (5, lambda: build_table(folder=served, depth=5)),
            (6, copy_a_deeper_one_in),
        ):
            seen = len(server.logged("table changed on disk"))
            change()
            while len(server.logged("table changed on disk")) == seen:
                answered(server.get("/readyz"))
                assert len(outcomes) < 50_000, "the new table was not picked up"
            wait_for(lambda: answered(server.get("/database"))["verified"])
            assert answered(server.get("/database"))["depth"] == depth
            wait_for_more(outcomes)
    assert set(outcomes) == {"right"}


def start_build(folder, depth, file_blocks="unlimited"):
    """A limit on the size of files stands in for a disk that fills."""
    script = f'ulimit -f {file_blocks}; exec "$0" build --depth {depth}'
    environment = {**os.environ, "REVSYNTH_DATA": str(folder)}
    return subprocess.Popen(["sh", "-c", script, REVSYNTH], env=environment, stderr=subprocess.PIPE)


def test_a_failed_build_harms_no_request(tmp_path):
    build_table(folder=tmp_path, depth=4)
    unfinished = tmp_path / f".{DEFAULT_MODEL.name}.unfinished"

    def has_written(size):
        with contextlib.suppress(FileNotFoundError):
            return unfinished.stat().st_size >= size

    with Server(tmp_path) as server, steady_load(server.new_client, clients=1) as outcomes:
        server.wait_until_ready()
        for size in (0, 1_000_000, 30_000_000):
            with start_build(tmp_path, 7) as build:
                wait_for(lambda size=size: has_written(size))
                build.kill()
            assert build.returncode == -9
            wait_for_more(outcomes, 20)
        with start_build(tmp_path, 5, file_blocks=200) as build:
            assert b"Cannot write the table" in build.communicate()[1]
        assert not unfinished.exists()
        wait_for_more(outcomes, 20)
        answered(server.get("/readyz"))
        assert not server.logged("table changed on disk")

        build_table(folder=tmp_path, depth=5)
        wait_for(lambda: answered(server.get("/database"))["depth"] == 5)
    assert set(outcomes) == {"right"}


def test_another_models_damaged_table_stops_only_its_own_answers(tmp_path):
    build_table(folder=tmp_path, depth=5)
    rot(build_table(GateModel(wires=3), tmp_path))
    with Server(tmp_path) as server:
        assert "--wires 3" in refused(server.get("/stats/distribution?wires=3"), 503)
        assert "--wires 3" in refused(server.synthesize(list(range(8))), 503)
        server.wait_until_ready()
        assert answered(server.synthesize())["size"] == 4


def test_serve_waits_where_it_cannot_build(tmp_path):
    (tmp_path / "file").touch()
    with Server(tmp_path / "file" / "tables", "--build") as server:
        assert "no table" in refused(server.synthesize(), 503)


def test_serve_builds_a_damaged_table_again(tmp_path):
    rot(build_table(folder=tmp_path, depth=5))
    with Server(tmp_path, "--build") as server:
        server.wait_until_ready()
        assert server.logged("no usable table")
        assert replay(answered(server.synthesize())) == RD32
        assert answered(server.get("/database"))["depth"] == 5


def test_serve_starts_from_a_small_table_and_deepens_it(tmp_path):
    with Server(tmp_path, "--build", "--table-depth", 8) as server:
        assert answered(server.get("/database"))["depth"] == 7
        assert replay(answered(server.synthesize())) == RD32
        # The builder has the lowest priority, so beside other tests it may take long.
        wait_for(lambda: answered(server.get("/database"))["depth"] == 8, 1200)
        assert replay(answered(server.synthesize())) == RD32


def test_the_background_build_ends_with_the_service(tmp_path):
    build_table(folder=tmp_path, depth=5)
    unfinished = tmp_path / f".{DEFAULT_MODEL.name}.unfinished"
    with Server(tmp_path, "--build", "--table-depth", 8) as server:
        wait_for(unfinished.exists, 300)
        server.kill()
        wait_for(lambda: not unfinished.exists(), 300)
    assert list(table_files(tmp_path, DEFAULT_MODEL)) == [5]
