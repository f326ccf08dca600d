"""Where table files live, and what they are called."""

import os
from pathlib import Path

import platformdirs

from .models import GateModel


def data_folder() -> Path:
    chosen = os.environ.get("REVSYNTH_DATA")
    return Path(chosen).expanduser() if chosen else platformdirs.user_cache_path("revsynth")


def table_path(folder: Path, model: GateModel, depth: int) -> Path:
    return folder / f"{model.name}.depth{depth}.table"


def table_files(folder: Path, model: GateModel) -> dict[int, Path]:
    """The model's tables by depth, deepest first."""
    prefix = f"{model.name}.depth"
    depths = (path.stem.removeprefix(prefix) for path in folder.glob(f"{prefix}*.table"))
    found = sorted((int(depth) for depth in depths if depth.isdecimal()), reverse=True)
    return {depth: table_path(folder, model, depth) for depth in found}


def is_writable(folder: Path) -> bool:
    """Makes the folder if it is missing."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return False
    return os.access(folder, os.W_OK | os.X_OK)
