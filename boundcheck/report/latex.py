"""Forms and sentences as plain ASCII LaTeX that needs no package.

A form is printed from its tree. A statement is free text, so what looks like mathematics in it is
only set in maths mode, sign by sign. Whatever it holds stays text.
"""

import contextlib
import re
import unicodedata
from collections.abc import Iterable, Iterator

from boundcheck.errors import InputError
from boundcheck.formulas import printing
from boundcheck.formulas.notations import LATEX
from boundcheck.formulas.tex import MATHS, spelled
from boundcheck.report.text import one_line, with_exponents
from boundcheck.results import FormText

_IN_FORMULAS = (
    {sign: command for sign, command in MATHS.items() if sign != "′"}
    | {name: f"\\{name}" for name in ("log", "ln", "exp", "max", "min")}
    | {"λ*": r"\lambda^{*}", "…": r"\ldots", "^": r"\mbox{\^{}}"}
    | {"{": r"\{", "}": r"\}"}
)
_SYMBOL = re.compile(
    "(?P<raised>[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)|(?P<lowered>[₀-₉]+)|(?P<fraction>[¼½¾⅓⅔⅛])|"
    + "|".join(map(re.escape, sorted(_IN_FORMULAS, key=len, reverse=True)))
)
_SYMBOLS = re.compile(
    rf"(?>{_SYMBOL.pattern}|[A-Za-z]{{1,2}}(?![A-Za-z])|[0-9]+(?:[.,][0-9]+)*|[+=/()])+"
)
_OPERATORS = frozenset("=<>≤≥≠≈+−·×")


def escaped(words: str, forms: Iterable[FormText | None] = ()) -> str:
    """The words, with those of the forms that they quote printed from their trees."""
    words, known = unicodedata.normalize("NFC", one_line(words)), _from_trees(forms)
    quoted = "|".join(map(re.escape, sorted(known, key=len, reverse=True))) or "(?!)"
    parts = re.split(rf"(?<!\S)({quoted})(?=[.,;:]?(?!\S))", words)
    return "".join(known[part] if i % 2 else _free_text(part) for i, part in enumerate(parts))


def _from_trees(forms: Iterable[FormText | None]) -> dict[str, str]:
    """By their texts, with and without the sign before the formula."""
    known = {}
    for claimed in filter(None, forms):
        with contextlib.suppress(InputError):
            whole = claimed.meaning.printed(claimed.formula, claimed.remainder, LATEX)
            known[claimed.text] = f"${whole}$"
            if not (bare := printing.text(claimed.formula)).isalnum():  # else it may be a word
                known[bare] = f"${printing.latex(claimed.formula)}$"
    return known


def _free_text(words: str) -> str:
    return "".join(
        _formula(piece) if is_formula else _text(piece) for piece, is_formula in _split(words)
    )


def _split(words: str) -> Iterator[tuple[str, bool]]:
    """Each stretch of text or formula. A stop or comma ends a formula, unless it is in brackets."""
    tokens, formula, plain = words.split(" "), "", ""
    for index, token in enumerate(tokens):
        core, space = token.rstrip(".,;:"), " " if index else ""
        neighbours = tokens[max(index - 1, 0) : index + 2]
        if not _is_maths(core, likely=_is_open(formula) or bool(_OPERATORS & {*neighbours})):
            if formula:
                yield formula, True
            formula, plain = "", plain + space + token
            continue
        if not formula:
            yield plain + space, False
            plain = space = ""
        formula += space + core
        if token == f"{core}," and _is_open(formula):
            formula += ","
        elif token != core:
            yield formula, True
            formula, plain = "", token[len(core) :]
    yield (formula, True) if formula else (plain, False)


def _is_open(formula: str) -> bool:
    return sum(map(formula.count, "({")) > sum(map(formula.count, ")}"))


def _is_maths(token: str, *, likely: bool) -> bool:
    """A number, or a word such as "a" or "is", counts only where a formula is likely."""
    is_doubtful = re.fullmatch(r"[(){}]*([aAI]|(?!ln)[A-Za-z]{2}|[0-9.,]+|[*/])[(){}]*", token)
    return bool(_SYMBOLS.fullmatch(token)) and (likely or not is_doubtful)


def _formula(formula: str) -> str:
    spelt = with_exponents(formula, "^{{{}}}", _symbols)
    spelt = re.sub(r"\\surd ([A-Za-z]|[0-9]+)(?![A-Za-z0-9.])", r"\\sqrt{\1}", spelt)
    spelt = re.sub(r"\\surd \(((?:[^(){}]|\([^(){}]*\)|\{[^{}]*\})*)\)", r"\\sqrt{\1}", spelt)
    spelt = re.sub(r"(?<=[0-9]),(?=[0-9]{3}(?![0-9]))", "{,}", spelt)  # 1,024 is one number
    spelt = re.sub(r"(?<!,) +(?=[ (){}_^,]|$)| +(?=[_^])", "", spelt)
    return "$" + re.sub(r"\}(?=[_^])", "}{}", spelt) + "$"  # no double superscript


def _symbols(formula: str) -> str:
    def one(match: re.Match[str]) -> str:
        found, plain = match[0], unicodedata.normalize("NFKD", match[0])
        if match.lastgroup in ("raised", "lowered"):
            return f"{'^' if match.lastgroup == 'raised' else '_'}{{{plain.replace('−', '-')}}}"
        if match.lastgroup == "fraction":
            return r"\frac{{{}}}{{{}}}".format(*plain.split("\u2044"))
        command = _IN_FORMULAS[found]
        return f"{command} " if command[-1].isalpha() else command

    return _SYMBOL.sub(one, formula)


def _text(words: str) -> str:
    spelt = with_exponents(words, r"\textsuperscript{{{}}}", spelled)
    return re.sub("-(?=-)", "-{}", spelt)  # no ligature
