"""Finding a table's header among titles, units and comments."""

import itertools
import re
from collections import Counter

from boundcheck.tables import rows
from boundcheck.tables.decoding import Text
from boundcheck.tables.numerals import MISSING, is_numeral
from boundcheck.tables.rows import SPACE, Row


def top(
    sample: list[Row], comments: list[tuple[int, str]], delimiter: str
) -> tuple[int, Row | None]:
    """How many rows stand above the data, and the header."""
    table = [fields for _, fields in sample]
    tail = table[len(table) // 2 :]
    width = Counter(map(len, tail)).most_common(1)[0][0]
    counts = Counter(i for fields in tail for i, cell in enumerate(fields) if is_numeral(cell))
    numeric = {i for i, count in counts.items() if 2 * count > len(tail)}

    def is_data(fields: list[str]) -> bool:
        cells = [cell for i, cell in enumerate(fields) if i in numeric and cell not in MISSING]
        if fields[:3] == ["", "0", "1"]:  # pandas, with its index and unnamed columns
            return False
        return len(cells) >= min(2, len(numeric)) and all(map(is_numeral, cells))

    def is_words(fields: list[str]) -> bool:
        return not any(map(is_numeral, fields)) and not MISSING.issuperset(fields)

    first = next((i for i, fields in enumerate(table) if numeric and is_data(fields)), len(table))
    wide = [i for i in range(first) if len(table[i]) >= max(width - 1, min(width, 2))]
    if wide:
        # Of the rows of words, the last before one that holds a number. A bad first row is data.
        above = (i for i in reversed(wide) if is_words(table[i]) and i + 1 < len(table))
        row = next((i for i in above if not is_words(table[i + 1])), wide[0])
        has_units = row - 1 in wide and len(table[row - 1]) == width and _are_units(table[row])
        return row + 1, sample[row - 1 if has_units else row]
    for number, line in reversed(comments):  # as numpy.savetxt and gnuplot have it
        if first < len(sample) and number < sample[first][0]:
            lines = [(number, line.lstrip(rows.COMMENT))]
            header = next(rows.split(lines, delimiter, None), (number, []))
            if len(header[1]) == width and is_words(header[1]):
                return first, header
            break
    if first and not any(map(is_numeral, table[first - 1])) and len(table[first - 1]) > 1:
        return first, sample[first - 1]  # too short for its rows, which is then reported
    return next((i for i, fields in enumerate(table) if not is_words(fields)), 0), None


def _are_units(fields: list[str]) -> bool:
    """Such as `[s]` or `-` below the header, or `ms` where the size has none."""
    unit = r"-|\(.*\)|\[.*\]" + ("" if fields[0] else r"|[nuµm]?s")
    return any(re.fullmatch(unit, cell) for cell in fields)


def headings_of(text: Text, header: Row, body: list[Row], delimiter: str) -> list[str]:
    """With an empty heading for each unnamed column."""
    number, headings = header
    _, line = next(itertools.islice(text.lines(), number - 1, None))
    line = line.rstrip("\n ")
    if padding := len(line) - len(line.rstrip(delimiter)):
        return headings + [""] * padding
    # R's write.table has no heading above its row names. Other rows that are one cell too long
    # may hold a decimal comma, so the first cells must look like row names.
    _, line = next(itertools.islice(text.lines(), body[0][0] - 1, None))
    names = [fields[0] for _, fields in body]
    if max(len(fields) for _, fields in body) == len(headings) + 1 == len(body[0][1]):
        counting = names == [str(i + 1) for i in range(len(names))] and delimiter != ","
        aligned = delimiter == SPACE and names[0] in ("0", "1")  # a printed data frame
        if len(set(names)) == len(names) and (line[0] == '"' or counting or aligned):
            return ["", *headings]
    return headings
