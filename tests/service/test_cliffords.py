"""`POST /synthesize/clifford`."""

import pytest
from clifford_samples import random_circuit
from live_server import answered, refused

import revsynth
from revsynth.service.schemas import reply_schemas

PATH = "/synthesize/clifford"


@pytest.mark.parametrize(
    ("circuit", "options"),
    [
        (str(random_circuit(5, 40, 0)), {}),
        ([[0, 1], [1, 0]], {"formats": ["svg"]}),
        ("110\n011\n001", {"library": "linear"}),
        (
            str(random_circuit(4, 40, 0)),
            {"connectivity": [[0, 2], [2, 1], [1, 3]], "relabel_outputs": True},
        ),
    ],
    ids=["stim", "matrix", "linear", "graph"],
)
def test_the_reply_is_the_librarys(server, circuit, options):
    reply = answered(server.post(PATH, circuit=circuit, **options))
    assert reply == revsynth.synthesize_clifford(circuit, **options).to_dict()
    assert reply_schemas.CliffordSynthesis(**reply).optimal


def test_a_wide_one_gets_a_circuit_without_a_claim(server):
    circuit = random_circuit(12, 200, 0)
    reply = answered(server.post(PATH, circuit=str(circuit), timeout=1))
    assert not reply["optimal"]
    assert type(circuit)(reply["formats"]["stim"]).to_tableau() == circuit.to_tableau()


def test_optimize_takes_and_returns_stim(server):
    reply = answered(server.post("/optimize", circuit="CX 0 1 1 2 0 1 1 2\nM 2", basis="cx"))
    assert (reply["circuit"], reply["format"]) == ("CX 0 2\nM 2\n", "stim")
    assert reply_schemas.Optimization(**reply).lowered.cx == 1


def test_bad_requests_name_their_cause(server):
    for body, cause in (
        ({"circuit": "H 0\nMR 0"}, "MR 0"),
        ({"circuit": [[1, {}], [0, 1]]}, "row 0"),
        ({"circuit": "REPEAT 60000 {\nSPP Y0*Y1*Y2\n}", "timeout": 1}, "limit of 200,000"),
        ({"circuit": "CX 0 2", "connectivity": "0-1"}, "wire 2"),
        ({"spec": "H 0"}, "circuit must be"),
        ({"circuit": "H 0", "objective": "gates"}, "objective"),
    ):
        assert cause in refused(server.post(PATH, **body), 422)
