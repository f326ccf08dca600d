"""How an option is declared, as a field of a task's class, and how given ones are checked."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cache
from typing import Any, Literal, NamedTuple, Self, TypeVar, dataclass_transform

from ..errors import InputError, UnknownOption
from .kinds import Kind, shown

T = TypeVar("T")

Face = Literal["python", "cli", "http", "page", "qiskit"]


class Option(NamedTuple):
    default: Any
    kind: Kind
    help: str
    not_on: tuple[Face, ...]
    flag: str | None

    def check(self, name: str, value: Any) -> Any:
        return None if value is None and self.default is None else self.kind.check(name, value)


def option(
    default: T, kind: Kind, help: str, *, not_on: tuple[Face, ...] = (), flag: str | None = None
) -> T:
    """A field that every face offers, but those in `not_on`. `flag` replaces `--its-name`."""
    return field(default=default, metadata={Option: Option(default, kind, help, not_on, flag)})


@dataclass_transform(frozen_default=True, kw_only_default=True)
class _Fields:
    """Makes frozen dataclasses. Their generated methods would slow the import, and each request."""

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True, init=False, repr=False, eq=False)(cls)

    def __init__(self, **values: Any) -> None:
        vars(self).update(values)  # The class holds the defaults.


class Options(_Fields):
    """Make these with `parse`, which checks them."""

    given: frozenset[str] = frozenset()
    """The names that the user set, even to their defaults, but not to None."""

    @classmethod
    @cache
    def declared(cls, face: Face = "python") -> Mapping[str, Option]:
        """The task's own options first, and then those that it shares."""
        found = {each.name: each.metadata[Option] for each in fields(cls) if each.metadata}
        names = (name for base in cls.__mro__ for name in inspect.get_annotations(base))
        return {n: found[n] for n in names if n in found and face not in found[n].not_on}

    @classmethod
    def parse(cls, given: Mapping[str, Any], face: Face = "python") -> Self:
        if not given:
            defaults: Self = cls._defaults()
            return defaults
        checked = {name: cls._check(name, value, face) for name, value in given.items()}
        named = frozenset([name for name, value in checked.items() if value is not None])
        return cls(**checked, given=named)._combined()

    @classmethod
    def parse_with_saved(
        cls, given: Mapping[str, Any], saved: Mapping[str, Any], face: Face
    ) -> Self:
        """With the options of a saved request, which must not contradict the given ones."""
        for name, value in saved.items():
            if name in given and cls._check(name, given[name], face) != cls._check(
                name, value, face
            ):
                raise InputError(
                    f"{name} is {shown(value)} in the request but {shown(given[name])} in the "
                    "options given with it; remove one of them"
                )
        return cls.parse({**saved, **given}, face)

    @classmethod
    @cache
    def _defaults(cls) -> Any:
        """One object, so that the quickest ways can tell it by identity."""
        return cls()

    @classmethod
    def _check(cls, name: str, value: Any, face: Face) -> Any:
        declared = cls.declared(face)
        if name not in declared:
            known = ", ".join(declared)
            raise UnknownOption(f"{shown(name)} is not an option; the options are {known}")
        return declared[name].check(name, value)

    def _combined(self) -> Self:
        """Adds what the options imply, and refuses those that do not go together."""
        return self
