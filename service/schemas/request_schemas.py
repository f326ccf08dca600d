"""Requests as the OpenAPI document shows them.

Bodies are checked by the library, not by these models, so that the service, the command line and
Python refuse the same things in the same words.
"""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, WithJsonSchema, create_model

from revsynth.engine import Library
from revsynth.formats import Holds, readable_files
from revsynth.options import (
    CliffordOptions,
    OptimizeOptions,
    Option,
    Options,
    SpecOptions,
    SynthesisOptions,
)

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
    str, Field(description=f"Gates such as TOF(a,b,c), or a file: {readable_files()}.")
]


def _examples(*examples: Any) -> ConfigDict:
    return ConfigDict(json_schema_extra={"examples": list(examples)})


class Closed(BaseModel):
    model_config = ConfigDict(extra="forbid")


def _request(name: str, task: type[Options], *examples: Any, **own: Any) -> type[BaseModel]:
    """With its `own` fields, and then the task's options."""
    for field, option in task.declared("http").items():
        kind = Annotated[Any, WithJsonSchema(_schema_of(field, option))]
        own[field] = (kind, Field(option.default, description=option.help))
    return create_model(name, __config__=Closed.model_config | _examples(*examples), **own)


def _schema_of(name: str, option: Option) -> dict[str, Any]:
    schema = option.kind.schema
    if option.default is not None:
        return dict(schema)
    # Released documents give these two choices as constants, and what is released stays.
    constant = {"format": "stim", "tie_break": "quantum_cost"}.get(name)
    return {"anyOf": [schema, *([{"const": constant}] if constant else []), {"type": "null"}]}


SynthesizeRequest = _request(
    "SynthesizeRequest",
    SynthesisOptions,
    {"spec": _RD32},
    {"spec": "C56B90AD3EF84712", "relabel_outputs": True, "formats": ["qasm3"]},
    {"spec": [0, 1, 2, 7, None, None, None, None]},
    {"spec": "(a & b) ^ ~c", "oracle": True},
    spec=(Spec, ...),
)
BatchRequest = _request(
    "BatchRequest",
    SynthesisOptions,
    {"specs": [_RD32, "hwb4", [0, 0, 1, 2]]},
    specs=(list[Any], Field(description="Each as `spec` of `POST /synthesize`.")),
)
CliffordRequest = _request(
    "CliffordRequest",
    CliffordOptions,
    {"circuit": "H 0\nCX 0 1 1 2 0 1 1 2"},
    circuit=(
        str | list[list[Literal[0, 1]]],
        Field(
            description="A symplectic matrix as text or as rows, or a file: "
            f"{readable_files(holding=Holds.CLIFFORDS)}."
        ),
    ),
)
SimulateRequest = _request(
    "SimulateRequest",
    SpecOptions,
    {"circuit": _ADDER, "spec": _RD32},
    circuit=(CircuitText, ...),
    spec=(Spec | None, Field(None, description="What to check the circuit against.")),
)
OptimizeRequest = _request(
    "OptimizeRequest",
    OptimizeOptions,
    {"circuit": "CNOT(a,b) TOF(c,d,e) NOT(b) CNOT(a,b) NOT(e)"},
    circuit=(CircuitText, ...),
)


class FileRequest(Closed):
    model_config = _examples({"file": "C56B90AD3EF84712", "options": '{"formats": ["real"]}'})
    file: bytes = Field(description="A truth table or a circuit on up to ten wires.")
    options: str = Field("", description="The options of `POST /synthesize`, as a JSON object.")


class DistributionQuery(Closed):
    library: Library = Field("mct", description="The gates that circuits may hold.")
    wires: int = Field(4, ge=1, le=5, description="The number of wires.")
    connectivity: str = Field(
        "all", max_length=256, description="all, line, ring, or edges such as 0-1,1-2,1-3."
    )


class BenchmarksQuery(Closed):
    group: Literal["all", "benchmark", "size15", "sbox", "other"] = Field(
        "all", description="Which of the named functions."
    )
