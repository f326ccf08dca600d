"""Sizing, building, opening and keeping table files.

Others use the names below.
"""

from .base import BaseTable, file_identity
from .building import build_table
from .counts import SHIPPED_LEDGER, Level, shipped_levels
from .engines.affine import AffineTable
from .engines.census import CensusTable
from .engines.cliffords import CliffordTable
from .engines.five_wires import FiveWireTable
from .engines.four_wires import Found, Table
from .engines.kinds import model_of_file, open_table
from .file_names import data_folder, is_writable, table_files
from .growth import roomy_depth
from .sizing import DEEPEST, USUAL_DEPTH
from .store import SILENT_SECONDS, TableStore, default_store

__all__ = [
    "DEEPEST",
    "SHIPPED_LEDGER",
    "SILENT_SECONDS",
    "USUAL_DEPTH",
    "AffineTable",
    "BaseTable",
    "CensusTable",
    "CliffordTable",
    "FiveWireTable",
    "Found",
    "Level",
    "Table",
    "TableStore",
    "build_table",
    "data_folder",
    "default_store",
    "file_identity",
    "is_writable",
    "model_of_file",
    "open_table",
    "roomy_depth",
    "shipped_levels",
    "table_files",
]
