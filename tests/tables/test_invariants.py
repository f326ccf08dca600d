"""Invariants and hashes are part of the file format. A table with others is refused, and kept."""

import struct

import pytest
from every_engine import RECIPES, Recipe
from five_wire_reference import thin_plan
from small_tables import PLENTY, model_of, rot, sign_anew, table_of

from revsynth.engine import DEFAULT_MODEL, affine, census, cliffords
from revsynth.engine.census import CensusModel
from revsynth.engine.cliffords import LONGEST_PATH, CliffordModel
from revsynth.engine.native import HEADER_BYTES, kernel_names
from revsynth.errors import DamagedTable, TableError
from revsynth.tables import TableStore, build_table, open_table

RELEASED_CHECKSUMS = {
    "filter": "c368bdb54782584b",  # Keys, their hash, the salts, and fingerprints.
    "ladder": "9859de32a390823a",  # Signatures, their hash, zones, lists and routes.
    "weighted": "04d981dbab4bd7aa",  # Ranks with the odd discount.
    "free affine": "4abf62628efac3bc",  # The affine normal form.
    "five wires": "1af7761070d4fdec",  # Signatures, and the keys of the lists.
    "affine": "bdcec66d96f420bd",  # The invariant of the spectrum.
    "clifford": "7c62673f457efd09",  # Colours.
    "linear": "fa9fc36b78b8951a",
    "clifford on a graph": "bf35b2fa7746762c",  # Weights, layers, and the numbers of patterns.
    "linear on a graph": "f96aad3a274c9b80",  # Places, and the numbers of flags.
    "census": "66e160da49f9c0b7",  # Keys, members, and the order of gates and renamings.
}
"""Of the bodies that release 0.2.0 wrote, and of the first for graphs. If a builder lays a
table out anew, compute them anew; if an invariant has changed, the format needs a new version.
tests/promises pins the floors."""

FILTER_OFFSET_AT = 80
CENSUS_OFFSETS_AT = HEADER_BYTES - 8064 + 40
SECTIONS = [
    *[("filter", part) for part in ("filter", "coarse", "set 1", "set 2")],
    *[("ladder", part) for part in ("set 0", "set 2", "rung 2", "rung 3", "rung 4")],
    ("weighted", "filter"),
    ("weighted", "set 5"),
    ("free affine", "set 1"),
    *[(name, f"rung {rank}") for name in ("five wires", "clifford") for rank in range(5)],
    *[("affine", f"rung {rank}") for rank in range(4)],
    *[("linear", f"rung {rank}") for rank in (1, 5)],
    *[
        (f"{kind} on a graph", part)
        for kind in ("clifford", "linear")
        for part in ("rung 2", "floors")
    ],
    *[("census", part) for part in ("keys", "links", "ends")],
    pytest.param("floors", "floors", marks=pytest.mark.slow),
]


def _place_of(part, table):
    header = table.mapping.header
    kind, _, rank = part.partition(" ")
    level = header.levels[int(rank or 0)]
    stored = table.mapping.stored_header()
    (filter_offset,) = struct.unpack_from("Q", stored, FILTER_OFFSET_AT)
    keys, links, turns, *_, ends, count = struct.unpack_from("13Q", stored, CENSUS_OFFSETS_AT)
    graph_floors = header.levels[0].set_offset - header.floors_offset
    return {
        "filter": (filter_offset, 32 * header.filter_blocks),
        "coarse": (header.coarse_offset, 8 * header.coarse_words),
        "floors": (
            header.floors_offset,
            graph_floors if isinstance(table.model, CliffordModel) else 64_864_800,
        ),
        "set": (level.set_offset, 64 * level.buckets),
        "rung": (level.rung_offset, 8 * level.rung_words),
        "keys": (keys, links - keys),
        "links": (links, turns - links),
        "ends": (ends, 4 * count),
    }[kind]


def _turned_round(name, part, folder):
    """The section has as many bits as before, in other places: what another hash would give."""
    model, path = RECIPES[name].model, RECIPES[name].write(folder)
    start, length = _place_of(part, open_table(path, model))
    rot(path, start, path.read_bytes()[start : start + length][::-1])
    return model, path


@pytest.mark.parametrize("kernel", kernel_names())
@pytest.mark.parametrize("name", RELEASED_CHECKSUMS)
def test_every_kernel_writes_what_the_release_wrote(name, kernel, monkeypatch):
    monkeypatch.setenv("REVSYNTH_KERNEL", kernel)
    table = RECIPES[name].build()
    assert f"{table.mapping.header.body_checksum:016x}" == RELEASED_CHECKSUMS[name]


@pytest.mark.sanitized
@pytest.mark.parametrize(("name", "part"), SECTIONS)
def test_a_table_with_other_invariants_is_refused_and_kept(tmp_path, name, part):
    model, path = _turned_round(name, part, tmp_path)
    with pytest.raises(DamagedTable):  # The checksums come first.
        open_table(path, model)
    path.write_bytes(content := sign_anew(path))
    with pytest.raises(TableError, match="other invariants") as refusal:
        TableStore(tmp_path).get_any(model)
    assert not isinstance(refusal.value, DamagedTable) and str(path) in str(refusal.value)
    assert path.read_bytes() == content


@pytest.mark.parametrize("keep_existing", [False, True])
def test_a_build_sets_a_table_with_other_invariants_aside(tmp_path, keep_existing, caplog):
    _, path = _turned_round("filter", "filter", tmp_path)
    path.write_bytes(content := sign_anew(path))
    assert build_table(DEFAULT_MODEL, tmp_path, depth=3, keep_existing=keep_existing) == path
    open_table(path, DEFAULT_MODEL).verify()
    assert path.with_suffix(".refused").read_bytes() == content
    assert path.with_suffix(".refused").name in caplog.text


@pytest.mark.parametrize("wires", [1, 2, 3, 4])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"library": "nct", "connectivity": "line"},
        {"library": "linear"},
        {"library": "peres"},
        {"objective": "quantum_cost"},
        {"objective": "quantum_cost", "library": "peres"},
        {"objective": "toffoli"},
        {"objective": "toffoli", "library": "linear"},
        {"objective": "depth"},
        {"weights": (3, 1, 2, 9)},
    ],
    ids=str,
)
def test_no_sound_table_on_four_wires_is_refused(wires, options):
    model = model_of(wires, **options)
    for depth in (1,) if model.free_affine else (1, 2, 3):
        for filtered in (False, True):
            assert table_of(model, depth, filtered=filtered).depth <= depth


@pytest.mark.parametrize(
    "recipe",
    [
        *[
            Recipe(CliffordModel(qubits, linear), cliffords.Plan(depth, PLENTY))
            for qubits, depth in [(2, 1), (2, LONGEST_PATH), (3, LONGEST_PATH), (4, 2), (5, 4)]
            for linear in (False, True)
        ],
        *[Recipe(model_of(5, library="nct"), thin_plan(depth, 1, "nct")) for depth in (1, 2, 3)],
        *[Recipe(model_of(5, objective="toffoli", library="nct"), affine.Plan(n)) for n in (1, 3)],
        *[Recipe(CensusModel(3, depth), census.Plan(depth, PLENTY)) for depth in (0, 1, 5)],
    ],
    ids=lambda recipe: f"{recipe.model.name} to {recipe.plan.depth}",
)
def test_no_sound_table_of_another_engine_is_refused(recipe):
    assert recipe.build().depth <= recipe.plan.depth
