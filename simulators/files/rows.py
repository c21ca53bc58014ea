"""From the lines of an edge list to rows of fields: separators, quotes and comments."""

import csv
import itertools
import re
from collections.abc import Iterable, Iterator

from simulators.files.messages import at_line

SPACE = " "  # as a delimiter, any run of spaces and tabs
COMMENT = "#%"

Row = tuple[int, list[str]]  # with its line number

_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|\.\d+)([eE][-+]?\d+)?")
# Lines whose commas separate nothing: after two numbers, or in tuples, remarks and weights.
_SPACED = re.compile(r"\d+ +\d+(\s|$)|\(.*\) +\(.*\)|[^\s,;]+ +[^\s,;]+ +(\{.*\}$|# |-?\d+,\d+$)")


def is_number(field: str) -> bool:
    return bool(_NUMBER.fullmatch(field))


def delimiter_of(lines: list[str]) -> str:
    """The separator that splits the most lines."""
    bare = [re.sub(r'"[^"]*"', "x", line).strip(" \r\n") for line in lines]
    if 2 * sum(bool(_SPACED.match(line)) for line in bare) > len(bare):
        return SPACE
    counts = {mark: sum(mark in line.strip() for line in bare) for mark in "\t;,|"}
    best = max(counts, key=counts.__getitem__)
    spaced = sum(len(line.split()) > 1 and best not in line for line in bare)
    return best if counts[best] > spaced else SPACE


def split(
    lines: Iterable[tuple[int, str]], delimiter: str, comments: list[tuple[int, str]] | None
) -> Iterator[Row]:
    """Rows that are not blank. Comment lines go to `comments`; with None there are none."""
    lines = iter(lines)
    for number, line in lines:
        start = line.lstrip(" \t\ufeff\x1a")[:1]  # DOS ends a file with Ctrl-Z
        if start in ("", "\n"):
            continue
        if start in COMMENT and comments is not None:
            if len(comments) < 10_000:
                comments.append((number, line.strip()))
            continue
        if delimiter == SPACE and ("#" in line or "{" in line):
            line = _without_remark(line)
        if delimiter == SPACE and start == "(":  # networkx writes a grid's vertices as (0, 1)
            line = re.sub(r'(?<!\S)\([^()"]*\)(?!\S)', r'"\g<0>"', line)
        if '"' in line:
            fields = _quoted(number, line, (line for _, line in lines), delimiter)
        elif delimiter == SPACE or (delimiter == "\t" and "\t" not in line):
            fields = line.split()
        else:
            fields = [field.strip() for field in line.split(delimiter)]
        while fields and not fields[-1]:
            fields.pop()
        if fields:
            yield number, fields


def _without_remark(line: str) -> str:
    """Drops a trailing `# remark`, and shrinks networkx's `{'weight': 2}` to one field."""
    for mark, rest in ((" # ", ""), ("\t# ", ""), (" {", " {}")):
        before, found, after = line.partition(mark)
        if found and before.count('"') % 2 == 0 and (not rest or len(before.split()) >= 2):
            line = before + rest * (after.strip() != "}")
    return line


def _quoted(number: int, line: str, following: Iterator[str], delimiter: str) -> list[str]:
    if delimiter == SPACE:
        line = line.strip().replace("\t", " ")
    else:  # the csv module takes no padding after a closing quote
        line = re.sub(f'" +(?={re.escape(delimiter)}|$)', '"', line)
    reader = csv.reader(
        itertools.chain([line], following), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    try:
        return [field.strip() for field in next(reader)]
    except csv.Error as error:
        raise at_line(number, f"a quote is misplaced or never closed ({error})") from None
