"""Describes the extension module `revsynth._native`. Paths are relative to the project's root."""

from pathlib import Path

from cffi import FFI

FOLDERS = ("native", "db_builder")
DECLARATIONS = {
    "shared.cdef": ("run/isa.h", "run/queue.h", "table/file.h"),
    "four.cdef": ("four/search/search.h", "four/search/linear_fill.h", "four/build.h"),
    "five.cdef": ("five/five.h", "five/build.h"),
    "heuristic.cdef": ("heuristic/heuristic.h",),
    "clifford.cdef": ("clifford/clifford_build.h",),
    "architecture.cdef": ("architecture/architecture.h",),
    "peephole.cdef": ("peephole/peephole.h", "peephole/compare.h", "peephole/toffolis.h"),
    "lowering.cdef": ("lowering/relative_phase.h", "lowering/rotations.h"),
    "windows.cdef": ("windows/windows.h",),
    "verify.cdef": ("verify/verify.h",),
    "affine.cdef": ("affine/affine.h", "affine/classes.h"),
    "census.cdef": ("census/census_build.h",),
}
"""Each file of what Python sees, with the headers that define it."""


def _files(*patterns: str) -> list[str]:
    return sorted(
        str(path) for folder in FOLDERS for glob in patterns for path in Path(folder).rglob(glob)
    )


ffi = FFI()
for name in DECLARATIONS:
    ffi.cdef(Path("native", name).read_text(encoding="utf-8"))
ffi.set_source(
    "revsynth._native",
    "".join(f'#include "{header}"\n' for headers in DECLARATIONS.values() for header in headers),
    sources=_files("*.c"),
    depends=_files("*.h", "*.inc"),
    include_dirs=list(FOLDERS),
    extra_compile_args=["-std=gnu11", "-O3", "-pthread", "-fvisibility=hidden"],
    libraries=["m"],
    extra_link_args=["-pthread"],
)
