"""Opens the file that a user names, where - is standard input."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from ..errors import InputError
from ..formats.limits import MAX_FILE_SIZE


@contextlib.contextmanager
def open_input(path: Path) -> Iterator[BinaryIO]:
    if str(path) == "-":
        yield sys.stdin.buffer
        return
    try:
        file = path.open("rb")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    with file:
        yield file


def read_input(path: Path) -> bytes:
    """Stops just past the readers' limit, so that they refuse a huge or endless file quickly."""
    with open_input(path) as file:
        return file.read(MAX_FILE_SIZE + 1)
