"""The file formats, each declared once. Other code asks what is true of one, not for its name."""

from collections.abc import Callable
from enum import Flag, auto
from importlib import import_module
from typing import Any, Literal, NamedTuple

from . import signatures
from .signatures import Sample

Content = Literal["circuit", "table"]


class Holds(Flag):
    """What a format can express."""

    CNOTS = 0  # as all can
    TOFFOLIS = auto()
    CLIFFORDS = auto()
    ROTATIONS = auto()  # by any angle, and so any lowered circuit
    MEASUREMENTS = auto()
    GLOBAL_PHASE = auto()


class Format(NamedTuple):
    """What is true of a file format.

    title, family: its name on the page, and in a sentence if that is not its ending.
    endings: the first is the usual one. Of formats that share one, the earlier is meant.
    read: takes decoded text, and for a circuit a `Budget`.
    write: takes a circuit, and raises an InputError for what it cannot express.
    recognise: tells from a `Sample` whether a file is of this format.
    rank: formats are tried from the lowest rank, so a sign that others may hold needs a higher one.
    resembles: a spec that it could pass for. One like a list is sought only as a circuit.
    comment: the sign that starts one.
    """

    name: str
    title: str
    endings: tuple[str, ...] = ()
    family: str | None = None
    content: Content = "circuit"
    holds: Holds = Holds.CNOTS
    read: Callable[..., Any] | None = None
    write: Callable[..., str] | None = None
    recognise: Callable[[Sample], object] | None = None
    rank: int = 0
    resembles: Literal["list", "expressions"] | None = None
    is_picture: bool = False
    comment: Literal["#", "//"] = "#"

    @property
    def takes_lowered(self) -> bool:
        """Whether a result is written as its lowered circuit, where it has one."""
        return Holds.ROTATIONS in self.holds and not self.is_picture


def lazy(path: str, **keywords: str) -> Callable[..., Any]:
    """The function at `path` in this package. Its module is imported on the first call."""
    module, _, name = path.rpartition(".")
    return lambda *given: getattr(import_module(f".{module}", __package__), name)(
        *given, **keywords
    )


_QUANTUM = Holds.TOFFOLIS | Holds.CLIFFORDS | Holds.ROTATIONS | Holds.MEASUREMENTS

_DECLARED = (
    Format(
        "text",
        "Text",
        holds=Holds.TOFFOLIS,
        read=lazy("circuits.text.read_text"),
        write=lazy("circuits.text.write_text"),
        recognise=signatures.is_text,
        rank=3,
        resembles="expressions",  # NOT(a)
    ),
    Format(
        "qasm2",
        "QASM 2",
        (".qasm", ".qasm2"),
        family="OpenQASM",
        holds=_QUANTUM,
        read=lazy("circuits.qasm.reader.read_qasm"),
        write=lazy("circuits.measured.write_measured", form="qasm2"),
        recognise=signatures.is_qasm,  # of either version, which the reader tells apart
        rank=2,
        comment="//",
    ),
    Format(
        "qasm3",
        "QASM 3",
        (".qasm", ".qasm3"),
        family="OpenQASM",
        holds=_QUANTUM | Holds.GLOBAL_PHASE,
        read=lazy("circuits.qasm.reader.read_qasm"),
        write=lazy("circuits.measured.write_measured", form="qasm3"),
        comment="//",
    ),
    Format(
        "real",
        ".real",
        (".real",),
        holds=Holds.TOFFOLIS,
        read=lazy("circuits.real.read_real"),
        write=lazy("circuits.real.write_real"),
        recognise=signatures.is_real,
    ),
    Format(
        "tfc",
        ".tfc",
        (".tfc",),
        holds=Holds.TOFFOLIS,
        read=lazy("circuits.tfc.read_tfc", form="tfc"),
        write=lazy("circuits.tfc.write_tfc", form="tfc"),
        recognise=signatures.is_tfc,
        rank=1,
    ),
    Format(
        "qc",
        ".qc",
        (".qc",),
        holds=Holds.TOFFOLIS | Holds.CLIFFORDS,
        read=lazy("circuits.tfc.read_tfc", form="qc"),
        write=lazy("circuits.tfc.write_tfc", form="qc"),
        recognise=signatures.is_qc,
        rank=1,
    ),
    Format(
        "stim",
        "Stim",
        (".stim",),
        holds=Holds.CLIFFORDS | Holds.MEASUREMENTS,
        read=lazy("circuits.stim.reader.read_stim"),
        write=lazy("circuits.measured.write_measured", form="stim"),
        recognise=signatures.is_stim,
        rank=4,
        resembles="list",  # `S 1 0` is also a list with a name
    ),
    Format(
        "svg",
        "SVG",
        (".svg",),
        holds=_QUANTUM,
        write=lazy("pictures.svg.write_svg"),
        is_picture=True,
    ),
    Format(
        "latex",
        "LaTeX",
        (".tex",),
        holds=_QUANTUM,
        write=lazy("pictures.latex.write_latex"),
        is_picture=True,
    ),
    Format(
        "pla",
        ".pla",
        (".pla",),
        content="table",
        read=lazy("specs.files.pla.read_pla"),
        recognise=signatures.is_pla,
        rank=2,
    ),
    Format(
        "spec",
        ".spec",
        family=".spec",  # Lists of values have this ending too, so it says nothing.
        content="table",
        read=lazy("specs.files.revlib_spec.read_spec"),
        recognise=signatures.is_spec,
    ),
    Format(
        "pairs",
        "Pairs",
        content="table",
        read=lazy("specs.files.revlib_spec.read_pair_spec"),
        recognise=signatures.is_pairs,
        rank=3,
    ),
)
FORMATS = {format.name: format for format in _DECLARED}


def written_formats(holding: Holds = Holds.CNOTS) -> tuple[str, ...]:
    """The names of those that can be written, and express all of `holding`."""
    return tuple(each.name for each in _DECLARED if each.write and holding in each.holds)


def program_formats(holding: Holds = Holds.CNOTS) -> tuple[str, ...]:
    """Of those, the ones that a quantum computer or a simulator runs."""
    names = written_formats(holding | Holds.CLIFFORDS | Holds.MEASUREMENTS)
    return tuple(name for name in names if not FORMATS[name].is_picture)


def formats_with_ending(ending: str) -> list[Format]:
    return [each for each in _DECLARED if ending in each.endings]


def readable_files(*, as_spec: bool = False, holding: Holds = Holds.CNOTS) -> str:
    """The circuit files, or all that serve as a spec, for a sentence: "OpenQASM, .qc or .stim"."""
    *most, last = dict.fromkeys(
        each.family or each.endings[0]
        for each in _DECLARED
        if each.read and (each.family or each.endings) and holding in each.holds
        if (each.resembles != "list" if as_spec else each.content == "circuit")
    )
    return f"{', '.join(most)} or {last}" if most else last


def detect_format(
    text: str, filename: str | None = None, *, wants_circuit: bool = False
) -> Format | None:
    """By content; the name only settles what that leaves open. None for a list or pasted table."""
    sample = Sample(text, filename, wants_circuit)
    sought = [
        each for each in _DECLARED if each.read and (wants_circuit or each.resembles != "list")
    ]
    by_rank = sorted(sought, key=lambda each: each.rank)
    found = next((each for each in by_rank if each.recognise and each.recognise(sample)), None)
    if found and found.resembles != "list":
        return found
    # With no sure sign of a format, the ending picks the reader that can best say what is missing.
    named = next((each for each in sought if sample.ending in each.endings), None)
    return named if named and sample.has_syntax else found
