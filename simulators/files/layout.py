"""What the first rows of an edge list say about the rest: separator, title, header and columns."""

import itertools
import re
from collections import Counter
from dataclasses import dataclass

from boundcheck.tables import rows
from boundcheck.tables.decoding import Text
from boundcheck.tables.messages import at_line, quoted
from boundcheck.tables.numerals import is_number
from boundcheck.tables.rows import SPACE, Row

_SAMPLE = 500  # lines
_PREAMBLE = 10  # rows within which a header is looked for
_NOUN = "(?:node|vertex|id|name|label|nodeid)?"
_SOURCE = re.compile(f"{_NOUN}(?:source|src|from|origin|start|parent|tail|left){_NOUN}")
_TARGET = re.compile(f"{_NOUN}(?:target|tgt|dst|dest|destination|to|end|child|head|right){_NOUN}")
_ROW_NUMBER = ("", "id", "index", "edge", "edgeid", "no", "row")


@dataclass(frozen=True)
class Hints:
    """What the user said; None leaves it to the content."""

    delimiter: str | None = None
    header: bool | None = None
    columns: tuple[str, str] | None = None  # names in the header, or positions from 1
    comments: bool = True


@dataclass(frozen=True)
class Layout:
    delimiter: str
    preamble: list[Row]  # titles, then the header if there is one
    header: list[str] | None
    columns: tuple[int, int]
    width: int  # the usual number of fields


def layout_of(text: Text, hints: Hints) -> Layout:
    delimiter = rows.delimiter_of(text, hints.delimiter, hints.comments)
    split = rows.split(text.lines(), delimiter, [] if hints.comments else None)
    table = list(itertools.islice(split, _SAMPLE))
    if not table:
        return Layout(delimiter, [], None, (0, 1), 2)
    skipped, header = _preamble([fields for _, fields in table], delimiter, hints)
    body = [fields for _, fields in table[skipped:]]
    width = Counter(map(len, body)).most_common(1)[0][0] if body else 2
    if header and delimiter == SPACE and len(header) == width - 1 > 1:
        header = ["", *header]  # R leaves out the heading of its row names
    try:
        columns = _columns(header, body, hints.columns)
    except ValueError as error:
        raise at_line(table[max(skipped - 1, 0)][0], error) from None
    return Layout(delimiter, table[:skipped], header, columns, max(width, len(header or ()), 2))


def _word(field: str) -> str:
    return re.sub(r"[\W_]", "", field.lower())


def _named_ends(fields: list[str]) -> tuple[int, int] | None:
    """The columns that are called something like source and target."""
    source, target = (
        [i for i, field in enumerate(fields) if pattern.fullmatch(_word(field))]
        for pattern in (_SOURCE, _TARGET)
    )
    if not (source and target):
        return None
    # `source` and `target` beat `start` and `end`, which may be times.
    words = [_word(field) for field in fields]
    first, second = (
        min(found, key=lambda i: words[i] in ("start", "end")) for found in (source, target)
    )
    if words[first] == "start" and min(first, second) >= 2:
        return None
    return first, second


def _preamble(table: list[list[str]], delimiter: str, hints: Hints) -> tuple[int, list[str] | None]:
    """How many rows come before the edges, and which of them is the header."""
    tail = table[len(table) // 2 :]
    width = Counter(map(len, tail)).most_common(1)[0][0]
    numeric = [
        column
        for column in range(width)
        if 2 * sum(is_number(row[column]) for row in tail if column < len(row)) > len(tail)
    ]

    def is_new(i: int) -> bool:
        """Whether row i names no vertex of a later row."""
        later = {field for row in table[i + 1 :] if row != table[i] for field in row[:2] if field}
        return later.isdisjoint(table[i][:2]) and not is_number(table[i][0])

    def is_title(i: int) -> bool:
        filled = sum(map(bool, table[i]))
        if numeric[:2] != [0, 1]:
            return filled == 1 and is_new(i)
        above_words = not any(map(is_number, table[i + 1])) and is_new(i + 1)
        return (filled == 1 or above_words or (delimiter == SPACE and filled > width)) and is_new(i)

    if hints.header is not False:
        for i, row in enumerate(table[:_PREAMBLE]):
            is_prose = delimiter == SPACE and len(row) > width + 1
            is_named = _named_ends(row) and not is_prose
            if (is_named or row[:2] == ["u", "v"]) and is_new(i):
                return i + 1, row
            if is_named and i == 0 and hints.header is None and not any(map(is_number, row)):
                raise ValueError(
                    f"the first row, {quoted(delimiter.join(row))}, looks like a header, but names "
                    "a vertex of a later edge; give --header or --no-header"
                )
            if is_number(row[0]) or not (is_new(i) or len(row) != width):
                break
    titles = 0
    while titles < min(_PREAMBLE, len(table) - 1) and is_title(titles):
        titles += 1
    first, is_header = table[titles], hints.header
    if is_header is None:
        words_over_numbers = any(column < len(first) and first[column] for column in numeric)
        is_header = (
            (words_over_numbers and not any(map(is_number, first)) and is_new(titles))
            or first[:3] == ["", "0", "1"]  # pandas, with its index and unnamed columns
            or not all(map(str.isdecimal, hints.columns or ()))
        )
    return (titles + 1, first) if is_header else (titles, None)


def _columns(
    header: list[str] | None, body: list[list[str]], given: tuple[str, str] | None
) -> tuple[int, int]:
    if given:
        first, second = (_column(header or [], name) for name in given)
        if first == second:
            raise ValueError("--columns needs two different columns")
        return first, second
    if header and (named := _named_ends(header)):
        return named
    filled = sorted({i for row in body for i, field in enumerate(row) if field})
    if header and len(filled) > 2 and filled[0] == 0 and _word(header[0]) in _ROW_NUMBER:
        if header[0]:
            raise ValueError(
                f"the column {quoted(header[0])} may number the edges or name a vertex; "
                "give --columns 2,3 or --columns 1,2"
            )
        return filled[1], filled[2]
    if header and len(header) > 1 and _word(header[1]) == "weight":
        raise ValueError("the second column holds weights; name the vertices' two with --columns")
    return (filled[0], filled[1]) if len(filled) > 1 else (0, 1)


def _column(header: list[str], name: str) -> int:
    if name.isdecimal() and int(name) > 0:
        return int(name) - 1
    headings = [heading.lower() for heading in header]
    if name.lower() not in headings:
        raise ValueError(f"no column is called {quoted(name)} in {quoted(', '.join(header))}")
    return headings.index(name.lower())
