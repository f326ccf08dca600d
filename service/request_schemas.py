"""Requests as the OpenAPI document shows them.

Bodies are checked by the library, not by these models, so that the service, the command line and
Python refuse the same things in the same words. A test keeps the two in step.
"""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from revsynth.options import (
    MAX_WEIGHT,
    BitOrder,
    Connectivity,
    FormatName,
    Library,
    Objective,
    TieBreak,
)

_RD32 = [0, 7, 6, 9, 4, 11, 10, 13, 8, 15, 14, 1, 12, 3, 2, 5]
_ADDER = "TOF(a,b,d) CNOT(a,b) TOF(b,c,d) CNOT(b,c)"

Spec = Annotated[
    Annotated[list[Annotated[int, Field(ge=0, le=15)] | None], Field(min_length=2, max_length=16)]
    | str,
    Field(
        description="f(0), f(1), ...: 2, 4, 8 or 16 entries, null for a free row. Or text: hex "
        "digits, a typed list, a name such as hwb4, or a truth table or circuit file's content."
    ),
]
CircuitText = Annotated[
    str, Field(description="Gates such as TOF(a,b,c), or a .real, .tfc, .qc or OpenQASM file.")
]
Timeout = Annotated[
    Annotated[float, Field(gt=0)] | None,
    Field(description="Seconds, waiting included. The server has a default and a cap."),
]
Order = Annotated[
    BitOrder, Field(description="Whether wire 0 is the least or the most significant bit.")
]
Weights = Annotated[
    list[Annotated[int, Field(ge=1, le=MAX_WEIGHT)]], Field(min_length=4, max_length=4)
]


def _examples(*examples: Any) -> ConfigDict:
    return ConfigDict(json_schema_extra={"examples": list(examples)})


class Closed(BaseModel):
    model_config = ConfigDict(extra="forbid")


class SynthesisOptions(Closed):
    bit_order: Order = "lsb"
    relabel_outputs: bool = Field(False, description="Take the best over all output orders.")
    embed: bool = Field(
        False, description="Accept an irreversible list, adding constants and garbage outputs."
    )
    objective: Objective = Field("gates", description="The entry of `metrics` to minimise.")
    weights: Weights | None = Field(
        None, description="The costs of NOT, CNOT, TOF and TOF4; implies objective weighted."
    )
    tie_break: TieBreak | None = Field(
        None, description="Take the cheapest of all circuits with the fewest gates."
    )
    library: Library = Field(
        "mct",
        description="mct: all 32 gates. nct: no TOF4. linear: NOT and CNOT. "
        "peres: mct, and a Peres pair has quantum cost 4.",
    )
    connectivity: Connectivity = Field(
        "all", description="line: the wires of each gate are consecutive."
    )
    formats: list[FormatName] = Field([], description="Texts to return under `formats`.")
    timeout: Timeout = None


class SynthesizeRequest(SynthesisOptions):
    model_config = _examples(
        {"spec": _RD32},
        {"spec": "C56B90AD3EF84712", "relabel_outputs": True, "formats": ["qasm3"]},
        {"spec": [0, 1, 2, 7, None, None, None, None]},
    )
    spec: Spec


class BatchRequest(SynthesisOptions):
    model_config = _examples({"specs": [_RD32, "hwb4", [0, 0, 1, 2]]})
    specs: list[Any] = Field(description="Each as `spec` of `POST /synthesize`.")


class FileRequest(Closed):
    model_config = _examples({"file": "C56B90AD3EF84712", "options": '{"formats": ["real"]}'})
    file: bytes = Field(description="A truth table or a circuit on up to four wires.")
    options: str = Field("", description="The options of `POST /synthesize`, as a JSON object.")


class SimulateRequest(Closed):
    model_config = _examples({"circuit": _ADDER, "spec": _RD32})
    circuit: CircuitText
    spec: Spec | None = Field(None, description="What to check the circuit against.")
    bit_order: Order = "lsb"


class OptimizeRequest(Closed):
    model_config = _examples({"circuit": "CNOT(a,b) TOF(c,d,e) NOT(b) CNOT(a,b) NOT(e)"})
    circuit: CircuitText
    objective: Literal["gates", "quantum_cost", "toffoli"] = Field(
        "gates", description="What to lower."
    )
    library: Library = Field("mct", description="The gates that may be brought in.")
    allow_tof4: bool = Field(False, description="Use TOF4 even if the circuit has none.")
    format: Literal[FormatName, "qc"] | None = Field(
        None, description="The format of the result; by default that of `circuit`."
    )
    timeout: Timeout = None


class DistributionQuery(Closed):
    library: Library = Field("mct", description="The gates that circuits may hold.")
    wires: int = Field(4, ge=1, le=4, description="The number of wires.")


class BenchmarksQuery(Closed):
    group: Literal["all", "benchmark", "size15", "sbox", "other"] = Field(
        "all", description="Which of the named functions."
    )
