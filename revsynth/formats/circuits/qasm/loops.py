"""Writes out loops of gates over constant ranges."""

import re
from collections import ChainMap
from collections.abc import Callable, Container, Sequence

from ....circuits import Opaque, Operation
from ....errors import InputError
from ...limits import Budget, check_nesting
from ...messages import shown
from .expressions import NotConstant, Values, evaluate, inclusive_range, integer, type_holds
from .statements import NAME, Call, keyword_of, parse_call, split_commas, statements

_LOOP = re.compile(
    rf"for\s+(?:\w++(?:\[\w*\])?\s++(?!in\b))?({NAME})\s+in\s*+"
    r"(?:\[([^\]]*)\]|\{([^}]*)\})\s*+(.*)",
    re.DOTALL,
)


class Loops:
    def __init__(
        self,
        gates_of: Callable[[Call, Values], list[Operation]],
        knows: Callable[[str], bool],
        keywords: Container[str],
        budget: Budget,
    ) -> None:
        self._gates_of, self._knows, self._keywords = gates_of, knows, keywords
        self._iterations = budget.twin()  # loops cost time even where they yield no gate

    def unrolled(
        self,
        loop: str,
        values: dict[str, float] | ChainMap[str, float],
        depth: int = 1,
        runs: int = 1,
    ) -> list[Operation]:
        """Raises NotConstant unless the loop holds only gates that can be fixed now."""
        check_nesting(depth)
        found = _LOOP.fullmatch(loop)
        if not found:
            raise NotConstant("not a loop over a range or set")
        variable, bounds, members, body = found.groups()
        is_float = loop.split(None, 2)[1].startswith(("float", "angle"))
        iterations: Sequence[float]
        if bounds is None:
            value_of = evaluate if is_float else integer
            iterations = [value_of(member, values) for member in split_commas(members)]
        elif ":" in bounds:
            iterations = inclusive_range(bounds, values)
        else:
            raise InputError(f"{shown(bounds)} is not a range")
        extremes = iterations if bounds is None else [*iterations[:1], *iterations[-1:]]
        if not type_holds(extremes, loop.removeprefix("for"), values):
            raise NotConstant("the loop's variable wraps around")
        parts = [
            (
                text,
                parse_call(text) if is_simple and keyword_of(text) not in self._keywords else None,
            )
            for _, text, is_simple in statements(body[1:-1] if body.startswith("{") else body)
        ]
        if any(
            keyword_of(text) != "for" and (call is None or not self._knows(call.name))
            for text, call in parts
        ):
            raise NotConstant("the loop holds more than gates")
        # With bounds that no outer loop affects, the total is known before any of it is built.
        runs = len(iterations) * (1 if re.search(r"[^\W\d]", bounds or members) else runs)
        self._iterations.twin().spend(runs)
        self._iterations.spend(
            len(iterations) * max(1, len(parts)), len(iterations) * len(body) // 8
        )
        operations: list[Operation] = []
        for iteration in iterations:
            inner = ChainMap({variable: float(iteration) if is_float else iteration}, values)
            for text, call in parts:
                if call is None:
                    operations += self.unrolled(text, inner, depth + 1, runs)
                    continue
                steps = self._gates_of(call, inner)
                # Such a gate is written back as it was spelled, which needs the loop around it.
                if "(" in call.head and any(isinstance(step, Opaque) for step in steps):
                    raise NotConstant("an angle may depend on the loop")
                operations += steps
        return operations
