"""Finds the circuit files that these benchmarks run on."""

from pathlib import Path

from revsynth.formats import Holds, formats_with_ending


def circuit_files(folder: Path, pattern: str = "*") -> list[Path]:
    """Those in a format that can hold Toffoli gates."""
    return [
        path
        for path in sorted(folder.rglob(pattern))
        if any(f.read and Holds.TOFFOLIS in f.holds for f in formats_with_ending(path.suffix))
    ]
