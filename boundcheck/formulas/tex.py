"""Unicode characters as plain ASCII LaTeX that needs no package."""

import unicodedata

from boundcheck.formulas.symbols import GREEK

MATHS = {
    "−": "-", "·": r"\cdot", "⋅": r"\cdot", "×": r"\times", "±": r"\pm", "≤": r"\le", "≥": r"\ge",
    "≠": r"\ne", "≈": r"\approx", "∼": r"\sim", "∞": r"\infty", "ℓ": r"\ell", "√": r"\surd",
    "⌈": r"\lceil", "⌉": r"\rceil", "⌊": r"\lfloor", "⌋": r"\rfloor", "∈": r"\in", "→": r"\to",
    "∑": r"\sum", "∏": r"\prod", "∫": r"\int", "′": "'", "<": "<", ">": ">", "|": "|", "*": "*",
    "⊆": r"\subseteq", "∪": r"\cup", "∩": r"\cap", "∀": r"\forall", "∃": r"\exists", "µ": r"\mu",
}  # fmt: skip
MATHS |= {letter: f"\\{name}" for name, letter in GREEK.items()}
MATHS |= {"ε": r"\varepsilon", "φ": r"\varphi"}
_SPELLED = (
    {sign: f"\\{sign}" for sign in "#$%&_{}"}
    | {sign: f"{{{sign}}}" for sign in "[]"}  # else \item would read an option
    | {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "`": r"\`{}", '"': r'\texttt{"}'}
    | {"–": r"\textendash{}", "—": r"\textemdash{}", "…": r"\ldots{}"}
    | {"‘": "{`}", "’": "'", "“": "{``}", "”": "''"}
    | {"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}", "æ": r"\ae{}"}
    | {sign: f"\\ensuremath{{{command}}}" for sign, command in MATHS.items()}
)
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030b\u030c\u0327", "`'^~\"rHvc", strict=True)
)
_SCRIPTS = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}


def spelled(words: str) -> str:
    """For text mode. Whatever the words hold stays text."""
    return "".join(map(_character, words))


def _character(character: str) -> str:
    """One that pdflatex cannot set is shown by its code."""
    if character in _SPELLED or character.isascii():
        return _SPELLED.get(character, character)
    kind = unicodedata.decomposition(character).partition(" ")[0]
    parts = unicodedata.normalize("NFKD", character).replace("\u2044", "/")
    if kind in _SCRIPTS:
        return f"{_SCRIPTS[kind]}{{{spelled(parts)}}}"
    if kind == "<fraction>":
        return f"({parts})"
    if len(parts) == 2 and parts[0].isascii() and parts[0].isalpha() and parts[1] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1]]}{{{parts[0]}}}"
    return spelled(parts) if parts.isascii() else f"{{[}}U+{ord(character):04X}{{]}}"
