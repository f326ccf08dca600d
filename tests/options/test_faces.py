"""One declaration reaches every face, and what the user gave reaches the searches."""

import json
import subprocess
import sys

import new_option
import pytest
from fastapi.testclient import TestClient
from option_faces import FACES

from revsynth.api import cliffords
from revsynth.api.optimizing import pipeline
from revsynth.engine import Control
from revsynth.options import SearchOptions
from revsynth.qiskit import peephole_pass
from revsynth.service.app import create_app
from revsynth.service.routes.option_controls import with_other_options
from revsynth.synthesis import solver

SEARCHES = (
    (solver, "Task"),
    (pipeline, "shorten"),
    (peephole_pass, "shorten"),
    (cliffords, "fewest_controlled_paulis"),
)


@pytest.fixture(scope="module")
def client(data_folder):
    with TestClient(create_app()) as client:
        yield client


@pytest.fixture
def controls(monkeypatch):
    """Those that the searches get."""
    seen = []

    def watching(search):
        def watched(*args, **more):
            seen.extend(each for each in args if isinstance(each, Control))
            return search(*args, **more)

        return watched

    for module, name in SEARCHES:
        monkeypatch.setattr(module, name, watching(getattr(module, name)))
    return seen


@pytest.mark.parametrize("face", FACES)
@pytest.mark.parametrize(
    ("options", "carried"),
    [
        ({}, (1, 0, False)),
        ({"effort": 2.5, "seed": 7}, (2.5, 7, False)),
        ({"timeout": 50}, (1, 0, True)),
        ({"timeout": 50, "effort": 1}, (1, 0, False)),
        ({"timeout": 50, "seed": 0}, (1, 0, False)),
    ],
)
def test_effort_and_seed_reach_the_search(client, controls, face, options, carried):
    FACES[face](client, **options)
    assert {(each.effort, each.seed, each.fills_time) for each in controls} == {carried}


@pytest.mark.parametrize(
    ("face", "usual"), [("synthesize_clifford", solver.DEFAULT_TIMEOUT), ("Clifford plugin", 10)]
)
def test_a_default_cap_grows_with_the_effort(client, controls, face, usual):
    FACES[face](client, effort=100)
    assert 50 * usual < controls[0].remaining() <= 100 * usual


@pytest.mark.parametrize("face", [face for face in FACES if not face.startswith("revsynth ")])
def test_the_declared_defaults_are_no_choice(client, controls, face):
    """A generated client may send them all."""
    declared = SearchOptions.declared()
    FACES[face](client, timeout=50, **{name: declared[name].default for name in ("effort", "seed")})
    assert {(each.effort, each.seed, each.fills_time) for each in controls} == {(1, 0, True)}


def test_an_option_gets_its_control_though_a_part_of_the_page_has_its_name():
    html = '<p id="seed"></p><fieldset id="effort"></fieldset><!-- other options -->'
    assert ' name="seed"' in with_other_options(html)
    assert ' name="effort"' not in with_other_options(html)


def test_a_new_option_takes_one_declaration(data_folder):
    done = subprocess.run([sys.executable, new_option.__file__], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    report = json.loads(done.stdout)
    assert report["read"] == dict.fromkeys(FACES, 7)
    refusal = "restarts must be a whole number from 1 to 9, not 10"
    assert report["refusals"] == dict.fromkeys(FACES, refusal)
    field = {"type": "integer", "minimum": 1, "maximum": 9, "default": 3, "title": "Restarts"}
    field["description"] = "How often to start again."
    requests = ("SynthesizeRequest", "BatchRequest", "CliffordRequest", "OptimizeRequest")
    assert report["fields"] == dict.fromkeys(requests, field)
    (control,) = report["controls"]
    assert 'inputmode="numeric" placeholder="3"' in control
