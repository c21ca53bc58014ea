"""Monte Carlo alone, with no exact route and no variance, on textbook processes."""

import numpy as np
from numpy.random import Generator

from boundcheck.calibration import in_process, mutants
from boundcheck.declaring.claim import Claim
from boundcheck.declaring.forms import Theta
from boundcheck.declaring.parameters import Function
from boundcheck.measuring.jobs import Settings
from boundcheck.results import Study, Verdict

Trial = tuple[Claim, Verdict, dict[str, Verdict]]


def coupons(n: int, *, rng: Generator) -> int:
    return rng.geometric(np.arange(1, n + 1) / n).sum()


def one_max(n: int, *, rng: Generator) -> int:
    """With i bits wrong, RLS mends one with probability i/n."""
    return rng.geometric(np.arange(1, rng.binomial(n, 0.5) + 1) / n).sum()


def leading_ones(n: int, *, rng: Generator) -> int:
    """The (1+1) EA visits level i with probability ½, and leaves by flipping bit i and none before."""
    visited = np.flatnonzero(rng.random(n) < 0.5)
    return rng.geometric((1 - 1 / n) ** visited / n).sum()


def quicksort(n: int, *, rng: Generator) -> int:
    comparisons, sizes = 0, np.array([n])
    while len(sizes := sizes[sizes > 1]):
        comparisons += (sizes - 1).sum()
        smaller = rng.integers(sizes)
        sizes = np.concatenate([smaller, sizes - 1 - smaller])
    return comparisons


def ruin(n: int, *, runs: int, rng: Generator) -> np.ndarray:
    """From n/2 to 0 or n. No end is met in fewer steps than its distance, so those go at once."""
    place, steps = np.full(runs, n // 2), np.zeros(runs)
    while (leap := np.minimum(place, n - place)).any():
        place += 2 * rng.binomial(leap, 0.5) - leap
        steps += leap
    return steps


def known() -> list[Claim]:
    """Gambler's ruin does not concentrate as the others do, so it gets more runs."""
    processes: list[tuple[str, Function, str, int, int]] = [
        ("Coupon collector", coupons, "n*log(n)", 12, 200),
        ("RLS on OneMax", one_max, "n*log(n)", 12, 400),
        ("(1+1) EA on LeadingOnes", leading_ones, "n**2", 12, 200),
        ("Quicksort comparisons", quicksort, "n*log(n)", 12, 200),
        ("Gambler's ruin", ruin, "n**2", 10, 6000),
    ]
    return [
        Claim(
            id=simulator.__name__, statement=name, simulator=simulator, form=Theta(form), runs=runs,
            grid=[{"n": 2**i} for i in range(4, top + 1)],
        )
        for name, simulator, form, top, runs in processes
    ]  # fmt: skip


def trial(claim: Claim, settings: Settings) -> Trial:
    held = mutants.measured([claim], settings, {})
    if not held:
        return claim, in_process.check(claim, settings).verdict, {}
    return claim, "holds", dict(mutants.wrong_orders(held[0]))


def right(found: Trial) -> bool:
    _, verdict, wrong = found
    powers = {outcome for name, outcome in wrong.items() if "log" not in name}
    return verdict == "holds" and powers == {"refuted"} and "holds" not in wrong.values()


def study(trials: list[Trial]) -> Study:
    mutations = [f"{sign} {factor}" for factor in mutants.FACTORS for sign in "×÷"]
    return Study(
        title="Monte Carlo alone",
        target="The true form holds, forms off by n^¼ are refuted, and none off by log n holds.",
        passed=all(map(right, trials)),
        summary=f"{sum(map(right, trials))} of {len(trials)} processes met the target.",
        columns=["Process", "Runs", "True form", "Verdict", *mutations],
        rows=[
            [claim.statement, str(claim.runs), claim.form.text, verdict]
            + [wrong.get(mutation, "not tried") for mutation in mutations]
            for claim, verdict, wrong in trials
        ],
    )
