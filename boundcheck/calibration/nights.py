"""False alarms of the test for a shift between nights, and the smallest shift that it catches."""

import bisect
import statistics
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np
from scipy import special

from boundcheck.declaring.claim import Claim, is_probability
from boundcheck.judging import pooling
from boundcheck.judging.intervals import methods, sequences, shifts
from boundcheck.measuring.earlier import SampleMoments
from boundcheck.measuring.jobs import Measurement, Settings
from boundcheck.results import Study

Points = dict[str, SampleMoments]  # of one night
Pairs = dict[str, tuple[SampleMoments, SampleMoments]]  # the pool, and tonight
LOOSER = (0.05, 1e-3)  # the real level is too small to be measured, so these are tried as well
SHIFTS = [step * 10.0**power for power in range(-4, 1) for step in (1, 1.5, 2, 3, 4, 5, 7)]
CAUGHT = 0.9  # on this share of the nights
SIGNIFICANCE = 1e-4
POINTS, RUNS, NIGHTS = 5, 200, 26
LAWS: dict[str, Callable[[np.random.Generator], np.ndarray]] = {
    "Sum of 25 exponential waits": lambda rng: rng.gamma(25, size=RUNS),
    "Geometric": lambda rng: rng.geometric(0.01, RUNS).astype(float),
    "Lognormal, σ = 2": lambda rng: rng.lognormal(0, 2, RUNS),
    "Pareto, with infinite variance": lambda rng: rng.pareto(1.5, RUNS),
    "One run in 500 takes 1,000 times as long": lambda rng: (
        rng.exponential(size=RUNS) * np.where(rng.random(RUNS) < 0.002, 1000, 1)
    ),
}


def study(
    claims: Sequence[Claim],
    measurements: Mapping[str, Measurement],
    settings: Settings,
    repetitions: int,
) -> Study:
    """`measurements` has the claims' runs with several seeds, which stand for nights."""
    rng, alpha = np.random.default_rng(settings.seed), pooling.shift_level(settings.suite_size)
    groups = {"The suite's claims, quick profile": _of_claims(claims, measurements)}
    for name, law in LAWS.items():
        groups[f"{name}; {POINTS} points of {RUNS} runs"] = [
            [{str(i): methods.moments(law(rng)) for i in range(POINTS)} for _ in range(NIGHTS)]
            for _ in range(max(2 * repetitions // (NIGHTS - 1), 1))
        ]
    levels, rows, totals, passed = (*LOOSER, alpha), [], np.zeros(4, int), True
    for name, histories in groups.items():
        if not (tests := [pairs for nights in histories for pairs in _against_the_pool(nights)]):
            continue
        alarms, flagged = [], tests
        for level in levels:
            flagged = [pairs for pairs in flagged if shifts.moved(pairs, level)]
            alarms.append(len(flagged))
            passed &= bool(special.bdtrc(len(flagged) - 1, len(tests), level) > SIGNIFICANCE)
        smallest = [_smallest_caught(nights, alpha) for nights in histories[:200]]
        caught = statistics.median_high(smallest)
        shown = f"{100 * SHIFTS[caught]:g}%" if caught < len(SHIFTS) else f"over {SHIFTS[-1]:.0%}"
        rows.append([name, f"{len(tests):,}", *map(str, alarms), shown])
        totals += len(tests), *alarms
    return Study(
        title="False alarms between nights",
        target="With unchanged code, a shift is reported no more often than the test's level allows.",
        passed=passed,
        summary=(
            f"In {totals[0]:,} tests of a night against the earlier ones, there were {totals[3]} false "
            f"alarms at the level in use, {alpha:.2g} for each claim. That is too small to be "
            f"measured, so the same tests were made at {LOOSER[0]:g} and {LOOSER[1]:g}, where the "
            f"rates were {totals[1] / totals[0]:.2g} and {totals[2] / totals[0]:.2g}. The last column "
            f"has the smallest shift of all means that one night shows against another, {CAUGHT:.0%} "
            "of the time, for the median claim."
        ),
        columns=["Runs", "Tests", *(f"Alarms at {a:.2g}" for a in levels), "Smallest shift caught"],
        rows=rows,
    )


def _of_claims(
    claims: Sequence[Claim], measurements: Mapping[str, Measurement]
) -> list[list[Points]]:
    """The first batch of each point, for the claims about a mean or a quantile."""
    wanted = {claim.id for claim in claims if not is_probability(claim)}
    found: dict[str, dict[str, Points]] = defaultdict(lambda: defaultdict(dict))
    for key in sorted(measurements):
        start, _, batch, seed = key.rsplit("|", 3)
        claim, runs = start.partition("|")[0], np.array(measurements[key].get("samples", []))
        if claim in wanted and batch == "0" and len(runs) and np.isfinite(runs).all():
            found[claim][seed][start] = methods.moments(runs)
    return [list(by_seed.values()) for by_seed in found.values()]


def _against_the_pool(nights: list[Points]) -> Iterator[Pairs]:
    pool = nights[0]
    for night in nights[1:]:
        pairs = {key: (pool[key], night[key]) for key in pool if key in night}
        yield pairs
        pool = pool | {key: sequences.merged(*pair) for key, pair in pairs.items()}


def _smallest_caught(nights: list[Points], alpha: float) -> int:
    """As an index into `SHIFTS`."""

    def is_caught(shift: float) -> bool:
        def scaled(of: SampleMoments) -> SampleMoments:
            return SampleMoments(of.runs, of.mean * (1 + shift), of.deviation * (1 + shift))

        tests = [
            {key: (old[key], scaled(new[key])) for key in old if key in new}
            for old, new in zip(nights[::2], nights[1::2], strict=False)
        ]
        return sum(bool(shifts.moved(pairs, alpha)) for pairs in tests) >= CAUGHT * len(tests)

    return bisect.bisect_left(SHIFTS, True, key=is_caught)
