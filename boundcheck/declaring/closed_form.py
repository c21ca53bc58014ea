"""A formula for a claim's exact value, from which its order is read for all large sizes."""

import graphlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from boundcheck import magnitudes
from boundcheck.declaring.forms import ROUNDING, Form
from boundcheck.declaring.parameters import Point, describe
from boundcheck.errors import InputError, did_you_mean
from boundcheck.formulas.formula import CONSTANTS, Formula
from boundcheck.magnitudes import Number, is_number


@dataclass(frozen=True, eq=False)
class ClosedForm:
    """A formula for the exact value, from which a claim's order of growth is read.

    It is compared with the exact value at every grid point. See docs/formulas.md.

    Args:
        source: A formula in the grid's parameters.
        where: Ties parameters to each other, as in {"m": "n - 1"}, until only one is left that
            changes along a series. It may also name parts of the formula.

    >>> ClosedForm("n*h - 2**h + 1", where={"h": "ceil(log2(n))"}).formula.names
    ('h', 'n')
    """

    source: str
    where: Mapping[str, str] = field(default_factory=dict, kw_only=True)

    def __post_init__(self) -> None:
        if not isinstance(self.where, Mapping):
            raise InputError('where must be a dict such as {"m": "n - 1"}')
        Formula(self.source)
        definitions(self)

    @cached_property
    def formula(self) -> Formula:
        return Formula(self.source)


ClosedForms = ClosedForm | Mapping[str, ClosedForm]  # one for all series, or one for each


def definitions(closed: ClosedForm) -> dict[str, Formula]:
    """Each comes after those that it uses."""
    formulas = {name: Formula(str(source)) for name, source in closed.where.items()}
    uses = {name: formula.names for name, formula in formulas.items()}
    try:
        order = list(graphlib.TopologicalSorter(uses).static_order())
    except graphlib.CycleError as error:
        raise InputError(f"`where` defines {error.args[1][0]} by itself") from None
    return {name: formulas[name] for name in order if name in formulas}


def on_ray(closed: ClosedForms, ray: str) -> ClosedForm:
    if isinstance(closed, ClosedForm):
        return closed
    if not isinstance(closed, Mapping) or not all(type(c) is ClosedForm for c in closed.values()):
        raise InputError('closed_form takes ClosedForm("n*(n + 1)/2"), or a dict with one a series')
    by_name = {str(name): each for name, each in closed.items()}  # as the series' names are
    if ray not in by_name:
        raise InputError(
            f"closed_form has no entry for the series {ray!r}.{did_you_mean(ray, by_name)}"
        )
    return by_name[ray]


def free_parameters(closed: ClosedForm, wanted: Sequence[str], point: Point) -> list[str]:
    """Those on which the formula and the wanted names depend, and that `where` leaves open."""
    defined = definitions(closed)
    needed = {*closed.formula.names, *wanted}
    for name in reversed(defined):
        if name in needed:
            needed.update(defined[name].names)
    free = sorted(name for name in needed - set(defined) if name in point or name not in CONSTANTS)
    for name in free:
        if not is_number(point.get(name)):
            raise InputError(
                f"closed_form needs the number {name}, which the grid point {dict(point)} lacks."
                f"{did_you_mean(name, point)}"
            )
    return free


def growing_and_fixed(
    closed: ClosedForm, wanted: Sequence[str], points: Sequence[Point]
) -> tuple[str, dict[str, Any]]:
    """The one free parameter that changes along a series, and the values of the others."""
    free = free_parameters(closed, wanted, points[0])
    changing = [name for name in free if len({point.get(name) for point in points}) > 1]
    if len(changing) != 1:
        found = f"{' and '.join(changing)} change" if changing else "none changes"
        raise InputError(
            f"closed_form needs one parameter that changes along each series, and {found}. Tie the "
            'others to it, as in where={"m": "n - 1"}, or give each of their values a series'
        )
    for point in points:
        if not is_number(point.get(changing[0])):
            raise InputError(f"closed_form needs the number {changing[0]} in every grid point")
    return changing[0], {name: points[0][name] for name in free if name not in changing}


def check_closed_form(
    closed: ClosedForms, form: Form, rays: Mapping[str, Sequence[Point]], size: str
) -> None:
    """Refuse a closed form that cannot be read along these series."""
    if form.meaning.is_pointwise:
        raise InputError(
            "closed_form serves an order of growth or a limit; to check a formula by itself, "
            "make it the form, in Equals"
        )
    for name, points in rays.items():
        growing_and_fixed(on_ray(closed, name), [*form.names, size], points)


def confirmed(closed: ClosedForm, point: Point, exact: Number, inexact: float) -> dict[str, Number]:
    """The point, with the names that `where` defines. Refuses a formula that misses the value."""
    values = dict(point)
    for name, formula in definitions(closed).items():
        value = formula.exact(values)
        if not _agree(value, values.setdefault(name, value), ROUNDING):
            raise InputError(
                f"the closed form takes {name} for {formula.source}, which is "
                f"{magnitudes.shown(value, 12)} at {describe(point)}"
            )
    value = closed.formula.exact(values)
    if not _agree(value, exact, ROUNDING + inexact):
        raise InputError(
            f"the closed form gives {magnitudes.shown(value, 12)} at {describe(point)}, and "
            f"the exact value is {magnitudes.shown(exact, 12)}"
        )
    return values


def _agree(a: Number, b: Number, tolerance: float) -> bool:
    if isinstance(a, int | Fraction) and isinstance(b, int | Fraction):
        return a == b
    a, b = magnitudes.wide(a), magnitudes.wide(b)
    return bool(abs(a - b) <= tolerance * abs(a))
