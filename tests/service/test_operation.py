"""Settings, the API key, workers, metrics, logs and shutdown."""

import inspect
import json
import os
import re
import signal
import socket
import sys
from pathlib import Path
from typing import get_args

import pytest
from live_server import ENDLESS, RD32, Server, answered, read_until_closed, refused, wait_for

from revsynth.cli.commands.serve import serve
from revsynth.errors import InputError
from revsynth.service import healthcheck
from revsynth.service.settings import Settings, load_settings


def test_a_flag_wins_over_its_variable(monkeypatch):
    monkeypatch.setenv("REVSYNTH_PORT", "1")
    monkeypatch.setenv("REVSYNTH_QUEUE", "2")
    monkeypatch.setenv("REVSYNTH_API_KEY", "")
    settings = load_settings({"port": 3, "queue": None})
    assert (settings.port, settings.queue, settings.api_key) == (3, 2, None)
    assert settings.host == "127.0.0.1"


@pytest.mark.parametrize(("name", "value"), [("MAX_BODY", "lots"), ("API_KEY", "top secret")])
def test_a_bad_setting_is_named_but_not_shown(monkeypatch, name, value):
    monkeypatch.setenv(f"REVSYNTH_{name}", value)
    with pytest.raises(InputError, match=f"REVSYNTH_{name}") as error:
        load_settings({})
    assert value not in str(error.value)


def test_flags_settings_and_docs_agree():
    flags = dict(inspect.signature(serve).parameters)
    del flags["context"]
    assert flags.keys() == Settings.model_fields.keys()
    docs = (Path(__file__).parents[2] / "docs" / "deployment.md").read_text()
    for name, field in Settings.model_fields.items():
        shown = get_args(flags[name].annotation)[1].show_default
        assert field.default is None or shown == str(field.default).lower()
        assert re.search(rf"\| `--{name.replace('_', '-')}`.*\| `?{shown}`? \|", docs), name


def test_a_port_in_use_is_an_error(server, shallow_folder):
    second = Server(shallow_folder, "--port", server.port)
    assert second.wait() != 0
    assert "address already in use" in "".join(second.lines).lower()


def test_the_key_guards_all_but_the_open_paths(shallow_folder):
    with Server(shallow_folder, "--access-log", REVSYNTH_API_KEY="sesame") as server:
        server.wait_until_ready()
        for path in ("/", "/docs", "/healthz"):
            assert server.get(path).status_code == 200
        refused(server.get("/static/missing.js"), 404)
        for path, operations in answered(server.get("/openapi.json"))["paths"].items():
            for method, operation in operations.items():
                status = server.client.request(method, path).status_code
                assert (status == 401) == ("security" in operation)
                assert (status == 401) == (path not in ("/healthz", "/readyz"))
        for header in ("Bearer sesam", "Bearer sesame2", "Bearer", "Basic sesame", b"Bearer \xff"):
            response = server.get("/database", headers={"authorization": header})
            assert "API key" in refused(response, 401)
            assert response.headers["www-authenticate"] == "Bearer"
        answered(server.get("/database", headers={"authorization": "bearer sesame"}))
        assert "sesame" not in "".join(server.lines)


def test_logs_are_json_and_paths_stay_text(shallow_folder):
    with Server(shallow_folder, "--access-log") as server:
        server.synthesize([0, 0])
        server.get("/%22%1B%0A")
        wait_for(lambda: any(line["status"] == 404 for line in server.logged("request")))
        assert server.metric("revsynth_requests_total", route="other", status="404") == 1
    assert all("time" in json.loads(line) for line in server.lines)
    bad, odd = [line for line in server.logged("request") if line["status"] != 200]
    assert (bad["path"], bad["method"]) == ("/synthesize", "POST")
    assert "not a permutation" in bad["detail"]
    assert odd["path"] == '/"\x1b\n'


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.slow
def test_workers_share_the_table_and_their_metrics(shallow_folder, tmp_path):
    with Server(shallow_folder, "--workers", 2, "--access-log", TMPDIR=str(tmp_path)) as server:

        def answered_by():
            return [line["pid"] for line in server.logged("request") if line["method"] == "POST"]

        def counted():
            return server.metric("revsynth_requests_total", route="/synthesize", status="200")

        wait_for(lambda: server.metric("revsynth_ready_workers") == 2)
        sent = 0
        while len(set(answered_by())) < 2:
            for connection in [server.send("/synthesize", spec=RD32) for _ in range(20)]:
                with connection:
                    assert read_until_closed(connection).startswith(b"HTTP/1.1 200")
            sent += 20
            assert sent < 5000, "one worker took every request"
        wait_for(lambda: len(answered_by()) == sent)
        assert counted() == sent

        for pid in set(answered_by()):
            maps = Path(f"/proc/{pid}/maps").read_text().splitlines()
            assert {line.split()[1] for line in maps if line.endswith(".table")} == {"r--s"}

        os.kill(answered_by()[0], signal.SIGKILL)
        wait_for(lambda: len(server.logged("table verified")) == 3)
        wait_for(lambda: server.metric("revsynth_ready_workers") == 2)
        assert counted() == sent

        server.process.terminate()
        assert server.wait() == 0
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("drain", "timeout", "status"), [(30, 1.5, b"200"), (0, 60, b"503")])
def test_sigterm_drains(shallow_folder, drain, timeout, status):
    with (
        Server(shallow_folder, "--drain-timeout", drain) as server,
        server.send("/synthesize", spec=ENDLESS, timeout=timeout) as connection,
    ):
        server.wait_for_jobs("hard", 1)
        server.process.terminate()
        assert read_until_closed(connection).startswith(b"HTTP/1.1 " + status)
        assert server.wait() == 0
        assert "Traceback" not in "".join(server.lines)


def test_the_containers_health_check(server, tmp_path):
    assert healthcheck.is_ready(server.port)
    with Server(tmp_path) as without_table:
        assert not healthcheck.is_ready(without_table.port)
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        assert not healthcheck.is_ready(not_listening.getsockname()[1])
