"""What a claim says of its quantity. docs/decisions.md gives the rule that judges each form."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar

from boundcheck.declaring.formula import Formula
from boundcheck.declaring.parameters import is_number
from boundcheck.errors import InputError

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
    def names(self) -> tuple[str, ...]:
        """The parameters and constants that it needs."""
        return self.formula.names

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


class LittleO(Form):
    """The quantity over the formula tends to 0."""

    kind, notation = "little-o", "o({})"


class LittleOmega(Form):
    """The quantity over the formula tends to infinity."""

    kind, notation = "little-omega", "ω({})"


ORDERS = (Theta, BigO, Omega, LittleO, LittleOmega)


class Exp(Form):
    """log₂ of the quantity has this order: `Exp(Omega("n"))` is 2^Ω(n)."""

    order: Form

    def __init__(self, order: Form) -> None:
        if not isinstance(order, ORDERS):
            raise InputError(
                f'Exp takes an order of growth, as in Exp(Omega("n")) for 2^Ω(n), not {order!r}'
            )
        super().__init__(order.source)
        self.__dict__.update(order=order, kind=f"exp-{order.kind}", notation=f"2^{order.notation}")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Exp) and self.order == other.order

    def __hash__(self) -> int:
        return hash(self.order)

    def __repr__(self) -> str:
        return f"Exp({self.order!r})"


class ExpSmall(Form):
    """The quantity, a probability, is 2^−Ω(formula)."""

    kind, notation = "exp-small", "2^−Ω({})"


@dataclass(frozen=True)
class Tends(Form):
    """The quantity over the formula tends to 1, to the relative error `within`."""

    within: float | None = field(default=None, kw_only=True)
    kind, notation = "tends", "∼ {}"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.within is not None and not (is_number(self.within) and 0 < self.within < 1):
            raise InputError(f"within must lie between 0 and 1, such as 0.02, not {self.within!r}")


class AtMost(Form):
    """The quantity is at most the formula, at every grid point."""

    kind, notation = "at-most", "≤ {}"


class AtLeast(Form):
    """The quantity is at least the formula, at every grid point."""

    kind, notation = "at-least", "≥ {}"


@dataclass(frozen=True)
class Equals(Form):
    """The quantity equals the formula at every grid point, to the relative error `within`.

    Monte Carlo can refute an equality, but confirm it only within some error. With
    `remainder`, the difference is O(remainder) instead, and of either sign.
    """

    within: float = field(default=0.0, kw_only=True)
    remainder: str | None = field(default=None, kw_only=True)
    kind, notation = "equals", "= {}"

    def __post_init__(self) -> None:
        super().__post_init__()
        if not (is_number(self.within) and self.within >= 0):
            raise InputError(f"within is a relative error, such as 0.02, not {self.within!r}")
        if self.remainder is not None:
            Formula(self.remainder)
            if self.within:
                raise InputError("give Equals either within or remainder, not both")

    @property
    def names(self) -> tuple[str, ...]:
        return self.formula.names + (Formula(self.remainder).names if self.remainder else ())

    @property
    def text(self) -> str:
        return super().text + (f" + {BigO(self.remainder).text}" if self.remainder else "")


def is_pointwise(form: Form) -> bool:
    """Whether it speaks of each grid point, and not of large sizes."""
    return isinstance(form, AtMost | AtLeast) or (isinstance(form, Equals) and not form.remainder)
