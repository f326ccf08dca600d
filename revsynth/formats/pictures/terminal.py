"""A circuit drawn with box characters, for the terminal."""

from ...circuits import Circuit
from .diagram import Column, cells, columns, input_captions, joined, output_captions

_SIGNS = {"control": "●", "negative": "○", "target": "⊕", "swap": "╳", "barrier": "┊"}  # noqa: RUF001


def draw_circuit(circuit: Circuit, width: int) -> str:
    starts = [joined(caption) for caption in input_captions(circuit)]
    ends = [joined(caption) for caption in output_captions(circuit)]
    margin = max(map(cells, starts))
    room = width - margin - max(map(cells, ends)) - 4
    staves: list[list[list[str]]] = [[]]
    used = 0
    for column in columns(circuit):
        strip = _strip(column, circuit.width)
        if staves[-1] and used + cells(strip[0]) > room:
            staves.append([])
            used = 0
        staves[-1].append(strip)
        used += cells(strip[0])
    pictures = []
    for stave in staves:
        lines = []
        for row in range(2 * circuit.width - 1):
            gates = "".join(strip[row] for strip in stave)
            if row % 2:
                lines.append(f"{'':{margin}}  {gates}".rstrip())
                continue
            start, end = starts[row // 2], ends[row // 2] if stave is staves[-1] else "…"
            lines.append(f"{' ' * (margin - cells(start))}{start} ─{gates}─ {end}".rstrip())
        pictures.append("\n".join(lines))
    return "\n\n".join(pictures)


def _strip(column: Column, wires: int) -> list[str]:
    """The column's rows: a wire, the gap below it, the next wire, and so on."""
    box = f"[{column.label}]"
    size = (cells(box) if "box" in column.symbols.values() else 1) + 2
    top, bottom = min(column.symbols), max(column.symbols)
    is_linked = "barrier" not in column.symbols.values()
    rows = []
    for wire in range(wires):
        symbol = column.symbols.get(wire)
        crossing = "┼" if is_linked and top < wire < bottom else "─"
        rows.append(_centred(_SIGNS.get(symbol, box) if symbol else crossing, size, "─"))
        rows.append(_centred("│" if is_linked and top <= wire < bottom else " ", size, " "))
    return rows[:-1]


def _centred(sign: str, size: int, filler: str) -> str:
    spare = size - cells(sign)
    return filler * (spare // 2) + sign + filler * (spare - spare // 2)
