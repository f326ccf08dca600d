"""The margins hold on made-up tasks, and the shipped estimates agree with a plain sample."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from reference import DATA

from revsynth import studies
from revsynth.studies import Census, Ledger, distribution, estimates
from revsynth.studies.census.tasks import Tally
from revsynth.tables import SHIPPED_LEDGER

TASKS = Census(4, 11).task_count


def made_up_tasks():
    """Skewed, and each column follows the one before it loosely."""
    chance = np.random.default_rng(1)
    columns, last = {}, chance.gamma(20, 1e6, TASKS)
    for name in Census(4, 13).columns():
        last = last * chance.gamma(400, 1 / 400, TASKS)
        columns[name] = last.astype(np.int64)
    return columns


@pytest.mark.slow
def test_margins_cover_the_truth_95_times_in_100():
    tasks, chance = made_up_tasks(), np.random.default_rng(2)
    whole = Ledger(Census(4, 11))
    whole.sums.update({name: int(tasks[name].sum()) for name in whole.census.columns()})
    errors = {12: [], 13: []}
    for _ in range(100):
        chosen = chance.choice(TASKS, 160, replace=False)
        samples = [Ledger(Census(4, 12, 1)), Ledger(Census(4, 13, 1))]
        for ledger, count in zip(samples, (160, 100), strict=True):
            names = ledger.varying_columns()
            for place, task in enumerate(chosen[:count]):
                ledger.add(
                    Tally(place, "", {name: int(tasks[name][task]) for name in names}, set(), 0)
                )
        for size, (functions, margin) in estimates(samples, whole).items():
            errors[size].append((functions - tasks[f"size {size}"].sum()) / margin)
    for relative in map(np.array, errors.values()):
        assert np.mean(abs(relative) <= 1) >= 0.9
        assert relative.std() == pytest.approx(1 / 1.96, rel=0.2)


def test_a_few_tasks_give_no_estimate():
    assert estimates([Ledger(Census(4, 12, 1), done=set(range(99)))]) == {}


def test_the_shipped_ledgers_belong_together():
    whole = Ledger.read(SHIPPED_LEDGER)
    samples = [Ledger.read(path) for path in Path(studies.__file__).with_name("data").iterdir()]
    assert whole.is_whole and len(samples) == 2
    for sample in samples:
        assert sample.numbering == whole.numbering
        assert sample.done == set(range(len(sample.done)))


def test_the_shipped_rows_agree_with_ten_million_searches(store):
    sample = json.loads((DATA / "ten-million-sizes.json").read_text())
    reply = distribution(store)
    for row in reply["rows"][8:15]:
        share = row["functions"] / reply["total"]
        deviation = math.sqrt(share * (1 - share) / sample["count"])
        assert abs(sample["sizes"][str(row["size"])] / sample["count"] - share) < 3.5 * deviation
        assert row.get("margin", 0) < 1.96 * deviation * reply["total"] / 5
