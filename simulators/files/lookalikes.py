"""Tables that would pass for an edge list: matrices, adjacency lists, SIF, and other data.

Unless a header names the two ends, the first rows are searched for signs of each. A strong sign is
an error, and a weak one a note; both name the option for the other reading.
"""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from boundcheck.tables.messages import quoted
from boundcheck.tables.numerals import is_number
from boundcheck.tables.rows import SAMPLE
from simulators.files.edge_layout import EdgeLayout
from simulators.files.matrix_layout import are_mostly_distinct, are_simple, value
from simulators.files.numbering import is_counting
from simulators.files.sheet import Sheet, named_ends, word

ADJLIST = "if this is an adjacency list, give --format adjlist"


class _FirstRows:
    """The first rows, as an edge list would have them: two ends, then further cells."""

    def __init__(self, body: list[list[str]], layout: EdgeLayout, two_mode: bool) -> None:
        self.body, self.layout, self.two_mode = body, layout, two_mode
        self.us, self.vs = ([row[column] for row in body] for column in layout.columns)
        self.vertices, end = {*self.us, *self.vs}, layout.columns[1] + 1
        self.extra = [cell for row in body for cell in row[end:] if cell]
        # A winner beside the two teams is no further neighbour.
        self.others = {cell for row in body for cell in row[end:] if cell not in row[:end]}
        self.is_bare = layout.header is None
        self.has_words = not all(map(is_number, self.extra))
        self.is_numbered = all(map(is_number, self.vs))
        self.is_each_once = len(set(self.us)) == len(body) > 1


class _Sign(NamedTuple):
    advice: str  # for the other reading
    is_strong: bool = False
    is_weak: bool = False


def notes_or_error(sheet: Sheet, layout: EdgeLayout) -> list[str]:
    source, target = layout.columns
    body = [row for row in sheet.sample[len(layout.preamble) :] if len(row) > max(source, target)]
    if not body or named_ends(layout.header or []):
        return []
    rows, weak = _FirstRows(body, layout, sheet.hints.two_mode), []
    for reading in (_brackets, _matrix, _matrix_with_text, _sif, _adjacency_list, _other_data):
        for sign in reading(rows):
            if sign.is_strong:
                raise ValueError(
                    f"cannot tell whether rows like {quoted(layout.delimiter.join(body[0]))} are "
                    f"edges; {sign.advice}; if they are edges, give --columns {source + 1},{target + 1}"
                )
            weak += [sign.advice] * sign.is_weak
    return [f"read the rows as edges; {'; '.join(dict.fromkeys(weak))}"] if weak else []


def _brackets(rows: _FirstRows) -> Iterator[_Sign]:
    is_bracketed = all(re.match(r"[(\[{][^)\]}]*$", u) for u in rows.us) or "{}" in rows.vs
    yield _Sign("if the brackets are no part of the names, write plain rows", is_bracketed)


def _matrix(rows: _FirstRows) -> Iterator[_Sign]:
    advice = "if this is a matrix, give --format biadjacency or --format adjacency"
    height, extra = len(rows.body), rows.extra
    is_list = rows.layout.width <= 6 and are_simple(rows.us, rows.vs, rows.two_mode)
    if height > 1 and all(is_number(x) and value(x) in (0, 1) for x in rows.vertices):
        yield _Sign(advice, not (rows.two_mode or is_list), True)
    if _are_fractions(rows.us) or _are_fractions(rows.vs):
        yield _Sign(advice, bool(extra), True)
    if rows.is_numbered and any(map(is_number, extra)):
        is_block = len(extra) > 2 * height and not (rows.has_words or is_list)
        is_sparse = 2 * extra.count("0") > len(extra)
        is_short = rows.is_bare and rows.layout.width > height
        is_strong = is_block and any([is_sparse, is_short, rows.is_each_once])
        yield _Sign(advice, is_strong, rows.is_each_once or is_number(rows.us[0]))
    yield _Sign(
        advice, is_weak=not rows.two_mode and ("0", "0") in zip(rows.us, rows.vs, strict=True)
    )


def _matrix_with_text(rows: _FirstRows) -> Iterator[_Sign]:
    advice = (
        "if this is a matrix with remarks or several columns of names, keep only one column of "
        "text and give --format biadjacency or --format adjacency"
    )
    yield _Sign(advice, _is_matrix_with_text(rows.body, rows.layout))


def _sif(rows: _FirstRows) -> Iterator[_Sign]:
    """The second column holds words that are no vertices, and the third looks like the first."""
    us, vs, extra = rows.us, rows.vs, rows.extra
    if not extra or any(map(is_number, vs)) or not set(us).isdisjoint(vs):
        return
    if is_number(us[0]):
        is_alike = rows.layout.width == 3 and all(map(str.isdecimal, extra))
    else:
        is_alike = all(cell[0].isalpha() for cell in extra)
    is_chained = rows.has_words and not rows.others.isdisjoint(us) and rows.others.isdisjoint(vs)
    is_link = is_alike and (is_chained or len(set(vs)) == 1 < len(set(extra)))
    yield _Sign(
        "if the second column is the kind of edge, as in SIF, give --format sif or --columns 1,3",
        is_strong=rows.is_bare and ":" not in vs and (is_link or not any(map(word, vs))),
        is_weak=rows.has_words or (is_alike and len(set(vs)) <= 3),
    )


def _adjacency_list(rows: _FirstRows) -> Iterator[_Sign]:
    """A colon or an arrow follows the first vertex, or the further cells are vertices too."""
    is_marked = all(re.match(r"[^\s:]+ ?(:|->)( |$)", u) for u in rows.us)
    yield _Sign(ADJLIST, is_marked or set(rows.vs) == {":"})
    if rows.others & rows.vertices:
        is_ragged = rows.is_each_once and len(set(map(len, rows.body))) > 1
        yield _Sign(ADJLIST, rows.is_bare and (rows.has_words or is_ragged), rows.is_each_once)
    yield _Sign(ADJLIST, is_weak=rows.is_each_once and rows.has_words and rows.is_bare)


def _other_data(rows: _FirstRows) -> Iterator[_Sign]:
    if not rows.is_bare and 4 < len(rows.vertices) == 2 * len(rows.body) < SAMPLE:
        is_strong = rows.has_words and rows.is_numbered != is_number(rows.us[0])
        yield _Sign("no vertex occurs twice, so this may be a table of vertices", is_strong, True)
    if rows.extra and rows.is_each_once and not rows.is_bare:
        yield _Sign("if other columns hold the vertices, give --columns", is_weak=True)
    if len(rows.extra) == len(rows.body) and "0" in rows.extra:
        yield _Sign("a row counts as an edge even if its weight is 0", is_weak=True)


def _is_matrix_with_text(body: list[list[str]], layout: EdgeLayout) -> bool:
    """A block of numbers beside the rows' names and further text, such as remarks."""
    columns = [list(column) for column in itertools.zip_longest(*body, fillvalue="")]
    first, second = layout.columns
    cells = {i: list(map(value, column)) for i, column in enumerate(columns) if any(column)}
    texts = [i for i in cells if None in cells[i]]
    names = next((i for i in cells if i <= second and are_mostly_distinct(columns[i])), None)
    if names is not None and names < first and is_counting(columns[names]):
        return False  # it numbers the edges
    block = [i for i in cells if i not in texts and i != names]
    if len(body) < 2 or texts in ([], [names]):
        return False
    with_zeros = sum(0 in cells[i] for i in block)
    if names is None:
        return (
            first not in texts
            and with_zeros > 2
            and not are_simple(columns[first], columns[second], False)
        )
    if first in texts and second in texts:  # two columns of names, or edges with data
        return len(block) > (2 if with_zeros > 1 else 4)
    return len(block) > 1 if names in texts else len(block) > 2 and with_zeros > 0


def _are_fractions(names: list[str]) -> bool:
    fractions = [name for name in names if is_number(name) and float(name.replace(",", ".")) % 1]
    return 2 * len(fractions) > len(names)
