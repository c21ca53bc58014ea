"""Tables that would pass for an edge list: matrices, adjacency lists, SIF, and other data.

Unless a header names the two ends, the first rows are searched for signs of each. A strong sign is
an error, and a weak one a note; both name the option for the other reading.
"""

import re

from boundcheck.tables.messages import quoted
from boundcheck.tables.numerals import is_number
from boundcheck.tables.rows import SAMPLE
from simulators.files.edge_layout import Layout
from simulators.files.matrix_layout import value
from simulators.files.sheet import Sheet, named_ends, word

ADJLIST = "if this is an adjacency list, give --format adjlist"
_MATRIX = "if this is a matrix, give --format biadjacency or --format adjacency"
_SIF = "if the second column is the kind of edge, as in SIF, give --format sif"


def notes_or_error(sheet: Sheet, layout: Layout) -> list[str]:
    source, target = layout.columns
    body = [row for row in sheet.sample[len(layout.preamble) :] if len(row) > max(source, target)]
    if not body or named_ends(layout.header or []):
        return []
    rows = _Rows(body, layout)
    strong = rows.strong_sign(sheet.hints.two_mode)
    if strong:
        raise ValueError(
            f"cannot tell whether rows like {quoted(layout.delimiter.join(body[0]))} are edges; "
            f"{strong}; if they are edges, give --columns {source + 1},{target + 1}"
        )
    weak = rows.weak_signs()
    return [f"read the rows as edges; {'; '.join(weak)}"] if weak else []


def _are_fractions(names: list[str]) -> bool:
    fractions = [name for name in names if is_number(name) and float(name.replace(",", ".")) % 1]
    return 2 * len(fractions) > len(names)


class _Rows:
    def __init__(self, body: list[list[str]], layout: Layout) -> None:
        self.body, self.layout = body, layout
        self.us, self.vs = ([row[column] for row in body] for column in layout.columns)
        self.vertices = {*self.us, *self.vs}
        end = layout.columns[1] + 1
        self.extra = [cell for row in body for cell in row[end:] if cell]
        # A winner beside the two teams is no further neighbour.
        self.others = {cell for row in body for cell in row[end:] if cell not in row[:end]}
        self.has_words = not all(map(is_number, self.extra))
        self.has_fractions = _are_fractions(self.us) or _are_fractions(self.vs)
        self.is_binary = all(is_number(name) and value(name) in (0, 1) for name in self.vertices)
        self.is_matching = 4 < len(self.vertices) == 2 * len(body) < SAMPLE
        self.is_each_once = len(set(self.us)) == len(body) > 1

    def strong_sign(self, two_mode: bool) -> str | None:
        us, vs, is_bare = self.us, self.vs, self.layout.header is None
        if all(re.match(r"[(\[{][^)\]}]*$", u) for u in us) or "{}" in vs:
            return "if the brackets are no part of the names, write plain rows"
        if all(re.match(r"[^\s:]+ ?(:|->)( |$)", u) for u in us) or set(vs) == {":"}:
            return ADJLIST
        is_one_edge = len(us) == 1 or (len(us) == 2 and us == vs[::-1] and us != vs)
        if self.is_binary and not (is_one_edge or two_mode):
            return _MATRIX
        if not self.extra:
            return None
        if self.has_fractions or self._is_wide_and_numeric():
            return f"{_MATRIX}, with at most one row and one column of names"
        if is_bare and self._has_a_relation() and self._joins_first_to_third():
            return _SIF
        is_ragged = len(set(map(len, self.body))) > 1
        has_neighbours = self.has_words or (self.is_each_once and is_ragged)
        if is_bare and has_neighbours and self.others & self.vertices:
            return ADJLIST
        if self.has_words and not is_bare and self.is_matching:
            return "no vertex occurs twice, so other columns may be meant"
        return None

    def weak_signs(self) -> list[str]:
        signs = []
        if self.layout.header and not self.extra and self.is_matching:
            signs.append("no vertex occurs twice, so this may be a table of vertices")
        if self.extra and self.is_each_once:
            if self.layout.header:
                signs.append("if other columns hold the vertices, give --columns")
            if self.others & self.vertices or (self.has_words and not self.layout.header):
                signs.append(ADJLIST)
        is_numeric = not self.has_words and all(map(is_number, self.vs))
        is_odd = self.has_fractions or (self.is_binary and len(self.us) > 1)
        if is_odd or (self.extra and is_numeric and (self.is_each_once or is_number(self.us[0]))):
            signs.append(_MATRIX)
        if len(self.extra) == len(self.body) and "0" in self.extra:
            signs.append("a row counts as an edge even if its weight is 0")
        if self.has_words and self._has_a_relation():
            signs.append("if the second column is the kind of edge, give --columns 1,3")
        return signs

    def _is_wide_and_numeric(self) -> bool:
        if len(self.extra) <= 2 * len(self.body):
            return False
        is_dense = not self.has_words and all(map(is_number, self.vs))
        is_short = self.layout.width > len(self.body) and not self.layout.header
        return 2 * self.extra.count("0") > len(self.extra) or (
            is_dense and (is_short or self.is_each_once)
        )

    def _has_a_relation(self) -> bool:
        """Whether the second column holds words of its own, as `pp` or `--` would be."""
        return not any(map(is_number, self.vs)) and set(self.us).isdisjoint(self.vs)

    def _joins_first_to_third(self) -> bool:
        if is_number(self.us[0]):
            is_alike = self.layout.width == 3 and all(map(str.isdecimal, self.extra))
        else:
            is_alike = all(cell[0].isalpha() for cell in self.extra)
        is_constant = len(set(self.vs)) == 1 < len(set(self.extra))
        is_chained = (
            self.has_words and self.others & set(self.us) and not self.others & set(self.vs)
        )
        is_symbol = not any(map(word, self.vs))
        return is_symbol or (is_alike and bool(is_constant or is_chained))
