"""Numbers as spreadsheets write them: with a decimal point or comma, and thousands in groups."""

import re
from collections.abc import Iterable

MISSING = frozenset(
    ["", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "-nan", "NULL", "null", "None"]
)
AMBIGUOUS = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")  # 1.234: over a thousand, or just over one

_PLAIN = re.compile(r"[-+]?(\d+([.,]\d*)?|\.\d+)([eE][-+]?\d+)?")
_GAPS = " '’\xa0\u202f\u2009"


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:[1-9]\d{{0,2}}(?:[{group}{_GAPS}]\d{{3}})++|\d++)"
    number = rf"(?:{whole}(?:[{decimal}]\d*+)?|[{decimal}]\d++)(?:[eE][-+]?\d++)?"
    return re.compile(rf"[-+−]?(?:{number}|(?i:inf(?:inity)?))", re.ASCII)


# By decimal mark: what a number looks like, and how to turn it into Python's spelling.
WRITTEN = {".": _pattern(".", ","), ",": _pattern(",", ".")}
TO_PYTHON = {
    ".": str.maketrans("−", "-", "," + _GAPS),
    ",": str.maketrans("−,", "-.", "." + _GAPS),
}


def is_number(field: str) -> bool:
    """Without groups of thousands, since two vertices such as `1 234` are no number."""
    return bool(_PLAIN.fullmatch(field))


def is_numeral(field: str) -> bool:
    """In any spelling."""
    return any(pattern.fullmatch(field) for pattern in WRITTEN.values())


def decimal_mark(cells: Iterable[str]) -> str | None:
    """As shown by the first cell that is a number with one mark only."""
    for cell in cells:
        if "." in cell or "," in cell:
            marks = [mark for mark, pattern in WRITTEN.items() if pattern.fullmatch(cell)]
            if len(marks) == 1:
                return marks[0]
    return None
