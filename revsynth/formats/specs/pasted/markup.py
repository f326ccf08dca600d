"""Takes off what NumPy, pandas, LaTeX and terminals put around values. Lines keep their numbers."""

import re

from ...source import HASH_COMMENT

_COMMENT = re.compile(rf"/\*.*?(?:\*/|\Z)|//[^\n]*|{HASH_COMMENT}", re.DOTALL)
_KET = r"(?:\||\\ket\{)[0-9x, -]{1,40}(?:>|⟩|〉|\\rangle|\})"
_SIGNS = str.maketrans(
    {
        **dict.fromkeys("│┃║┆\u2223", "|"),
        **dict.fromkeys("─━═╌┼╋╪╬╫├┤┬┴┌┐└┘┏┓┗┛┡┩┳╇╞╡╒╕╘╛╤╧╭╮╰╯", "-"),
        **dict.fromkeys("↦⟶⟼⇒", "->"),
    }
)
# Each is tried only where the text holds its sign.
_REWRITES = (
    ("np.", r"\bnp\.(?:u?int|float|complex)\d{1,3}\(([^()]{1,60})\)", r"\1"),
    ("np.", r"\bnp\.(True|False)_", r"\1"),
    ("np.", r"\bnp\.nan\b", "nan"),
    ("dtype", r"(?m)^(?:Name: .{0,80}, )?dtype: \w+[ \t]*$|,(?= ?\s?dtype=) ?dtype=[\w.'<]+", ""),
    (" rows x ", r"(?m)^\[\d+ rows x \d+ columns\]$", ""),
    ("j", r"\(([0-9.]{1,24})[+-]0j\)|(?<![\w.])(0)j\b", r"\1\2"),
    ("j", r"(?<=[0-9.]) {0,8}[+-]0\.?0{0,20}(?:e\+00)?j", ""),
    ("\\", r"\\(?:begin|end)\{\w{1,20}\}(?:\{[^{}]{0,80}\})?|\\(?:hline|\w{3,6}rule)|\\\\", ""),
    ("\\", r"\\(?:left|right)\b", ""),
    ("\\", r"\\(?:to|mapsto|rightarrow)\b", "->"),
    ("\\", r"\\(?:text|math)(?:tt|bf|sf|rm|it|cal)?\{([^{}\n]{1,40})\}", r"\1"),
    ("&", r"\$([^$&,\n]{1,40})\$(?!\w)", r"\1"),
    ('"', r'(?<![\w"])[xX]"([0-9A-Fa-f]{1,3})"', r"0x\1"),  # VHDL, whose x is no free row
    ("-->", r"(?<=[\s>⟩])-->", "->"),
    ("->", r"(?<=\w)->", " ->"),
)


def without_markup(text: str) -> str:
    if not text.isascii():
        text = text.translate(_SIGNS)
    for sign, pattern, replacement in _REWRITES:
        if sign in text:
            text = re.sub(pattern, replacement, text)
    if ">" in text or "\\" in text or not text.isascii():
        text = re.sub(rf"(?:{_KET}(?: ?⊗? ?(?=\||\\ket))?)+", _ket_bits, text)
    return text


def _ket_bits(kets: re.Match[str]) -> str:
    """|01> is a string of bits, and |0,1> and |0>|1> are tuples."""
    if kets[0].endswith("->"):  # a table's bar, a cell and an arrow
        return kets[0]
    parts = re.findall(r"[0-9x-]+", kets[0])
    if kets[0].count("|") + kets[0].count("{") > 1 and max(map(len, parts), default=0) > 1:
        return " ".join(parts)
    return parts[0] if len(parts) == 1 else f"({','.join(''.join(parts))})"


def without_comments(text: str) -> str:
    return _COMMENT.sub(lambda comment: " " + "\n" * comment[0].count("\n"), text)
