"""The circuits that the passes for few T gates start from."""

from collections.abc import Iterator, Sequence

from ...circuits import Gate
from ...circuits.elementary import cancelled, t_count
from ...engine import Control
from ...mcx import Piece, exact_mcx, gates_of_pieces
from ...pacing import paced
from ..gatewise.checks import check_pieces
from ..gatewise.forms import Form
from ..gatewise.pairing import Source
from ..passes import GateList
from ..target import Target, check_size
from .phase_folding import can_fold


def starts_for_t(forms: Sequence[Form], target: Target, _: Control) -> Iterator[GateList]:
    """There are none if every form has a gate that needs a spare wire, and no wire is spare."""
    check_size(min(map(Form.rough_cx, forms)))
    lowered = map(Form.lowered, forms)
    yield from sorted((gates for gates in lowered if t_count(gates) is not None), key=target.price)
    source = forms[0].source()
    if can_fold() and all(len(item.controls) <= 2 for item in source if isinstance(item, Gate)):
        yield _textbook(source, target)


def _textbook(source: Source, target: Target) -> GateList:
    """Seven T for each Toffoli gate, which is what folding alone would start from."""
    pieces = [
        Piece(exact_mcx(len(item.controls)), item.wires) if isinstance(item, Gate) else item
        for item in source
    ]
    check_pieces(pieces, source, target.width, target.zeros, len(source))
    return cancelled(paced(gates_of_pieces(paced(pieces))))
