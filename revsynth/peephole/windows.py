"""Finds the sets of gates that commutation can bring together on at most four wires.

Sets of steps are bit sets. Steps are numbered from the end of the stretch, so the earliest step
of a set is its highest bit, which Python finds fastest. Sets of wires are bit sets too.
"""

from collections import defaultdict

from .order import WINDOW_WIRES
from .steps import Step

MAX_FRAMES = 24  # Sets of wires tried for one first gate.
MAX_PASSED = 24  # Gates that one window may leave out although they depend on it.
MAX_MEMBERS = 32
MAX_PARTNERS = 4  # Commuting gates tried with a first gate; see `_partners`.

# The wires of a window, and those among them that are controls of all its gates and so do not
# count towards the four.
Frame = tuple[int, int]


class Stretch:
    """Some hundreds of consecutive steps, with which must follow which."""

    def __init__(self, steps: list[Step]) -> None:
        self.steps = steps[::-1]
        self.remaining = (1 << len(steps)) - 1
        self._wires: list[int] = []
        self._holds: list[int] = []
        self._clashes: list[int] = []  # The later steps that do not commute with this one.
        self._followers: list[int] = []  # Itself, and all later steps that cannot precede it.
        self._on_exactly: defaultdict[int, int] = defaultdict(int)
        self._readers: defaultdict[int, int] = defaultdict(int)
        self._flippers: defaultdict[int, int] = defaultdict(int)
        self._fitting: dict[Frame, int] = {}
        self._link()

    def _link(self) -> None:
        readers, flippers = self._readers, self._flippers
        after_readers: defaultdict[int, int] = defaultdict(int)
        after_flippers: defaultdict[int, int] = defaultdict(int)
        wire_bits: dict[int, int] = {}
        for at, step in enumerate(self.steps):
            bit = followers = 1 << at
            clashes = wires = holds = 0
            for wire in step.reads:
                clashes |= flippers[wire]
                followers |= after_flippers[wire]
            for wire in step.flips:
                clashes |= readers[wire]
                followers |= after_readers[wire]
            for wire in step.reads:
                readers[wire] |= bit
                after_readers[wire] |= followers
            for wire in step.flips:
                flippers[wire] |= bit
                after_flippers[wire] |= followers
            if step.gates:
                for wire in step.wires:
                    if wire not in wire_bits:
                        wire_bits[wire] = 1 << len(wire_bits)
                    wires |= wire_bits[wire]
                for wire in step.holds:
                    holds |= wire_bits[wire]
                self._on_exactly[wires] |= bit
            self._wires.append(wires)
            self._holds.append(holds)
            self._clashes.append(clashes)
            self._followers.append(followers)

    def windows(self, first: int) -> list[list[int]]:
        """Windows of two or more steps that begin with `first`, the earliest remaining step."""
        own = self._wires[first]
        start = _frame(own, self._holds[first]) if own else None
        if start is None:
            return []
        frames = [start]
        for partner in self._partners(first):
            self._widen(frames, own, self._holds[first], partner)
        found: dict[int, list[int]] = {}
        for frame in frames:  # Grows on the way.
            member_set, members = self._gather(first, frame, frames)
            if len(members) > 1:
                found[member_set] = members
        return list(found.values())

    def _gather(self, first: int, frame: Frame, frames: list[Frame]) -> tuple[int, list[int]]:
        """Takes every gate that fits and that follows no gate left out between."""
        clashes, followers = self._clashes, self._followers
        fitting = self._fitting.get(frame) or self._find_fitting(frame)
        free = self.remaining  # Neither seen yet, nor stuck behind a gate left out.
        pending = fitting & free
        holds = self._holds[first]
        member_set = passed = 0
        members: list[int] = []
        while pending and passed < MAX_PASSED and len(members) < MAX_MEMBERS:
            at = pending.bit_length() - 1
            bit = 1 << at
            if fitting & bit:
                members.append(at)
                member_set |= bit
                holds &= self._holds[at]
                free ^= bit
                pending = (pending | clashes[at]) & free
            else:
                passed += 1
                free &= ~followers[at]
                pending &= free
                self._widen(frames, frame[0], holds, at)
        return member_set, members

    def _widen(self, frames: list[Frame], wires: int, holds: int, at: int) -> None:
        if self._wires[at] and len(frames) < MAX_FRAMES:
            wider = _frame(wires | self._wires[at], holds & self._holds[at])
            if wider and wider not in frames:
                frames.append(wider)

    def _find_fitting(self, frame: Frame) -> int:
        wires, shared = frame
        inner = subset = wires ^ shared
        fitting = 0
        while subset:
            fitting |= self._on_exactly.get(subset | shared, 0)
            subset = subset - 1 & inner
        if shared:
            fitting = sum(1 << at for at in _bits(fitting) if self._holds[at] & shared == shared)
        self._fitting[frame] = fitting
        return fitting

    def _partners(self, first: int) -> list[int]:
        """Later gates that use all wires of this one but one in the same way.

        They commute with it, so no clash would bring them in, yet two such Toffolis can share
        their work.
        """
        step = self.steps[first]
        if len(step.reads) < 2:
            return []
        all_so_far = all_but_one = self.remaining & ~self._followers[first]
        for alike in (*map(self._readers.get, step.reads), *map(self._flippers.get, step.flips)):
            all_but_one = all_but_one & (alike or 0) | all_so_far
            all_so_far &= alike or 0
        return _bits(all_but_one, MAX_PARTNERS)

    def take(self, members: list[int]) -> list[Step]:
        """Removes a window, and removes and returns the steps that must go before it."""
        member_set = sum(1 << at for at in members)
        self.remaining ^= member_set
        between = _bits(self.remaining >> members[-1] << members[-1])
        before = [at for at in between if self._followers[at] & member_set]
        self.remaining ^= sum(1 << at for at in before)
        return [self.steps[at] for at in before]

    def rest(self) -> list[Step]:
        return [self.steps[at] for at in _bits(self.remaining)]


def _frame(wires: int, holds: int) -> Frame | None:
    if wires.bit_count() <= WINDOW_WIRES:
        return wires, 0
    return (wires, holds) if (wires ^ holds).bit_count() <= WINDOW_WIRES else None


def _bits(bit_set: int, limit: int = -1) -> list[int]:
    """The members, earliest first."""
    found: list[int] = []
    while bit_set and len(found) != limit:
        found.append(bit_set.bit_length() - 1)
        bit_set ^= 1 << found[-1]
    return found
