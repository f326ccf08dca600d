"""A circuit as a self-contained SVG picture.

It paints its own background and switches all colours together in dark mode, so it is readable on
any page. The light colours are attributes, for viewers that ignore or forbid style sheets.
"""

from html import escape

from ...circuits import Circuit
from .diagram import Caption, Column, cells, columns, input_captions, joined, output_captions

_LIGHT = {"paper": "#ffffff", "ink": "#1f2937", "wire": "#8590a2", "gate": "#3148c8"}
_DARK = {"paper": "#151a23", "ink": "#e6eaf2", "wire": "#66738a", "gate": "#93adff"}
_LIGHT["note"], _DARK["note"] = "#626d7f", "#9aa6ba"

_ROW = 38
_COLUMN = 40
_PADDING = 18
_CHARACTER = 8.5  # a monospace character at the font size below, rounded up
_FONT = 'font-family="ui-monospace,SFMono-Regular,Menlo,Consolas,DejaVu Sans Mono,monospace"'
_STAVE = 24 * _COLUMN
_DESCRIBED_GATES = 30

_DARK_STYLE = (
    "<style>@media (prefers-color-scheme:dark){"
    + "".join(
        f".rs-fill-{name}{{fill:{colour}}}.rs-stroke-{name}{{stroke:{colour}}}"
        for name, colour in _DARK.items()
    )
    + "}</style>"
)


def write_svg(circuit: Circuit) -> str:
    gates = columns(circuit)
    starts, ends = input_captions(circuit), output_captions(circuit)
    staves = _fold(gates)
    length = max(2 * _COLUMN, *(sum(map(_width, stave)) for stave in staves)) + _COLUMN // 2
    left = _PADDING + _text_width(starts) + 10
    width = left + length + 10 + _text_width(ends) + _PADDING
    pitch = (circuit.width + 1) * _ROW
    height = len(staves) * pitch - _ROW + _PADDING
    summary = f"Circuit with {len(gates)} gate{'s' * (len(gates) != 1)}"
    listing = " ".join(gate.description for gate in gates[:_DESCRIBED_GATES])
    if listing:
        summary += f": {listing}{' …' * (len(gates) > _DESCRIBED_GATES)}"
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" role="img" aria-label="{escape(summary)}" '
        f'{_FONT} font-size="14">',
        _DARK_STYLE,
        f'<rect width="{width}" height="{height}" rx="8" {_paint("paper")}/>',
    ]
    drawn = 0
    for number, stave in enumerate(staves):
        top = number * pitch + (_ROW + _PADDING) // 2
        is_last = stave is staves[-1]
        if len(staves) > 1:
            parts.append(
                f'<text x="{left}" y="{top - 16}" font-size="13" {_paint("note")}>'
                f"gates {drawn + 1} to {drawn + len(stave)}</text>"
            )
        drawn += len(stave)
        for wire in range(circuit.width):
            y = top + wire * _ROW
            start = starts[wire] if number == 0 else Caption("", starts[wire].text)
            parts += [
                f'<path d="M{left} {y}h{length}" stroke-width="1.5" {_paint(stroke="wire")}/>',
                _caption(start, left - 10, y, "end"),
                _caption(ends[wire] if is_last else Caption("", "…"), left + length + 10, y),
            ]
        x = left + _COLUMN // 4
        for gate in stave:
            parts.append(_gate(gate, x + _width(gate) // 2, top))
            x += _width(gate)
    # Character references keep the file ASCII, whatever encoding it is saved in.
    return "\n".join([*parts, "</svg>\n"]).encode("ascii", "xmlcharrefreplace").decode()


def _paint(fill: str = "", stroke: str = "") -> str:
    used = {kind: name for kind, name in (("fill", fill), ("stroke", stroke)) if name}
    colours = " ".join(f'{kind}="{_LIGHT[name]}"' for kind, name in used.items())
    return f'{colours} class="{" ".join(f"rs-{kind}-{name}" for kind, name in used.items())}"'


def _text_width(captions: list[Caption]) -> int:
    return round(max(1, *(cells(joined(caption)) for caption in captions)) * _CHARACTER)


def _width(gate: Column) -> int:
    return max(_COLUMN, 2 * round(cells(gate.label) * _CHARACTER / 2) + 22)


def _fold(gates: list[Column]) -> list[list[Column]]:
    staves: list[list[Column]] = [[]]
    used = 0
    for gate in gates:
        if used + _width(gate) > _STAVE:
            staves.append([])
            used = 0
        staves[-1].append(gate)
        used += _width(gate)
    return staves


def _caption(caption: Caption, x: int, y: int, anchor: str = "start") -> str:
    text, note = escape(caption.text), escape(caption.note)
    if note:
        text += f"{' ' * bool(text)}<tspan {_paint('note')}>{note}</tspan>"
    return f'<text x="{x}" y="{y + 5}" text-anchor="{anchor}" {_paint("ink")}>{text}</text>'


def _gate(gate: Column, x: int, top: int) -> str:
    parts = [f"<title>{escape(gate.description)}</title>"]
    first, last = min(gate.symbols), max(gate.symbols)
    if first != last and "barrier" not in gate.symbols.values():
        parts.append(f'<path d="M{x} {top + first * _ROW}V{top + last * _ROW}"/>')
    parts += [_symbol(gate, symbol, x, top + wire * _ROW) for wire, symbol in gate.symbols.items()]
    return f'<g stroke-width="2" {_paint(stroke="gate")}>{"".join(parts)}</g>'


def _symbol(gate: Column, symbol: str, x: int, y: int) -> str:
    if symbol == "control":
        return f'<circle cx="{x}" cy="{y}" r="4.5" {_paint("gate")}/>'
    if symbol == "negative":
        return f'<circle cx="{x}" cy="{y}" r="5" {_paint("paper")}/>'
    if symbol == "target":
        ring = f'<circle cx="{x}" cy="{y}" r="11" {_paint("paper")}/>'
        return f'{ring}<path d="M{x - 11} {y}h22M{x} {y - 11}v22"/>'
    if symbol == "swap":
        return f'<path d="M{x - 7} {y - 7}l14 14m0-14l-14 14" stroke-linecap="round"/>'
    if symbol == "barrier":
        dashes = f'stroke-dasharray="5 4.5" {_paint(stroke="wire")}'
        return f'<path d="M{x} {y - _ROW // 2}v{_ROW}" {dashes}/>'
    half = _width(gate) // 2 - 6
    return (
        f'<rect x="{x - half}" y="{y - 13}" width="{2 * half}" height="26" rx="4" '
        f'stroke-width="1.5" {_paint("paper")}/><text x="{x}" y="{y + 5}" text-anchor="middle" '
        f'stroke="none" {_paint("ink")}>{escape(gate.label)}</text>'
    )
