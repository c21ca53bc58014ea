"""Random processes: an expansion gives the mean on an ordinary grid, and noise gives the runs."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
from numpy.random import Generator

from boundcheck.judging.growth.terms import ONE, Term, logs_of

T = TypeVar("T")
LEADING_SHARE = (0.3, 2)  # of the value at the largest size


@dataclass(frozen=True)
class Process:
    """Its mean is `constant` times `lead`, plus lower-order terms. Steps leave it no constant."""

    lead: Term
    constant: float | None
    mean: Callable[[float], float]
    sizes: list[int]
    noise: str = "gamma"
    spread: float = 0.3  # a run's standard deviation over its mean

    def exact(self, n: int) -> float:
        """The mean."""
        return self.mean(n)

    def simulator(self, n: int, *, runs: int, rng: Generator) -> np.ndarray:
        """Runs with that mean."""
        return self.mean(n) * NOISES[self.noise](self.spread, runs, rng)


def _gamma(spread: float, runs: int, rng: Generator) -> np.ndarray:
    return rng.gamma(spread**-2, spread**2, runs)


def _lognormal(spread: float, runs: int, rng: Generator) -> np.ndarray:
    variance = math.log1p(spread**2)
    return rng.lognormal(-variance / 2, math.sqrt(variance), runs)


def _pareto(spread: float, runs: int, rng: Generator) -> np.ndarray:
    index = 1 + math.hypot(1, 1 / spread)
    return (1 + rng.pareto(index, runs)) * (1 - 1 / index)


def _restarts(spread: float, runs: int, rng: Generator) -> np.ndarray:
    """One run in ten takes longer, by the factor that gives about this spread."""
    extra = spread / 0.3
    return _gamma(0.1, runs, rng) * (1 + extra * (rng.random(runs) < 0.1)) / (1 + extra / 10)


NOISES = {"gamma": _gamma, "lognormal": _lognormal, "Pareto": _pareto, "restarts": _restarts}

# fmt: off
RISING = [
    ONE, Term(0, 1), Term(0, 2), Term(0.5), Term(1), Term(1), Term(1, 1), Term(1, 1), Term(1, 2),
    Term(1, -1), Term(1.5), Term(2), Term(2), Term(2, 1), Term(3),
]
FALLING = [Term(0, -1), Term(-0.5), Term(-1, 1), Term(-1), Term(-1.5), Term(-2)]
# fmt: on
_POWERS = (-4, -3, -2, -1.5, -1, -0.5, 0, 0, 0.25, 0.5, 0.75, 1, 1, 1.5, 2, 2.5, 3)
_LOGS = (-1, 0, 0, 0, 0, 1, 1, 2, 3)


def pick(options: Sequence[T], rng: Generator) -> T:
    """One of them, each as likely."""
    return options[int(rng.integers(len(options)))]


def ordinary_grid(rng: Generator) -> list[int]:
    """Doubling, 1–2–5, evenly spaced, or in powers of 10 or 4."""
    first, top = int(rng.integers(3, 7)), int(rng.integers(3, 7))
    doubling = [2**i for i in range(first, first + int(rng.integers(6, 14)))]
    one_two_five = [m * 10**i for i in range(1, top) for m in (1, 2, 5)] + [10**top]
    even = (np.arange(1, 11) * pick([10, 100, 100, 1000], rng)).tolist()
    grids = [
        *[doubling] * 3,
        one_two_five,
        *[even] * 2,
        [10**i for i in range(1, top + 3)],
        [4**i for i in range(2, top + 5)],
    ]
    return pick(grids, rng)


def _usual_term(lead: Term, rng: Generator) -> Term:
    """Below the lead by at most n², as a table of common orders has them."""
    while True:
        term = Term(pick(_POWERS, rng), pick(_LOGS, rng))
        if Term(lead.power - 2, -2) < term < lead and (term.power >= 0 or lead <= ONE):
            return term


def _foreign_term(lead: Term, rng: Generator) -> Term:
    """With exponents that no rule's vocabulary has."""
    relative = [
        Term(-rng.uniform(0.15, 1.5)),
        Term(-rng.uniform(0.3, 1.5), rng.uniform(-2, 2)),
        Term(0, -rng.uniform(0.5, 2.5)),
        Term(0, -1, pick([-1, 1, 2], rng)),
        Term(-1, 0, 1),
    ]
    return lead.times(pick(relative, rng))


def _expansion(
    lead: Term,
    sizes: list[int],
    lower: Callable[[Term, Generator], Term],
    rng: Generator,
    *,
    by_share: bool = False,
) -> Process:
    """One or two lower-order terms, with weights from 0.2 to 20 times the lead's, a third negative.

    With `by_share`, the shares at the largest size are drawn, however large that makes the weights.
    """
    while True:
        terms = [lead, *(lower(lead, rng) for _ in range(rng.integers(1, 3)))]
        values, count = np.exp(logs_of(terms, np.array(sizes, float))), len(terms) - 1
        weights = rng.choice([1, 1, -1], count) * 0.2 * 100 ** rng.random(count)
        if by_share:
            rest = math.exp(-rng.uniform(*np.log(LEADING_SHARE))) - 1
            weights = rest * rng.dirichlet(np.ones(count)) * values[0, -1] / values[1:, -1]
        relative = 1 + weights @ values[1:] / values[0]
        if (relative > 0.1).all() and LEADING_SHARE[0] <= 1 / relative[-1] <= LEADING_SHARE[1]:
            break
    constant = float(f"{10 ** rng.uniform(-0.5, 1):.3g}")

    def mean(n: float) -> float:
        with np.errstate(over="raise", under="raise"):  # which ends an extension
            at_n = np.exp(logs_of(terms, np.array([float(n)])))[:, 0]
        return constant * float(at_n[0] + weights @ at_n[1:])

    return Process(lead, constant, mean, sizes, spread=pick([0.05, 0.1, 0.3, 0.5, 1], rng))


def rising(rng: Generator) -> Process:
    """From a constant to n³, with the usual lower-order terms."""
    return _expansion(pick(RISING, rng), ordinary_grid(rng), _usual_term, rng)


def falling(rng: Generator) -> Process:
    """From 1/log n to 1/n²."""
    return _expansion(pick(FALLING, rng), ordinary_grid(rng), _usual_term, rng)


def foreign(rng: Generator) -> Process:
    """With random real exponents, and with log log n."""
    lead = pick(
        [
            *RISING,
            Term(round(rng.uniform(0.3, 3), 2)),
            Term(1, 0, 1),
            Term(1, 0.5),
            Term(0.75),
            Term(1.25),
            Term(2, -1),
        ],
        rng,
    )
    return _expansion(lead, ordinary_grid(rng), _foreign_term, rng)


def exponential(rng: Generator) -> Process:
    """A power of n times qⁿ, on ten evenly spaced sizes."""
    base, step = pick([0.5, 1.5, 2, 2, 3], rng), pick([2, 4, 5, 10], rng)

    def lower(lead: Term, rng: Generator) -> Term:
        slower = Term(rate=-math.log(pick([1.2, 1.5, 2], rng)))
        return lead.times(pick([Term(-0.5), Term(-1), Term(-1), Term(-2), slower], rng))

    lead = Term(pick([-1.5, -0.5, 0, 0, 1, 2], rng), rate=math.log(base))
    return _expansion(lead, list(range(2 * step, 21 * step, 2 * step)), lower, rng)


def skewed(rng: Generator) -> Process:
    """Lognormal or Pareto runs, or a long run in ten."""
    noise = pick(["lognormal", "Pareto", "restarts"], rng)
    return replace(rising(rng), noise=noise, spread=pick([0.2, 0.5, 1, 1.5], rng))


def dominated(rng: Generator) -> Process:
    """The leading term may show only at the last size or two."""
    return _expansion(pick(RISING, rng), ordinary_grid(rng), _usual_term, rng, by_share=True)


def stepped(rng: Generator) -> Process:
    """The mean times a bounded factor that jumps: padding, rounding, parity, or one step."""
    smooth, phase, height = rising(rng), rng.random(), rng.uniform(0.1, 1)
    base, edge, sign = pick([2, 2, 3, 4], rng), pick(smooth.sizes[:-1], rng), pick([1, -1], rng)
    kind = pick(["padding", "padding", "rounding", "parity", "step"], rng)

    def mean(n: float) -> float:
        level = math.log(n, base) + phase
        factors = {
            "padding": (1 + height) ** (-level % 1),
            "rounding": math.ceil(level) / level,
            "parity": 1 + height * (int(997 * level) % 2),
            "step": (1 + height) ** (sign * (n > edge)),
        }
        return smooth.mean(n) * factors[kind]

    return replace(smooth, constant=None, mean=mean)


FAMILIES = {
    "rising": rising,
    "falling": falling,
    "exponential": exponential,
    "skewed noise": skewed,
    "foreign terms": foreign,
    "huge weights": dominated,
    "steps": stepped,
}
