"""Doing one job. Whatever the claim's own code raises becomes the job's measurement."""

import itertools
import math
import traceback
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from boundcheck import magnitudes
from boundcheck.declaring.claim import Claim, is_probability
from boundcheck.declaring.forms import ROUNDING
from boundcheck.declaring.parameters import Function, Point, call
from boundcheck.errors import InputError
from boundcheck.formulas.formula import Formula
from boundcheck.measuring import inputs, search
from boundcheck.measuring.jobs import SEARCHES, Job, Measurement, Plan
from boundcheck.measuring.sampling import draw
from boundcheck.measuring.values import as_float, checked

_QUANTILES = np.linspace(0, 0.99, 100)  # where two distribution functions are compared
_POOL_NIGHTS = 30  # for which a pool's cutoff is best; it cannot change as the pool grows
_TOO_LARGE = ". An int, a Fraction or mpmath's mpf may have any size"


def measure_plan(plan: Plan, measurements: dict[str, Measurement]) -> None:
    """Adds the plan's jobs that `measurements` lacks, in this process, up to the first error."""
    for key, job in plan.jobs.items():
        if key not in measurements:
            measurements[key] = measure(job)
        if "error" in measurements[key]:
            return


def measure(job: Job) -> Measurement:
    try:
        if not job.recorded:
            return _measured(job)
        with inputs.watching() as read:
            found = _measured(job)
        return found | {"read": read}
    except InputError as error:
        return {"error": str(error)}
    except (Exception, SystemExit) as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{Path(frame.filename).name}, line {frame.lineno}"
        advice = _TOO_LARGE if isinstance(error, OverflowError) else ""
        cause = f"{type(error).__name__}: {error} ({place}){advice}"
        return {"error": cause, "traceback": _traceback(error)}


def _measured(job: Job) -> Measurement:
    if job.kind in SEARCHES:
        return search.run(job)
    return {"exact": _exact, "agreement": _agreement}.get(job.kind, _sample)(job)


def _traceback(error: BaseException) -> str:
    """From the claim's own code on. Files go by their names, so that results are alike anywhere."""
    ours = Path(__file__).parents[1]
    frames = traceback.extract_tb(error.__traceback__)
    theirs = list(itertools.dropwhile(lambda f: Path(f.filename).is_relative_to(ours), frames))
    shown = [(Path(f.filename).name, f.lineno or 0, f.name, f.line) for f in theirs or frames]
    lines = [*traceback.format_list(shown), *traceback.format_exception_only(error)]
    return "".join(["Traceback (most recent call last):\n", *lines])


def _exact(job: Job) -> Measurement:
    claim, found = job.claim, dict[str, Any]()
    if claim.chain:
        found = _from_chain(job)
    elif claim.exact:
        found = _stored(claim, call(claim.exact, job.point), "the exact function")
    if claim.variance and _averages(job):
        found["variance"] = as_float(call(claim.variance, job.point), "the variance function")
    if claim.tail and _averages(job):
        found["cutoff"] = cutoff(claim.tail, job.point, job.runs)
        if job.recorded:
            found["pool_cutoff"] = cutoff(claim.tail, job.point, job.runs * _POOL_NIGHTS)
    return found


def _averages(job: Job) -> bool:
    """Whether the point has runs whose mean needs an interval."""
    return bool(job.runs) and job.claim.quantile is None and job.claim.exceeds is None


def _from_chain(job: Job) -> Measurement:
    from boundcheck.chains import answers
    from boundcheck.chains.reading import read

    claim = job.claim
    assert claim.chain
    chain = read(call(claim.chain, job.point))
    if claim.quantile is not None:
        answer = answers.quantile(chain, claim.quantile)
    elif claim.exceeds is not None:
        answer = answers.exceeds(chain, Formula(claim.exceeds).threshold(job.point))
    elif claim.probability:
        if chain.unnamed_ends > 1:
            raise InputError(
                "several states absorb, so name the target: (transitions, start, target)"
            )
        answer = answers.reaches(chain)
    else:
        answer = answers.mean(chain, with_variance=_averages(job))
    return _stored(claim, answer.value, "the chain") | {
        "inexact": answer.error,
        "variance": as_float(answer.variance, "the chain"),
        "notes": list(answer.notes),
        "starts_in_target": chain.starts_in_target,
    }


def _stored(claim: Claim, value: Any, source: str) -> Measurement:
    number = checked(value, source)
    if is_probability(claim) and number > 1 + (0 if isinstance(number, Fraction) else ROUNDING):
        raise InputError(f"{source} gave {magnitudes.shown(number)}, which is no probability")
    return {"value": magnitudes.encoded(min(number, 1.0) if is_probability(claim) else number)}


def cutoff(tail: Function, point: Point, runs: int, alpha: float = 1e-7) -> tuple[float, float]:
    """(c, an upper bound on E[max(T − c, 0)]), with c chosen for a narrow interval near α."""
    times, bounds = [2.0**-20], list[float]()
    while not bounds or bounds[-1] * times[-1] > 1e-15 * times[0]:
        if times[-1] > 1e100:
            raise InputError("the tail bound falls too slowly to bound the mean")
        try:
            bound = as_float(call(tail, point, times[-1]), "the tail function")
        except OverflowError:
            bound = 1.0
        bounds.append(min(bound, 1.0))
        times.append(times[-1] * 1.02)
    beyond = np.cumsum((np.diff(times) * bounds)[::-1])[::-1]  # an upper Riemann sum
    best = int(np.argmin(beyond + math.log(24 / alpha) / runs * np.array(times[:-1])))
    return times[best], float(beyond[best])


def _sample(job: Job) -> Measurement:
    claim = job.claim
    simulator = claim.versus if job.kind == "versus" else claim.simulator
    assert simulator
    drawn = draw(simulator, job)
    if claim.probability and claim.exceeds is None and not np.isin(drawn.runs, (0, 1)).all():
        raise InputError("the claim is about a probability, so each run must give True or False")
    return {"samples": drawn.runs.tolist(), "notes": list(drawn.notes)}


def _agreement(job: Job) -> Measurement:
    """The largest gap between the empirical and the exact distribution function."""
    assert job.claim.agreement
    drawn = draw(job.claim.agreement.simulator, job)
    samples = np.sort(drawn.runs)
    finished = samples[np.isfinite(samples)]
    if len(finished):
        times = np.unique(np.quantile(finished, _QUANTILES, method="lower"))
        times = np.concatenate([times, np.nextafter(times, 0) - 1e-9 * times, 2 * times[-1:]])
    else:
        times = 2.0 ** np.arange(16)
    exact = np.asarray(call(job.claim.agreement.cdf, job.point, times), float)
    empirical = np.searchsorted(samples, times, side="right") / job.runs
    distance = as_float(np.abs(empirical - exact).max(), "the distribution function")
    return {"distance": distance, "notes": list(drawn.notes)}
