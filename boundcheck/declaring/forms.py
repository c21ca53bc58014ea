"""What a claim says of its quantity. docs/decisions.md gives the rule that judges each form."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar

from boundcheck.declaring.formula import Formula

ROUNDING = 1e-9  # relative; allowed wherever a float is compared with a form


@dataclass(frozen=True)
class Form:
    source: str
    kind: ClassVar[str]
    notation: ClassVar[str]

    def __post_init__(self) -> None:
        Formula(self.source)

    @cached_property
    def formula(self) -> Formula:
        return Formula(self.source)

    @property
    def text(self) -> str:
        return self.notation.format(self.formula.text)


class Theta(Form):
    """The quantity grows like the formula, up to constant factors."""

    kind, notation = "theta", "Θ({})"


class BigO(Form):
    """The quantity grows no faster than the formula."""

    kind, notation = "big-o", "O({})"


class Omega(Form):
    """The quantity grows no slower than the formula."""

    kind, notation = "omega", "Ω({})"


class ExpSmall(Form):
    """The quantity, a probability, is 2^−Ω(formula)."""

    kind, notation = "exp-small", "2^−Ω({})"


class Tends(Form):
    """The quantity over the formula tends to 1."""

    kind, notation = "tends", "∼ {}"


class AtMost(Form):
    """The quantity is at most the formula, at every grid point."""

    kind, notation = "at-most", "≤ {}"


class AtLeast(Form):
    """The quantity is at least the formula, at every grid point."""

    kind, notation = "at-least", "≥ {}"


@dataclass(frozen=True)
class Equals(Form):
    """The quantity equals the formula at every grid point, to the relative error `within`.

    Monte Carlo can refute an equality, but confirm it only within some error.
    """

    within: float = field(default=0.0, kw_only=True)
    kind, notation = "equals", "= {}"
