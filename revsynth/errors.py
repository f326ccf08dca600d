"""Every error that revsynth raises on purpose."""


class RevsynthError(Exception):
    """The base of all revsynth errors. The message names the cause in plain words."""

    def __reduce__(self) -> tuple[object, ...]:
        """It crosses between processes whatever arguments a subclass's constructor takes."""
        return _rebuilt, (type(self), self.args), vars(self)


def _rebuilt(kind: type[RevsynthError], arguments: tuple[object, ...]) -> RevsynthError:
    return kind.__new__(kind, *arguments)


class InputError(RevsynthError, ValueError):
    """A spec, file or option is malformed, ambiguous, unsupported or past a limit."""


class UnknownOption(InputError, TypeError):
    """Also a TypeError, as Python raises for any keyword that a function does not take."""


class TableError(RevsynthError):
    """A table is missing, damaged, foreign or too new. The message says what to run."""


class DamagedTable(TableError):
    """A table of ours has lost bytes, so building it again loses nothing."""


class ResourceError(RevsynthError):
    """There is too little memory or disk, or a file cannot be written."""


class Cancelled(RevsynthError):
    """The caller stopped the work."""


class OverBudget(RevsynthError):
    """A quick attempt met work beyond its budget; the same call without one will do it."""
