"""Orders of the same gates that cost less, for the two measures in which order counts."""

from ....algebra import bits_of
from ....engine.heuristic import Codes, decoded

_LAYERS_IN_REACH = 64
_GATES_IN_REACH = 16


def in_few_layers(codes: Codes) -> Codes:
    """Each gate joins the first layer that has room, after all that it does not commute with."""
    layers: list[list[int]] = []
    busy: list[int] = []
    read_until, flipped_until = [0] * 32, [0] * 32
    for code in codes:
        controls, target = decoded(code)
        read, used = bits_of(controls), controls | 1 << target
        at = max(
            len(layers) - _LAYERS_IN_REACH, read_until[target], *[flipped_until[w] for w in read]
        )
        while at < len(layers) and busy[at] & used:
            at += 1
        if at == len(layers):
            layers.append([])
            busy.append(0)
        layers[at].append(code)
        busy[at] |= used
        flipped_until[target] = max(flipped_until[target], at + 1)
        for wire in read:
            read_until[wire] = max(read_until[wire], at + 1)
    return [code for layer in layers for code in layer]


def with_peres_pairs(codes: Codes) -> Codes:
    """Moves each gate back, through those it commutes with, to one that it makes a pair with."""
    for _ in range(2):  # Once from each end.
        groups: list[list[int]] = []
        for code in reversed(codes):
            home = _partner_among(groups[-_GATES_IN_REACH:], code)
            if home is None:
                groups.append([code])
            else:
                home.append(code)
        codes = [code for group in groups for code in group]
    return codes


def _partner_among(groups: list[list[int]], code: int) -> list[int] | None:
    controls, target = decoded(code)
    if controls.bit_count() not in (1, 2):
        return None
    for group in reversed(groups):
        for other_controls, other_target in map(decoded, group):
            cnot, toffoli = controls | 1 << target, other_controls
            if controls.bit_count() == 2:
                cnot, toffoli = other_controls | 1 << other_target, controls
            if len(group) == 1 and cnot == toffoli and cnot.bit_count() == 2:
                return group
            if (controls >> other_target | other_controls >> target) & 1:
                return None
    return None
