"""The header that `.tfc` and `.qc` share: wires, inputs, outputs, labels and constants."""

from collections.abc import Iterable, Sequence

from ...circuits import Circuit, Operation
from ...errors import InputError
from ..messages import at_line, counted, shown
from ..source import is_plain
from .gate_lines import number_wires

_KEYS = (".v", ".i", ".o", ".ol", ".il", ".c", ".ov")


def split_names(text: str) -> list[str]:
    return text.replace(",", " ").split()


class TfcHeader:
    def __init__(self, form: str) -> None:
        self._form = form
        self._fields: dict[str, tuple[int, str]] = {}

    def __bool__(self) -> bool:
        return bool(self._fields)

    def add(self, number: int, line: str) -> None:
        key = line.split(None, 1)[0].lower()
        if key not in _KEYS:
            raise InputError(f"the directive {shown(key)} is not supported")
        if key in self._fields:
            raise InputError(f"{key} is given twice")
        self._fields[key] = (number, line[len(key) :].strip())

    def wire_names(self) -> list[str]:
        names = split_names(self._fields.get(".v", (0, ""))[1])
        if not names:
            raise InputError("no wires are named: .v is missing or empty")
        return names

    def circuit(self, operations: Sequence[Operation], remarks: tuple[str, ...]) -> Circuit:
        names = self.wire_names()
        numbers = number_wires(names)
        inputs, outputs = self._listed(".i", numbers), self._listed(".o", numbers)
        # The outputs that count take their places in the order listed; garbage stays put.
        places = _in_input_order(outputs, inputs) if ".o" in self._fields else outputs
        order = dict(zip(places, outputs, strict=True))
        labels = self._output_labels()
        label_of = dict(zip(outputs, labels, strict=True)) if len(labels) == len(outputs) else {}
        # What has no place in a Circuit is kept as it was written.
        kept = [".il", ".ov"]
        if inputs != sorted(inputs):
            kept.append(".i")
            remarks += ("The wires keep the order of .v, and .o was read against the order of .i.",)
        if labels and not label_of:
            kept.append(".ol")
        wires = range(len(names))
        return Circuit(
            tuple(names),
            tuple(operations),
            output_wires=tuple(order.get(wire, wire) for wire in wires),
            constants=self._constants(set(inputs), len(names)),
            garbage=tuple(wire not in order for wire in wires),
            output_labels=tuple(label_of.get(wire) or None for wire in wires),
            source_format=self._form,
            declarations=tuple(f"{k} {self._fields[k][1]}" for k in kept if k in self._fields),
            remarks=remarks,
        )

    def _listed(self, key: str, numbers: dict[str, int]) -> list[int]:
        if key not in self._fields:
            return list(numbers.values())
        number, text = self._fields[key]
        names = split_names(text)
        for name in names:
            if name not in numbers:
                raise at_line(number, f"{key} lists {shown(name)}, which is not in .v")
        if len(set(names)) != len(names):
            raise at_line(number, f"{key} lists a wire twice")
        return [numbers[name] for name in names]

    def _output_labels(self) -> list[str]:
        text = self._fields.get(".ol", (0, ""))[1]
        if text and ((self._form == "tfc" and "," in self._fields[".v"][1]) or "," in text):
            return [label.strip() for label in text.split(",")]
        return text.split()

    def _constants(self, inputs: set[int], width: int) -> tuple[int | None, ...]:
        number, text = self._fields.get(".c", (0, ""))
        count = width - len(inputs)
        values = split_names(text) or ["0"] * count
        if wrong := [value for value in values if value not in ("0", "1")]:
            raise at_line(number, f".c gives the constant {shown(wrong[0])}, which is not 0 or 1")
        if len(values) != count:
            raise at_line(
                number,
                f".c gives {counted(len(values), 'constant')} "
                f"for {counted(count, 'wire')} missing from .i",
            )
        remaining = iter(values)
        return tuple(None if wire in inputs else int(next(remaining)) for wire in range(width))


def _in_input_order(wires: Iterable[int], inputs: list[int]) -> list[int]:
    """Sorted as `.i` lists them, with constants where `.v` has them."""
    place = dict(zip(inputs, sorted(inputs), strict=True))
    return sorted(wires, key=lambda wire: place.get(wire, wire))


def header_lines(circuit: Circuit, names: Sequence[str], form: str) -> list[str]:
    kept = circuit.declarations if circuit.source_format == form else ()
    numbers = number_wires(names)
    listed = [name for line in kept if line.startswith(".i ") for name in split_names(line[3:])]
    places = _in_input_order(range(len(names)), [numbers[n] for n in listed if n in numbers])
    outputs = [wire for at in places if not circuit.garbage[wire := circuit.output_wires[at]]]
    fields = {
        ".v": list(names),
        ".i": [name for name, bit in zip(names, circuit.constants, strict=True) if bit is None],
        ".o": [names[wire] for wire in outputs],
    }
    if any(circuit.output_labels[wire] for wire in outputs):
        unusable = ",#" if form == "tfc" else ",# "
        fields[".ol"] = [
            "".join(sign if is_plain(sign) and sign not in unusable else "_" for sign in label)
            for label in (circuit.output_labels[wire] or names[wire] for wire in outputs)
        ]
    if constants := [str(bit) for bit in circuit.constants if bit is not None]:
        fields[".c"] = constants
    separator = "," if form == "tfc" else " "
    lines = {key: f"{key} {separator.join(words)}".rstrip() for key, words in fields.items()}
    lines |= {line.split()[0]: line for line in kept}
    return list(lines.values())
