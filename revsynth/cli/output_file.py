"""Replaces a user's file wholly or not at all."""

import os
import secrets
import shutil
from pathlib import Path

from ..errors import ResourceError


def check_writable(path: Path) -> None:
    """Finds the usual mistakes early; `replace_file` may still fail."""
    real = Path(os.path.realpath(path))
    if os.path.isdir(real):  # noqa: PTH112 (pathlib raises where a folder cannot be entered)
        raise ResourceError(f"cannot write {path}: it is a folder")
    if not os.path.isdir(real.parent):  # noqa: PTH112
        raise ResourceError(f"cannot write {path}: its folder does not exist")
    if not os.access(path if os.access(path, os.F_OK) else real.parent, os.W_OK):
        raise ResourceError(f"cannot write {path}: permission denied")


def replace_file(path: Path, content: bytes) -> None:
    """Keeps the permissions of an existing file, and writes through a symbolic link."""
    try:
        # A pipe or device must stay what it is, and so must a file behind /dev/stdout.
        if path.exists() and (not path.is_file() or str(path.parent) in ("/dev", "/dev/fd")):
            with path.open("ab") as stream:
                stream.write(content)
        else:
            _write_and_rename(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise ResourceError(f"cannot write {path}: {error.strerror}") from None


def _write_and_rename(path: Path, content: bytes) -> None:
    temporary = path.with_name(f".revsynth-{secrets.token_hex(8)}.tmp")
    try:
        with temporary.open("xb") as file:
            if path.exists():
                shutil.copymode(path, temporary)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)
