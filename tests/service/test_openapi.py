"""The OpenAPI document tells the truth."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from live_server import Server, answered

from revsynth.service.schemas import reply_schemas, request_schemas

EXAMPLES = {
    "/synthesize": (request_schemas.SynthesizeRequest, reply_schemas.Synthesis),
    "/synthesize/batch": (request_schemas.BatchRequest, reply_schemas.Batch),
    "/synthesize/clifford": (request_schemas.CliffordRequest, reply_schemas.CliffordSynthesis),
    "/simulate": (request_schemas.SimulateRequest, reply_schemas.Simulation),
    "/optimize": (request_schemas.OptimizeRequest, reply_schemas.Optimization),
}


@pytest.mark.parametrize("path", EXAMPLES)
def test_examples_work_and_their_replies_have_no_undocumented_field(server, path):
    request, reply = EXAMPLES[path]
    for example in request.model_json_schema()["examples"]:
        body = answered(server.post(path, **example))
        assert reply.model_validate(body, strict=True).model_dump(exclude_unset=True) == body


def test_the_example_reply_is_a_real_one(server):
    (example,) = reply_schemas.Synthesis.model_json_schema()["examples"]
    assert answered(server.synthesize(example["spec"])) == example


def error_examples(server):
    return {
        (path, int(status)): response["content"]["application/problem+json"]["example"]
        for path, operations in answered(server.get("/openapi.json"))["paths"].items()
        for operation in operations.values()
        for status, response in operation["responses"].items()
        if status != "200"
    }


def test_each_error_has_an_example_of_its_own_status(server):
    examples = error_examples(server)
    assert all(example["status"] == status for (_, status), example in examples.items())
    for response in (
        server.client.post("/synthesize", content=b"{"),
        server.client.post("/synthesize", content=bytes(9 << 20)),
        server.client.post("/synthesize", headers={"content-encoding": "gzip"}),
        server.synthesize([0, 2]),
        server.post("/synthesize/batch", specs=1),
        server.post("/simulate", circuit=".i 1\n.o 1\n0 1\n1 0\n"),
        server.post("/optimize", circuit=""),
        server.post("/synthesize/clifford", circuit=""),
        server.get("/benchmarks?name=hwb4"),
        server.get("/stats/distribution?wire=3"),
    ):
        assert response.json() == examples[response.url.path, response.status_code]


@pytest.mark.slow
def test_schemathesis(shallow_folder, tmp_path):
    with Server(shallow_folder, "--max-timeout", 0.2, REVSYNTH_API_KEY="key") as server:
        # Answers without proof use this table, and its first build would count against them.
        server.client.post(
            "/synthesize",
            json={"spec": "hwb4", "objective": "toffoli"},
            headers={"Authorization": "Bearer key"},
        )
        run = subprocess.run(
            [
                Path(sys.executable).with_name("schemathesis"),
                *("run", f"{server.url}/openapi.json", "--header", "Authorization: Bearer key"),
                *("--seed", "1", "--max-examples", "25", "--generation-database", "none"),
                *("--phases", "examples,coverage,fuzzing", "--no-color", "--checks", "all"),
                # A first request may build a table.
                *("--request-timeout", "120", "--max-response-time", "120"),
                # No schema can say that a list must be a permutation, or a text a circuit.
                *("--exclude-checks", "positive_data_acceptance"),
            ],
            cwd=tmp_path,
            env={**os.environ, "NO_PROXY": "127.0.0.1"},
            capture_output=True,
            text=True,
            timeout=600,
        )
    assert run.returncode == 0, run.stdout + run.stderr
    assert not server.logged("unexpected error")
