"""The walk of Lemmas 2 and 12: fair steps on 0…k, absorbed at 0.

From k it steps down, or is absorbed too if `two_sided`. A lazy walk moves with probability p and
otherwise stays. Everything exact here is built from those transition probabilities.
"""

import math
from fractions import Fraction

import numpy as np

from boundcheck import magnitudes
from simulators.compiled import kernel
from simulators.routes import first_arrival

Transitions = dict[int, dict[int, Fraction]]


def transitions(k: int, p: Fraction | int = 1, two_sided: bool = False) -> Transitions:
    """{state: {next state: probability}}."""
    move = Fraction(p)
    rows = {x: {x - 1: move / 2, x: 1 - move, x + 1: move / 2} for x in range(1, k)}
    top = {k: Fraction(1)} if two_sided else {k - 1: move, k: 1 - move}
    return {0: {0: Fraction(1)}} | rows | {k: top}


def tail(k: int, x0: int, t: int, p: Fraction | int = 1) -> Fraction:
    """P(T₀ ≥ t), in whole numbers over a common denominator."""
    denominator = 2 * Fraction(p).denominator
    rows = {
        x: {y: int(probability * denominator) for y, probability in row.items() if y > 0}
        for x, row in transitions(k, p).items()
        if x > 0
    }
    alive = dict.fromkeys(rows, 1)
    for _ in range(t - 1):
        alive = {x: sum(weight * alive[y] for y, weight in row.items()) for x, row in rows.items()}
    return Fraction(alive[x0], denominator ** max(t - 1, 0)) if x0 else Fraction(t <= 0)


def first_moments(k: int, eta: int) -> tuple[float, float]:
    """E[T] and E[T²] for the first of η walks from 1. Mirrored at k, each is a walk on 0…2k."""
    return first_arrival.moments(1, 2 * k, eta)


def first_tail(k: int, eta: int, t: int) -> magnitudes.Number:
    """P(T ≥ t) for the first of η walks from 1."""
    return magnitudes.exp(eta * first_arrival.log_survival(1, 2 * k, t - 1.0, t % 2 == 0))


def sample(
    k: int,
    x0: int = 1,
    eta: int = 1,
    p: Fraction | int = 1,
    two_sided: bool = False,
    *,
    runs: int,
    rng: np.random.Generator,
    limit: float = math.inf,
) -> np.ndarray:
    """The time until the first of η walks from x0 is absorbed, step by step, or else `limit`."""
    return _sample(k, x0, eta, float(p), two_sided, float(limit), runs, rng)


@kernel
def _sample(
    k: int,
    x0: int,
    eta: int,
    p: float,
    two_sided: bool,
    limit: float,
    runs: int,
    rng: np.random.Generator,
) -> np.ndarray:
    times, x = np.zeros(runs), np.empty(eta, np.int64)
    for run in range(runs):
        x[:] = x0
        absorbed = x0 == 0 or (two_sided and x0 == k)
        while not absorbed and times[run] < limit:
            times[run] += 1
            for i in range(eta):
                u = rng.random()
                if u < p:
                    x[i] += 1 if u < p / 2 and x[i] < k else -1
                absorbed = absorbed or x[i] == 0 or (two_sided and x[i] == k)
    return times
