"""How a pass refuses its own result. Unlike `assert`, this also holds under `python -O`."""

from typing import NoReturn

from .verify import differs_from_source


def fail() -> NoReturn:
    raise differs_from_source()


def require(holds: object) -> None:
    if not holds:
        fail()
