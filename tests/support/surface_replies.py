"""The fields of real replies, with their types: from the library, `--json` and the service.

The requests below are part of what a release records. Add to them, and change none.
"""

import json

from fastapi.testclient import TestClient
from typer.testing import CliRunner

import revsynth
from revsynth.cli.app import app
from revsynth.service.app import create_app

_TWICE = "TOF(a,b,c) CNOT(a,b) CNOT(a,b)"
_UNOPENED = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[2];\nh q[0];\ncx q[0],q[1];\n'
_TITLED = "My table\n0,1,3,2"
# A dense linear map on seven wires. Its search ends soon, and far above its bound.
_PAIRS = [(wire, (wire + step) % 7) for step in (1, 3, 2) for wire in range(7)]
_DENSE_GATES = " ".join(f"CNOT({'abcdefg'[a]},{'abcdefg'[b]})" for a, b in _PAIRS)
_DENSE_STIM = "\n".join(f"CX {a} {b}" for a, b in _PAIRS)

# Each is a route, a name for the case, and its fields. Together they bring out the optional fields.
_REQUESTS = [
    ("synthesize", "plain", {"spec": "rd32"}),
    ("synthesize", "embedded", {"spec": "0,0,0,1", "embed": True}),
    ("synthesize", "oracle", {"spec": "a & b", "oracle": True}),
    ("synthesize", "free row", {"spec": "0,1,3,-"}),
    ("synthesize", "weights", {"spec": "0,1,3,2", "weights": [1, 2, 3, 4]}),
    ("synthesize", "lowered", {"spec": "0,1,3,2", "basis": "cx", "formats": ["qasm2"]}),
    ("synthesize", "remark", {"spec": _TITLED}),
    ("synthesize", "unproven", {"spec": _DENSE_GATES, "library": "linear"}),
    ("optimize", "plain", {"circuit": _TWICE}),
    ("optimize", "unopened", {"circuit": _UNOPENED}),
    ("optimize", "lowered", {"circuit": "CNOT(a,b) NOT(a)", "basis": "cx"}),
    ("synthesize/clifford", "plain", {"circuit": "H 0\nCX 0 1"}),
    ("synthesize/clifford", "unproven", {"circuit": _DENSE_STIM, "library": "linear"}),
    ("simulate", "plain", {"circuit": _TWICE}),
    ("simulate", "mismatch", {"circuit": "CNOT(a,b)", "spec": "0,1,2,3"}),
]
_FUNCTIONS = {
    "synthesize": revsynth.synthesize,
    "optimize": revsynth.optimize,
    "synthesize/clifford": revsynth.synthesize_clifford,
    "simulate": revsynth.simulate,
}
_COMMANDS = {"synthesize": "synth", "synthesize/clifford": "clifford"}
_OTHER_COMMANDS = ["stats", "sample --count 2", "sample --count 1 --size 3"]
_OTHER_ROUTES = ["healthz", "readyz", "database", "stats/distribution", "benchmarks?group=other"]
_TYPES = {bool: "boolean", int: "number", float: "number", str: "string"}


def reply_lines():
    with TestClient(create_app()) as client:
        for route, case, fields in _REQUESTS:
            (_, first), *rest = fields.items()
            result = _FUNCTIONS[route](first, **dict(rest))
            reply = result if isinstance(result, dict) else result.to_dict()
            yield from _fields(f"reply of {_FUNCTIONS[route].__name__}, {case}: ", reply)
            command = _COMMANDS.get(route, route)
            printed = _printed([command, "-", *_flags(rest)], first)
            yield from _fields(f"reply of revsynth {command}, {case}: ", printed)
            yield from _served(f"POST /{route}, {case}", client.post(f"/{route}", json=fields))
        yield from _other_routes(client)
    for words in _OTHER_COMMANDS:
        yield from _fields(f"reply of revsynth {words}: ", _printed(words.split()))
    # What it finds in the time varies.
    for name in _printed(["hardest", "--timeout", "0.01"]):
        yield f"reply of revsynth hardest: .{name}"


def _other_routes(client):
    for route in _OTHER_ROUTES:
        yield from _served(f"GET /{route}", client.get(f"/{route}"))
    batch = client.post("/synthesize/batch", json={"specs": ["rd32", "0,0"]})
    yield from _served("POST /synthesize/batch", batch)
    upload = client.post("/synthesize/file", files={"file": ("f.txt", b"0,1,3,2")})
    yield from _served("POST /synthesize/file", upload)
    yield from _served("POST /synthesize, bad", client.post("/synthesize", json={"spec": "0,0"}))
    yield from _served("GET /nothing", client.get("/nothing"))


def _served(request, response):
    yield f"reply of {request}: {response.status_code} {response.headers['content-type']}"
    yield from _fields(f"reply of {request}: ", response.json())


def _flags(options):
    for name, value in options:
        yield "--format" if name == "formats" else f"--{name}"
        if value is not True:
            yield ",".join(map(str, value)) if isinstance(value, list) else str(value)


def _printed(words, stdin=None):
    done = CliRunner().invoke(app, [*words, "--json"], input=stdin, catch_exceptions=False)
    return json.loads(done.stdout)


def _fields(path, value):
    """A null says only that the field is there: a later release may have something to say in it."""
    if isinstance(value, dict):
        for name, member in value.items():
            inner = f"{path}.{'N' if str(name).isdecimal() else name}"
            yield inner
            yield from _fields(inner, member)
    elif isinstance(value, list):
        yield f"{path} is a list"
        for member in value:
            yield from _fields(f"{path}[]", member)
    elif value is not None:
        yield f"{path} is a {_TYPES[type(value)]}"
