"""Looking for a counterexample to an inequality: every small case, then a guided search."""

import math
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from boundcheck.declaring.claim import Claim
from boundcheck.declaring.forms import ROUNDING, AtMost
from boundcheck.declaring.parameters import Point, call, plain
from boundcheck.measuring.jobs import Job, Measurement
from boundcheck.measuring.values import checked


@dataclass
class _Tally:
    claim: Claim
    tried: int = 0
    excess: float = -math.inf
    worst: Measurement | None = None
    smallest: Measurement | None = None  # among the counterexamples

    def add(self, point: Point) -> float:
        """Returns value over bound, or its inverse for a lower bound: past 1 is a counterexample."""
        assert self.claim.exact
        value = checked(call(self.claim.exact, point), "the exact function")
        bound = self.claim.form.formula.value(point)
        over, under = (value, bound) if isinstance(self.claim.form, AtMost) else (bound, value)
        excess = over / under if under > 0 else (math.inf if over > under else 1.0)
        self.tried += 1
        worse = excess > self.excess * (1 + ROUNDING)
        size = point.get(self.claim.size_name(point), 0) if excess > 1 + ROUNDING else math.inf
        smaller = size < (self.smallest["size"] if self.smallest else math.inf)
        if worse or smaller:
            case = {"params": plain(point), "value": value, "bound": bound}
            if worse:
                self.excess, self.worst = excess, case | {"excess": excess}
            if smaller:
                self.smallest = case | {"size": float(size)}
        return excess


def run(job: Job) -> Measurement:
    search, tally = job.claim.search, _Tally(job.claim)
    assert search
    if job.kind == "cases":
        for point in search.cases(job.point["profile"]):
            tally.add(point)
    else:
        assert search.grow
        _climb(search.grow, tally, job.runs, int(job.rng().integers(2**63)))
    return {"tried": tally.tried, "worst": tally.worst, "smallest": tally.smallest}


def _climb(grow: Callable[..., Point], tally: _Tally, examples: int, seed: int) -> None:
    import hypothesis
    from hypothesis import configuration, strategies

    @strategies.composite
    def points(draw: Any) -> Point:
        # Hypothesis mixes constants from whichever modules are loaded into the integers it draws.
        # Bits are free of that, so the search depends on the seed alone.
        def choose(k: int) -> int:
            bits = [draw(strategies.booleans()) for _ in range((k - 1).bit_length())]
            return sum(bit << place for place, bit in enumerate(bits)) % k

        return grow(choose)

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
