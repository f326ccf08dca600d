"""Gates with many controls. Each function tries several constructions and keeps the cheapest.

All rest on one fact: around a diagonal gate, a flip and its inverse may have any phases, and may
leave garbage on wires that the diagonal gate does not depend on. A shape's wires are its controls,
then any target, then `spare` wires that may hold anything and get it back. With `for_t`, shapes
are ranked by T, and keep to Clifford+T if any does.
"""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from ..circuits import Gate
from ..circuits.elementary import (
    ElementaryGate,
    cancelled,
    cx,
    hadamard,
    inverse,
    moved,
    pauli_x,
    phase,
    price,
)
from .multiplexors import multiplexed_rz, product_gate
from .pieces import ControlledPhase, Decomposition, Piece, RelativePhase, gates_of_pieces

MAX_RELATIVE_PHASE_CONTROLS = 9
_LONGEST_TOUR = 3  # In controls.
_HALVING_WIRES = 13  # From here on, halving a phase costs less than peeling its wires off.

Wires = Sequence[int]
_NOT = Decomposition(1, (pauli_x(0),), (Gate((), 0),))
_CNOT = Decomposition(2, (cx(0, 1),), (Gate((0,), 1),))


@cache
def exact_mcx(
    controls: int, spare: int = 0, clean: bool = False, for_t: bool = False
) -> Decomposition:
    """A NOT under these controls. With `clean`, the first spare wire holds 0."""
    if controls < 2:
        return _CNOT if controls else _NOT
    inner = multi_controlled_phase(controls + 1, 1, spare, clean, for_t)
    gates = (hadamard(controls), *inner.elementary, hadamard(controls))
    return Decomposition(
        inner.width, gates, _flip(controls), between_hadamards=inner, clean=inner.clean
    )


@cache
def relative_phase_mcx(
    controls: int, for_t: bool = False, sees_target: bool = True
) -> Decomposition:
    """A NOT up to phases, with no spare wire. Unless it `sees_target`, they ignore the target."""
    if controls < 2:
        return exact_mcx(controls)
    if sees_target:
        ways = [_turned_flip(controls, outer, for_t) for outer in (1, 2) if outer < controls]
        return min(ways, key=lambda decomposition: price(decomposition.elementary, for_t))
    gates = (
        hadamard(controls),
        *multi_controlled_rz(controls, 1, 0, for_t).elementary,
        hadamard(controls),
    )
    return Decomposition(controls + 1, gates, _flip(controls), relative_phase=RelativePhase(False))


@cache
def inverse_decomposition(flip: Decomposition) -> Decomposition:
    """The inverse of a flip."""
    if flip.relative_phase is None:
        return flip
    undone = RelativePhase(flip.relative_phase.sees_target, flip)
    gates = tuple(inverse(flip.elementary))
    return flip.relative_phase.undoes or Decomposition(
        flip.width, gates, flip.gates, relative_phase=undone
    )


@lru_cache(maxsize=4096)
def multi_controlled_rz(
    controls: int, angle: float, spare: int = 0, for_t: bool = False
) -> Decomposition:
    """RZ under at least one control."""
    ways = _rotations(controls, angle, range(controls + 1, controls + 1 + spare), for_t)
    claim = ControlledPhase(controls, angle, rotates=True)
    decompositions = [_joined(controls + 1 + spare, claim, parts) for parts in ways]
    return min(decompositions, key=lambda decomposition: price(decomposition.elementary, for_t))


@lru_cache(maxsize=4096)
def multi_controlled_phase(
    wires: int, angle: float, spare: int = 0, clean: bool = False, for_t: bool = False
) -> Decomposition:
    """The phase where all these wires are 1. With `clean`, the first spare wire holds 0."""
    claim, width = ControlledPhase(wires, angle, rotates=False), wires + spare
    if wires == 1:
        return _joined(width, claim, [_phase(0, angle)])
    decompositions = []
    if angle == 1 and spare and wires > 3:
        # A full turn of any further wire is a sign.
        turn = _rotate(range(wires), wires, 2, range(wires + 1, width), for_t)
        decompositions.append(_joined(width, claim, [turn]))
    if clean and wires > 3:
        decompositions.append(
            _joined(width, claim, _through_clean_wire(wires, angle, for_t), (wires,))
        )
    if not decompositions:
        way = _peeled if wires < _HALVING_WIRES else _halved
        decompositions.append(_joined(width, claim, way(wires, angle, range(wires, width), for_t)))
    return min(decompositions, key=lambda decomposition: price(decomposition.elementary, for_t))


def _flip(controls: int) -> tuple[Gate, ...]:
    return (Gate(tuple(range(controls)), controls),)


def _all_ones(inputs: int) -> int:
    """The truth table of AND."""
    return 1 << (1 << inputs) - 1


def _joined(
    width: int, claim: ControlledPhase, parts: Sequence[Piece], clean: tuple[int, ...] = ()
) -> Decomposition:
    gates = tuple(cancelled(gates_of_pieces(parts)))
    return Decomposition(width, gates, controlled_phase=claim, parts=tuple(parts), clean=clean)


@lru_cache(maxsize=4096)
def _phase(wire: int, angle: float) -> Piece:
    return Piece(Decomposition(1, (phase(0, angle),), phases=((1, 0, angle),)), (wire,))


def _loose(controls: Wires, target: int, for_t: bool) -> Piece:
    return Piece(relative_phase_mcx(len(controls), for_t), (*controls, target))


def _undone(flips: Sequence[Piece]) -> list[Piece]:
    return [
        Piece(inverse_decomposition(decomposition), wires)
        for decomposition, wires in reversed(flips)
    ]


def _rotate(controls: Wires, target: int, angle: float, spare: Wires, for_t: bool) -> Piece:
    spare = spare[: max(0, len(controls) - 3)]
    decomposition = multi_controlled_rz(len(controls), angle, len(spare), for_t)
    return Piece(decomposition, (*controls, target, *spare))


def _phase_of_all(wires: Wires, angle: float, spare: Wires, for_t: bool) -> Piece:
    spare = spare[: len(wires)]
    return Piece(
        multi_controlled_phase(len(wires), angle, len(spare), False, for_t), (*wires, *spare)
    )


@cache
def _turned_flip(controls: int, outer: int, for_t: bool) -> Decomposition:
    """The first controls turn the target, and the others give it a sign."""
    inner = range(outer, controls + 1)
    signs: Sequence[ElementaryGate] = [hadamard(controls), cx(outer, controls), hadamard(controls)]
    if len(inner) > 2:
        signs = moved(multi_controlled_rz(len(inner) - 1, 1, 0, for_t).elementary, inner)
    gates = cancelled(product_gate(_all_ones(outer), signs, range(outer), controls))
    return Decomposition(
        controls + 1, tuple(gates), _flip(controls), relative_phase=RelativePhase(True)
    )


def _rotations(count: int, angle: float, spare: Wires, for_t: bool) -> Iterator[list[Piece]]:
    """Beside a plain tour: half the turn, a flip, half the turn back, and the flip undone."""
    controls, target = range(count), count
    if count <= _LONGEST_TOUR:
        yield [
            Piece(_CNOT, gate.wires) if gate.kind == "cx" else _phase(gate.target, gate.angle)
            for gate in multiplexed_rz(_all_ones(count), angle, controls, target)
        ]
    for turning in range(1, min(count - 1, 5)):
        if flips := _littering_flip(controls[turning:], target, spare, for_t):
            there, back = (
                _rotate(controls[:turning], target, half, (), for_t)
                for half in (angle / 2, -angle / 2)
            )
            yield [there, *flips, back, *_undone(flips)]
    flipping = min(count - 3, 3 + len(spare) if for_t else 5 + 2 * len(spare))
    if count > 7 and (flips := _littering_flip(controls[:flipping], target, spare, for_t)):
        # The halves cancel unless the flip happens, so they may take its controls to be 1.
        ladder, product = _ladder(controls[:2], controls[flipping:-1], for_t)
        there, back = (
            _rotate((product, controls[-1]), target, half, (), for_t)
            for half in (angle / 2, -angle / 2)
        )
        down = _undone(ladder)
        yield [*ladder, there, *down, *flips, *ladder, back, *down, *_undone(flips)]


def _littering_flip(controls: Wires, target: int, spare: Wires, for_t: bool) -> list[Piece]:
    """A loose flip that leaves garbage on spare wires; nothing if there are too few of them.

    The target is flipped by a spare wire before and after that is flipped itself. The turns of
    these two flips meet and cancel.
    """
    outer, cheap = (1, 3) if for_t else (2, 5)
    rungs = []
    for wire in spare:
        if len(controls) <= cheap:
            break
        decomposition = _turned_flip(outer + 1, outer, for_t)
        rungs.append(Piece(decomposition, (*controls[:outer], wire, target)))
        controls, target = controls[outer:], wire
    if len(controls) > MAX_RELATIVE_PHASE_CONTROLS:
        return []
    return [*rungs, _loose(controls, target, for_t), *reversed(rungs)]


def _ladder(ones: Wires, wires: Wires, for_t: bool) -> tuple[list[Piece], int]:
    """Flips that put the AND of `wires` on the wire returned, if the two `ones` hold 1.

    Each pair that has been multiplied counts as two further ones, since the product is 0 anyway if
    they are not (Khattar and Gidney, "Rise of conditionally clean ancillae", 2024).
    """

    def multiply(pair: Wires, onto: int) -> list[Piece]:
        return [Piece(_NOT, (onto,)), _loose(pair, onto, for_t)]

    if len(wires) == 1:
        return [], wires[0]
    first = multiply(wires[:2], ones[1])
    if len(wires) == 2:
        return first, ones[1]
    rest, product = _ladder(wires[:2], wires[2:], for_t)
    return [*first, *rest, *multiply((ones[1], product), ones[0])], ones[0]


def _through_clean_wire(count: int, angle: float, for_t: bool) -> list[Piece]:
    ladder, product = _ladder((0, 1), range(2, count - 1), for_t)
    flips = [_loose((0, 1), count, for_t), *ladder]
    return [*flips, _phase_of_all((count, product, count - 1), angle, (), for_t), *_undone(flips)]


def _peeled(count: int, angle: float, spare: Wires, for_t: bool) -> list[Piece]:
    rest, last = range(count - 1), count - 1
    return [
        _rotate(rest, last, angle, spare, for_t),
        _phase_of_all(rest, angle / 2, (last, *spare), for_t),
    ]


def _halved(count: int, angle: float, spare: Wires, for_t: bool) -> list[Piece]:
    """Half of the wires are a counter, which gets a phase in proportion to its value.

    That phase for the value plus one, less that for the value, is the same everywhere but at the
    overflow. It is given only where the other half is all ones, so those can hold the carries.
    """
    guards, counter = range(count - count // 2), range(count - count // 2, count)
    unit = -angle / 2 ** len(counter)
    fan = [Piece(_CNOT, (counter[0], wire)) for wire in counter[1:]]
    flip = exact_mcx(len(guards), len(counter) - 1, False, for_t)
    complement = [*fan, Piece(flip, (*guards, *counter)), *fan]

    def gradient(slope: float) -> list[Piece]:
        up = [_phase(wire, slope * 2**bit / 2) for bit, wire in enumerate(counter)]
        down = [_phase(wire, -slope * 2**bit / 2) for bit, wire in enumerate(counter)]
        return [*up, *complement, *down, *complement]

    add = _increment(counter, guards, for_t)
    rest = _phase_of_all(guards, -unit, (*counter, *spare), for_t)
    return [*add, *gradient(unit), *_undone(add), *gradient(-unit), rest]


def _increment(counter: Wires, ones: Wires, for_t: bool) -> list[Piece]:
    carries = [counter[0], *ones[: len(counter) - 2]]
    clear = [Piece(_NOT, (wire,)) for wire in carries[1:]]
    multiply = [
        _loose((carries[bit - 1], counter[bit]), carries[bit], for_t)
        for bit in range(1, len(carries))
    ]
    pieces = [*clear, *multiply]
    for bit in reversed(range(len(carries))):
        pieces.append(Piece(_CNOT, (carries[bit], counter[bit + 1])))
        pieces += _undone(multiply[bit - 1 : bit]) if bit else []
    return [*pieces, Piece(_NOT, (counter[0],)), *clear]
