"""`revsynth verify`: checks every table."""

import sys

import typer

from ..errors import TableError
from ..folder import data_folder
from ..models import model_named
from ..table import Table


def verify() -> None:
    """Check every byte of every table."""
    folder = data_folder()
    paths = sorted(folder.glob("*.table"))
    if not paths:
        raise TableError(f"There is no table in {folder}. Run `revsynth build`.")
    faults = 0
    for path in paths:
        model = model_named(path.name.partition(".")[0])
        if model is None:
            print(f"{path}: skipped, as revsynth reads no table of this name")
            continue
        try:
            Table.open(path, model).verify()
        except TableError as error:
            faults += 1
            print(f"revsynth: {error}", file=sys.stderr)
        else:
            print(f"{path}: ok")
    if faults:
        raise typer.Exit(1)
