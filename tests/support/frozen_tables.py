"""Asks a table for a function's cost: directly, and as a user does.

A spec is a list of values, or for the engine of Cliffords a circuit in Stim's format.
"""

import lzma

from reference import DATA, packed

import revsynth
from revsynth.algebra import Tableau
from revsynth.clifford import read_clifford
from revsynth.engine import Control
from revsynth.engine.cliffords import CONSTANT
from revsynth.tables import AffineTable, CliffordTable, FiveWireTable

RELEASES = sorted(folder for folder in (DATA / "released").iterdir() if folder.is_dir())
"""Those that wrote format 2. The files of 0.1.0 lie beside their folders."""
FLOOR_BYTES = 64_864_800


def thawed(release, name):
    return bytearray(lzma.decompress((release / f"{name}.xz").read_bytes()))


def number_at(content, offset):
    return int.from_bytes(content[offset : offset + 8], "little")


def floors_in(content):
    """Where they lie, or None. They are too large to keep, so a frozen table has zeros there."""
    start = number_at(content, 112)
    return slice(start, start + FLOOR_BYTES) if start else None


def searched(table, spec, at_most):
    """The cost, or None if it is over `at_most`; and the bound. Nothing but the table answers."""
    control = Control(threads=1)
    if isinstance(table, FiveWireTable):
        gates, bound = table.search([(spec, [31] * 32)], control, at_most=at_most)
        return [None if gates is None else len(gates), bound]
    if isinstance(table, AffineTable):
        bound, descents = table.search([spec], control, range(at_most + 1))
        return [descents[0].cost if descents else None, bound]
    if isinstance(table, CliffordTable):
        steps, bound, _ = table.search([_rows(table.model, spec)], control, at_most=at_most)
        return [None if steps is None else len(steps), bound]
    found = table.search([packed(spec)], control, at_most=at_most)
    return [found.cost, found.lower_bound]


def _rows(model, spec):
    if isinstance(spec, str):
        return read_clifford(spec, model.linear).tableau.symplectic_rows()
    wires = range(model.qubits)
    images = [spec[1 << wire] ^ spec[0] for wire in wires]
    rows = Tableau.of_linear_map(
        [sum((images[i] >> out & 1) << i for i in wires) for out in wires]
    ).symplectic_rows()
    for wire in wires:
        rows[2 * wire] |= CONSTANT * (spec[0] >> wire & 1)
    return rows


def synthesized(spec, options):
    """The cost and the bound."""
    if isinstance(spec, str):
        result = revsynth.synthesize_clifford(spec, **options)
        return [result.cx, result.lower_bound]
    result = revsynth.synthesize(spec, **options)
    return [result.metrics[result.objective], result.lower_bound]
