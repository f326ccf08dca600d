"""The gates that the search for few CX is made of do what they are listed for, at that cost."""

import random

import numpy as np
import pytest

from revsynth.circuits.elementary import cx_count
from revsynth.circuits.elementary.simulating import added_phases
from revsynth.lowering.functions.exchanges import exchanges
from revsynth.lowering.functions.relative_phase import (
    cost_of,
    elementary_of,
    estimate,
    single_target_gates,
)
from revsynth.lowering.functions.relative_phase_costs import costs_by_function


@pytest.mark.parametrize(
    ("inputs", "tables"), [(3, range(256)), (4, random.Random(0).sample(range(1 << 16), 300))]
)
def test_single_target_gates(inputs, tables):
    rows = np.arange(2 << inputs)
    for table in tables:
        cascade = single_target_gates(table, range(inputs), inputs)
        values = rows ^ (table >> rows % (1 << inputs) & 1) << inputs
        assert added_phases(elementary_of(cascade), values) is not None
        assert cost_of(cascade) <= estimate(table, inputs)


def test_most_cubic_functions_of_three_inputs_take_five_cx():
    costs = [costs_by_function()[table * 257] for table in range(256) if table.bit_count() % 2]
    assert sorted(costs) == [5] * 96 + [6] * 32


@pytest.mark.parametrize(("width", "count"), [(2, 0), (3, 84), (4, 336)])
def test_exchanges(width, count):
    assert len(exchanges(width)) == count
    for values, gates in exchanges(width):
        assert added_phases(gates, np.array(values)) is not None
        assert cx_count(gates) == 4
