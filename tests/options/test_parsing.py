import math

import numpy as np
import pytest

from revsynth import InputError
from revsynth.api import read_spec
from revsynth.options import CliffordOptions, OptimizeOptions, SpecOptions, SynthesisOptions
from revsynth.synthesis import pose, timeout_for

TASKS = (SynthesisOptions, OptimizeOptions, CliffordOptions, SpecOptions)


@pytest.mark.parametrize("task", TASKS)
def test_each_option_takes_its_default_and_names_itself_in_a_refusal(task):
    for name, option in task.declared("http").items():
        assert getattr(task.parse({name: option.default}, "http"), name) == option.default
        for wrong in (object(), 10**5000, *([] if option.default is None else [None])):
            if (name, type(wrong)) != ("timeout", int):
                with pytest.raises(InputError, match=f"^{name} (must|cannot) be "):
                    task.parse({name: wrong}, "http")


@pytest.mark.parametrize(
    ("name", "taken", "refused"),
    [
        ("effort", [0.01, 1000], [0, -1, 1000.5, math.inf, math.nan, True, "2"]),
        ("seed", [0, 2**32 - 1], [-1, 2**32, 1.0, True, "1"]),
    ],
)
def test_limits(name, taken, refused):
    assert [getattr(SynthesisOptions.parse({name: value}), name) for value in taken] == taken
    for value in refused:
        with pytest.raises(InputError, match=f"^{name} must be a .*(1,000|4,294,967,295), not "):
            SynthesisOptions.parse({name: value})


def test_numpy_numbers_become_plain_ones():
    given = {"seed": np.uint32(3), "effort": np.float32(2), "weights": list(np.arange(1, 5))}
    options = SynthesisOptions.parse(given)
    assert repr((options.seed, options.effort, options.weights)) == "(3, 2.0, (1, 2, 3, 4))"
    for wrong in (np.True_, np.float64(1)):
        with pytest.raises(InputError, match=r"^seed must be a whole number"):
            SynthesisOptions.parse({"seed": wrong})


@pytest.mark.parametrize(
    ("given", "seconds"),
    [({}, 30), ({"effort": 0.1}, 30), ({"effort": 4}, 120), ({"effort": 4, "timeout": 2}, 2)],
)
def test_the_time_limit(given, seconds):
    assert SynthesisOptions.parse(given).time_limit(30) == seconds


@pytest.mark.parametrize(("name", "face"), [("format", "python"), ("basis", "qiskit")])
def test_an_option_is_refused_on_a_face_that_it_does_not_suit(name, face):
    with pytest.raises(InputError, match=f"'{name}' is not an option; the options are objective"):
        OptimizeOptions.parse({name: None}, face)


@pytest.mark.parametrize(
    ("given", "seconds"),
    [({}, 4.5), ({"seed": 0}, 30), ({"effort": 3}, 90), ({"effort": 3, "timeout": 2}, 2)],
)
def test_a_seed_or_an_effort_lifts_the_short_default_timeout(given, seconds):
    options = SynthesisOptions.parse(given)
    assert timeout_for(pose(read_spec("hwb6", options), options), options) == seconds
