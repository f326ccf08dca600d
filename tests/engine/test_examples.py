"""The examples in the README, the manual and the docstrings give what they show."""

import doctest
from pathlib import Path

import pytest

from revsynth import batch, synthesis

ROOT = Path(__file__).parents[2]

pytestmark = pytest.mark.usefixtures("data_folder")


@pytest.mark.parametrize("page", ["README.md", "docs/library.md"])
def test_pages(page):
    outcome = doctest.testfile(str(ROOT / page), module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("module", [batch, synthesis])
def test_docstrings(module):
    outcome = doctest.testmod(module)
    assert outcome.attempted and not outcome.failed
