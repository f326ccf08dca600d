"""Changes names in OpenQASM text. A gate and a register may share one, so position matters."""

import re
from collections.abc import Container, Mapping

from .statements import NAME

_OPERANDS_FOLLOW = r"\s*+[($]|\s++(?!in\b)[^\W\d]"
_GATE_NAME = re.compile(rf"\b{NAME}(?={_OPERANDS_FOLLOW})")
_OTHER_NAME = re.compile(rf"\b{NAME}(?!{_OPERANDS_FOLLOW})")
_NOT_CALLED = re.compile(rf"\b{NAME}(?!\s*+\()")
_WORD = re.compile(r"\w+")


def rename_gates(text: str, new_names: Mapping[str, str]) -> str:
    return _GATE_NAME.sub(lambda found: new_names.get(found[0], found[0]), text)


def rename_data(text: str, new_names: Mapping[str, str]) -> str:
    """Renames registers and variables."""
    if not new_names:
        return text
    return _OTHER_NAME.sub(lambda found: new_names.get(found[0], found[0]), text)


def rename_operands(pragma: str, new_names: Mapping[str, str]) -> str:
    """In a pragma, a word may follow a register, and only a bracket marks a gate."""
    return _NOT_CALLED.sub(lambda found: new_names.get(found[0], found[0]), pragma)


def gate_names_in(text: str) -> set[str]:
    """Also keywords and functions, which stand where a gate could."""
    return set(_GATE_NAME.findall(text))


def words_in(text: str) -> set[str]:
    return set(_WORD.findall(text))


def unused_name(name: str, taken: Container[str]) -> str:
    """`name_`, or else `name_2`, `name_3` and so on."""
    candidate, number = f"{name}_", 1
    while candidate in taken:
        number += 1
        candidate = f"{name}_{number}"
    return candidate
