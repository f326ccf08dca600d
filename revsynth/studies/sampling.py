"""Seeded random functions, and their histogram of sizes."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..api import pack_rows
from ..engine import DEFAULT_MODEL
from ..errors import InputError
from ..tables import TableStore, default_store
from .workers import Workers

_BLOCK = 10_000
_SENT_BLOCK = 1000
_MASK = 2**64 - 1


def random_functions(seed: int, first: int, count: int) -> NDArray[np.uint64]:
    """Functions `first` onwards of the seed's endless sequence of uniform permutations, packed.

    Function n orders 0..15 by outputs 16n to 16n + 15 of SplitMix64. That generator is spelled out
    here so that a seed means the same functions under every version of numpy.
    """
    steps = np.arange(16 * first + 1, 16 * (first + count) + 1, dtype=np.uint64)
    state = steps * np.uint64(0x9E3779B97F4A7C15) + np.uint64(seed & _MASK)
    state = (state ^ state >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    state = (state ^ state >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    state ^= state >> np.uint64(31)
    return pack_rows(np.argsort(state.reshape(count, 16), axis=1))


class _Block(NamedTuple):
    seed: int
    first: int
    length: int


def _sizes_in(block: _Block, store: TableStore | None = None, threads: int = 1) -> Counter[int]:
    functions = random_functions(*block)
    return Counter((store or default_store()).costs(DEFAULT_MODEL, functions.data, threads))


@dataclass
class Histogram:
    """How many of the first `count` functions of a seed have each size."""

    seed: int
    sizes: Counter[int] = field(default_factory=Counter)

    @property
    def count(self) -> int:
        return self.sizes.total()

    def extend(self, store: TableStore, count: int, threads: int) -> Iterator[None]:
        """Goes on to `count` functions, pausing after each block."""
        while self.count < count:
            store.get(searches=count - self.count)
            block = _Block(self.seed, self.count, min(_BLOCK, count - self.count))
            self.sizes.update(_sizes_in(block, store, threads))
            yield

    def extend_on(self, workers: Workers, count: int) -> Iterator[None]:
        """The same, with each worker's own table."""
        firsts = range(self.count, count, _SENT_BLOCK)
        blocks = (_Block(self.seed, at, min(_SENT_BLOCK, count - at)) for at in firsts)
        for sizes in workers.in_order(_sizes_in, blocks):
            self.sizes.update(sizes)
            yield

    def to_json(self) -> str:
        record = {
            "command": f"revsynth sample --seed {self.seed} --count {self.count}",
            "seed": self.seed,
            "count": self.count,
            "sizes": dict(sorted(self.sizes.items())),
        }
        return json.dumps(record, indent=2) + "\n"

    @classmethod
    def read(cls, path: Path) -> "Histogram":
        try:
            record = json.loads(path.read_bytes())
            sizes = Counter({int(size): n for size, n in record["sizes"].items()})
            histogram = cls(record["seed"], sizes)
            numbers = (histogram.seed, *sizes.values())
            if all(type(n) is int and n >= 0 for n in numbers) and sizes.total() == record["count"]:
                return histogram
        except OSError as error:
            raise InputError(f"{path} cannot be read: {error.strerror}") from error
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            pass
        raise InputError(f"{path} is not a histogram from `revsynth sample`; it was left as it is")
