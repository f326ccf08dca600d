"""Writes a user's file in the format that its ending names, wholly or not at all."""

import json
import os
import secrets
import shutil
import sys
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any, TypeGuard

from ..errors import InputError, ResourceError
from ..formats import ending_of, formats_with_ending, printable

# Endings of formats that we do not write, and that a file of ours would belie.
_PICTURES = ("png", "pdf", "jpg", "jpeg", "gif", "bmp", "webp", "tif", "tiff", "eps", "ps")
_OTHERS = ("html", "csv", "xlsx", "docx", "py", "ipynb", "qpy", "quil", "pla", "blif", "gz", "zip")


def _named_by(path: Path | None) -> list[str]:
    ending = ending_of(path)
    if ending == ".json":  # the result's summary
        return ["json"]
    return [format.name for format in formats_with_ending(ending) if format.write]


def format_for(path: Path | None, usual: str) -> str:
    """What the ending names, unless `usual` fits it too."""
    named = _named_by(path)
    return named[0] if named and usual not in named else usual


def write_as_named(
    path: Path,
    usual: str,
    offered: Collection[str],
    text_of: Callable[[str], str],
    summary: Callable[[], dict[str, Any]],
) -> None:
    """A format beyond those that the command offers gives way, if it cannot hold the circuit."""
    format = format_for(path, usual)
    try:
        text = json.dumps(summary()) + "\n" if format == "json" else text_of(format)
    except InputError:
        if format in offered:
            raise
        format, text = usual, text_of(usual)
    write_circuit_file(path, text, format)


def write_circuit_file(path: Path, text: str, format: str) -> None:
    """Says so if the file's name promises another format."""
    replace_file(path, text.encode())
    named, kind = _named_by(path), ending_of(path)[1:]
    if format in named or not (named or kind in _PICTURES + _OTHERS):
        return
    remark = f"{printable(str(path))} holds format {format}, not {kind}."
    if kind in _PICTURES:
        remark += " For a picture, write .svg and convert it."
    print(f"revsynth: {remark}", file=sys.stderr)


def is_kept(path: Path | None) -> TypeGuard[Path]:
    """Whether there is a file to resume from. `check_writable` names what is wrong with a path."""
    return path is not None and os.path.isfile(path)  # noqa: PTH113 (pathlib raises for some)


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
