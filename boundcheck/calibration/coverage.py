"""How often each 95% interval holds the exact mean, and how wide it is."""

import zlib
from dataclasses import dataclass

import numpy as np
from scipy import stats

from boundcheck.declaring.claim import Claim
from boundcheck.declaring.parameters import call
from boundcheck.judging.intervals import methods, tails
from boundcheck.measuring.measure import cutoff
from boundcheck.results import Study

RUNS = (30, 100, 1000)
ALPHA = 0.05
SIGNIFICANCE = 1e-4  # of one test that coverage is below nominal
SOUND = ("Catoni (variance known)", "Betting (tail bound known)")
APPROXIMATE = ("Skew-corrected (approximate)", "Student's t")


@dataclass(frozen=True)
class Trial:
    name: str
    runs: int
    limits: list[np.ndarray]  # for each method, the intervals it gave, in units of the exact mean
    repetitions: int


def trial(claim: Claim, runs: int, repetitions: int, seed: int) -> Trial:
    assert claim.simulator and claim.exact and claim.variance
    ((point,),) = claim.rays("quick").values()
    mean, variance = call(claim.exact, point), call(claim.variance, point)
    rng = np.random.default_rng([seed, runs, zlib.crc32(claim.statement.encode())])
    chebyshev = cutoff(lambda t: variance / (t - mean) ** 2 if t > mean else 1, {}, runs, ALPHA)
    found: list[list] = [[], [], [], []]
    for _ in range(repetitions):
        samples = call(claim.simulator, point, runs=runs, rng=rng)
        found[0].append(methods.with_variance(samples, variance, ALPHA))
        found[1].append(methods.with_tail(samples, *chebyshev, ALPHA))
        if not tails.is_heavy([samples]):
            found[2].append(methods.approximate(methods.moments(samples), ALPHA))
        found[3].append(methods.student(samples, ALPHA))
    return Trial(claim.statement, runs, [np.reshape(f, (-1, 2)) / mean for f in found], repetitions)


def study(trials: list[Trial], repetitions: int, seed: int) -> Study:
    rows = [
        [t.name, str(t.runs), *(_cell(limits, t.repetitions) for limits in t.limits)]
        for t in trials
    ]
    sound = [_covered(limits) for t in trials for limits in t.limits[: len(SOUND)]]
    binomial = _clopper_pearson(repetitions, seed)
    student = [_covered(t.limits[-1]) / repetitions for t in trials]
    worst = min(sound + binomial)
    return Study(
        title="Coverage of 95% intervals",
        target="No method that is not labelled approximate covers significantly less than 95%.",
        passed=bool(stats.binom.cdf(worst, repetitions, 1 - ALPHA) > SIGNIFICANCE),
        summary=(
            f"In {repetitions} repetitions the sound intervals for a mean covered at least "
            f"{min(sound) / repetitions:.1%}, Clopper–Pearson at least "
            f"{min(binomial) / repetitions:.1%}, and Student's t as little as {min(student):.1%}. "
            "Approximate intervals fail on skewed runtimes, which is why they are labelled and "
            "often withheld; their coverage is among those given. Each cell gives the "
            "coverage, then the median limits as multiples of the exact mean."
        ),
        columns=["Process", "Runs", *SOUND, *APPROXIMATE],
        rows=rows,
    )


def _covered(limits: np.ndarray) -> int:
    return int(((limits[:, 0] <= 1) & (limits[:, 1] >= 1)).sum())


def _cell(limits: np.ndarray, repetitions: int) -> str:
    if not len(limits):
        return "always withheld"
    low, high = np.median(limits, axis=0)
    share = 1 - len(limits) / repetitions
    withheld = f", {share:.0%} withheld" if share else ""
    return f"{_covered(limits) / len(limits):.1%}, {low:.2f} to {high:.2f}{withheld}"


def _clopper_pearson(repetitions: int, seed: int) -> list[int]:
    rng, covered = np.random.default_rng(seed), []
    for runs in RUNS:
        for chance in (0.001, 0.05, 0.5):
            successes, times = np.unique(
                rng.binomial(runs, chance, repetitions), return_counts=True
            )
            limits = np.array([methods.clopper_pearson(k, runs, ALPHA) for k in successes])
            covered.append(_covered(np.repeat(limits, times, axis=0) / chance))
    return covered
