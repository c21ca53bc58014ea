"""Doing one job. Only here, and in the search, is a claim's own code run."""

import math
import traceback
from numbers import Rational
from pathlib import Path
from typing import Any

import numpy as np

from boundcheck.declaring.parameters import Function, Point, call, native
from boundcheck.errors import InputError
from boundcheck.measuring import search
from boundcheck.measuring.jobs import Job, Measurement, takes_batches
from boundcheck.measuring.values import checked

_QUANTILES = np.linspace(0, 0.99, 100)  # where two distribution functions are compared


def measure(job: Job) -> Measurement:
    try:
        if job.kind in ("cases", "grow"):
            return search.run(job)
        return {"exact": _exact, "sample": _sample, "agreement": _agreement}[job.kind](job)
    except InputError as error:
        return {"error": str(error)}
    except (Exception, SystemExit) as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{Path(frame.filename).name}, line {frame.lineno}"
        return {"error": f"{type(error).__name__}: {error} ({place})"}


def _exact(job: Job) -> Measurement:
    claim, found = job.claim, dict[str, Any]()
    if claim.chain:
        from boundcheck.measuring.markov import hitting_time

        chain = call(claim.chain, job.point)
        if not isinstance(chain, tuple) or len(chain) not in (2, 3):
            raise InputError(
                "chain must return (transitions, start) or (transitions, start, target)"
            )
        value, variance = hitting_time(*chain)
        found["variance"] = float(variance)
    elif claim.exact:
        value = native(call(claim.exact, job.point))
    if claim.chain or claim.exact:
        found["value"] = checked(value, "the exact function")
        if claim.probability and found["value"] > 1:
            raise InputError(f"the exact function gave {value}, which is no probability")
        if isinstance(value, Rational):  # in hexadecimal, which has no limit on digits
            found["rational"] = [hex(value.numerator), hex(value.denominator)]
    if claim.variance and job.runs:
        found["variance"] = checked(call(claim.variance, job.point), "the variance function")
    if claim.tail and job.runs:
        found["cutoff"] = cutoff(claim.tail, job.point, job.runs)
    return found


def cutoff(tail: Function, point: Point, runs: int, alpha: float = 1e-7) -> tuple[float, float]:
    """(c, an upper bound on E[max(T − c, 0)]), with c chosen for a narrow interval near α."""
    times, bounds = [2.0**-20], list[float]()
    while not bounds or bounds[-1] * times[-1] > 1e-15 * times[0]:
        if times[-1] > 1e100:
            raise InputError("the tail bound falls too slowly to bound the mean")
        try:
            bound = checked(call(tail, point, times[-1]), "the tail function")
        except OverflowError:
            bound = 1.0
        bounds.append(min(bound, 1.0))
        times.append(times[-1] * 1.02)
    beyond = np.cumsum((np.diff(times) * bounds)[::-1])[::-1]  # an upper Riemann sum
    best = int(np.argmin(beyond + math.log(24 / alpha) / runs * np.array(times[:-1])))
    return times[best], float(beyond[best])


def _draw(simulator: Function, job: Job) -> np.ndarray:
    rng = job.rng()
    if not takes_batches(simulator):
        values = [call(simulator, job.point, rng=rng) for _ in range(job.runs)]
    else:
        values = np.asarray(call(simulator, job.point, runs=job.runs, rng=rng)).tolist()
        if np.shape(values) != (job.runs,):
            raise InputError(f"the simulator takes `runs`, so it must give {job.runs} numbers")
    return np.array([checked(native(value), "the simulator") for value in values])


def _sample(job: Job) -> Measurement:
    assert job.claim.simulator
    samples = _draw(job.claim.simulator, job)
    if job.claim.probability and not np.isin(samples, (0, 1)).all():
        raise InputError("the claim is about a probability, so each run must give True or False")
    return {"samples": samples.tolist()}


def _agreement(job: Job) -> Measurement:
    """The largest gap between the empirical and the exact distribution function."""
    assert job.claim.agreement
    samples = np.sort(_draw(job.claim.agreement.simulator, job))
    finished = samples[np.isfinite(samples)]
    if len(finished):
        times = np.unique(np.quantile(finished, _QUANTILES, method="lower"))
        times = np.concatenate([times, np.nextafter(times, 0) - 1e-9 * times, 2 * times[-1:]])
    else:
        times = 2.0 ** np.arange(16)
    exact = np.asarray(call(job.claim.agreement.cdf, job.point, times), float)
    empirical = np.searchsorted(samples, times, side="right") / job.runs
    return {"distance": checked(np.abs(empirical - exact).max(), "the distribution function")}
