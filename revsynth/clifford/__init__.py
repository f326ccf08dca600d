"""Stabilizer circuits with the fewest CX, and Clifford windows in circuits of any kind.

Others use the names below.
"""

from ..algebra import Tableau
from .controlled_paulis import gates_for
from .proofs import BoundedCircuit, proven_circuit, with_nots
from .reading import CliffordProblem, read_clifford
from .regions import count_cx, shorten_cliffords, spelled_in_cx
from .rows import placed
from .search import fewest_controlled_paulis, prepare_tables
from .tables import clifford_table

__all__ = [
    "BoundedCircuit",
    "CliffordProblem",
    "Tableau",
    "clifford_table",
    "count_cx",
    "fewest_controlled_paulis",
    "gates_for",
    "placed",
    "prepare_tables",
    "proven_circuit",
    "read_clifford",
    "shorten_cliffords",
    "spelled_in_cx",
    "with_nots",
]
