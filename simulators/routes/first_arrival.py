"""The first of η independent fair walks on 0…N, each from x, to be absorbed at either end.

One walk survives t steps with probability

    S(t) = (2/N) Σ_{j odd} cot(θ/2) sin(xθ) cos(θ)^t,   θ = πj/N,

so E[T] = Σ S(t)^η and E[T²] = Σ (2t + 1) S(t)^η. In t steps a walk moves further than 8√t with
probability below 10⁻¹³, so the far end may be brought that close; then a few dozen terms give S(t)
for any N and t. The first steps are summed one by one, and the rest, smooth on even and on odd t, by
Gauss quadrature and Euler–Maclaurin. The relative error is below 10⁻¹⁰.
"""

import functools
import math
from collections.abc import Iterator

import numpy as np
import scipy

from simulators.compiled import kernel

_HEAD = 128  # steps summed one by one; even
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_KNOTS_PER_DOUBLING = 12
_KEY = 2**32  # above every span
_ENDLESS = 2**40  # a span that four walks or more never feel


@kernel
def log_survival(x: int, span: int, t: float, odd: bool) -> float:
    """ln S(t) for x ≤ N/2, continued to real t along the odd or the even times."""
    reach = 8 * math.sqrt(t)
    if t < x or reach < x:
        return 0.0
    if span <= 2:
        return -math.inf
    span = min(span, x + int(reach) + 1)
    mirror = 1.0 if (x % 2 == 1) != odd else -1.0  # the sign of the terms with θ near π
    total, slowest = 0.0, _log_cos(math.pi / span)
    for j in range(1, (span + 1) // 2):
        theta = math.pi * j / span
        weight = 0.0
        if j % 2 == 1:
            weight += 1 / math.tan(theta / 2)
        if (span - j) % 2 == 1:
            weight += mirror * math.tan(theta / 2)
        if weight != 0:
            decay = t * (_log_cos(theta) - slowest)
            if decay < -40:
                break
            total += weight * math.sin(x * theta) * math.exp(decay)
    return min(math.log(2 * total / span) + t * slowest, 0.0)


@kernel
def _log_cos(theta: float) -> float:
    return math.log1p(-2 * math.sin(theta / 2) ** 2)


@kernel
def _all_survive(x: int, span: int, eta: int, t: float, parity: int) -> float:
    return math.exp(eta * log_survival(x, span, t, parity == 1))


@kernel
def _sums(x: int, span: int, eta: int) -> tuple[float, float, float]:
    """E[T], E[T²] and a time that no step of the sums went past."""
    first, second, latest = 0.0, 0.0, _HEAD + 3.0
    for t in range(_HEAD):
        alive = _all_survive(x, span, eta, float(t), t % 2)
        first, second = first + alive, second + (2 * t + 1) * alive
    for parity in range(2):
        # Σ g(a + 1 + 2i) ≈ ½ ∫ₐ g + δg(a)/24 − 17δ³g(a)/5760, with δg(a) = g(a + 1) − g(a − 1)
        low = _HEAD + parity - 1.0
        for side, weight in ((-3, 17), (-1, -291), (1, 291), (3, -17)):
            alive = weight / 5760 * _all_survive(x, span, eta, low + side, parity)
            first, second = first + alive, second + (2 * (low + side) + 1) * alive
        alive = 1.0
        while low < 8.0 * span * span and alive * low > 1e-14:
            half = low / (2 if eta < 8 else 8)  # many walks make a sharper drop
            for i in range(len(_NODES)):
                time = low + half * (1 + _NODES[i])
                alive = _WEIGHTS[i] * half / 2 * _all_survive(x, span, eta, time, parity)
                first, second = first + alive, second + (2 * time + 1) * alive
            low += 2 * half
        latest = max(latest, low)
    return first, second, latest


_known_sums = functools.lru_cache(maxsize=2**17)(_sums)


def moments(x: int, span: int, eta: int) -> tuple[float, float]:
    """E[T] and E[T²]."""
    x = min(x, span - x)
    if x == 1 and eta >= 4:  # the usual start, and so many walks end before a far end can matter
        latest = _known_sums(x, _ENDLESS, eta)[2]
        span = min(span, x + int(8 * math.sqrt(latest)) + 1)
    return _known_sums(x, span, eta)[:2]


def many_moments(
    starts: np.ndarray, spans: np.ndarray, eta: int
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """For each start and parity of N: (how often each N occurs, its `moments` as two columns).

    The moments are smooth in log N, once N is well beyond the start. Where there are more such walks
    than knots, a spline stands in for them.
    """
    if len(starts) <= 64:
        pairs = zip(starts.tolist(), spans.tolist(), strict=True)
        found = np.array([moments(x, span, eta) for x, span in pairs]).reshape(-1, 2)
        yield np.ones(len(found)), found
        return
    keys, counts = np.unique(
        (2 * starts + spans % 2).astype(np.int64) * _KEY + spans, return_counts=True
    )
    cuts = np.flatnonzero(np.diff(keys // _KEY)) + 1
    for group, count in zip(np.split(keys, cuts), np.split(counts, cuts), strict=True):
        x, distinct = int(group[0]) // _KEY // 2, group % _KEY
        near = [moments(x, span, eta) for span in distinct[distinct < 8 * x].tolist()]
        yield count, np.vstack([*near, _along_spans(x, distinct[len(near) :], eta)])


def _along_spans(x: int, spans: np.ndarray, eta: int) -> np.ndarray:
    if len(spans) == 0:
        return np.empty((0, 2))
    low, high = int(spans[0]), int(spans[-1])
    steps = np.arange(math.ceil(_KNOTS_PER_DOUBLING * math.log2(high)))
    lattice = 2 * (2 ** (steps / _KNOTS_PER_DOUBLING)).astype(np.int64) + low % 2
    knots = np.unique([low, *lattice[(lattice > low) & (lattice < high)], high])
    if len(knots) < 32 or len(spans) <= len(knots):
        return np.array([moments(x, int(span), eta) for span in spans])
    known = np.array([moments(x, int(span), eta) for span in knots])
    spline = scipy.interpolate.make_interp_spline(np.log(knots), np.log(known), k=7)
    return np.exp(spline(np.log(spans)))
