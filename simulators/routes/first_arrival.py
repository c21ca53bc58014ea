"""The first of η independent fair walks on 0…N, each from x, to be absorbed at either end.

One walk survives t steps with probability

    S(t) = (2/N) Σ_{j odd} cot(θ/2) sin(xθ) cos(θ)^t,   θ = πj/N,

so E[T] = Σ S(t)^η and E[T²] = Σ (2t + 1) S(t)^η. In t steps a walk moves further than 8√t with
probability below 10⁻¹³, so the far end may be brought that close; then a few dozen terms give S(t)
for any N and t. The first steps are summed one by one, and the rest, smooth on even and on odd t, by
Gauss quadrature and Euler–Maclaurin. The relative error is below 10⁻⁷.
"""

import functools
import math

import numpy as np
import scipy

from simulators.compiled import kernel

_HEAD = 128  # steps summed one by one; even
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_KNOTS_PER_DOUBLING = 12


@kernel
def survival(x: int, span: int, t: float, odd: bool) -> float:
    """S(t) for x ≤ N/2, continued to real t along the odd or the even times."""
    reach = 8 * math.sqrt(t)
    if t < x or reach < x:
        return 1.0
    span = min(span, x + int(reach) + 1)
    mirror = 1.0 if (x % 2 == 1) != odd else -1.0  # the sign of the terms with θ near π
    total = 0.0
    for j in range(1, (span + 1) // 2):
        theta = math.pi * j / span
        weight = 0.0
        if j % 2 == 1:
            weight += 1 / math.tan(theta / 2)
        if (span - j) % 2 == 1:
            weight += mirror * math.tan(theta / 2)
        if weight != 0:
            decay = t * math.log1p(-2 * math.sin(theta / 2) ** 2)
            if decay < -40:
                break
            total += weight * math.sin(x * theta) * math.exp(decay)
    return min(max(2 * total / span, 0.0), 1.0)


@kernel
def _sums(x: int, span: int, eta: int) -> tuple[float, float]:
    first, second = 0.0, 0.0
    for t in range(_HEAD):
        alive = survival(x, span, float(t), t % 2 == 1) ** eta
        first, second = first + alive, second + (2 * t + 1) * alive
    for parity in range(2):
        # Σ g(a + 1 + 2i) ≈ ½ ∫ₐ g + (g(a + 1) − g(a − 1))/24
        low = _HEAD + parity - 1.0
        for side in (-1.0, 1.0):
            alive = side * survival(x, span, low + side, parity == 1) ** eta / 24
            first, second = first + alive, second + (2 * (low + side) + 1) * alive
        alive = 1.0
        while low < 8.0 * span * span and alive * low > 1e-14:
            half = low / (2 if eta < 8 else 8)  # many walks make a sharper drop
            for i in range(len(_NODES)):
                time = low + half * (1 + _NODES[i])
                alive = _WEIGHTS[i] * half / 2 * survival(x, span, time, parity == 1) ** eta
                first, second = first + alive, second + (2 * time + 1) * alive
            low += 2 * half
    return first, second


@functools.lru_cache(maxsize=2**17)
def moments(x: int, span: int, eta: int) -> tuple[float, float]:
    """E[T] and E[T²]."""
    return _sums(min(x, span - x), span, eta)


def many_moments(starts: np.ndarray, spans: np.ndarray, eta: int) -> np.ndarray:
    """`moments` of many walks, as two columns.

    Among walks with one start and one parity of N the moments are smooth in log N. Where there are
    more such walks than knots, a spline through the knots stands in for them.
    """
    result = np.empty((len(starts), 2))
    if len(starts) <= 64:
        for i, (x, span) in enumerate(zip(starts.tolist(), spans.tolist(), strict=True)):
            result[i] = moments(x, span, eta)
        return result
    keys = 2 * starts + spans % 2
    order = np.argsort(keys, kind="stable")
    for group in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1):
        distinct, index = np.unique(spans[group], return_inverse=True)
        result[group] = _along_spans(int(starts[group[0]]), distinct, eta)[index]
    return result


def _along_spans(x: int, spans: np.ndarray, eta: int) -> np.ndarray:
    low, high = int(spans[0]), int(spans[-1])
    steps = np.arange(math.ceil(_KNOTS_PER_DOUBLING * math.log2(high)))
    lattice = 2 * (2 ** (steps / _KNOTS_PER_DOUBLING)).astype(np.int64) + low % 2
    knots = np.unique([low, *lattice[(lattice > low) & (lattice < high)], high])
    if len(knots) < 32 or len(spans) <= len(knots):
        return np.array([moments(x, int(span), eta) for span in spans])
    known = np.array([moments(x, int(span), eta) for span in knots])
    return np.exp(scipy.interpolate.CubicSpline(np.log(knots), np.log(known))(np.log(spans)))
