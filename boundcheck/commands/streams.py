"""Mathematical text on any system: UTF-8 in a file or a pipe, and spelt out where it cannot be."""

import codecs
import io
import os
import sys
import unicodedata

_SPELLINGS = {
    "−": "-", "–": "-", "—": "--", "·": "*", "×": "x", "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~",
    "∼": "~", "→": "->", "√": "sqrt ", "∞": "inf", "±": "+-", "ℓ": "ell", "⁄": "/", "’": "'",
    "⌈": "ceil(", "⌉": ")", "⌊": "floor(", "⌋": ")", "λ": "lambda",
}  # fmt: skip


def prepare() -> None:
    """PYTHONIOENCODING, if it is set, is obeyed."""
    codecs.register_error("spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            as_set = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=stream.encoding if as_set else "utf-8", errors="spell")


def _spell(error: UnicodeError) -> tuple[bytes, int]:
    assert isinstance(error, UnicodeEncodeError)
    before, character = (
        error.object[max(error.start - 1, 0) : error.start],
        error.object[error.start],
    )
    if "\udc80" <= character <= "\udcff":  # a byte of a file's name that Python could not decode
        return character.encode("ascii", "surrogateescape"), error.start + 1
    mark = "^" if _is_raised(character) and not (before and _is_raised(before)) else ""
    return (mark + _spelt(character)).encode("ascii"), error.start + 1


def _is_raised(character: str) -> bool:
    return unicodedata.decomposition(character).startswith("<super>")


def _spelt(character: str) -> str:
    if character.isascii() or character in _SPELLINGS:
        return _SPELLINGS.get(character, character)
    if (plain := unicodedata.normalize("NFKD", character)) != character:
        return "".join(_spelt(part) for part in plain if not unicodedata.combining(part))
    match unicodedata.name(character, "").split():
        case ["GREEK", case, "LETTER", name]:
            return name.title() if case == "CAPITAL" else name.lower()
    return character.encode("ascii", "backslashreplace").decode()
