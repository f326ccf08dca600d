"""The bindings of the engine for up to four wires."""

from array import array
from collections.abc import Sequence
from operator import itemgetter
from typing import Any, NamedTuple

from .._native import ffi, lib
from ..circuits import Gate, Gates
from .job_queue import NativeCall
from .models import GateModel
from .native import Engine, MappedFile, Progress, in_time, run_builder

_NUMBERS = ffi.typeof("uint8_t[]")
_GATES_JOB = ffi.typeof("rs_gates_job *")
_RUN_GATES_JOB = (ffi.addressof(lib, "rs_run_gates_job"),)


class Pattern(NamedTuple):
    """Matches the packed permutations with `perm & mask == value`."""

    mask: int
    value: int


class Plan(NamedTuple):
    """See rs_plan in db_builder/four/build.h."""

    depth: int
    filter_bits: int
    exact_classes: int
    most_classes: int
    top_classes: int
    scratch_bytes: int
    memory_bytes: int
    coarse_bits: int = 0
    floors: bool = False
    rungs: tuple[tuple[int, ...], ...] = ()
    """The words of each rung, the bits that a class sets in it, and the top one's zones."""
    listed_functions: int = 0
    pinned: bool = False


def _perms(perms: Sequence[int] | memoryview) -> Any:
    if isinstance(perms, array | memoryview):
        return ffi.from_buffer("rs_perm[]", perms)
    return ffi.new("rs_perm[]", perms)


def _c_model(model: GateModel) -> Any:
    fields = {
        "wires": model.wires,
        "generator_count": len(model.generators),
        "symmetry_count": len(model.symmetries),
        "odd_discount": model.odd_discount,
        "free_affine": model.free_affine,
        "symmetries": model.symmetries,
        "generators": list(model.generators),
        "costs": list(model.generators.values()),
    }
    return ffi.new("rs_model *", fields)


def build(model: GateModel, plan: Plan, control: Any, file: int, progress: Progress | None) -> Any:
    c_plan = ffi.new("rs_plan *", {**plan._asdict(), "rung_count": len(plan.rungs)})
    return run_builder(lib.rs_build, [_c_model(model), c_plan], control, file, progress)


class Mapping(MappedFile):
    _ENGINE = Engine("rs_table", lib.rs_table_init, lib.rs_table_check_known)

    @property
    def c(self) -> Any:
        """For C code that searches by itself; valid while this mapping lives."""
        return self._table

    @property
    def searches(self) -> int:
        """Of this process, so far."""
        return self._table.searches  # type: ignore[no-any-return]

    @property
    def probes(self) -> int:
        return self._table.probes  # type: ignore[no-any-return]

    def holds(self, model: GateModel) -> bool:
        """Whether the header has this model's generators, costs and symmetries, in any order."""
        stored = self.header.model
        count = stored.generator_count
        return (
            dict(zip(stored.generators[0:count], stored.costs[0:count], strict=True))
            == model.generators
            and set(stored.symmetries[0 : stored.symmetry_count]) == set(model.symmetries)
            and (stored.wires, bool(stored.free_affine)) == (model.wires, model.free_affine)
        )

    def search(
        self, targets: Sequence[int], at_most: int, control: Any
    ) -> tuple[int, int, int, list[int]]:
        """Cost (-1 for none), lower bound, index of the target, and path."""
        found = ffi.new("rs_found *")
        status = lib.rs_search(self._table, _perms(targets), len(targets), at_most, control, found)
        if status:
            in_time(status, self._complaint)
        path = found.path
        return found.cost, found.lower_bound, found.target, ffi.unpack(path.steps, path.length)

    def fewest_gates(
        self, values: bytes, at_most: int, control: Any, generators: Sequence[Gate]
    ) -> Gates | None:
        """None unless 16 values below 16 have such a proven circuit."""
        numbers = ffi.new(_NUMBERS, at_most)
        count = lib.rs_fewest_gates(self._table, values, at_most, control, numbers)
        return self._numbered(numbers, count, generators)

    def fewest_gates_call(
        self, values: bytes, at_most: int, control: Any, generators: Sequence[Gate]
    ) -> NativeCall[Gates | None]:
        """`fewest_gates`, for a queue. The caller keeps the control alive."""
        job = ffi.new(_GATES_JOB, (_RUN_GATES_JOB, self._table, control, values, b"", at_most))
        return NativeCall(job, lambda: self._numbered(job.numbers, job.count, generators))

    def _numbered(self, numbers: Any, count: int, generators: Sequence[Gate]) -> Gates | None:
        if count > 1:  # Only then does itemgetter give a tuple.
            return itemgetter(*ffi.unpack(numbers, count))(generators)  # type: ignore[no-any-return]
        if count >= 0:
            return (generators[numbers[0]],) if count else ()
        if count != lib.RS_NO_CIRCUIT:
            in_time(-count, self._complaint)
        return None

    def costs(
        self, functions: Sequence[int] | memoryview, at_most: int, control: Any
    ) -> "array[int] | None":
        """None if the deadline passed."""
        count = len(functions)
        costs = array("h", bytes(2 * count))
        out = ffi.from_buffer("int16_t[]", costs)
        status = lib.rs_costs(self._table, _perms(functions), count, at_most, control, out)
        return costs if in_time(status, self._complaint) else None

    def match(
        self, patterns: Sequence[Pattern], cost: int, room: int, control: Any
    ) -> tuple[list[int], bool]:
        """The matches, and whether the deadline held."""
        functions = ffi.new("rs_perm[]", room)
        matches = ffi.new("rs_matches *", [functions, 0, room])
        c_patterns = ffi.new("rs_pattern[]", list(patterns))
        status = lib.rs_match(self._table, c_patterns, len(patterns), cost, control, matches)
        return ffi.unpack(functions, matches.count), in_time(status, self._complaint)


def count_completions(pattern: Pattern, wires: int) -> int:
    return _completions(pattern, wires, 0, array("Q"))


def list_completions(pattern: Pattern, wires: int, first: int, most: int) -> "array[int]":
    completions = array("Q", bytes(8 * most))
    total = _completions(pattern, wires, first, completions)
    del completions[max(0, total - first) :]
    return completions


def _completions(pattern: Pattern, wires: int, first: int, out: "array[int]") -> int:
    with ffi.from_buffer("rs_perm[]", out) as room:
        total: int = lib.rs_completions(pattern, wires, first, len(out), room)
    in_time(lib.RS_NO_MEMORY if total < 0 else lib.RS_OK)
    return total


def fill_linear(
    gates: Sequence[Gate],
    chain: Sequence[int],
    patterns: Sequence[Pattern],
    at_most: int,
    control: Any,
) -> tuple[Gate, ...] | None:
    """See native/four/search/linear_fill.h. None if the gates or the time run out."""
    by_bits = {(sum(1 << wire for wire in gate.controls), gate.target): gate for gate in gates}
    filled = ffi.new("rs_filled *")
    status = lib.rs_fill_linear(
        list(by_bits),
        len(by_bits),
        list(chain),
        len(chain),
        list(patterns),
        len(patterns),
        at_most,
        control,
        filled,
    )
    if not in_time(status) or filled.length < 0:
        return None
    return tuple(by_bits[gate.controls, gate.target] for gate in filled.gates[0 : filled.length])
