"""`revsynth verify`: checks every table."""

import sys

import typer

from ...errors import TableError
from ...tables import data_folder, model_of_file, open_table


def verify() -> None:
    """Check every byte of every table."""
    folder = data_folder()
    paths = sorted(folder.glob("*.table"))
    if not paths:
        raise TableError(f"There is no table in {folder}. Run `revsynth build`.")
    faults = 0
    for path in paths:
        model = model_of_file(path)
        if model is None:
            print(f"{path}: skipped, as revsynth reads no table of this name")
            continue
        try:
            open_table(path, model).verify()
        except TableError as error:
            faults += 1
            print(f"revsynth: {error}", file=sys.stderr)
        else:
            print(f"{path}: ok")
    if faults:
        raise typer.Exit(1)
