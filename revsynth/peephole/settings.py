"""What the optimiser minimises, and which gates it may bring in."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Literal, get_args

from ..errors import InputError
from ..options import Library, parse_options

Measure = Literal["gates", "quantum_cost", "toffoli"]


@dataclass(frozen=True, slots=True)
class Settings:
    """Make these with `parse_settings`, which checks them."""

    objective: Measure = "gates"
    library: Library = "mct"
    allow_tof4: bool = False

    @property
    def measures(self) -> tuple[Measure, ...]:
        """The tables to ask. The fewest gates often suit other objectives too, and come quickly."""
        if self.objective == "gates" or self.library == "linear":
            return ("gates",)
        return ("gates", self.objective)


_NAMES = tuple(field.name for field in fields(Settings))


def parse_settings(given: Mapping[str, Any]) -> Settings:
    """Checks settings by name. Nothing is coerced."""
    for name in given:
        if name not in _NAMES:
            raise InputError(
                f"{name!r:.60} is not a setting of the optimiser; they are "
                f"{', '.join(_NAMES)} and timeout"
            )
    settings = Settings(**given)
    if not isinstance(settings.objective, str) or settings.objective not in get_args(Measure):
        raise InputError(f"the optimiser's objective must be one of {', '.join(get_args(Measure))}")
    parse_options({"library": settings.library})
    if not isinstance(settings.allow_tof4, bool):
        raise InputError("allow_tof4 must be true or false")
    if settings.allow_tof4 and settings.library in ("nct", "linear"):
        raise InputError(f"allow_tof4 cannot be combined with library {settings.library}")
    return settings
