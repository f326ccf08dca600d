"""What the writer takes word for word from the file that a circuit came from."""

import re
from collections.abc import Iterable

from ....circuits import Circuit, Opaque
from .names import gate_names_in, rename_data, rename_operands, unused_name, words_in
from .standard_gates import INCLUDED
from .statements import DECLARED, LOOP_VARIABLE, NAME

_RESERVED = re.compile(
    r"qreg|creg|gate|opaque|measure|reset|barrier|if|include|pi|sin|cos|tan|exp|ln|sqrt|gphase"
    r"|OPENQASM"
)
_RESERVED_IN_3 = re.compile(
    r"qubit|bit|bool|u?int|float|angle|complex|array|void|duration(of)?|stretch|let|box|def|cal"
    r"|defcal(grammar)?|extern|break|continue|else|end|return|for|while|in|switch|case|default"
    r"|pragma|input|output|const|readonly|mutable|inv|pow|(neg)?ctrl|delay|true|false|im|tau|euler"
)
_DEFINED = re.compile(rf"(?:gate|let)\s+({NAME})")
_PRAGMA = re.compile(r"^( *#?pragma\b.*)", re.MULTILINE)
_TOFFOLI = re.compile(r"\} // TOF([0-9]+)\Z")


def toffoli_definition(text: str, wires: int) -> str:
    """Marks the definition as the one to write for a Toffoli gate on so many wires."""
    return f"{text} // TOF{wires}"


def is_usable(name: str, form: str) -> bool:
    """Whether a register or variable may bear the name, beside the version's library."""
    if _RESERVED.fullmatch(name) or name in INCLUDED[form]:
        return False
    if form == "qasm2":
        return bool(re.fullmatch(r"[a-z]\w*", name, re.ASCII))
    return name.isidentifier() and not _RESERVED_IN_3.fullmatch(name)


def new_name(name: str, form: str, taken: set[str]) -> str:
    """A usable name that is like this one but not the same. It is added to those taken."""
    is_plain = is_usable(f"{name}_", form)
    taken.add(new := unused_name(name if is_plain else _plain(name), taken))
    return new


class KeptText:
    """The declarations, with new names for the registers and variables that need them.

    `declared` has the old names of all that the text itself declares.
    """

    def __init__(self, circuit: Circuit, form: str) -> None:
        source = circuit.source_format
        # Version 3 still reads the classical registers of version 2.
        texts = [
            text
            for text in circuit.declarations
            if source == form or (source == "qasm2" and text.startswith("creg"))
        ]
        self.foreign_pragmas = [
            text for text in circuit.declarations if source != form and _PRAGMA.match(text)
        ]
        self.words = words_in(" ".join(texts))
        self.words.update(name for name, _ in (*circuit.registers, *circuit.bit_registers))
        self._new_names: dict[str, str] = {}
        self.declared: set[str] = set()
        if source in (form, "qasm2"):
            opaque = [each for each in circuit.operations if isinstance(each, Opaque)]
            self._choose_names(circuit, texts, opaque, form)
        elif circuit.bit_registers:  # Results are read by these names.
            self._choose_names(circuit, [], [], form)
        self.texts = list(map(self._declaration, texts))
        self.toffolis = {
            int(marked[1]): defined[1]
            for text in reversed(self.texts)
            if (marked := _TOFFOLI.search(text)) and (defined := _DEFINED.match(text))
        }

    def _choose_names(
        self, circuit: Circuit, texts: list[str], opaque: list[Opaque], form: str
    ) -> None:
        statements = list({each.statement: None for each in opaque})
        called = {each.spelling.partition("(")[0] for each in opaque}
        code = _PRAGMA.sub("", ";\n".join([*texts, *statements]))
        gates = gate_names_in(code) | called
        self.words |= words_in(" ".join(statements)) | gates
        in_text = [found[1] for text in texts + statements if (found := DECLARED.match(text))]
        self.declared.update(in_text)
        declared = [
            *(name for name, _ in circuit.registers),
            *in_text,
            *dict(circuit.bit_registers),
        ]
        # A block's own variable must not hide a gate that lowering has put there.
        blocks = " ".join(text for text in statements if "{" in text)
        local = [*DECLARED.findall(blocks), *LOOP_VARIABLE.findall(blocks)]
        declared += [name for name in local if name in gates and name in INCLUDED[form]]
        for name in dict.fromkeys(declared):
            if name in gates or not is_usable(name, form):
                self._new_names[name] = new_name(name, form, self.words)

    def _declaration(self, text: str) -> str:
        if text.startswith(("//", "#", "pragma")):
            return text
        keyword = "bit" * text.startswith("bit[")  # A library's register may have that name too.
        return keyword + self.renamed(text.removeprefix(keyword))

    def name_of(self, register: str) -> str:
        return self._new_names.get(register, register)

    def renamed(self, text: str) -> str:
        if not self._new_names or "pragma" not in text:
            return rename_data(text, self._new_names)
        return "".join(
            (rename_operands if at % 2 else rename_data)(piece, self._new_names)
            for at, piece in enumerate(_PRAGMA.split(text))
        )

    def respelled(self, head: str) -> str:
        """A gate without its operands, whose parameters may name variables."""
        return self.renamed(f"{head} _")[:-2] if self._new_names else head

    def needed_by(self, body: Iterable[str]) -> list[str]:
        """The declarations, less the definitions and aliases that nothing uses any more."""
        if not any(map(_DEFINED.match, self.texts)):
            return self.texts
        used = words_in(" ".join(set(body)))
        needed = []
        for text in reversed(self.texts):
            if not (defined := _DEFINED.match(text)) or defined[1] in used:
                needed.append(text)
                used |= words_in(text)
        return needed[::-1]


def _plain(name: str) -> str:
    """Version 2 wants a small letter first, and only ASCII."""
    stem = re.sub(r"\W", "", name, flags=re.ASCII).lower()
    return stem if stem[:1].isalpha() else f"r{stem}"
