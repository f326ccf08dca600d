"""The C folders include in one direction, as import-linter has the Python ones do."""

import re
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parents[2]
ENGINES = ["five", "affine", "clifford", "census"]
FOLDERS = [
    *(ROOT / "native" / name for name in ("run", "group", "table")),
    *(ROOT / "native" / name for name in ("four", "four/kernels", "four/search", *ENGINES)),
    *(
        ROOT / "native" / name
        for name in ("heuristic", "peephole", "lowering", "windows", "verify")
    ),
    ROOT / "native" / "architecture",
    *(ROOT / "db_builder" / name for name in ("output", "four", *ENGINES)),
]
"""Each may include only from itself and from those before it."""

SOURCES = [
    path
    for top in ("native", "db_builder")
    for path in (ROOT / top).rglob("*")
    if path.suffix in (".c", ".h", ".inc")
]


def _included(source):
    names = re.findall(r'^\s*#\s*include\s+"(.+?)"', source.read_text(), re.MULTILINE)
    places = (source.parent, ROOT / "native", ROOT / "db_builder")
    return [next(p / name for p in places if (p / name).exists()).resolve() for name in names]


def test_every_folder_has_its_place_in_the_order():
    assert {source.parent for source in SOURCES} == set(FOLDERS)


def test_no_folder_includes_from_a_later_one():
    backwards = [
        f"{source.relative_to(ROOT)} includes {header.relative_to(ROOT)}"
        for source in SOURCES
        for header in _included(source)
        if FOLDERS.index(header.parent) > FOLDERS.index(source.parent)
    ]
    assert not backwards


def test_no_files_include_or_call_each_other_in_a_cycle():
    code = {path: re.sub(r"/\*.*?\*/", "", path.read_text(), flags=re.DOTALL) for path in SOURCES}
    defined_in = {
        name: source
        for source in SOURCES
        for name in re.findall(r"^(?!static)\w[\w *]*\b(rs5?_\w+)\([^;{]*\{", code[source], re.M)
    }
    uses = {source: set(_included(source)) for source in SOURCES}
    for source in SOURCES:
        if source.suffix == ".c":  # A header names its own functions, to declare them.
            names = defined_in.keys() & re.findall(r"\w+", code[source])
            uses[source] |= {defined_in[name] for name in names} - {source}
    assert defined_in
    assert set(TopologicalSorter(uses).static_order()) == set(SOURCES)  # Raises CycleError.
