"""Numbers, parameters and users' words as plain text, before any format escapes them."""

import functools
import html
import json
import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from boundcheck import magnitudes
from boundcheck.formulas.symbols import symbol

MISSING = "–"
# What XML 1.0 forbids, the other control characters, and those that reverse the text around them.
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_GROUP = r"\((?:[^()]|\([^()]*\))*\)"
_EXPONENT = re.compile(rf"\^(?:({_GROUP})|([−-]?(?:\d+\.\d+|[^\W_]+\*?(?:{_GROUP})?|{_GROUP})))")
_E_NOTATION = re.compile(r"(?<![\w.])(\d(?:\.\d+)?)e([+-]\d{1,9})(?!\w)")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def printable(text: str) -> str:
    return _UNPRINTABLE.sub("\ufffd", text)


@functools.lru_cache(maxsize=4096)
def one_line(text: str) -> str:
    return printable(" ".join(text.split()))


@functools.lru_cache(maxsize=4096)
def marked_up(words: str, raised: str) -> str:
    """The words, escaped for HTML or XML, with the exponents of 2^−λ and n^(5/2) put in `raised`."""
    return with_exponents(words, raised, html.escape)


def with_exponents(words: str, raised: str, escape: Callable[[str], str]) -> str:
    pieces, done = [], 0
    for match in _EXPONENT.finditer(words):
        exponent = match[1][1:-1] if match[1] else match[2]
        pieces += [escape(words[done : match.start()]), raised.format(escape(exponent))]
        done = match.end()
    return "".join(pieces) + escape(words[done:])


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def power_of_ten(exponent: int) -> str:
    if abs(exponent) >= 10**7:
        return f"10^({number(exponent, 3)})"
    return "10" + str(exponent).translate(_RAISED)


@functools.lru_cache(maxsize=4096)
def number(given: magnitudes.Number | str | None, digits: int = 5) -> str:
    """For example 1,024 or 0.125 or 1.25×10¹⁷, at any magnitude."""
    value = math.nan if given is None else magnitudes.rounded(given)
    if math.isnan(value):
        return MISSING
    if value < 0:
        return "−" + number(-value, digits)
    if value == math.inf:
        return "∞"
    if value == 0 or (value < 1e7 and (value == int(value) or value >= 10 ** (digits - 1))):
        return f"{abs(value):,.0f}"
    if 1e-3 <= value < 1e7:
        return f"{float(f'{value:.{digits}g}'):,.12g}"
    spelt = (
        f"{value:.{digits - 1}e}" if isinstance(value, float) else magnitudes.shown(value, digits)
    )
    mantissa, exponent = spelt.split("e")
    return _times_ten(f"{float(mantissa):.{digits}g}", int(exponent))


def scientific(words: str) -> str:
    """With 2e-06 written as 2×10⁻⁶, and every digit kept."""
    return _E_NOTATION.sub(lambda match: _times_ten(match[1], int(match[2])), words)


def _times_ten(mantissa: str, exponent: int) -> str:
    return (f"{mantissa}×" if mantissa != "1" else "") + power_of_ten(exponent)


def sentences(notes: Iterable[str]) -> str:
    """The notes in one paragraph that repeats no sentence."""
    return " ".join(dict.fromkeys(s for note in notes for s in re.split(r"(?<=\.) ", note) if s))


def fixed(value: float, places: int = 2) -> str:
    if not abs(value) < 1e7:
        return number(value)
    return f"{round(value, places) + 0.0:.{places}f}".replace("-", "−")


def parameter(value: Any) -> str:
    if type(value) is int and abs(value) < 10**15:
        return str(value)
    if type(value) in (int, float):
        return number(value)
    return shortened(value if isinstance(value, str) else json.dumps(value, default=str), 60)


def parameters(params: Mapping[str, Any]) -> str:
    """For example `k = 1, X₀ = 1`. A graph's edges are left to its drawing."""
    shown = {name: value for name, value in params.items() if name not in ("edges", "runs")}
    return ", ".join(f"{symbol(name)} = {parameter(value)}" for name, value in shown.items())


def series_names(names: Iterable[str]) -> str:
    """For example "star, bfs and dfs; path, bfs"."""
    endings: dict[str, list[str]] = {}
    for name in names:
        start, comma, ending = name.rpartition(", ")
        endings.setdefault(start + comma, []).append(ending)
    return "; ".join(start + " and ".join(ends) for start, ends in endings.items())


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def listed(parts: Sequence[str]) -> str:
    """For example "a, b and c"."""
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def web_address(url: str) -> str | None:
    return url if re.fullmatch(r"https?://[!-~]+", url, re.IGNORECASE | re.ASCII) else None


def unique(names: Iterable[str]) -> list[str]:
    """The names, numbered where needed so that they differ even when case is ignored."""
    taken: dict[str, str] = {}
    for name in names:
        free, count = name, 1
        while free.lower() in taken:
            count += 1
            free = f"{name}-{count}"
        taken[free.lower()] = free
    return list(taken.values())
