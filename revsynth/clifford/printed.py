"""Reads the Pauli strings in which Stim prints a tableau, and Qiskit a Clifford."""

import re

from ..engine.cliffords import MAX_QUBITS
from ..errors import InputError
from ..formats import counted, remarks_around_tableau, shown, without_comments

_LONGEST = 4 * MAX_QUBITS * (MAX_QUBITS + 64)
_LIST = re.compile(
    r"\b(xs|zs|destabilizer|stabilizer)['\"]?\s*+[=:]\s*+\[([^\[\]]*+)\]", re.IGNORECASE
)
_ITEM = re.compile(r"(?:(?:stim\.)?PauliString\()?\s*+['\"]?([+-]?[IXYZ_]++)['\"]?\s*+\)?")
_GRID = re.compile(r"^[ \t]*+\+(?:-xz)++-[ \t]*+((?:\n[ \t]*+\|.*+)++)", re.MULTILINE)
_PAULI_STRINGS = re.compile(r"(?:[\s,\[\]()'\"]++|stim\.PauliString|[+-]?[IXYZ_]{2,}+)++")
_X_BITS, _Z_BITS = str.maketrans("_IXYZ", "00110"), str.maketrans("_IXYZ", "00011")


def read_printed(text: str) -> tuple[list[int], tuple[str, ...]] | None:
    """The rows for `Tableau.of_matrix`, and remarks. None for any other text."""
    if len(text) > _LONGEST:
        return None
    text = without_comments(text)
    if grid := _GRID.search(text):
        images, rest = _of_grid(grid[1]), text.replace(grid[0], "[]", 1)
    elif lists := _LIST.findall(text):
        images, rest = _of_lists(lists), _LIST.sub("", _LIST.sub("[]", text, count=1))
    elif _PAULI_STRINGS.fullmatch(text) and re.search("[XYZ]", text):
        raise only_pauli_strings()
    else:
        return None
    if _GRID.search(rest):
        raise InputError("the input holds several tableaux; give one")
    remarks = remarks_around_tableau(rest)
    return [_row(image, len(images) // 2) for image in images], remarks


def only_pauli_strings() -> InputError:
    return InputError(
        "a list of Pauli strings, such as a state's stabilizers, is not read: a Clifford needs "
        "the image of each X and each Z; stim.Tableau.from_stabilizers makes one from stabilizers"
    )


def _of_lists(lists: list[tuple[str, str]]) -> list[str]:
    """The images of each X and then each Z, as a sign and the Paulis from qubit 0 on."""
    by_name = {name.lower(): items for name, items in lists}
    is_qiskit = "stabilizer" in by_name
    names = ("destabilizer", "stabilizer") if is_qiskit else ("xs", "zs")
    if len(lists) == 1:
        raise only_pauli_strings()
    if len(lists) != 2 or set(by_name) != set(names):
        raise InputError(f"a printed tableau has one list of {names[0]} and one of {names[1]}")
    xs, zs = (
        [_image(item.strip(), is_qiskit) for item in by_name[name].split(",") if item.strip()]
        for name in names
    )
    if len(xs) != len(zs):
        raise InputError(f"the tableau has {len(xs)} images of X, but {len(zs)} of Z")
    return xs + zs


def _image(item: str, is_qiskit: bool) -> str:
    if not (found := _ITEM.fullmatch(item)):
        raise InputError(f"the tableau holds {shown(item)}, not a Pauli string such as -XIZ")
    paulis = found[1].lstrip("+-")
    # Qiskit prints qubit 0 last.
    return ("-" if found[1][0] == "-" else "+") + (paulis[::-1] if is_qiskit else paulis)


def _of_grid(grid: str) -> list[str]:
    """Each image is a column, with its sign on top. Those of X and Z alternate."""
    lines = ["".join(line.split()).removeprefix("|") for line in grid.strip().split("\n")]
    for number, line in enumerate(lines):
        if len(line) != len(lines[0]) or len(line) % 2 or line.strip("IXYZ_" if number else "+-"):
            raise InputError(f"cannot read the row {shown(line)} of the tableau")
    columns = ["".join(column) for column in zip(*lines, strict=True)]
    return columns[::2] + columns[1::2]


def _row(image: str, qubits: int) -> int:
    sign, paulis = image[0], image[1:]
    if len(paulis) != qubits:
        raise InputError(
            f"the tableau has images for {counted(qubits, 'qubit')}, "
            f"but one of them is on {len(paulis)}"
        )
    bits = paulis.translate(_X_BITS) + paulis.translate(_Z_BITS) + str(int(sign == "-"))
    return int(bits[::-1], 2)
