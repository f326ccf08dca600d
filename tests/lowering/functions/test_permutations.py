"""The searches for a permutation's cascade of relative-phase gates."""

import random

import pytest

from revsynth.circuits.elementary import cx_count
from revsynth.engine import Control
from revsynth.lowering.functions.permutations import NARROW_BEAMS, lower_function


@pytest.mark.sanitized
@pytest.mark.parametrize("wires", [2, 3, 4, 5, 6])
def test_the_searches_find_a_circuit_and_respect_their_bound(wires):
    values = random.Random(1).sample(range(1 << wires), 1 << wires)
    gates = lower_function(values, True, 1000, Control(), NARROW_BEAMS)
    assert 0 < cx_count(gates) < (2 * wires - 1) << wires - 1
    assert lower_function(values, True, 1, Control(), NARROW_BEAMS) is None
