"""Describes the extension module `revsynth._native`. Paths are relative to the project's root."""

from pathlib import Path

from cffi import FFI

FOLDERS = ("native", "db_builder")
HEADERS = ("search.h", "partial.h", "linear_fill.h", "build.h")


def _files(*patterns: str) -> list[str]:
    return sorted(
        str(path) for folder in FOLDERS for glob in patterns for path in Path(folder).glob(glob)
    )


ffi = FFI()
ffi.cdef(Path("native/revsynth.cdef").read_text(encoding="utf-8"))
ffi.set_source(
    "revsynth._native",
    "".join(f'#include "{header}"\n' for header in HEADERS),
    sources=_files("*.c"),
    depends=_files("*.h", "*.inc"),
    include_dirs=list(FOLDERS),
    extra_compile_args=["-std=gnu11", "-O3", "-pthread", "-fvisibility=hidden"],
    extra_link_args=["-pthread"],
)
