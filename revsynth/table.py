"""One open table: its checks, its figures, and searches in it."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import xxhash

from . import native
from .control import Control
from .errors import TableError
from .gate import Gate
from .models import GateModel

_HASHED_AT_ONCE = 1 << 24


class Found(NamedTuple):
    """The outcome of a search. `cost` is None if no circuit was found."""

    cost: int | None
    lower_bound: int
    target: int
    path: Sequence[int]
    """Generators in the order in which they act; in a free-affine model, affine maps too."""
    gates: tuple[Gate, ...] | None

    @property
    def proven(self) -> bool:
        return self.cost == self.lower_bound


class Level(NamedTuple):
    rank: int
    classes: int
    functions: int


class Table:
    """Safe to use from many threads."""

    def __init__(self, file: int, model: GateModel, path: Path | None) -> None:
        """Maps an open file, and checks its header."""
        self.model = model
        self.path = path
        self.verified = False
        remedy = f"Run `{model.build_command}` to replace it."
        where = path or "in memory"
        self.mapping = native.Mapping(file, f"The table {where} {{}}. {remedy}")
        header = self._header = self.mapping.header
        self.depth: int = header.depth
        self.exact_depth: int = header.exact_depth
        self.complete = bool(header.complete)
        self.file_bytes: int = header.file_bytes
        self.identity = file_identity(os.fstat(file))
        self._moves = None if model.free_affine else model.moves
        stored = os.pread(file, native.HEADER_BYTES, 0)
        if stored != native.header_bytes(header) or (
            header_checksum(stored) != header.header_checksum
        ):
            self.mapping.condemn()
        if not self.mapping.holds(model):
            raise TableError(f"The table {where} holds another gate model. {remedy}")

    @classmethod
    def open(cls, path: Path, model: GateModel) -> "Table":
        try:
            # Without O_NONBLOCK, a pipe of this name would hang the open.
            file = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
            try:
                return cls(file, model, path)
            finally:
                os.close(file)
        except OSError as error:
            raise TableError(
                f"The table {path} cannot be read: {error.strerror}. "
                f"Run `{model.build_command}` to replace it."
            ) from error

    @property
    def is_sealed(self) -> bool:
        """Whether the file still has the modification time that its builder gave it."""
        return bool(self.mapping.mtime_ns == self._header.sealed_mtime_ns)

    def verify(self) -> None:
        """Checks every byte. After a failure, every search fails too."""
        body = self.mapping.view()[native.HEADER_BYTES :]
        checksum = xxhash.xxh3_64()
        for start in range(0, len(body), _HASHED_AT_ONCE):
            checksum.update(body[start : start + _HASHED_AT_ONCE])
        if checksum.intdigest() != self._header.body_checksum:
            self.mapping.condemn()
        self.mapping.check()
        self.verified = True

    def search(
        self, targets: Sequence[int], control: Control, *, at_most: int | None = None
    ) -> Found:
        """The cheapest circuit for any of the packed permutations, if one costs `at_most`."""
        limit = native.UNBOUNDED if at_most is None else at_most
        cost, lower_bound, target, path = self.mapping.search(targets, limit, control.c)
        if cost < 0:
            return Found(None, lower_bound, 0, (), None)
        moves = self._moves
        gates = None if moves is None else tuple([gate for step in path for gate in moves[step]])
        return Found(cost, lower_bound, target, path, gates)

    def costs(
        self, functions: Sequence[int] | memoryview, control: Control, *, at_most: int | None = None
    ) -> Sequence[int] | None:
        """Each function's least cost, or -1 above `at_most`. None if the deadline passes."""
        limit = native.UNBOUNDED if at_most is None else at_most
        return self.mapping.costs(functions, limit, control.c)

    def levels(self) -> list[Level]:
        """As the builder counted them."""
        counted = self._header.levels[0 : self.depth + 1]
        return [Level(rank, level.classes, level.functions) for rank, level in enumerate(counted)]

    def describe(self) -> dict[str, Any]:
        header = self._header
        sets = list(header.levels[0 : self.exact_depth + 1])
        keys = sum(level.classes for level in sets)
        slots = native.BUCKET_SLOTS * sum(level.buckets for level in sets)
        classes = sum(level.classes for level in self.levels())
        filter_bytes = header.filter_blocks * 32 + header.coarse_words * 8
        return {
            "model": self.model.name,
            "format_version": native.FORMAT_VERSION,
            "depth": self.depth,
            "exact_depth": self.exact_depth,
            "complete": self.complete,
            "classes": classes,
            "functions": sum(level.functions for level in self.levels()),
            "file_bytes": self.file_bytes,
            "checksum": f"{header.body_checksum:016x}",
            "verified": self.verified,
            "kernel": self.mapping.kernel,
            "load": round(keys / slots, 4),
            "mean_probe_length": round(sum(level.total_probes for level in sets) / keys, 4),
            "longest_probe_length": max(level.longest_probe for level in sets),
            "filter_bytes": filter_bytes,
            "filter_bits_per_class": round(8 * filter_bytes / classes, 2),
        }


def header_checksum(header: bytes) -> int:
    return xxhash.xxh3_64_intdigest(header[native.CHECKSUMMED_FROM :])


def file_identity(info: os.stat_result) -> tuple[int, ...]:
    """Changes when a file is replaced or written to."""
    return (info.st_dev, info.st_ino, info.st_size, info.st_mtime_ns)
