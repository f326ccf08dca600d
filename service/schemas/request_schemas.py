"""Requests as the OpenAPI document shows them.

Bodies are checked by the library, not by these models, so that the service, the command line and
Python refuse the same things in the same words. A test keeps the two in step.
"""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from revsynth.api import CliffordFormat, CliffordLibrary
from revsynth.circuits import Basis
from revsynth.engine import MAX_WEIGHT, Connectivity, Library, Objective
from revsynth.formats import MAX_ORACLE_OUTPUTS
from revsynth.synthesis import MAX_ANCILLAS, BitOrder, FormatName, TieBreak

_RD32 = [0, 7, 6, 9, 4, 11, 10, 13, 8, 15, 14, 1, 12, 3, 2, 5]
_ADDER = "TOF(a,b,d) CNOT(a,b) TOF(b,c,d) CNOT(b,c)"

Spec = Annotated[
    Annotated[
        list[Annotated[int, Field(ge=0, le=4095)] | None], Field(min_length=2, max_length=4096)
    ]
    | list[str]
    | str,
    Field(
        description="f(0), f(1), ...: 2, 4, 8, ... 1,024 entries (4,096 for an oracle), null for a "
        "free row. Or text: hex digits, a typed list, a name such as hwb4, Boolean expressions, or "
        "a truth table or circuit file's content. Or a list of expressions, one for each output."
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
Oracle = Annotated[
    bool, Field(description="Keep the inputs, and XOR each output onto a wire of its own.")
]
Outputs = Annotated[
    Annotated[int, Field(ge=1, le=MAX_ORACLE_OUTPUTS)] | None,
    Field(description="The output bits of an irreversible list or an oracle."),
]
LoweredTo = Annotated[
    Basis | None,
    Field(
        description="Also lower the circuit, for the QASM formats: cx for few CX, clifford_t for "
        "few T. Leave out `objective` to let it choose whatever gives the fewest."
    ),
]
Ancillas = Annotated[
    int, Field(ge=0, le=MAX_ANCILLAS, description="Spare wires that start and end at 0.")
]
UpToPhase = Annotated[
    bool, Field(description="Let the lowered circuit give each basis state any phase.")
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
    oracle: Oracle = False
    outputs: Outputs = None
    objective: Objective = Field("gates", description="The entry of `metrics` to minimise.")
    weights: Weights | None = Field(
        None, description="The costs of NOT, CNOT, TOF and TOF4; implies objective weighted."
    )
    tie_break: TieBreak | None = Field(
        None, description="Take the cheapest of all circuits with the fewest gates."
    )
    library: Library = Field(
        "mct",
        description="mct: any number of controls. nct: at most two. linear: NOT and CNOT. "
        "peres: mct, and a Peres pair has quantum cost 4.",
    )
    connectivity: Connectivity = Field(
        "all", description="line: the wires of each gate are consecutive."
    )
    basis: LoweredTo = None
    ancillas: Ancillas = 0
    up_to_phase: UpToPhase = False
    formats: list[FormatName] = Field([], description="Texts to return under `formats`.")
    timeout: Timeout = None


class SynthesizeRequest(SynthesisOptions):
    model_config = _examples(
        {"spec": _RD32},
        {"spec": "C56B90AD3EF84712", "relabel_outputs": True, "formats": ["qasm3"]},
        {"spec": [0, 1, 2, 7, None, None, None, None]},
        {"spec": "(a & b) ^ ~c", "oracle": True},
    )
    spec: Spec


class BatchRequest(SynthesisOptions):
    model_config = _examples({"specs": [_RD32, "hwb4", [0, 0, 1, 2]]})
    specs: list[Any] = Field(description="Each as `spec` of `POST /synthesize`.")


class FileRequest(Closed):
    model_config = _examples({"file": "C56B90AD3EF84712", "options": '{"formats": ["real"]}'})
    file: bytes = Field(description="A truth table or a circuit on up to ten wires.")
    options: str = Field("", description="The options of `POST /synthesize`, as a JSON object.")


class CliffordRequest(Closed):
    model_config = _examples({"circuit": "H 0\nCX 0 1 1 2 0 1 1 2"})
    circuit: str | list[list[Literal[0, 1]]] = Field(
        description="An OpenQASM or .stim file, or a symplectic matrix as text or as rows."
    )
    library: CliffordLibrary = Field(
        "clifford", description="linear: only NOT and CNOT, and a matrix is a linear map's."
    )
    formats: list[CliffordFormat] | None = Field(
        None, description="Texts to return under `formats`; by default all but svg."
    )
    timeout: Timeout = None


class SimulateRequest(Closed):
    model_config = _examples({"circuit": _ADDER, "spec": _RD32})
    circuit: CircuitText
    spec: Spec | None = Field(None, description="What to check the circuit against.")
    bit_order: Order = "lsb"
    oracle: Oracle = False
    outputs: Outputs = None


class OptimizeRequest(Closed):
    model_config = _examples({"circuit": "CNOT(a,b) TOF(c,d,e) NOT(b) CNOT(a,b) NOT(e)"})
    circuit: CircuitText
    objective: Literal["gates", "quantum_cost", "toffoli"] = Field(
        "gates", description="What to lower."
    )
    library: Library = Field("mct", description="The gates that may be brought in.")
    allow_tof4: bool = Field(False, description="Use TOF4 even if the circuit has none.")
    basis: LoweredTo = None
    ancillas: Ancillas = 0
    up_to_phase: UpToPhase = False
    use_constants: bool = Field(False, description="Rely on the constants that the file declares.")
    format: FormatName | Literal["stim"] | None = Field(
        None, description="The format of the result; by default that of `circuit`."
    )
    formats: list[FormatName] = Field([], description="Further texts to return under `formats`.")
    timeout: Timeout = None


class DistributionQuery(Closed):
    library: Library = Field("mct", description="The gates that circuits may hold.")
    wires: int = Field(4, ge=1, le=5, description="The number of wires.")


class BenchmarksQuery(Closed):
    group: Literal["all", "benchmark", "size15", "sbox", "other"] = Field(
        "all", description="Which of the named functions."
    )
