"""Multi-controlled gates. Each function tries several constructions and keeps the cheapest.

All are compute, diagonal gate, uncompute. Around a diagonal gate, the computing may use
relative-phase Toffoli gates, and may leave garbage on wires that the diagonal gate does not read.

A decomposition's wires are its controls, then any target, then `spare` wires: dirty ancillas, which
may hold anything and get it back. With `for_t`, constructions are ranked by T count, and keep to
Clifford+T if any does. Angles are in units of pi.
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
_MOST_MULTIPLEXED_CONTROLS = 3
_HALVING_WIRES = 13  # From here on, halving a phase costs less than peeling its wires off.

Wires = Sequence[int]
_NOT = Decomposition(1, (pauli_x(0),), (Gate((), 0),))
_CNOT = Decomposition(2, (cx(0, 1),), (Gate((0,), 1),))


@cache
def exact_mcx(
    controls: int, spare: int = 0, clean: bool = False, for_t: bool = False
) -> Decomposition:
    """The multi-controlled X, exact in phase. With `clean`, the first spare wire holds 0."""
    if controls < 2:
        return _CNOT if controls else _NOT
    inner = multi_controlled_phase(controls + 1, 1, spare, clean, for_t)
    gates = (hadamard(controls), *inner.elementary, hadamard(controls))
    return Decomposition(
        inner.width, gates, _mcx(controls), between_hadamards=inner, clean=inner.clean
    )


@cache
def relative_phase_mcx(
    controls: int, for_t: bool = False, depends_on_target: bool = True
) -> Decomposition:
    """With no spare wire. Its phase may be asked to depend on the controls alone."""
    if controls < 2:
        return exact_mcx(controls)
    if depends_on_target:
        ways = [_product_mcx(controls, outer, for_t) for outer in (1, 2) if outer < controls]
        return _cheapest(ways, for_t)
    h = hadamard(controls)
    gates = (h, *multi_controlled_rz(controls, 1, 0, for_t).elementary, h)
    return Decomposition(controls + 1, gates, _mcx(controls), relative_phase=RelativePhase(False))


@cache
def inverse_decomposition(mcx: Decomposition) -> Decomposition:
    """Of an exact or relative-phase multi-controlled X."""
    if (relative := mcx.relative_phase) is None:
        return mcx
    gates, undone = tuple(inverse(mcx.elementary)), relative._replace(undoes=mcx)
    return relative.undoes or Decomposition(mcx.width, gates, mcx.gates, relative_phase=undone)


@lru_cache(maxsize=4096)
def multi_controlled_rz(
    controls: int, angle: float, spare: int = 0, for_t: bool = False
) -> Decomposition:
    """RZ under at least one control."""
    rotations = _rotations(controls, angle, range(controls + 1, controls + 1 + spare), for_t)
    wanted = ControlledPhase(controls, angle, is_rz=True)
    return _cheapest([_joined(controls + 1 + spare, wanted, parts) for parts in rotations], for_t)


@lru_cache(maxsize=4096)
def multi_controlled_phase(
    wires: int, angle: float, spare: int = 0, clean: bool = False, for_t: bool = False
) -> Decomposition:
    """The phase where all these wires are 1. With `clean`, the first spare wire holds 0."""
    wanted, width = ControlledPhase(wires, angle, is_rz=False), wires + spare
    if wires == 1:
        return _joined(width, wanted, [_phase(0, angle)])
    ways = []
    if angle == 1 and spare and wires > 3:
        # RZ(2 pi) on any further wire is a sign.
        sign = _rotate(range(wires), wires, 2, range(wires + 1, width), for_t)
        ways.append(_joined(width, wanted, [sign]))
    if clean and wires > 3:
        ways.append(_joined(width, wanted, _through_clean_wire(wires, angle, for_t), (wires,)))
    if not ways:
        way = _peeled if wires < _HALVING_WIRES else _halved
        ways.append(_joined(width, wanted, way(wires, angle, range(wires, width), for_t)))
    return _cheapest(ways, for_t)


def _cheapest(ways: Sequence[Decomposition], for_t: bool) -> Decomposition:
    return min(ways, key=lambda way: price(way.elementary, for_t))


def _mcx(controls: int) -> tuple[Gate, ...]:
    return (Gate(tuple(range(controls)), controls),)


def _all_ones(inputs: int) -> int:
    """The truth table of AND."""
    return 1 << (1 << inputs) - 1


def _joined(
    width: int, wanted: ControlledPhase, parts: Sequence[Piece], clean: tuple[int, ...] = ()
) -> Decomposition:
    gates = tuple(cancelled(gates_of_pieces(parts)))
    return Decomposition(width, gates, controlled_phase=wanted, parts=tuple(parts), clean=clean)


@lru_cache(maxsize=4096)
def _phase(wire: int, angle: float) -> Piece:
    return Piece(Decomposition(1, (phase(0, angle),), phases=((1, 0, angle),)), (wire,))


def _relative_mcx(controls: Wires, target: int, for_t: bool) -> Piece:
    return Piece(relative_phase_mcx(len(controls), for_t), (*controls, target))


def _undone(pieces: Sequence[Piece]) -> list[Piece]:
    return [Piece(inverse_decomposition(mcx), wires) for mcx, wires in reversed(pieces)]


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
def _product_mcx(controls: int, outer: int, for_t: bool) -> Decomposition:
    """A `product_gate` whose outer function is the AND of the first controls."""
    inner = range(outer, controls + 1)
    signs: Sequence[ElementaryGate] = [hadamard(controls), cx(outer, controls), hadamard(controls)]
    if len(inner) > 2:
        signs = moved(multi_controlled_rz(len(inner) - 1, 1, 0, for_t).elementary, inner)
    gates = cancelled(product_gate(_all_ones(outer), signs, range(outer), controls))
    return Decomposition(
        controls + 1, tuple(gates), _mcx(controls), relative_phase=RelativePhase(True)
    )


def _rotations(count: int, angle: float, spare: Wires, for_t: bool) -> Iterator[list[Piece]]:
    """Beside a plain multiplexor: RZ(a/2) X RZ(-a/2) X, with the controls split among them."""
    controls, target = range(count), count
    if count <= _MOST_MULTIPLEXED_CONTROLS:
        yield [
            Piece(_CNOT, gate.wires) if gate.kind == "cx" else _phase(gate.target, gate.angle)
            for gate in multiplexed_rz(_all_ones(count), angle, controls, target)
        ]
    for rotating in range(1, min(count - 1, 5)):
        if toggles := _dirty_chain(controls[rotating:], target, spare, for_t):
            there, back = (
                _rotate(controls[:rotating], target, half, (), for_t)
                for half in (angle / 2, -angle / 2)
            )
            yield [there, *toggles, back, *_undone(toggles)]
    toggling = min(count - 3, 3 + len(spare) if for_t else 5 + 2 * len(spare))
    if count > 7 and (toggles := _dirty_chain(controls[:toggling], target, spare, for_t)):
        # The halves cancel unless the X fires, so they may take its controls to be 1.
        ladder, product = _ladder(controls[:2], controls[toggling:-1], for_t)
        there, back = (
            _rotate((product, controls[-1]), target, half, (), for_t)
            for half in (angle / 2, -angle / 2)
        )
        down = _undone(ladder)
        yield [*ladder, there, *down, *toggles, *ladder, back, *down, *_undone(toggles)]


def _dirty_chain(controls: Wires, target: int, spare: Wires, for_t: bool) -> list[Piece]:
    """A relative-phase multi-controlled X that leaves garbage on spare wires; none if too few.

    This is half a V-chain: a spare wire toggles the target before and after it is toggled itself.
    The outer rotations of those two gates meet and cancel.
    """
    outer, cheap = (1, 3) if for_t else (2, 5)
    rungs = []
    for wire in spare:
        if len(controls) <= cheap:
            break
        decomposition = _product_mcx(outer + 1, outer, for_t)
        rungs.append(Piece(decomposition, (*controls[:outer], wire, target)))
        controls, target = controls[outer:], wire
    if len(controls) > MAX_RELATIVE_PHASE_CONTROLS:
        return []
    return [*rungs, _relative_mcx(controls, target, for_t), *reversed(rungs)]


def _ladder(ones: Wires, wires: Wires, for_t: bool) -> tuple[list[Piece], int]:
    """Gates that put the AND of `wires` on the wire returned, if the two `ones` hold 1.

    Each pair that has been multiplied counts as two further ones, since the product is 0 anyway if
    they are not (Khattar and Gidney, "Rise of conditionally clean ancillae", 2024).
    """

    def multiply(pair: Wires, onto: int) -> list[Piece]:
        return [Piece(_NOT, (onto,)), _relative_mcx(pair, onto, for_t)]

    if len(wires) == 1:
        return [], wires[0]
    first = multiply(wires[:2], ones[1])
    if len(wires) == 2:
        return first, ones[1]
    rest, product = _ladder(wires[:2], wires[2:], for_t)
    return [*first, *rest, *multiply((ones[1], product), ones[0])], ones[0]


def _through_clean_wire(count: int, angle: float, for_t: bool) -> list[Piece]:
    ladder, product = _ladder((0, 1), range(2, count - 1), for_t)
    toggles = [_relative_mcx((0, 1), count, for_t), *ladder]
    return [
        *toggles,
        _phase_of_all((count, product, count - 1), angle, (), for_t),
        *_undone(toggles),
    ]


def _peeled(count: int, angle: float, spare: Wires, for_t: bool) -> list[Piece]:
    """A multi-controlled RZ on the last wire, and half the phase on the others."""
    rest, last = range(count - 1), count - 1
    return [
        _rotate(rest, last, angle, spare, for_t),
        _phase_of_all(rest, angle / 2, (last, *spare), for_t),
    ]


def _halved(count: int, angle: float, spare: Wires, for_t: bool) -> list[Piece]:
    """Half of the wires are a counter, which gets a phase gradient around an incrementer.

    That phase for the value plus one, less that for the value, is the same everywhere but at the
    overflow. It is given only where the other half is all ones, so those can hold the carries.
    """
    guards, counter = range(count - count // 2), range(count - count // 2, count)
    unit = -angle / 2 ** len(counter)
    fan = [Piece(_CNOT, (counter[0], wire)) for wire in counter[1:]]
    mcx = exact_mcx(len(guards), len(counter) - 1, False, for_t)
    complement = [*fan, Piece(mcx, (*guards, *counter)), *fan]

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
        _relative_mcx((carries[bit - 1], counter[bit]), carries[bit], for_t)
        for bit in range(1, len(carries))
    ]
    pieces = [*clear, *multiply]
    for bit in reversed(range(len(carries))):
        pieces.append(Piece(_CNOT, (carries[bit], counter[bit + 1])))
        pieces += _undone(multiply[bit - 1 : bit]) if bit else []
    return [*pieces, Piece(_NOT, (counter[0],)), *clear]
