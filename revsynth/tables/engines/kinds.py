"""The engines' kinds of table. A new one is a subclass of BaseTable, and a line in the list."""

from pathlib import Path

from ...errors import InputError
from ..base import BaseTable
from ..file_names import TableModel
from .affine import AffineTable
from .census import CensusTable
from .cliffords import CliffordTable
from .five_wires import FiveWireTable
from .four_wires import Table

_KINDS: tuple[type[BaseTable], ...] = (
    # The first that serves a model is used.
    Table,
    FiveWireTable,
    CliffordTable,
    AffineTable,
    CensusTable,
)


def kind_of(model: TableModel) -> type[BaseTable]:
    for kind in _KINDS:
        if kind.serves(model):
            return kind
    raise InputError(
        f"there is no table {model.name}: on five wires, tables count gates (library mct or nct) "
        "or Toffolis, with connectivity all"
    )


def open_table(path: Path, model: TableModel) -> BaseTable:
    return kind_of(model).open(path, model)


def model_of_file(path: Path) -> TableModel | None:
    name = path.name.partition(".")[0]
    named = ((kind, kind.model_named(name)) for kind in _KINDS)
    return next((model for kind, model in named if model and kind.serves(model)), None)
