"""A proven circuit does not depend on the clock or the threads, given the time."""

import json
import os
import random
import subprocess
import sys
from pathlib import Path

import pytest
from reference import all_gates, run_gates

from revsynth import synthesize_many
from revsynth.engine import Control

pytestmark = pytest.mark.usefixtures("data_folder")

AMPLE = 3600
TOFFOLI = {"objective": "toffoli"}
SOLVE = """
import json, sys, revsynth
for spec, options in json.load(sys.stdin):
    (result,) = revsynth.synthesize_many([spec], **options)
    print(result.optimal, result.gates)
"""


def _function(wires, length, seed, *, most_controls=4, free_rows=0):
    chance = random.Random(seed)
    gates = [gate for gate in all_gates(wires) if len(gate[0]) <= most_controls]
    values = run_gates(chance.choices(gates, k=length), wires)
    free = chance.sample(range(len(values)), free_rows)
    return [None if row in free else value for row, value in enumerate(values)]


def _proven(spec, options, threads, timeout=AMPLE):
    (result,) = synthesize_many([spec], threads=threads, timeout=timeout, **options)
    assert result.optimal
    return result.gates


NARROW = [
    (_function(5, 8, 1), {}),
    (_function(5, 10, 3), {}),
    (_function(5, 11, 7), {}),
    (_function(5, 8, 1, free_rows=12), {}),
    (_function(5, 8, 9), {"relabel_outputs": True}),
    ("a & b ^ c & d | a & ~d", {"oracle": True}),
    (_function(5, 8, 2, most_controls=2, free_rows=12), TOFFOLI),
    ("a & b ^ c & d | a & ~d", {"oracle": True, **TOFFOLI}),
    ("PRESENT", TOFFOLI),
    (_function(4, 9, 1, free_rows=6), TOFFOLI),
]
BEYOND_FIVE = [
    (_function(6, 4, 1, most_controls=2), {}),
    (_function(7, 5, 3, most_controls=2), {}),
    (_function(7, 5, 3, most_controls=2), TOFFOLI),
    ("(a ^ b) & (c ^ d); ~e & (a ^ f)", {"oracle": True, **TOFFOLI}),
]


@pytest.mark.parametrize(("spec", "options"), NARROW)
def test_short_turns_may_get_nothing_done(spec, options, monkeypatch):
    """As on a machine so busy that a small share of an ample timeout is enough for nothing."""
    idle, share, starving = _proven(spec, options, 2), Control.share, []

    def busy_share(control, of_time, **limits):
        return share(
            control, 0 if of_time <= 0.1 and next(starving[0], True) else of_time, **limits
        )

    monkeypatch.setattr(Control, "share", busy_share)
    # If only the first turn starves, a circuit from the race comes before the table's.
    for first_turns in ([], [True, *[False] * 99]):
        starving[:] = [iter(first_turns)]
        assert _proven(spec, options, 1) == idle


@pytest.mark.parametrize(("spec", "options"), BEYOND_FIVE)
def test_the_race_goes_the_same_way_with_any_ample_timeout(spec, options):
    limits = ((1, AMPLE), (3, 10 * AMPLE), (2, None))
    assert len({_proven(spec, options, *each) for each in limits}) == 1


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it needs LD_PRELOAD")
def test_a_clock_that_runs_fast_in_c_too(tmp_path):
    cases = [*NARROW, *BEYOND_FIVE, ("Keccak_chi", TOFFOLI), ("PRINCE", TOFFOLI)]
    cases += [("PRESENT", {"tie_break": "quantum_cost"})]
    cases += [(_function(6, 30, 1, most_controls=1), {"library": "linear"})]
    printed = []
    for speed, threads in ((1, 2), (100, 1), (3000, 3)):
        shim = tmp_path / f"{speed}.so"
        source = Path(__file__).with_name("fast_clock.c")
        flags = ["-shared", "-fPIC", f"-DSPEED={speed}"]
        subprocess.run(["cc", *flags, source, "-o", shim, "-ldl"], check=True)
        asked = [
            (spec, options | {"threads": threads, "timeout": AMPLE * speed})
            for spec, options in cases
        ]
        environment = os.environ | {"LD_PRELOAD": str(shim)}
        command = [sys.executable, "-c", SOLVE]
        printed.append(
            subprocess.check_output(command, input=json.dumps(asked), env=environment, text=True)
        )
    assert printed[0].count("True") == len(cases)
    assert printed[0].splitlines() == printed[1].splitlines() == printed[2].splitlines()
