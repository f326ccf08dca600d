"""What the counts of a lowered circuit take in, and what they leave out."""

from dataclasses import replace

from ...circuits import Circuit, Opaque, Operation, Statement, runs_of, with_runs_inline
from ...optimizer import on_idling, unopened_in
from ..results import Optimized


def with_omissions(result: Optimized, source: Circuit) -> Optimized:
    """The result with `unopened`, and remarks, about its lowered circuit."""
    assert result.lowered
    if source.is_classical:  # It leaves nothing out, and may have made millions of gates.
        return result
    operations = result.lowered.circuit.operations
    inline = list(with_runs_inline(operations))
    unopened = unopened_in([each for each in inline if _is_unlowered(each)])
    remarks = on_idling(list(with_runs_inline(source.operations)), inline)
    if any(map(runs_of, operations)):
        remarks.append(
            "The lowered counts take in each body of a condition, loop or box once, as it is "
            "written. The figures before and after leave the bodies out."
        )
    if unopened:
        remarks.append("The lowered counts leave out what was passed through unopened.")
    remarks = [each for each in remarks if each not in result.remarks]
    return replace(result, unopened=unopened, remarks=[*result.remarks, *remarks])


def _is_unlowered(operation: Operation) -> bool:
    """Lowering opens gates that the optimiser only passes through, such as H and controlled Z."""
    return isinstance(operation, Opaque) and (
        len(operation.wires) > 1
        or isinstance(operation, Statement)
        or operation.name.startswith("gate ")
    )
