"""A claim: a statement, what is measured, on which grid, and against which form."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from inspect import isfunction
from typing import Literal

from boundcheck.declaring.forms import AtLeast, AtMost, ExpSmall, Form
from boundcheck.declaring.formula import CONSTANTS
from boundcheck.declaring.parameters import (
    Function,
    Point,
    identity,
    is_number,
    native,
    required,
    signature,
)
from boundcheck.errors import InputError, did_you_mean

PROFILES = ("quick", "nightly")
Rays = Sequence[Point] | Mapping[str, Sequence[Point]]


@dataclass(frozen=True, kw_only=True, eq=False)
class Agreement:
    """A second simulator that must follow an exact law, or the claim is an `error`.

    `cdf(times, **point)` gives P(T ≤ t) for an array of finite times.
    """

    simulator: Function
    cdf: Function
    grid: Sequence[Point]
    runs: int = 5000


@dataclass(frozen=True, kw_only=True, eq=False)
class Search:
    """Where to look for a counterexample to an inequality.

    `cases(profile)` yields points, smallest first, and all are tried. `grow(choose)` builds one
    larger point from calls of `choose(k)`, a whole number below k; Hypothesis steers the choices
    towards the worst ratio. The report draws a point's `edges`, if it has them.
    """

    cases: Callable[[str], Iterable[Point]]
    grow: Callable[[Callable[[int], int]], Point] | None = None
    examples: int = 100


@dataclass(frozen=True, kw_only=True, eq=False)
class Claim:
    """One checkable statement. docs/claims.md describes each field.

    Every function is called with those parameters of a grid point that it names.
    """

    id: str
    statement: str
    form: Form
    grid: Rays | Callable[[str], Rays] = ()
    size: str | None = None

    simulator: Function | None = None
    runs: int = 200
    budget: float | None = None
    probability: bool = False

    exact: Function | None = None
    chain: Function | None = None
    variance: Function | None = None
    tail: Function | None = None
    agreement: Agreement | None = None
    search: Search | None = None

    # For the reader and the exit status. No verdict depends on these.
    quantity: str = "mean"
    note: str = ""
    ours: bool = False
    proof_step: bool = False
    expected: Literal["holds", "refuted"] = "holds"
    corrects: str | None = None
    sharpens: str | None = None
    used_by: Sequence[str] = ()

    def __post_init__(self) -> None:
        try:
            _check_fields(self)
            for points in self.rays(PROFILES[0]).values():
                for point in points:
                    _check_point(self, point)
        except InputError as error:
            raise InputError(f"claim {self.id}: {error}") from None

    def rays(self, profile: str) -> dict[str, list[Point]]:
        """The grid as named lists of points. A single list has the name ""."""
        grid = self.grid(profile) if callable(self.grid) else self.grid
        rays = grid if isinstance(grid, Mapping) else {"": grid}
        if not all(
            isinstance(points, Sequence) and all(isinstance(point, Mapping) for point in points)
            for points in rays.values()
        ):
            raise InputError('the grid must be a list of points, such as [{"n": 16}, {"n": 32}]')
        rays = {name: points for name, points in rays.items() if points}
        if not rays and self.search is None:
            raise InputError("the grid has no points")
        # A point's text names its jobs, so different points must not read the same.
        functions = {v for ps in rays.values() for p in ps for v in p.values() if isfunction(v)}
        if len({function.__qualname__ for function in functions}) < len(functions):
            raise InputError("two functions in the grid have one name; rename one of them")
        return {
            name: [{key: native(value) for key, value in point.items()} for point in points]
            for name, points in rays.items()
        }

    def size_name(self, point: Point) -> str:
        """The parameter that grows: `size`, else n, else the first number that the form names."""
        numbers = [name for name, value in point.items() if is_number(value) and name != "runs"]
        named = [name for name in numbers if name in self.form.formula.names]
        return self.size or ("n" if "n" in numbers else next(iter(named + numbers), "n"))


def _check_fields(claim: Claim) -> None:
    if not isinstance(claim.id, str) or not re.fullmatch(r"\w[\w.+-]{0,99}", claim.id):
        raise InputError("an id is up to 100 letters, digits and . _ + -, such as lemma2.1")
    if not isinstance(claim.statement, str):
        raise InputError("the statement must be a string")
    if not isinstance(claim.form, Form):
        raise InputError(f'wrap the form in Theta, BigO, Equals or another: Theta("{claim.form}")')
    for name in ("simulator", "exact", "chain", "variance", "tail"):
        if getattr(claim, name) is not None and not callable(getattr(claim, name)):
            raise InputError(f"{name} must be a function of the grid's parameters")
    if not (claim.simulator or claim.exact or claim.chain):
        raise InputError("give it a simulator, an exact function or a chain")
    if claim.exact and claim.chain:
        raise InputError("give it an exact function or a chain, not both")
    if claim.simulator and "rng" not in signature(claim.simulator):
        raise InputError("the simulator must take a parameter `rng`, and draw only from it")
    if claim.expected not in ("holds", "refuted"):
        raise InputError(f'expected must be "holds" or "refuted", not {claim.expected!r}')
    if isinstance(claim.form, ExpSmall) and not claim.probability:
        raise InputError("ExpSmall describes a probability, so set probability=True")
    if claim.search and not (claim.exact and isinstance(claim.form, AtMost | AtLeast)):
        raise InputError("a search needs an exact function and the form AtMost or AtLeast")


def _check_point(claim: Claim, point: Point) -> None:
    identity(point)
    numbers = [name for name in claim.form.formula.names if name not in CONSTANTS]
    needs = {"the form": numbers, "size": [claim.size_name(point)]}
    for name in ("simulator", "exact", "chain", "variance", "tail"):
        if function := getattr(claim, name):
            given = ("rng", "runs") if name == "simulator" else ()
            needs[name] = [p for p in required(function, int(name == "tail")) if p not in given]
    for user, names in needs.items():
        for name in names:
            if name not in point:
                raise InputError(
                    f"{user} needs {name}, which the grid point {dict(point)} lacks. Add it to "
                    f"every point, or correct the name.{did_you_mean(name, point)}"
                )
    for name in [*numbers, *needs["size"]]:
        if not is_number(point[name]):
            raise InputError(f"{name} must be a number, not {point[name]!r}")
    runs, least = point.get("runs", claim.runs), 0 if claim.exact or claim.chain else 1
    if not isinstance(runs, int) or runs < least:
        raise InputError(f"runs must be a whole number of at least {least}, not {runs!r}")
