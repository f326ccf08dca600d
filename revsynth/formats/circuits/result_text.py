"""A result's gates as text that reads back as the same circuit."""

from ...circuits import LETTERS, WIRE_NAMES, Gates, gate_text


def gate_list(gates: Gates, names: tuple[str, ...], *, lists_own_names: bool = False) -> str:
    """With `lists_own_names`, any names but a, b, c, ... get a line of `wires:`."""
    text = " ".join([gate_text(gate, names) for gate in gates])
    if not gates or names == WIRE_NAMES[: len(names)]:
        return text
    if names == LETTERS[: len(names)]:
        used = {wire for gate in gates for wire in gate.wires}
        shows_width = min(used) < len(WIRE_NAMES) and max(used) == len(names) - 1
        return text if shows_width else f"wires: {' '.join(names)}\n{text}"
    from .text import with_wires, with_wires_if_needed

    return with_wires(gates, names) if lists_own_names else with_wires_if_needed(text, gates, names)
