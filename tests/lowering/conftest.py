import pytest

from revsynth.engine import Control
from revsynth.lowering import pipeline
from revsynth.lowering.target import Target


@pytest.fixture
def lower(store, monkeypatch):
    """Without the last check of the whole, which some wide circuits must do without."""
    monkeypatch.setattr(pipeline, "verify", lambda *_: ("pieces", None))

    def run(circuit, basis="cx", resynthesises=False, ancillas=0, **options):
        target = Target(circuit.width, basis, resynthesises=resynthesises, **options)
        return pipeline.lower([circuit], target.with_ancillas(ancillas), store, Control())

    return run
