"""Looking for a counterexample: every small case, then a guided search."""

import contextlib
import itertools
import math
import random
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from numbers import Integral
from typing import Any

from boundcheck.declaring.claim import Claim
from boundcheck.declaring.forms import ROUNDING
from boundcheck.declaring.parameters import Point, call, native_point, plain
from boundcheck.errors import InputError
from boundcheck.magnitudes import encoded, rounded
from boundcheck.measuring import kept_cases
from boundcheck.measuring.jobs import Job, Measurement
from boundcheck.measuring.values import checked

STEERED_BITS = 2000  # of one case; Hypothesis drops a case at about 8,000


@dataclass
class _Tally:
    claim: Claim
    tried: int = 0
    rational: bool = True  # every case was compared exactly
    excess: float = -math.inf
    worst: Measurement | None = None
    smallest: Measurement | None = None  # among the counterexamples
    failing: dict[str, Point] = field(default_factory=dict)  # of those two, the ones that fail

    def add(self, point: Point) -> float:
        """Returns value over bound, or its inverse for a lower bound: past 1 is a counterexample."""
        assert self.claim.exact
        point, form = native_point(point), self.claim.form
        value = checked(call(self.claim.exact, point), "the exact function")
        bound = (form.formula.exact if isinstance(value, Fraction) else form.formula.value)(point)
        is_rational = isinstance(bound, Fraction)
        if not is_rational:
            value = rounded(value)
        is_upper = value > bound if form.meaning.is_identity else form.meaning.from_above
        over, under = (value, bound) if is_upper else (bound, value)
        fails = over - under > (0 if is_rational else ROUNDING * abs(bound))
        excess = math.inf if fails else 1.0
        if under > 0:
            excess = float(rounded(over / under))
        self.tried += 1
        self.rational &= is_rational
        worse = excess > self.excess * (1 + ROUNDING)
        size = point.get(self.claim.size_name(point), 0) if fails else math.inf
        smaller = size < (self.smallest["size"] if self.smallest else math.inf)
        if worse or smaller:
            case = {"params": plain(point), "value": encoded(value), "bound": encoded(bound)}
            if worse:
                self.excess, self.worst = excess, case
            if worse and fails:
                self.failing["worst"] = point
            if smaller:
                self.smallest = case | {"size": float(size)}
                self.failing["smallest"] = point
        return excess


def run(job: Job) -> Measurement:
    search, tally, untried = job.claim.search, _Tally(job.claim), 0
    assert search
    if job.kind == "grow":
        assert search.grow
        _climb(search.grow, tally, job.runs, int(job.rng().integers(2**63)))
    elif job.kind == "again":
        for text in job.point["cases"]:
            try:
                tally.add(kept_cases.read(text, job.claim))
            except Exception:  # the claim's code may have moved on, and no longer take the case
                untried += 1
    else:
        drawn = search.drawn if job.kind == "drawn" else None
        for point in drawn(job.rng()) if drawn else search.cases(job.point["profile"]):
            tally.add(point)
    found = {name: getattr(tally, name) for name in ("tried", "rational", "worst", "smallest")}
    if job.recorded:
        found |= {"untried": untried, "failing": list(map(kept_cases.text, tally.failing.values()))}
    return found


def _grown(grow: Callable[..., Point], bits: Iterator[bool]) -> Point:
    def choose(k: int) -> int:
        if not isinstance(k, Integral) or k < 1:
            raise InputError(f"choose(k) needs a whole number k of at least 1, not {k!r}")
        return sum(next(bits) << place for place in range(int(k - 1).bit_length())) % int(k)

    return grow(choose)


def _continued(steered: list[bool], seed: int) -> Iterator[bool]:
    """The bits that follow those of Hypothesis. The same start always goes on in the same way."""
    rest = random.Random(f"{seed}{steered}")
    while True:
        yield rest.random() < 0.5


def _climb(grow: Callable[..., Point], tally: _Tally, examples: int, seed: int) -> None:
    """Every case that is begun is tried, however many choices it makes."""
    import hypothesis
    from hypothesis import configuration, strategies

    dropped: list[list[bool]] = []  # the starts of cases that Hypothesis cut short

    @strategies.composite
    def points(draw: Any) -> Point:
        # Hypothesis mixes constants from whichever modules are loaded into the integers it draws.
        # Bits are free of that, so the search depends on the seed alone.
        def bits() -> Iterator[bool]:
            steered: list[bool] = []
            while len(steered) < STEERED_BITS:
                dropped.append(steered)
                steered.append(draw(strategies.booleans()))  # raises if Hypothesis gives up
                dropped.pop()
                yield steered[-1]
            yield from _continued(steered, seed)

        return _grown(grow, bits())

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.target],
        suppress_health_check=list(hypothesis.HealthCheck),
        derandomize=False,
        database=None,
        deadline=None,
    )
    @hypothesis.given(points())
    def climb(point: Point) -> None:
        hypothesis.target(min(tally.add(point), 1e300))

    with tempfile.TemporaryDirectory() as scratch:
        configuration.set_hypothesis_home_dir(scratch)
        try:
            climb()
        finally:
            configuration.set_hypothesis_home_dir(None)
    for steered in dropped:
        with contextlib.suppress(hypothesis.errors.UnsatisfiedAssumption):
            tally.add(_grown(grow, itertools.chain(steered, _continued(steered, seed))))
