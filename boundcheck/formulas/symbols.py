"""How a name is shown: `lam` as λ, `x0` as x₀, `mu_star` as μ*, or as a paper prints it."""

import contextlib
import re
from collections.abc import Iterator, Mapping
from contextvars import ContextVar

GREEK = {
    name: letter
    for letters, names in [
        ("αβγδεζηθικλμ", "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu"),
        ("νξπρστυφχψω", "nu xi pi rho sigma tau upsilon phi chi psi omega"),
        ("ΓΔΘΛΞΠΣΦΨΩ", "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"),
    ]
    for letter, name in zip(letters, names.split(), strict=True)
}
_LETTERS = GREEK | {"lam": "λ", "eps": "ε", "ell": "ℓ"}
_NAME = re.compile(rf"([A-Za-z]|{'|'.join(_LETTERS)})([0-9]*)(_star)?")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_own: ContextVar[Mapping[str, str] | None] = ContextVar("symbols", default=None)


@contextlib.contextmanager
def using(symbols: Mapping[str, str]) -> Iterator[None]:
    """Whatever is printed meanwhile has these symbols for these names."""
    before = _own.set(symbols)
    try:
        yield
    finally:
        _own.reset(before)


def symbol(name: str) -> str:
    if own := (_own.get() or {}).get(name):
        return own
    if not (parts := _NAME.fullmatch(name)):
        return name
    letter, index, star = parts.groups()
    return _LETTERS.get(letter, letter) + index.translate(_LOWERED) + ("*" if star else "")
