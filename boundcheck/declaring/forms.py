"""What a claim says of its quantity. docs/decisions.md gives the rule that judges each form.

Each form has a `Meaning`. Judging and the report ask that, and never the form's class.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, Literal

from boundcheck.declaring.parameters import make_native
from boundcheck.errors import InputError
from boundcheck.formulas import printing
from boundcheck.formulas.formula import Formula
from boundcheck.formulas.notations import TEXT, Notation
from boundcheck.magnitudes import is_number

ROUNDING = 1e-9  # relative; allowed wherever a float is compared with a form


@dataclass(frozen=True)
class Meaning:
    """How a quantity is compared with a formula f.

    The ratio is the transformed quantity over f. An asymptotic form allows some directions for it
    as the size grows. A pointwise form instead bounds the quantity by f at every grid point.
    """

    kind: str  # as stored in results.json
    symbol: str
    rule: Literal["order", "limit", "pointwise"] = "order"
    directions: frozenset[str] = frozenset()  # of flat, grows and shrinks
    transform: Literal["value", "log", "minus-log", "difference"] = "value"
    from_above: bool = False
    from_below: bool = False

    @property
    def log_sign(self) -> int:
        """1 if the form describes log₂ of the quantity, −1 if it describes −log₂, and else 0."""
        return {"log": 1, "minus-log": -1}.get(self.transform, 0)

    @property
    def is_pointwise(self) -> bool:
        return self.rule == "pointwise"

    @property
    def is_identity(self) -> bool:
        """With or without a remainder."""
        return self.from_above and self.from_below

    @property
    def is_inequality(self) -> bool:
        return self.from_above != self.from_below

    @property
    def has_remainder(self) -> bool:
        return self.transform == "difference"

    @property
    def hides_constant(self) -> bool:
        return self.rule == "order" and not self.has_remainder

    @property
    def can_be_loose(self) -> bool:
        return self.hides_constant and len(self.directions) > 1

    @property
    def notation(self) -> str:
        if not self.hides_constant:
            return f"{self.symbol} {{}}"
        return {1: "2^", -1: "2^−", 0: ""}[self.log_sign] + f"{self.symbol}({{}})"

    def printed(self, formula: str, remainder: str | None, notation: Notation) -> str:
        """The whole form, such as 2^−Ω(n). Raises InputError if it cannot be read."""

        def order(letter: str, source: str) -> str:
            body = printing.printed(source, notation, raised=bool(self.log_sign), whole=True)
            return notation.symbol(letter) + printing.bracketed(body, notation)

        if not self.symbol:
            raise InputError(f"this version does not know the form {self.kind}")
        if not self.hides_constant:
            rest = (
                notation.line_break + notation.sign("+") + order("O", remainder)
                if remainder
                else ""
            )
            return notation.sign(self.symbol).lstrip() + printing.printed(formula, notation) + rest
        if not self.log_sign:
            return order(self.symbol, formula)
        exponent = (notation.negative if self.log_sign < 0 else "") + order(self.symbol, formula)
        return notation.power.format(notation.number.format(2), notation.group.format(exponent))

    @property
    def in_exponent(self) -> "Meaning":
        return replace(self, kind=f"exp-{self.kind}", transform="log")

    @property
    def with_remainder(self) -> "Meaning":
        return replace(
            self, rule="order", transform="difference", directions=BigO.meaning.directions
        )


@dataclass(frozen=True)
class Form:
    source: str
    within: float | None = field(default=None, init=False, repr=False)  # a relative tolerance
    remainder: str | None = field(default=None, init=False, repr=False)
    eventually: bool = field(default=False, init=False, repr=False)
    meaning: ClassVar[Meaning]
    kind: ClassVar[str]  # this and the notation are those of the meaning
    notation: ClassVar[str]

    def __post_init__(self) -> None:
        make_native(self)
        Formula(self.source)

    def __init_subclass__(cls) -> None:
        if "meaning" in vars(cls):
            cls.kind, cls.notation = cls.meaning.kind, cls.meaning.notation
            _BY_KIND[cls.kind] = cls.meaning

    @cached_property
    def formula(self) -> Formula:
        return Formula(self.source)

    @property
    def names(self) -> tuple[str, ...]:
        """The parameters and constants that it needs."""
        return self.formula.names + (Formula(self.remainder).names if self.remainder else ())

    @property
    def text(self) -> str:
        return self.meaning.printed(self.source, self.remainder, TEXT)


_BY_KIND: dict[str, Meaning] = {}


def stored_meaning(kind: str, *, has_remainder: bool) -> Meaning:
    """Of a form in results.json. One that this version does not know has no symbol."""
    if kind not in _BY_KIND and kind.removeprefix("exp-") in _BY_KIND:
        return _BY_KIND[kind.removeprefix("exp-")].in_exponent
    meaning = _BY_KIND.get(kind, Meaning(kind, ""))
    return meaning.with_remainder if has_remainder else meaning


class Theta(Form):
    """The quantity grows like the formula, up to constant factors.

    Args:
        source: A formula in the grid's parameters.

    >>> Theta("n*log(n)").text
    'Θ(n log n)'
    """

    meaning = Meaning("theta", "Θ", directions=frozenset({"flat"}))


class BigO(Form):
    """The quantity grows no faster than the formula.

    Args:
        source: A formula in the grid's parameters.

    >>> BigO("n**2").text
    'O(n²)'
    """

    meaning = Meaning("big-o", "O", directions=frozenset({"flat", "shrinks"}))


class Omega(Form):
    """The quantity grows no slower than the formula.

    Args:
        source: A formula in the grid's parameters.

    >>> Omega("n**3").text
    'Ω(n³)'
    """

    meaning = Meaning("omega", "Ω", directions=frozenset({"flat", "grows"}))


class LittleO(Form):
    """The quantity over the formula tends to 0.

    Args:
        source: A formula in the grid's parameters.

    >>> LittleO("n").text
    'o(n)'
    """

    meaning = Meaning("little-o", "o", directions=frozenset({"shrinks"}))


class LittleOmega(Form):
    """The quantity over the formula tends to infinity.

    Args:
        source: A formula in the grid's parameters.

    >>> LittleOmega("n").text
    'ω(n)'
    """

    meaning = Meaning("little-omega", "ω", directions=frozenset({"grows"}))


class Exp(Form):
    """The base-2 logarithm of the quantity has this order of growth.

    Args:
        order: `Theta`, `BigO`, `Omega`, `LittleO` or `LittleOmega` of a formula.

    >>> Exp(Omega("n")).text
    '2^Ω(n)'
    """

    order: Form

    def __init__(self, order: Form) -> None:
        if not (
            isinstance(order, Form) and order.meaning.hides_constant and not order.meaning.log_sign
        ):
            raise InputError(
                f'Exp takes an order of growth, as in Exp(Omega("n")) for 2^Ω(n), not {order!r}'
            )
        super().__init__(order.source)
        meaning = order.meaning.in_exponent
        vars(self).update(
            order=order, meaning=meaning, kind=meaning.kind, notation=meaning.notation
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Exp) and self.order == other.order

    def __hash__(self) -> int:
        return hash(self.order)

    def __repr__(self) -> str:
        return f"Exp({self.order!r})"


class ExpSmall(Form):
    """The quantity, a probability, is 2^−Ω(formula).

    Args:
        source: A formula in the grid's parameters.

    >>> ExpSmall("n").text
    '2^−Ω(n)'
    """

    meaning = replace(Omega.meaning, kind="exp-small", transform="minus-log")


@dataclass(frozen=True)
class Tends(Form):
    """The quantity over the formula tends to 1.

    Args:
        source: A formula in the grid's parameters, with its leading constant.
        within: The relative error allowed in the limit. The default is 0.5%.

    >>> Tends("e*n", within=0.02).text
    '∼ en'
    """

    within: float | None = field(default=None, kw_only=True)
    meaning = Meaning("tends", "∼", "limit", frozenset({"flat"}))

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.within is not None and not (is_number(self.within) and 0 < self.within < 1):
            raise InputError(f"within must lie between 0 and 1, such as 0.02, not {self.within!r}")


@dataclass(frozen=True)
class AtMost(Form):
    """The quantity is at most the formula, at every grid point.

    Args:
        source: A formula in the grid's parameters.
        eventually: It is claimed only for large enough sizes.

    >>> AtMost("3*n").text
    '≤ 3n'
    """

    eventually: bool = field(default=False, kw_only=True)
    meaning = Meaning("at-most", "≤", "pointwise", from_above=True)


@dataclass(frozen=True)
class AtLeast(Form):
    """The quantity is at least the formula, at every grid point.

    Args:
        source: A formula in the grid's parameters.
        eventually: It is claimed only for large enough sizes.

    >>> AtLeast("n - 1").text
    '≥ n − 1'
    """

    eventually: bool = field(default=False, kw_only=True)
    meaning = Meaning("at-least", "≥", "pointwise", from_below=True)


@dataclass(frozen=True)
class Equals(Form):
    """The quantity equals the formula at every grid point.

    Args:
        source: A formula in the grid's parameters.
        within: The relative error allowed. Monte Carlo can refute an equality, but confirm it only
            within some error.
        remainder: A formula g. The difference is then O(g) instead, and of either sign.

    >>> Equals("n*ln(n)", remainder="n").text
    '= n ln n + O(n)'
    """

    within: float = field(default=0.0, kw_only=True)
    remainder: str | None = field(default=None, kw_only=True)
    meaning = Meaning("equals", "=", "pointwise", from_above=True, from_below=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        if not (is_number(self.within) and self.within >= 0):
            raise InputError(f"within is a relative error, such as 0.02, not {self.within!r}")
        if self.remainder is not None:
            Formula(self.remainder)
            if self.within:
                raise InputError("give Equals either within or remainder, not both")
            vars(self)["meaning"] = self.meaning.with_remainder
