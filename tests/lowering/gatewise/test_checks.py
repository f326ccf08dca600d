"""The check of a circuit piece by piece, and of each decomposition."""

from dataclasses import replace

import pytest
from quantum_samples import random_gates

from revsynth import Gate, RevsynthError
from revsynth.circuits.elementary import cx, global_phase, phase
from revsynth.lowering.gatewise.checks import check_decomposition, check_pieces
from revsynth.lowering.gatewise.pairing import pair_up
from revsynth.lowering.target import Target
from revsynth.mcx import Piece, exact_mcx


def test_the_check_of_pieces_sees_each_one_that_is_missing():
    gates = random_gates(3, 30, 12)
    pieces = pair_up(gates, Target(30), len(gates)).pieces
    check_pieces(pieces, gates, 30, (), len(gates))
    for at, piece in enumerate(pieces):
        if piece.decomposition.elementary != (global_phase(0),):
            with pytest.raises(RevsynthError, match="differs from its source"):
                check_pieces([*pieces[:at], *pieces[at + 1 :]], gates, 30, (), len(gates))


def test_the_check_refuses_a_spare_wire_that_is_not_clean():
    gates = [Gate((0, 1, 2), 3)]
    pieces = [Piece(exact_mcx(3, 1, True), (0, 1, 2, 3, 4))]
    check_pieces(pieces, gates, 5, (4,), 1)
    with pytest.raises(RevsynthError):
        check_pieces(pieces, gates, 5, (), 1)


def test_the_check_of_a_decomposition_sees_a_wrong_gate_or_specification():
    narrow, wide = exact_mcx(1), exact_mcx(20).between_hadamards
    for wrong in (
        replace(narrow, elementary=(cx(1, 0),)),
        replace(narrow, elementary=(*narrow.elementary, phase(0, 0.01))),
        replace(wide, controlled_phase=wide.controlled_phase._replace(angle=0.5)),
        replace(wide, controlled_phase=wide.controlled_phase._replace(controls=20)),
        replace(wide, elementary=wide.elementary[1:]),
    ):
        with pytest.raises(RevsynthError):
            check_decomposition(wrong)
