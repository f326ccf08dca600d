"""The bindings of the census."""

from typing import Any, NamedTuple

from .._native import ffi, lib
from .native import Engine, MappedFile, Progress, in_time, run_builder

GREATEST_SIZE: int = lib.RS_CENSUS_SIZES - 1
FIRST_REACH: int = lib.RS_FIRST_REACH


class CensusModel(NamedTuple):
    """The cosets on so many wires, with their members up to this size."""

    wires: int
    depth: int

    @property
    def name(self) -> str:
        return f"census-{self.wires}-{self.depth}"

    @property
    def build_command(self) -> str:
        return f"revsynth census --wires {self.wires} --to {self.depth + 2}"


class Plan(NamedTuple):
    """See rs_census_plan."""

    depth: int
    memory_bytes: int
    pinned: bool = False


class Counted(NamedTuple):
    """See rs_census_task. The lists of counts are by size."""

    covered: int
    functions: list[int]
    fixed: list[int]
    reach: list[list[int]]
    listed: dict[int, int]
    """Packed functions, and their sizes."""


def build(
    model: CensusModel, plan: Plan, control: Any, file: int, progress: Progress | None
) -> Any:
    c_plan = ffi.new("rs_census_plan *", model._asdict() | plan._asdict())
    return run_builder(lib.rs_census_build, [c_plan], control, file, progress)


class Mapping(MappedFile):
    _ENGINE = Engine("rs_census_table", lib.rs_census_table_init, lib.rs_census_check_known)

    def __init__(self, file: int, complaint: str, control: Any) -> None:
        super().__init__(file, complaint, control)
        layout = self._table.layout
        self.model = CensusModel(layout.wires, self.header.depth)
        self.representatives: int = layout.representative_count
        self.numbering = f"{layout.numbering:016x}"

    def count(self, first: int, stride: int, size: int, listed_from: int, control: Any) -> Counted:
        """Call it once the whole file is checked, with a control that has no deadline."""
        room = 1024
        while True:
            functions, sizes = ffi.new("uint64_t[]", room), ffi.new("uint8_t[]", room)
            given = {"first": first, "stride": stride, "greatest_size": size, "room": room}
            task = ffi.new("rs_census_task *", given | {"listed_from": listed_from})
            task.listed_functions, task.listed_sizes = functions, sizes
            if not in_time(lib.rs_census_count(self._table, task, control), self._complaint):
                raise AssertionError("a deadline cut a count short")
            if task.listed <= room:
                break
            room = task.listed
        listed = dict(zip(functions[0 : task.listed], sizes[0 : task.listed], strict=True))
        counts, fixed = list(task.functions[0 : size + 1]), list(task.fixed[0 : size + 1])
        reach = [list(pair) for pair in task.reach[0 : size + 1]]
        return Counted(task.covered, counts, fixed, reach, listed)
