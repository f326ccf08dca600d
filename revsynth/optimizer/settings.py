"""What the optimiser minimises, and which gates it may bring in."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, get_args

from ..circuits import Basis, CostName
from ..engine import Library
from ..errors import InputError
from ..synthesis import MAX_ANCILLAS, basis_hint, parse_options


@dataclass(frozen=True, slots=True)
class Settings:
    """Make these with `parse_settings`, which checks them."""

    objective: CostName = "gates"
    library: Library = "mct"
    allow_tof4: bool = False
    ancillas: int = 0
    use_constants: bool = False
    basis: Basis | None = None
    up_to_phase: bool = False
    any_objective: bool = False
    """No setting itself: there is a basis, and the objective was left to it."""

    @property
    def measures(self) -> tuple[CostName, ...]:
        """The tables to ask. The fewest gates often suit other objectives too, and come quickly."""
        if self.objective == "gates" or self.library == "linear":
            return ("gates",)
        return ("gates", self.objective)


_NAMES = tuple(field.name for field in fields(Settings) if field.name != "any_objective")


def parse_settings(given: Mapping[str, Any]) -> Settings:
    """Checks settings by name. Nothing is coerced."""
    for name in given:
        if name not in _NAMES:
            raise InputError(
                f"{name!r:.60} is not a setting of the optimiser; they are "
                f"{', '.join(_NAMES)} and timeout"
            )
    any_objective = given.get("basis") is not None and "objective" not in given
    settings = Settings(**given, any_objective=any_objective)
    if not isinstance(settings.objective, str) or settings.objective not in get_args(CostName):
        listed, hint = ", ".join(get_args(CostName)), basis_hint(settings.objective)
        raise InputError(f"the optimiser's objective must be one of {listed}{hint}")
    parse_options({name: getattr(settings, name) for name in ("library", "basis", "up_to_phase")})
    for name in ("allow_tof4", "use_constants"):
        if not isinstance(getattr(settings, name), bool):
            raise InputError(f"{name} must be true or false")
    if type(settings.ancillas) is not int or not 0 <= settings.ancillas <= MAX_ANCILLAS:
        raise InputError(f"ancillas must be a whole number from 0 to {MAX_ANCILLAS:,}")
    if settings.allow_tof4 and settings.library in ("nct", "linear"):
        raise InputError(f"allow_tof4 cannot be combined with library {settings.library}")
    return settings
