"""What each route answers."""

import json

import pytest
from live_server import RD32, answered, refused, replay, vectors

import revsynth
from revsynth.algebra import unpack
from revsynth.circuits import simulate
from revsynth.engine import DEFAULT_MODEL
from revsynth.service.schemas import reply_schemas

ADDER = "TOF(a,b,d) CNOT(a,b) TOF(b,c,d) CNOT(b,c)"
HALF_ADDER = ".i 2\n.o 2\n.ilb x y\n.ob sum carry\n00 00\n01 10\n10 10\n11 01\n.e\n"


def values_of(digits):
    return [int(digit, 16) for digit in digits]


def test_the_reply_is_the_librarys(server):
    reply = answered(server.synthesize(RD32, formats=["qasm3", "svg"]))
    assert reply == revsynth.synthesize(RD32, formats=["qasm3", "svg"]).to_dict()
    assert (reply["size"], reply["optimal"], replay(reply)) == (4, True, RD32)


def test_a_plain_reply_has_the_bytes_of_the_librarys(server):
    circuits = [[], *([gate] for gate in DEFAULT_MODEL.gates)]
    specs = [list(unpack(simulate(circuit))) for circuit in circuits]
    for spec in [*specs, *(row["spec"] for row in vectors("random.tsv")[:20])]:
        reply = revsynth.synthesize(spec).to_dict()
        assert server.synthesize(spec).text == json.dumps(reply, separators=(",", ":"))


def test_every_reply_forbids_sniffing_its_type(server):
    for reply in (server.synthesize(), server.synthesize([0, 0]), *map(server.get, ("/", "/no"))):
        assert reply.headers["x-content-type-options"] == "nosniff"
    assert server.synthesize().headers["content-type"] == "application/json"


def test_known_sizes_hold_in_every_lane(server):
    rows = [*vectors("random.tsv")[:60], {"spec": "15089B2F3C46AED7", "size": 15}]
    for row in rows:
        reply = answered(server.synthesize(row["spec"], timeout=60))
        assert (reply["size"], reply["optimal"]) == (int(row["size"]), True)
        assert replay(reply) == values_of(row["spec"])


def test_options_reach_the_search(server):
    gift = answered(server.synthesize("GIFT", relabel_outputs=True))
    assert (gift["size"], replay(gift)) == (8, values_of("1A4C6F392DB7508E"))
    assert answered(server.synthesize([0, 3, 2, 1], bit_order="msb"))["circuit"] == "CNOT(b,a)"
    assert answered(server.synthesize([0, 1, 2, 7, None, None, None, None]))["size"] == 1
    assert len(answered(server.synthesize([0, 1, 1, 2], embed=True))["embedding"]) == 3


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({"spec": [0, 1, 3, 2, 4, 5, 6, 7, 8, 3, 10, 9, 12, 13, 14, 15]}, "positions 2 and 9"),
        ({"spec": [False, True]}, "position 0 holds False"),
        ({"spec": [0, 1.0]}, "position 1 holds 1.0"),
        ({"spec": [0, "1"]}, "position 1 holds the text"),
        ({"spec": [0, 10**400]}, "a huge number"),
        ({"spec": 7}, "spec must be a list"),
        ({"spec": ""}, "empty"),
        ({"spec": "/etc/hostname"}, "is not a list"),
        ({}, "needs the field spec"),
        ([0, 1], "must be a JSON object"),
        ({"spec": RD32, "colour": "red"}, "'colour' is not an option"),
        ({"spec": RD32, "relabel_outputs": 1}, "true or false"),
        ({"spec": RD32, "timeout": "5"}, "timeout must be"),
        ({"spec": RD32, "library": "linear"}, "library linear cannot"),
    ],
)
def test_bad_input_gets_its_cause(server, body, cause):
    assert cause in refused(server.client.post("/synthesize", json=body), 422)


@pytest.mark.parametrize(
    "body", [b"", b"{", b"\xff\xfe{", b'{"spec": NaN}', b'{"spec": "\\ud800"}', b'{"spec": "\xff"}']
)
def test_malformed_json_is_400(server, body):
    assert "not JSON" in refused(server.client.post("/synthesize", content=body), 400)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_json_in_any_encoding_needs_no_content_type(server, encoding):
    body = json.dumps({"spec": RD32}).encode(encoding)
    assert replay(answered(server.client.post("/synthesize", content=body))) == RD32


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_an_upload_equals_its_text(server, encoding):
    file = ("adder.pla", HALF_ADDER.replace("\n", "\r\n").encode(encoding))
    form = {"options": '{"formats": ["real"]}'}
    reply = answered(server.client.post("/synthesize/file", files={"file": file}, data=form))
    assert reply == answered(server.synthesize(HALF_ADDER, formats=["real"]))
    assert {"sum", "carry"} <= {role["output"] for role in reply["embedding"]}


def test_an_uploaded_request_brings_its_options(server):
    files = {"file": b'{"spec": [0, 1, 3, 2], "bit_order": "msb", "formats": ["qc"]}'}
    reply = answered(server.client.post("/synthesize/file", files=files))
    assert reply["circuit"] == "CNOT(a,b)" and "tof a b" in reply["formats"]["qc"]
    other = server.client.post(
        "/synthesize/file", files=files, data={"options": '{"bit_order": "lsb"}'}
    )
    assert "'msb' in the request but 'lsb'" in refused(other, 422)


@pytest.mark.parametrize(
    ("request_parts", "status", "cause"),
    [
        ({"json": {"file": "hwb4"}}, 415, "multipart/form-data"),
        ({"files": {"spec": b"hwb4"}}, 422, "one field `file`"),
        ({"files": [("file", b"hwb4"), ("file", b"rd32")]}, 422, "one field `file`"),
        ({"files": {"file": b""}}, 422, "empty"),
        ({"files": {"file": b"hwb4"}, "data": {"options": "{"}}, 400, "options is not JSON"),
        ({"files": {"file": b"hwb4"}, "data": {"options": '{"a": 1}'}}, 422, "not an option"),
        ({"files": {"file": b"hwb4"}, "data": {"options": " " * 20_000}}, 413, "options is larger"),
        ({"content": b"x", "headers": {"content-type": "multipart/form-data"}}, 400, "boundary"),
    ],
)
def test_bad_uploads(server, request_parts, status, cause):
    assert cause in refused(server.client.post("/synthesize/file", **request_parts), status)


def test_a_bad_entry_spoils_no_other(server):
    rows = vectors("random.tsv")[:100]
    specs = [[0, 0], *(row["spec"] for row in rows), {"a": 1}, None, HALF_ADDER, [1, 0]]
    first, *good, second, third, adder, flip = answered(
        server.post("/synthesize/batch", specs=specs, timeout=60)
    )["results"]
    assert [(r["size"], replay(r)) for r in good] == [
        (int(row["size"]), values_of(row["spec"])) for row in rows
    ]
    assert [bad["error"]["status"] for bad in (first, second, third)] == [422] * 3
    assert "0 appears at positions 0 and 1" in first["error"]["detail"]
    assert (adder["size"], flip["circuit"]) == (2, "NOT(a)")
    assert answered(server.post("/synthesize/batch", specs=[])) == {"results": []}


def test_simulate(server):
    plain = answered(server.post("/simulate", circuit=ADDER))
    assert (plain["spec"], plain["matches"], plain["metrics"]["quantum_cost"]) == (RD32, None, 12)
    assert answered(server.post("/simulate", circuit=ADDER, spec=RD32))["matches"] is True
    assert answered(server.post("/simulate", circuit="", spec=RD32))["matches"] is False
    assert "'objective' is not an option" in refused(
        server.post("/simulate", circuit=ADDER, objective="gates"), 422
    )


def test_optimize_keeps_the_function_and_the_format(server):
    text = "CNOT(a,b) TOF(c,d,e) NOT(b) CNOT(a,b) NOT(e)"
    reply = answered(server.post("/optimize", circuit=text, format="real"))
    assert (reply["before"]["gates"], reply["after"]["gates"], reply["finished"]) == (5, 3, True)
    assert answered(server.post("/simulate", circuit=reply["circuit"], spec=text))["matches"]
    assert answered(server.post("/optimize", circuit=reply["circuit"]))["format"] == "real"
    assert "format cannot be" in refused(server.post("/optimize", circuit=text, format=""), 422)
    assert "objective" in refused(server.post("/optimize", circuit=text, objective="depth"), 422)


def test_optimize_takes_constants_and_ancillas_and_names_what_it_left(server):
    text = "wires: a b c d e f\nconstants: - - - - - 0\nCNOT(f,a) TOF(a,b,c) TOF4(a,b,d,e)"
    settings = {"objective": "toffoli", "ancillas": 1, "use_constants": True}
    reply = answered(server.post("/optimize", circuit=text, **settings))
    assert "CNOT(f,a)" not in reply["circuit"]
    assert "declared constants" in reply["remarks"][0]
    reply = answered(server.post("/optimize", circuit="qreg q[1]; opaque mine a; mine q[0];"))
    assert reply["unopened"] == {"mine": 1}


def test_optimize_needs_only_its_result_to_fit_the_format(server):
    hidden_toffoli = "qreg q[3]; h q[2]; ccz q[0],q[1],q[2]; h q[2];"
    reply = answered(server.post("/optimize", circuit=hidden_toffoli, format="tfc"))
    assert answered(server.post("/simulate", circuit=reply["circuit"], spec="01274563"))["matches"]
    refused(server.post("/optimize", circuit="qreg q[1]; h q[0];", format="tfc"), 422)


def test_simulate_and_optimize_measure_alike(server):
    text = ".numvars 5\n.variables a b c d e\n.begin\nf3 a b c\np3 b c d\nt3 -a d e\n.end\n"
    simulated = answered(server.post("/simulate", circuit=text))
    assert (simulated["metrics"]["gates"], simulated["size"]) == (3, 8)
    reply = answered(server.post("/optimize", circuit=text))
    assert reply["before"] == simulated["metrics"]
    assert reply["after"] == answered(server.post("/simulate", circuit=reply["circuit"]))["metrics"]


def test_benchmarks_have_the_published_sizes(server):
    sizes = {row["name"]: int(row["size"]) for row in vectors("named.tsv")}
    rows = answered(server.get("/benchmarks?group=benchmark"))["benchmarks"]
    assert len(rows) == 13
    for row in rows:
        assert (row["size"], replay(row)) == (sizes[row["name"]], values_of(row["hex"]))
    assert answered(server.get("/benchmarks?group=benchmark"))["benchmarks"] == rows


def test_distributions(server):
    default = answered(server.get("/stats/distribution"))
    assert default["rows"][2] == {"size": 2, "functions": 784, "classes": 33, "source": "counted"}
    for query, total in (("library=linear", 322_560), ("wires=3", 40_320)):
        rows = answered(server.get(f"/stats/distribution?{query}"))["rows"]
        assert sum(row["functions"] for row in rows) == total
    five = answered(server.get("/stats/distribution?wires=5"))["rows"]
    assert five[2] == {"size": 2, "functions": 5080, "classes": 63, "source": "counted"}
    assert "'wires'" in refused(server.get("/stats/distribution?wires=6"), 422)
    assert "no such parameter" in refused(server.get("/stats/distribution?wire=3"), 422)


def test_the_database_is_described_as_its_schema_says(server):
    reply = answered(server.get("/database"))
    assert (reply["depth"], reply["verified"]) == (8, True)
    assert reply.keys() == reply_schemas.Database.model_fields.keys()


def test_wrong_paths_and_methods_are_problem_documents(server):
    assert "/docs" in refused(server.get("/synthesise"), 404)
    response = server.get("/synthesize")
    assert "does not take GET" in refused(response, 405)
    assert response.headers["allow"] == "POST"


def test_optimize_says_where_comments_are_lost(server):
    for formats, count in (([], 0), (["qasm2"], 1)):
        reply = answered(server.post("/optimize", circuit="# Bell\nH 0\nCX 0 1", formats=formats))
        assert str(reply["remarks"]).count("comments") == count
