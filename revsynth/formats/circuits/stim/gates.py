"""Stim's instructions: what each unitary one does, and the names of the rest."""

from collections.abc import Sequence

from ....circuits import Fredkin, Gate, Opaque, Operation, inverted

_STANDARD = {
    **{"I": "id", "Y": "y", "Z": "z", "H": "h", "S": "s", "S_DAG": "sdg"},
    **{"SQRT_X": "sx", "SQRT_X_DAG": "sxdg"},
}
_OTHER_ONE_QUBIT = {
    **{"SQRT_Y": "z h", "SQRT_Y_DAG": "h z", "H_XY": "y sdg", "H_NXY": "y s"},
    **{"H_YZ": "sx z", "H_NYZ": "sxdg z", "H_NXZ": "h y"},
    **{"C_XYZ": "sdg h", "C_NXYZ": "sdg h z", "C_XNYZ": "s h", "C_XYNZ": "sdg h y"},
    **{"C_ZYX": "h s", "C_NZYX": "h s x", "C_ZNYX": "h sdg", "C_ZYNX": "h s y"},
}
ALIASES = {
    **{"CNOT": "CX", "ZCX": "CX", "ZCY": "CY", "ZCZ": "CZ", "H_XZ": "H", "SWAPCZ": "CZSWAP"},
    **{"SQRT_Z": "S", "SQRT_Z_DAG": "S_DAG"},
}
_TO_Z = {"X": "h", "Y": "sx", "Z": "", "I": ""}

ANNOTATIONS = frozenset({"TICK", "QUBIT_COORDS", "SHIFT_COORDS"})
"""They say nothing of the state."""
COLLAPSING = {
    stem + pauli: (pauli or "Z", "M" in stem, "R" in stem)
    for stem in ("M", "R", "MR")
    for pauli in ("", "X", "Y", "Z")
}
"""The measurements and resets of one qubit: their basis, and whether they measure and reset."""
FEEDBACK = {"CX": ("X", ""), "CY": ("Y", ""), "CZ": ("Z", "Z"), "XCZ": ("", "X"), "YCZ": ("", "Y")}
"""The Pauli that a gate applies under a result as its first target, and as its second."""
NOT_UNITARY = frozenset(COLLAPSING).union(
    "MXX MYY MZZ MPP MPAD DETECTOR OBSERVABLE_INCLUDE "  # noqa: SIM905
    "DEPOLARIZE1 DEPOLARIZE2 X_ERROR Y_ERROR Z_ERROR I_ERROR II_ERROR PAULI_CHANNEL_1 "
    "PAULI_CHANNEL_2 E CORRELATED_ERROR ELSE_CORRELATED_ERROR HERALDED_ERASE "
    "HERALDED_PAULI_CHANNEL_1".split()
)


def _on(names: str, *wires: int) -> list[Operation]:
    return [Opaque(name, (wire,)) for wire in wires for name in names.split()]


def to_z(pauli: str, wire: int) -> list[Operation]:
    """The gates after which Z stands for the Pauli."""
    return _on(_TO_Z[pauli], wire)


def _in_basis(paulis: Sequence[str], middle: list[Operation]) -> tuple[Operation, ...]:
    """`middle`, with Z on each wire standing for its Pauli."""
    changes = [gate for wire, pauli in enumerate(paulis) for gate in to_z(pauli, wire)]
    return (*changes, *middle, *inverted(changes))


def pauli_root(paulis: Sequence[str], is_inverse: bool) -> tuple[Operation, ...]:
    """The square root of a product of Paulis on wires 0, 1, ..., up to a phase."""
    wires = [wire for wire, pauli in enumerate(paulis) if pauli != "I"]
    gather: list[Operation] = [Gate((wire,), wires[0]) for wire in wires[1:]]
    return _in_basis(paulis, [*gather, *_on("sdg" if is_inverse else "s", *wires[:1]), *gather])


def _gates() -> dict[str, Operation]:
    cz, forth, back = Opaque("z", (1,), (0,)), Gate((0,), 1), Gate((1,), 0)
    cz_swap = (*_on("h", 0), forth, back, *_on("h", 1))
    bodies: dict[str, Sequence[Operation]] = {
        **{f"{p}C{q}": _in_basis(p + q, [cz]) for p in "XY" for q in "XYZ"},
        **{f"SQRT_{p}{p}": _in_basis(p + p, [cz, *_on("s", 0, 1)]) for p in "XYZ"},
        **{f"SQRT_{p}{p}_DAG": _in_basis(p + p, [cz, *_on("sdg", 0, 1)]) for p in "XYZ"},
        **{"II": (), "CXSWAP": (back, forth), "SWAPCX": (forth, back), "CZSWAP": cz_swap},
        **{"ISWAP": (*cz_swap, *_on("s", 0, 1)), "ISWAP_DAG": (*cz_swap, *_on("sdg", 0, 1))},
    }
    return {
        **{name: Opaque(own, (0,)) for name, own in _STANDARD.items()},
        **{"X": Gate((), 0), "CX": forth, "CY": Opaque("y", (1,), (0,)), "CZ": cz},
        "SWAP": Fredkin((), (0, 1)),
        **{
            name: Opaque(f"gate {name}", (0,), body=tuple(_on(names, 0)))
            for name, names in _OTHER_ONE_QUBIT.items()
        },
        **{name: Opaque(f"gate {name}", (0, 1), body=tuple(body)) for name, body in bodies.items()},
    }


GATES = _gates()
"""Each on wire 0, or wires 0 and 1."""
