"""Adding tonight's runs to those of earlier nights, and estimating from them all.

The chance of a false alarm is cut in three: for the intervals from one night's runs, for the
confidence sequences over all nights, and for tonight's test of a shift.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import msgspec
import numpy as np

from boundcheck.declaring.claim import Claim, is_probability
from boundcheck.judging.intervals import methods, sequences, shifts, tails
from boundcheck.judging.samples import sample_at, threshold
from boundcheck.measuring.earlier import Pool
from boundcheck.measuring.jobs import FALSE_ALARM_BUDGET, Measurement, Plan, PointJobs
from boundcheck.results import Estimate

SHARE = 1 / 3


def shift_level(suite_size: int) -> float:
    """Of one claim's test in one night."""
    return SHARE * FALSE_ALARM_BUDGET / max(suite_size, 1)


def pooled(
    plan: Plan, measurements: Mapping[str, Measurement]
) -> tuple[dict[str, Pool], shifts.Moved | None]:
    """The pools after tonight, and any shift. After a shift or a change of code they start afresh."""
    assert plan.earlier
    added = {jobs.samples[0].pool for jobs in _sampled(plan) if jobs.added}
    old = {key: pool for key, pool in plan.earlier.pools.items() if key not in added}
    new = {jobs.samples[0].pool: _of_one_night(plan, jobs, measurements) for jobs in _sampled(plan)}
    shared = [key for key in new if key in old and not (old[key].stuck or new[key].stuck)]
    alpha = shift_level(plan.settings.suite_size)
    moved = shifts.moved({key: (old[key].moments, new[key].moments) for key in shared}, alpha)
    if moved or not plan.earlier.same_code:
        return new, moved
    if plan.earlier.repeated:
        return new | old, None
    return old | {key: _joined(old[key], new[key]) if key in old else new[key] for key in new}, None


def _sampled(plan: Plan) -> Iterator[PointJobs]:
    for jobs in (jobs for ray in plan.rays.values() for jobs in ray):
        sides = filter(None, [jobs.samples, jobs.rival_samples])
        yield from (replace(jobs, samples=side) for side in sides)


def _of_one_night(plan: Plan, jobs: PointJobs, measurements: Mapping[str, Measurement]) -> Pool:
    assert plan.earlier
    sample = sample_at(plan.claim, jobs, measurements, 0)
    if is_probability(plan.claim):
        surely, perhaps = sample.exceeding(threshold(plan.claim, jobs.point))
        unsure = int(perhaps.sum() - surely.sum())
        return Pool(nights=1, moments=methods.moments(surely.astype(float)), censored=unsure)
    stuck = np.isinf(sample.values)
    runs = np.where(stuck, 0, sample.values)
    pool = Pool(
        nights=1,
        moments=methods.moments(runs),
        stuck=int(stuck.sum()),
        censored=int(sample.censored.sum()),
        longest=tails.share_of_longest(runs) * methods.average(runs),
        outliers=len(runs) < tails.LEAST_RUNS or tails.has_outliers(runs),
    )
    if not (jobs.exact and (cutoff := measurements[jobs.exact.key].get("pool_cutoff"))):
        return pool
    old = plan.earlier.pools.get(jobs.samples[0].pool) if plan.earlier.same_code else None
    limit, beyond = old.below_cutoff[:2] if old and old.below_cutoff else cutoff
    room = methods.moments(np.maximum(limit - runs, 0))
    return msgspec.structs.replace(pool, below_cutoff=(limit, beyond, room))


def _joined(old: Pool, new: Pool) -> Pool:
    moments, below = sequences.merged(old.moments, new.moments), None
    if old.below_cutoff and new.below_cutoff:
        below = *old.below_cutoff[:2], sequences.merged(old.below_cutoff[2], new.below_cutoff[2])
    return msgspec.structs.replace(
        old,
        nights=old.nights + 1,
        moments=moments,
        stuck=old.stuck + new.stuck,
        censored=old.censored + new.censored,
        longest=old.longest + (new.longest - old.longest) * (new.moments.runs / moments.runs),
        outliers=old.outliers or new.outliers,
        below_cutoff=below,
    )


def has_outliers(pool: Pool) -> bool:
    """Runs that were outliers on their night are none once the pool has enough of them."""
    return pool.outliers and tails.few_carry_the_spread(pool.moments.runs, pool.moments.skewness)


def outliers_go_missing(series: Sequence[Pool]) -> bool:
    enough = [pool for pool in series if tails.TOP * pool.moments.runs >= 1]
    return tails.shares_collapse([pool.longest / (pool.moments.mean or 1) for pool in enough])


def spent(pool: Pool) -> float:
    """An approximate interval is no sequence, so night k gets this share of α. The shares sum to 1."""
    return 1 / (pool.nights * (pool.nights - 1))


def estimate(
    claim: Claim, pool: Pool, known: Measurement, alpha: float, *, heavy_ray: bool
) -> Estimate:
    """Of a pool with two nights or more. The cases are those of `estimates.mean` and `chance`."""
    of, high = pool.moments, math.inf
    found = Estimate(
        runs=of.runs,
        stuck=pool.stuck,
        censored=pool.censored,
        nights=pool.nights,
        method="betting confidence sequence",
    )
    changed = msgspec.structs.replace
    if pool.stuck:
        return changed(found, method="count")
    if is_probability(claim):
        surely = round(of.mean * of.runs)
        found = changed(found, method="beta-binomial confidence sequence")
        low = sequences.chance_floor(surely, of.runs, alpha / 2)
        high = 1 - sequences.chance_floor(of.runs - surely - pool.censored, of.runs, alpha / 2)
    elif pool.censored:
        low = sequences.floor(of, alpha)
    elif math.isfinite(known.get("variance", math.inf)):
        found = changed(found, method="confidence sequence from the variance")
        low, high = sequences.with_variance(of, known["variance"], alpha)
    elif pool.below_cutoff:
        limit, beyond, room = pool.below_cutoff
        low = sequences.floor(of, alpha / 2)
        high = limit - sequences.floor(room, alpha / 2) + beyond
    elif heavy_ray or of.runs < tails.LEAST_RUNS or not of.mean:
        found, low = changed(found, heavy_tail=heavy_ray), sequences.floor(of, alpha)
    else:
        found = changed(found, method="Student, skew-corrected", approximate=True)
        low, high = methods.approximate(of, alpha * spent(pool))
    if not found.approximate:  # the intervals of all nights hold at once, so their overlap does
        low = max(low, min(pool.low, of.mean))
        high = min(
            high, math.inf if pool.high is None or pool.censored else max(pool.high, of.mean)
        )
    if not pool.censored:
        found = changed(found, mean=of.mean, deviation=of.deviation)
    return changed(found, low=low, high=high if high < math.inf else None)
