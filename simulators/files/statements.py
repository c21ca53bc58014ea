"""What the formats share that have numbered vertices and one statement on a line."""

from collections.abc import Iterator
from contextlib import contextmanager

from boundcheck.tables.decoding import BLOCK, Text
from boundcheck.tables.messages import at_line, expected


@contextmanager
def statements(text: Text, limit: int = BLOCK) -> Iterator[Iterator[str]]:
    """The lines that are not blank, stripped. A ValueError gets the number of the one in hand."""
    lines, number = text.lines(limit), 0

    def filled() -> Iterator[str]:
        nonlocal number
        for number, line in lines:  # noqa: B007 (the handler below names the line)
            if not line.isspace():
                yield line.strip()
        number += 1

    try:
        yield filled()
    except ValueError as error:
        raise at_line(number, error) from None


def vertex(field: str, n: int, line: str) -> int:
    """The files count from 1, and we from 0."""
    if not (field.isdecimal() and 0 < (v := int(field)) <= n):
        raise expected(f"vertices from 1 to {n:,}", line)
    return v - 1
