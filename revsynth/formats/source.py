"""From bytes or pasted text to clean lines: the one place that decodes input."""

import codecs
import re
from collections.abc import Iterator

from ..errors import InputError
from .limits import MAX_FILE_SIZE
from .messages import at_line, line_of, shown

# A spreadsheet's error is a bad entry, and must not hide the rest of its row.
HASH_COMMENT = r"#(?!N/A\b|DIV/0!|NAME\?|NULL!|NUM!|REF!|VALUE!)[^\n]*"

# The UTF-32 marks come first, since one of them starts with a UTF-16 mark.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PACKED_FILES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"%PDF")
# What word processors, web pages and PDFs put in place of plain characters.
_PLAIN = {
    **dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060", ""),
    **dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000", " "),
    **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"),
    **dict.fromkeys("\u2018\u2019\u2032", "'"),
    **dict.fromkeys("\u201c\u201d", '"'),
    **dict.fromkeys("\x85\u2028\u2029", "\n"),
    **{chr(0xFEE0 + ord(sign)): sign for sign in "0123456789,;()"},  # the full-width forms
    "\u2192": "->",
}
_FANCY = re.compile(f"[{''.join(_PLAIN)}]")
_NOT_TEXT = re.compile(r"[\x00-\x08\x0e-\x1f\ud800-\udfff]")


def decode(source: str | bytes) -> str:
    """The text with `\\n` line ends and plain blanks, dashes and quotes."""
    if len(source) > MAX_FILE_SIZE:
        raise InputError(f"the input is larger than the limit of {MAX_FILE_SIZE >> 20} MiB")
    text = source if isinstance(source, str) else _from_bytes(source)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.rstrip("\x1a\0")  # DOS's end-of-file mark, and padding
    if not text.isascii():
        text = _FANCY.sub(lambda found: _PLAIN[found[0]], text)
    if "```" in text:  # the fence of a Markdown code block, copied along with it
        text = re.sub(r"(?m)^```\w*[ \t]*$", "", text)
    if found := _NOT_TEXT.search(text):
        cause = f"the input is not text: it holds the character U+{ord(found[0]):04X}"
        raise at_line(line_of(text, found.start()), cause)
    return text


def is_plain(text: str) -> bool:
    """Whether the text would come out of `decode` as it went in, on one line."""
    return text.isprintable() and not _FANCY.search(text)


def _from_bytes(data: bytes) -> str:
    if data.startswith(_PACKED_FILES):
        raise InputError("the file is an archive, workbook or PDF; save it as plain text or CSV")
    if wide := wide_encoding(data):
        try:
            return data.decode(wide)
        except UnicodeDecodeError:
            raise InputError(f"the file starts as {wide.upper()} but is damaged") from None
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # All syntax is ASCII, so the code page can only affect how names and comments look.
        try:
            return data.decode("cp1252")
        except UnicodeDecodeError:
            return data.decode("latin-1").replace("\x85", "\u2026")


def wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:256]
    for high, low, encoding in ((1, 0, "utf-16-le"), (0, 1, "utf-16-be")):
        if start[high::2].count(0) > len(start) // 4 >= 4 * start[low::2].count(0):
            return encoding
    return None


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    """Numbered lines without `#` comments, outer blanks or empty rows."""
    for number, line in enumerate(text.split("\n"), 1):
        content = line.partition("#")[0].strip()
        if content.strip(",; \t"):
            yield number, content


def whole_number(text: str, what: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) <= 9):
        raise InputError(f"{what} must be a whole number of at most 9 digits, not {shown(text)}")
    return int(text)
