"""Replies as the OpenAPI document shows them. The library makes the replies themselves."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from revsynth.api import Check
from revsynth.circuits import LoweredCheck
from revsynth.engine import Library, Objective
from revsynth.options import CliffordLibrary


class Problem(BaseModel):
    """An RFC 9457 problem document."""

    type: str
    title: str
    status: int
    detail: str = Field(description="The cause, in plain words.")


class Gate(BaseModel):
    """Flips wire `target` when every wire in `controls` is 1."""

    name: Literal["NOT", "CNOT", "TOF", "TOF4"] | Annotated[str, Field(pattern=r"^TOF[0-9]+$")]
    controls: list[int]
    target: int


class Metrics(BaseModel):
    gates: int
    toffoli: int = Field(description="1, 3, 5, ... for TOF, TOF4, TOF5, ...")
    quantum_cost: int = Field(description="1, 1, 5, 13, 29, ... for NOT, CNOT, TOF, TOF4, ...")
    depth: int = Field(description="Layers of gates on disjoint wires.")
    toffoli_depth: int = Field(description="The most Toffolis on any path through the circuit.")
    cnot: int = Field(description="The gates with one control.")
    weighted: int | None = Field(None, description="Only with `weights`.")


class WireRole(BaseModel):
    wire: int
    input: str | None = Field(description="The input that it takes, or null for a constant.")
    constant: Literal[0, 1] | None
    output: str | None = Field(description="The output that it gives, or null for garbage.")


class OracleShape(BaseModel):
    inputs: int = Field(description="They are on the first wires.")
    outputs: int = Field(description="Each is XORed onto one of the wires that follow.")


class Lowered(BaseModel):
    """The lowest counts that were found. They are not proven."""

    wires: int = Field(description="With the spare wires that it uses.")
    cx: int
    t: int = Field(
        description="T gates; under basis cx, all one-qubit gates that are not Clifford."
    )
    t_depth: int
    depth: int = Field(description="The most CX on any path through the circuit.")
    check: LoweredCheck = Field(
        description="How it was compared with its input. `pieces`: not as a whole."
    )


class Synthesis(BaseModel):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "spec": [0, 3, 2, 1],
                    "wires": 2,
                    "size": 1,
                    "circuit": "CNOT(a,b)",
                    "gates": [{"name": "CNOT", "controls": [0], "target": 1}],
                    "output_wires": [0, 1],
                    "wire_names": ["a", "b"],
                    "objective": "gates",
                    "library": "mct",
                    "optimal": True,
                    "claim": "Proven optimal in gates (1) for library mct on 2 wires.",
                    "lower_bound": 1,
                    "metrics": {
                        "gates": 1,
                        "toffoli": 0,
                        "quantum_cost": 1,
                        "depth": 1,
                        "toffoli_depth": 0,
                        "cnot": 1,
                    },
                }
            ]
        }
    )
    spec: list[int | None] = Field(description="As read; null for a row with any free bit.")
    wires: int
    size: int = Field(description="The number of gates.")
    circuit: str = Field(description="The first gate acts first; a gate's last wire is its target.")
    gates: list[Gate]
    output_wires: list[int] = Field(description="Output i ends on wire `output_wires[i]`.")
    wire_names: list[str]
    objective: Objective
    library: Library
    optimal: bool = Field(
        description="True only with a proof that no circuit does better. Never about `lowered`."
    )
    claim: str = Field(description="What is proven, and of which circuits, as a sentence.")
    remarks: list[str] | None = Field(
        None, description="Only where a reading of the spec had to be chosen, or a line skipped."
    )
    lower_bound: int = Field(description="No circuit has a smaller `metrics[objective]`.")
    metrics: Metrics
    embedding: list[WireRole] | None = Field(None, description="Only for an irreversible table.")
    oracle: OracleShape | None = Field(None, description="Only for an oracle.")
    function: list[int] | None = Field(
        None, description="What the gates compute. Only if the spec left choices, to 13 wires."
    )
    lowered: Lowered | None = Field(None, description="Only with `basis`.")
    formats: dict[str, str] | None = Field(None, description="Only the texts that were asked for.")
    note: str | None = Field(None, description="Only if not optimal: why, and what would help.")


class BatchError(BaseModel):
    error: Problem


class Batch(BaseModel):
    results: list[Synthesis | BatchError] = Field(description="In the order of `specs`.")


class Benchmark(Synthesis):
    model_config = ConfigDict(json_schema_extra=None)
    name: str = Field(description="Also accepted as a `spec`.")
    group: Literal["benchmark", "size15", "sbox", "other"]
    hex: str = Field(description="The spec as hex digits, f(0) first.")


class Benchmarks(BaseModel):
    benchmarks: list[Benchmark]


class Mismatch(BaseModel):
    input: int
    expected: int
    actual: int


class Simulation(BaseModel):
    spec: list[int] | None = Field(description="The truth table, or null with a `note`.")
    wires: int
    wire_names: list[str]
    output_wires: list[int]
    size: int = Field(description="The classical operations, written out as plain gates.")
    metrics: Metrics = Field(description="Of the operations as written, as in `POST /optimize`.")
    other_operations: int = Field(description="The operations that `size` leaves out.")
    matches: bool | None = Field(description="Whether it meets the spec; null without one.")
    mismatches: list[Mismatch] | None = Field(None, description="The first rows that differ.")
    note: str | None = Field(None, description="Why there is no truth table.")
    remarks: list[str] | None = Field(None, description="As in `POST /synthesize`.")


class CliffordSynthesis(BaseModel):
    qubits: int
    library: CliffordLibrary
    cx: int = Field(description="The circuit's CX gates.")
    optimal: bool = Field(description="True only with proof.")
    lower_bound: int = Field(description="Proven: no circuit that the claim covers has fewer CX.")
    claim: str = Field(description="What is proven, as a sentence.")
    output_wires: list[int] = Field(description="Output i ends on wire `output_wires[i]`.")
    formats: dict[str, str] = Field(description="The circuit.")
    note: str | None = Field(None, description="If it is not optimal, what would help.")
    remarks: list[str] | None = Field(None, description="As in `POST /synthesize`.")


class Optimization(BaseModel):
    circuit: str
    format: str
    formats: dict[str, str] | None = Field(None, description="Those asked for that can express it.")
    wires: int = Field(description="With any ancillas that the optimiser added.")
    objective: Objective
    library: Library = Field(description="The gates that could be brought in.")
    before: Metrics
    after: Metrics
    finished: bool = Field(description="False if the deadline cut the work short.")
    optimal: bool = Field(
        description="True only with a proof for the whole circuit. Never about `lowered`."
    )
    check: Check = Field(description="How the result was compared with the input.")
    note: str | None = Field(description="What would give a better result, if anything.")
    unopened: dict[str, int] = Field(
        description="By name, the gates and statements passed through without being looked into."
    )
    remarks: list[str] = Field(description="How the input was read and counted, and what rose.")
    lowered: Lowered | None = Field(None, description="Only with `basis`.")


class SizeRow(BaseModel):
    size: int
    functions: int
    classes: int | None = Field(description="Up to wire renaming and inversion.")
    source: Literal["counted", "estimated", "published"]
    margin: int | None = Field(None, description="Of an estimate, at 95%.")


class Sample(BaseModel):
    count: int = Field(description="The functions whose sizes the deepest sample settled.")
    seed: int
    command: str


class Distribution(BaseModel):
    total: int = Field(description="The functions that the library can compute.")
    depth: int
    rows: list[SizeRow]
    sample: Sample | None = Field(None, description="The source of the estimates.")


class Table(BaseModel):
    model: str
    format_version: int
    depth: int
    exact_depth: int = Field(description="Sizes beyond it are held by filters alone.")
    counted_depth: int = Field(description="`classes` and `functions` count the sizes up to it.")
    complete: bool = Field(description="Whether it holds every function of its model.")
    classes: int
    functions: int
    file_bytes: int
    checksum: str
    verified: bool
    kernel: str = Field(description="The vector instructions in use.")
    load: float = Field(description="The share of hash slots in use.")
    mean_probe_length: float
    longest_probe_length: int
    filter_bytes: int
    filter_bits_per_class: float


class Database(Table):
    other_tables: list[Table]


class Status(BaseModel):
    status: Literal["ok"]
