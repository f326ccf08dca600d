"""What the tables of all engines share, and what each engine must say of its own."""

import os
import sys
import tempfile
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from pathlib import Path
from typing import Any, ClassVar, Self

from ..engine import Control, Progress, native
from ..errors import DamagedTable, TableError
from .counts import Level, levels_of
from .file_names import TableModel, as_resource_error
from .sizing import Needs


class BaseTable(ABC):
    """Safe to use from many threads. No answer rests on bytes that this process has not checked."""

    _map: ClassVar[type[native.MappedFile]]

    def __init__(self, file: int, model: Any, path: Path | None) -> None:
        """Maps an open file."""
        self.model = model
        self.path = path
        self.successor: Callable[[Any], Any] | None = None
        """Gives the table that takes over a search, if this one turns out to be damaged."""
        remedy = f"Run `{model.build_command}` to replace it."
        where = path or "in memory"
        self.mapping = self._map(file, f"The table {where} {{}}. {remedy}", Control().c)
        header = self._header = self.mapping.header
        self.depth: int = header.depth
        self.exact_depth: int = header.exact_depth
        self.complete = bool(header.complete)
        self.pinned = bool(header.pinned)
        self.file_bytes: int = header.file_bytes
        self.identity = file_identity(os.fstat(file))
        self.verified = bool(header.filter_blocks)
        if not self._holds_model():
            raise TableError(f"The table {where} holds another gate model. {remedy}")
        self.mapping.check_known()

    @staticmethod
    @abstractmethod
    def serves(model: TableModel) -> bool: ...

    @staticmethod
    @abstractmethod
    def model_named(name: str) -> TableModel | None: ...

    @classmethod
    @abstractmethod
    def first_needs(cls, model: Any) -> Needs:
        """What first use builds."""

    @classmethod
    @abstractmethod
    def needs(cls, model: Any, depth: int | None) -> Needs:
        """What `revsynth build` makes, with or without --depth."""

    @staticmethod
    @abstractmethod
    def _build(model: Any, plan: Any, control: Any, file: int, progress: Progress | None) -> Any:
        """Calls the builder in C, and returns the header."""

    @abstractmethod
    def _holds_model(self) -> bool: ...

    @classmethod
    def open(cls, path: Path, model: TableModel) -> Self:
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

    @classmethod
    def write(
        cls, model: TableModel, plan: Any, file: int, control: Control, progress: Progress | None
    ) -> int:
        """Fills an empty file, the header last. Returns the depth reached."""
        header = cls._build(model, plan, control.c, file, progress)
        # An even second in the past: every file system can store it, and any write changes it.
        past = (int(time.time()) // 2 - 1) * 2
        os.utime(file, (past, past))
        return int(header.depth)

    @classmethod
    def in_memory(
        cls, model: TableModel, plan: Any, control: Control, progress: Progress | None = None
    ) -> Self:
        """A table with no name on any disk."""
        with (
            as_resource_error("memory"),
            open(os.memfd_create("revsynth"), "rb+", buffering=0)  # noqa: PTH123
            if sys.platform == "linux"
            else tempfile.TemporaryFile(buffering=0) as file,
        ):
            cls.write(model, plan, file.fileno(), control, progress)
            return cls(file.fileno(), model, None)

    def verify(self) -> None:
        """Checks every byte, on all cores. After a failure, every search fails too."""
        self.mapping.check_whole(Control().c)
        self.verified = True

    def levels(self) -> list[Level]:
        """As the builder counted them. It does not count the top of a ladder."""
        return levels_of(self._header)

    def describe(self) -> dict[str, Any]:
        header = self._header
        sets = list(header.levels[0 : self.exact_depth + 1])
        keys = sum(level.classes for level in sets)
        slots = native.BUCKET_SLOTS * sum(level.buckets for level in sets)
        counted = self._known_levels()
        classes = sum(level.classes for level in counted)
        rung_words = sum(level.rung_words for level in header.levels[0 : self.depth + 1])
        filter_bytes = header.filter_blocks * 32 + (header.coarse_words + rung_words) * 8
        held = classes if counted[-1].rank == self.depth else self._expected_classes()
        return {
            "model": self.model.name,
            "format_version": header.version,
            "depth": self.depth,
            "exact_depth": self.exact_depth,
            "counted_depth": counted[-1].rank,
            "complete": self.complete,
            "classes": classes,
            "functions": sum(level.functions for level in counted),
            "file_bytes": self.file_bytes,
            "checksum": f"{header.body_checksum:016x}",
            "verified": self.verified,
            "kernel": self.mapping.kernel,
            "load": round(keys / slots, 4),
            "mean_probe_length": round(sum(level.total_probes for level in sets) / keys, 4),
            "longest_probe_length": max(level.longest_probe for level in sets),
            "filter_bytes": filter_bytes,
            "filter_bits_per_class": round(8 * filter_bytes / held, 2),
        }

    def _known_levels(self) -> list[Level]:
        return self.levels()

    def _expected_classes(self) -> float:
        """Up to the depth, if the counted levels go on growing as the last did."""
        *_, before, last = self.levels()
        return float(last.classes * (last.classes / before.classes) ** (self.depth - last.rank))

    def _replacement(self, error: DamagedTable) -> Self:
        if self.successor is None:
            raise error
        return self.successor(self)  # type: ignore[no-any-return]


def file_identity(info: os.stat_result) -> tuple[int, ...]:
    """Changes when a file is replaced or written to."""
    return (info.st_dev, info.st_ino, info.st_size, info.st_mtime_ns)
