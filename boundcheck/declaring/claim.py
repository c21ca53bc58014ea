"""A claim: a statement, what is measured, on which grid, and against which form."""

import dataclasses
import inspect
import os
import re
import sys
import weakref
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from boundcheck.declaring.closed_form import ClosedForms, check_closed_form
from boundcheck.declaring.derivation import Derivation
from boundcheck.declaring.forms import Form
from boundcheck.declaring.parameters import (
    Function,
    Point,
    identity,
    make_native,
    native_point,
    required,
    signature,
)
from boundcheck.errors import InputError, did_you_mean
from boundcheck.formulas.formula import CONSTANTS, Formula
from boundcheck.magnitudes import is_number, native

PROFILES = ("quick", "nightly")
MAX_RUNS = 12_800  # at one point, where the user gave no `runs` and the verdict is still open
RUNS_LIMIT = 10**7  # at one point, however they are asked for: every run is kept in memory
_FUNCTIONS = ("simulator", "versus", "exact", "chain", "variance", "tail")
Rays = Sequence[Point] | Mapping[str, Sequence[Point]]


class FirstStage(int):
    """A number of runs that later stages may raise. A plain number, as a user gives it, stays."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Agreement:
    """A second simulator that must follow an exact law, or the claim is an `error`.

    Args:
        simulator: Draws runs, as a claim's simulator does.
        cdf: `cdf(times, **point)` gives P(T ≤ t) for an array of finite times.
        grid: The points at which the two are compared, or a function of the profile that gives them.
        runs: How many are drawn at each point.

    >>> Agreement(
    ...     simulator=lambda n, rng: rng.geometric(1 / n),
    ...     cdf=lambda times, n: 1 - (1 - 1 / n) ** (times // 1),
    ...     grid=[{"n": 5}],
    ... ).runs
    5000
    """

    simulator: Function
    cdf: Function
    grid: Sequence[Point] | Callable[[str], Sequence[Point]]
    runs: int = 5000

    def __post_init__(self) -> None:
        make_native(self)


@dataclass(frozen=True, kw_only=True, eq=False)
class Search:
    """Where to look for a counterexample to an inequality or an identity.

    Args:
        cases: `cases(profile)` yields points, smallest first, and all are tried. The report draws
            a point's `edges`, if it has them.
        grow: `grow(choose)` builds one larger point from calls of `choose(k)`, a whole number
            below k. Hypothesis steers the choices towards the worst ratio.
        examples: How many points are grown.
        drawn: `drawn(rng)` yields random points. They are tried only with a history, which gives
            each night new ones.

    >>> search = Search(cases=lambda profile: ({"n": n} for n in range(1, 4)))
    >>> list(search.cases("quick"))
    [{'n': 1}, {'n': 2}, {'n': 3}]
    """

    cases: Callable[[str], Iterable[Point]]
    grow: Callable[[Callable[[int], int]], Point] | None = None
    examples: int = 100
    drawn: Callable[[Any], Iterable[Point]] | None = None

    def __post_init__(self) -> None:
        make_native(self)


@dataclass(frozen=True, kw_only=True, eq=False)
class Claim:
    """One checkable statement. docs/claims.md describes each field in full.

    Every function is called with those parameters of a grid point that it names.

    Args:
        id: Unique in its suite, such as "lemma2.1".
        statement: The claim in words.
        form: What is said of the quantity, such as `Theta("n*log(n)")` or `AtMost("3*n")`.
        grid: A list of points, each a dict of parameters; a dict of such lists, one for each
            series; or a function of the profile that gives either.
        size: The parameter that grows. The default is n.
        uniform: A parameter, or several, on which the constant of an order of growth does not
            depend. Each series has its own constant otherwise.
        simulator: Takes `rng` and gives one run, or takes `runs` too and gives that many. The
            quantity is their mean.
        versus: A second simulator. The quantity is then its mean over that of the first.
        runs: At each point. If it is not given, runs are added while the verdict is open.
        budget: A run that gives this much or more is censored.
        data, value: Logged runs, as a path or a DataFrame, and the column of the quantity.
        probability: The quantity is the chance that a run gives True, or that a chain arrives.
        quantile: The quantity is this quantile of a run.
        exceeds: A formula f. The quantity is P(T > f).
        exact: Gives the quantity.
        chain: Gives a Markov chain, whose hitting time is T.
        closed_form: A `ClosedForm` of the exact values, from which the order is read.
        variance, tail: Upper bounds on a run's variance and on P(T > t). Either makes the
            confidence intervals sound.
        agreement: An `Agreement` of a simulator with an exact law.
        search: A `Search` for a counterexample.
        derivation: For the built-in suite: the claims from which this one follows.
        expected: "holds", "refuted" or "not-refuted". It sets the exit status, and no verdict.
        quantity, note, source: For the report: the quantity's name, a remark, and where the
            statement stands in its paper.
        argument: For the report: why it is true, in words. Blank lines part paragraphs, and an
            indented block keeps its lines.
        ours, proof_step: The statement is not in the paper, or is a step inside a proof.
        corrects, sharpens, widens, used_by: The ids of related claims.

    >>> from boundcheck import AtMost
    >>> claim = Claim(
    ...     id="wait",
    ...     statement="A chance of 1/n takes at most 2n trials on average.",
    ...     simulator=lambda n, rng: rng.geometric(1 / n),
    ...     grid=[{"n": 10}, {"n": 100}],
    ...     form=AtMost("2*n"),
    ... )
    >>> claim.form.text
    '≤ 2n'
    """

    id: str
    statement: str
    form: Form
    grid: Rays | Callable[[str], Rays] = ()
    size: str | None = None
    uniform: str | Sequence[str] = ()

    simulator: Function | None = None
    versus: Function | None = None
    runs: int = FirstStage(200)
    budget: float | None = None
    data: Any = None  # a path or a DataFrame
    value: str | None = None

    # The quantity is the mean, unless one of these is given.
    probability: bool = False
    quantile: float | None = None
    exceeds: str | None = None

    exact: Function | None = None
    chain: Function | None = None
    closed_form: ClosedForms | None = None
    variance: Function | None = None
    tail: Function | None = None
    agreement: Agreement | None = None
    search: Search | None = None
    derivation: Derivation | None = None

    # For the reader and the exit status. No verdict depends on these.
    quantity: str = "mean"
    note: str = ""
    argument: str = ""
    source: str = ""
    ours: bool = False
    proof_step: bool = False
    expected: Literal["holds", "refuted", "not-refuted"] = "holds"
    corrects: str | None = None
    sharpens: str | None = None
    widens: str | None = None
    used_by: Sequence[str] = ()

    def __post_init__(self) -> None:
        make_native(self)
        object.__setattr__(self, "used_by", tuple(map(native, self.used_by)))
        if isinstance(self.data, str | os.PathLike):
            object.__setattr__(self, "data", _declaring_folder() / Path(self.data).expanduser())
        if is_number(self.exceeds):
            object.__setattr__(self, "exceeds", str(self.exceeds))
        try:
            _check_fields(self)
            _check_source(self)
            _check_quantity(self)
            rays = self.rays(PROFILES[0])
            points = [point for ray in rays.values() for point in ray]
            for point in {_shape(point): point for point in points}.values():
                check_point(self, point, self.size_name(point))
            _check_uniform(self, points)
            if self.closed_form is not None:
                if not (points and (self.exact or self.chain)):
                    raise InputError("closed_form needs a grid, and an exact function or a chain")
                check_closed_form(self.closed_form, self.form, rays, self.size_name(points[0]))
        except InputError as error:
            raise InputError(f"claim {self.id}: {error}") from None
        _note_made(self)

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
        if not rays and self.search is None and self.data is None:
            raise InputError("the grid has no points")
        # A point's text names its jobs, so different points must not read the same.
        functions = {
            v for ps in rays.values() for p in ps for v in p.values() if inspect.isfunction(v)
        }
        if len({function.__qualname__ for function in functions}) < len(functions):
            raise InputError("two functions in the grid have one name; rename one of them")
        if len(set(map(str, rays))) < len(rays):
            raise InputError("two series in the grid have names that read the same; rename one")
        return {str(name): list(map(native_point, points)) for name, points in rays.items()}

    def size_name(self, point: Point) -> str:
        """The parameter that grows: `size`, else n, else the first number that the form names."""
        numbers = [name for name, value in point.items() if is_number(value) and name != "runs"]
        named = [name for name in numbers if name in self.form.formula.names]
        return self.size or ("n" if "n" in numbers else next(iter(named + numbers), "n"))


def may_add_runs(claim: Claim, point: Point) -> bool:
    """Whether runs decide the verdict here, and the user left their number open."""
    decided_by_runs = bool(claim.simulator) and not (claim.exact or claim.chain)
    return decided_by_runs and isinstance(point.get("runs", claim.runs), FirstStage)


def is_probability(claim: Claim) -> bool:
    return claim.probability or claim.exceeds is not None


def uniform_in(claim: Claim) -> tuple[str, ...]:
    """The parameters for all of whose values it claims one constant."""
    names = claim.uniform
    return tuple(names.replace(",", " ").split() if isinstance(names, str) else names)


def needed_numbers(claim: Claim) -> list[str]:
    """The parameters that its formulas name."""
    names = claim.form.names + (Formula(claim.exceeds).names if claim.exceeds else ())
    return [name for name in dict.fromkeys(names) if name not in CONSTANTS]


def _shape(point: Point) -> tuple:
    """Points of one shape pass or fail the checks together, so one is checked for all."""
    ordinary = all(
        isinstance(value, str) or (type(value) in (int, float) and abs(value) < 1e308)
        for value in point.values()
    )
    runs = point.get("runs") if ordinary else id(point)
    return runs, *point, *map(type, point.values())


def _declaring_module() -> dict[str, Any]:
    """The globals of the innermost module-level code that is running."""
    frame = inspect.currentframe()
    while frame and frame.f_code.co_name != "<module>":
        frame = frame.f_back
    return frame.f_globals if frame else {}


def _note_made(claim: Claim) -> None:
    """So that a suite can name the claims that a module makes and then loses.

    A copy by `dataclasses.replace` that keeps the id takes the place of its original.
    """
    made = _declaring_module().setdefault("__claims_made__", [])
    caller = sys._getframe(3)  # of __init__, which calls __post_init__
    if caller.f_globals is vars(dataclasses):
        originals = [v for v in caller.f_locals.values() if isinstance(v, Claim)]
        made[:] = [(i, ref) for i, ref in made if i != claim.id or ref() not in originals]
    made.append((claim.id, weakref.ref(claim)))


def _declaring_folder() -> Path:
    """In a notebook, the current one."""
    file = _declaring_module().get("__file__")
    return Path(file).resolve().parent if file else Path.cwd()


def _check_fields(claim: Claim) -> None:
    if not isinstance(claim.id, str) or not re.fullmatch(r"\w[\w.+-]{0,99}", claim.id):
        raise InputError("an id is up to 100 letters, digits and . _ + -, such as lemma2.1")
    if not isinstance(claim.statement, str):
        raise InputError("the statement must be a string")
    if not isinstance(claim.form, Form):
        raise InputError(f'wrap the form in Theta, BigO, Equals or another: Theta("{claim.form}")')
    for name in _FUNCTIONS:
        if getattr(claim, name) is not None and not callable(getattr(claim, name)):
            raise InputError(f"{name} must be a function of the grid's parameters")
    if claim.expected not in ("holds", "refuted", "not-refuted"):
        raise InputError(
            f'expected must be "holds", "refuted" or "not-refuted", not {claim.expected!r}'
        )


def _check_source(claim: Claim) -> None:
    if claim.data is not None:
        if not isinstance(claim.data, Path) and not hasattr(claim.data, "columns"):
            raise InputError(f"data must be a path or a DataFrame, not {type(claim.data).__name__}")
        if claim.simulator or claim.grid or claim.search:
            raise InputError("data stands in for the simulator and the grid, so give it neither")
    elif claim.value is not None:
        raise InputError("value names a column of data, so it needs data")
    elif not (claim.simulator or claim.exact or claim.chain):
        raise InputError("give it a simulator, an exact function or a chain, or else data")
    if claim.exact and claim.chain:
        raise InputError("give it an exact function or a chain, not both")
    for name, simulator in (("the simulator", claim.simulator), ("versus", claim.versus)):
        if simulator and "rng" not in signature(simulator):
            raise InputError(f"{name} must take a parameter `rng`, and draw only from it")
    if claim.versus and (claim.chain or not claim.simulator):
        raise InputError("versus compares two simulators, so it needs simulator, and no chain")
    if claim.search and claim.form.eventually:
        raise InputError("a search finds single cases, which say nothing of large enough sizes")
    if claim.search and not (
        claim.exact and claim.form.meaning.is_pointwise and not claim.form.within
    ):
        raise InputError("a search needs an exact function, and AtMost, AtLeast or a plain Equals")


def _check_quantity(claim: Claim) -> None:
    if claim.quantile is not None:
        if not (is_number(claim.quantile) and 0 < claim.quantile < 1):
            raise InputError(
                f"quantile must lie between 0 and 1, such as 0.5 for the median, not {claim.quantile!r}"
            )
        if is_probability(claim):
            raise InputError(
                "a quantile is a time, so it goes with neither exceeds nor probability"
            )
    if claim.versus and is_probability(claim):
        raise InputError(
            "with versus the quantity is a ratio of means or of quantiles, so leave out exceeds "
            "and probability; the mean of True and False is their probability"
        )
    if claim.exceeds is not None:
        Formula(claim.exceeds)
    if claim.form.meaning.log_sign < 0 and not is_probability(claim):
        raise InputError("ExpSmall describes a probability, so set probability=True, or exceeds")
    if claim.form.meaning.log_sign > 0 and is_probability(claim):
        raise InputError(
            "Exp describes a large quantity; for a chance of 2^−Ω(f) write ExpSmall(f)"
        )


def _check_uniform(claim: Claim, points: Sequence[Point]) -> None:
    if not isinstance(claim.uniform, Sequence) or not all(type(n) is str for n in claim.uniform):
        raise InputError('uniform names parameters of the grid, as in uniform="p" or ["k", "lam"]')
    for name in uniform_in(claim):
        for point in points:
            if not is_number(point.get(name)):
                raise InputError(
                    f"uniform needs a number {name}, which the grid point {dict(point)} lacks."
                    + did_you_mean(name, point)
                )
            if name == claim.size_name(point):
                raise InputError(f"{name} is its size; uniform names the other parameters")


def check_point(claim: Claim, point: Point, size: str) -> None:
    identity(point)
    numbers = needed_numbers(claim)
    in_form = [name for name in numbers if name in claim.form.names]
    needs = {"the form": in_form, "exceeds": numbers, "size": [size]}
    for name in _FUNCTIONS:
        if function := getattr(claim, name):
            given = ("rng", "runs") if name in ("simulator", "versus") else ()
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
    if not abs(point[size]) < 1e308:
        raise InputError(f"the size {size} must be below 10^308")
    runs, least = point.get("runs", claim.runs), 0 if claim.exact or claim.chain else 1
    if not isinstance(runs, int) or runs < least:
        raise InputError(f"runs must be a whole number of at least {least}, not {runs!r}")
    if runs > RUNS_LIMIT:
        raise InputError("runs may be up to 10^7 at one point, since every run is kept in memory")
