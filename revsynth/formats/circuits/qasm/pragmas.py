"""What a pragma may act on. Only Braket's are known; any other keeps its place on every wire."""

import re

from ....circuits import Barrier, Statement

KEYWORDS = ("pragma", "#pragma")

_BRAKET = re.compile(r"#?pragma\s+braket\s+(?:(noise|unitary)|(result))\b")


def operation_for(pragma: str, named: tuple[int, ...], is_first: bool) -> Statement | None:
    """With no wires if it needs them all. None if it belongs among the declarations.

    A pragma that cannot change the state is a barrier, so that the circuit still has a function.
    """
    braket = _BRAKET.match(pragma)
    if braket and braket[1]:
        return Statement(named, statement=pragma)
    if is_first and not braket and not named:
        return None
    return (Statement if named and not braket else Barrier)((), statement=pragma)


def may_govern_a_box(pragma: str) -> bool:
    """As `#pragma braket verbatim` does, which forbids any change to the box that follows."""
    return not _BRAKET.match(pragma)
