"""Mean times in floats, by LU or by iteration, accepted only on the evidence of their residual.

With Q the chances among the live states, N = (I − Q)⁻¹ is non-negative. So if x = Nb and a candidate
leaves the residual r, with |r| ≤ εb in every row, then each of its entries is within εx of the truth.
The residual is formed as b − Σⱼ pᵢⱼ(xᵢ − xⱼ), which does not use the chance of staying, and its own
rounding is counted. Where that rounding would be too large, the sum is found in twice a float's
precision, from operations whose errors are floats themselves (Dekker 1971; Rump, Ogita and Oishi 2008).
"""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import scipy
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order
from scipy.sparse.linalg import lgmres, splu

from boundcheck.chains.chain import ReducedChain

_EPS = 2.0**-52
_GOOD, _ACCEPTED = 1e-11, 1e-10


def solve(chain: ReducedChain, costs: np.ndarray) -> tuple[np.ndarray, float] | None:
    """(the expected sum of the costs of the states visited, a bound on the relative error).

    None if the bound is too wide, as it is once the answer passes about 10¹⁵ moves.
    """
    sources = chain.sources()
    moving = np.where(chain.columns == sources, 0.0, chain.chances)
    leaving = np.add.reduceat(moving, chain.offsets[:-1])
    entries = moving / leaving[sources], chain.columns, chain.offsets
    jumps = sparse.csr_array(entries, shape=(chain.size, chain.size + 2))[:, : chain.size]
    matrix = sparse.eye_array(chain.size, format="csr") - jumps
    methods = (_iterated, _inverse) if _is_well_connected(jumps) else (_inverse,)
    for method in methods:
        # A RuntimeError says that the matrix is singular to a float's precision, or nearly.
        with np.errstate(all="ignore"), suppress(RuntimeError):
            if solved := _refined(chain, costs, method(matrix), leaving):
                return solved
    return None


def factors(matrix: Any) -> Any:
    """SuperLU's, for an M-matrix: it needs no pivoting, so the order can serve sparsity alone."""
    matrix = sparse.csc_array(matrix)
    busiest = max(np.diff(matrix.indptr).max(), np.bincount(matrix.indices).max())
    # Minimum degree fills in less, but takes quadratic time on a hub such as a restart.
    order = "MMD_AT_PLUS_A" if busiest <= 100 else "COLAMD"
    return splu(matrix, order, diag_pivot_thresh=0, options={"SymmetricMode": True})


def is_dense(matrix: Any) -> bool:
    return matrix.nnz > matrix.shape[0] ** 2 / 10


def _is_well_connected(jumps: Any) -> bool:
    """Large, with all states a few moves apart, like a hypercube. Its factors would be dense."""
    if jumps.shape[0] < 2000 or is_dense(jumps):
        return False
    order, parents = breadth_first_order(jumps, 0)
    state = order[-1]
    for _ in range(4 * len(order).bit_length()):
        state = max(parents[state], 0)
    return bool(state == 0)


def _iterated(matrix: Any) -> Callable[[np.ndarray], np.ndarray]:
    def inverse(right: np.ndarray) -> np.ndarray:
        solution, _ = lgmres(matrix, right, rtol=1e-7, maxiter=6)
        if not np.linalg.norm(right - matrix @ solution) <= 1e-3 * np.linalg.norm(right):
            raise RuntimeError("too slow to converge")
        return solution

    return inverse


def _inverse(matrix: Any) -> Callable[[np.ndarray], np.ndarray]:
    if not is_dense(matrix):
        return factors(matrix).solve
    lu, pivots, singular = scipy.linalg.lapack.dgetrf(matrix.toarray("F"), overwrite_a=True)
    if singular:
        raise RuntimeError("singular")
    return lambda right: scipy.linalg.lapack.dgetrs(lu, pivots, right)[0]


def _refined(
    chain: ReducedChain,
    costs: np.ndarray,
    inverse: Callable[[np.ndarray], np.ndarray],
    leaving: np.ndarray,
) -> tuple[np.ndarray, float] | None:
    """The candidate is a sum of corrections. It is never rounded, as that would spoil the residual."""
    right = costs * sum(_row_sums(chain, chain.chances)[:2])
    residual, doubt = right, 4 * _EPS * right
    total, error, rounding = np.zeros(chain.size), math.inf, 0.0
    while error > _GOOD:
        correction = inverse(residual / leaving)
        large, small, slack = _drift(chain, correction, allowed=_GOOD / 4 * right)
        doubt = doubt + slack + 2 * _EPS * (np.abs(residual - large) + np.abs(small))
        residual = residual - large - small
        bound = float(((np.abs(residual) + doubt) / right).max())
        if not bound < error / 2:
            break
        total, error = total + correction, bound
        rounding += _EPS * (1 + bound)  # of that sum
    error += rounding + 1e-14
    return (total, error) if error <= _ACCEPTED else None


def _drift(chain: ReducedChain, x: np.ndarray, allowed: np.ndarray) -> tuple[Any, Any, Any]:
    """Σⱼ pᵢⱼ(xᵢ − xⱼ) for each state i, as (a large part, a small part, a bound on the error)."""
    firsts, lengths = chain.offsets[:-1], np.diff(chain.offsets)
    here, there = np.repeat(x, lengths), np.append(x, [0.0, 0.0])[chain.columns]
    steps = here - there
    terms = chain.chances * steps
    slack = (lengths + 4) * _EPS * np.add.reduceat(np.abs(terms), firsts)
    if (slack <= allowed).all():
        return np.add.reduceat(terms, firsts), 0.0, slack
    taken = here - steps
    lost = chain.chances * ((here - (steps + taken)) + (taken - there))
    (p, p_low), (s, s_low) = _halves(chain.chances), _halves(steps)
    lost += p * s - terms + p * s_low + p_low * s + p_low * s_low
    large, small, rest = _row_sums(chain, terms)
    # What the terms lost to rounding is at most ε of them, and is rounded in turn.
    return large, small + np.add.reduceat(lost, firsts), 2 * _EPS * slack + rest


def _halves(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Of 26 bits each, so that their products are exact."""
    scaled = values * (2.0**27 + 1)
    high = scaled - (scaled - values)
    return high, values - high


def _row_sums(chain: ReducedChain, values: np.ndarray) -> tuple[Any, Any, Any]:
    """(the exact sum of their leading bits, the sum of the rest, a bound on the error of that)."""
    firsts, lengths = chain.offsets[:-1], np.diff(chain.offsets)
    ceilings = np.ldexp(4.0, np.frexp(np.add.reduceat(np.abs(values), firsts))[1])
    above = np.repeat(ceilings, lengths)
    leading = above + values - above
    large, small = (np.add.reduceat(part, firsts) for part in (leading, values - leading))
    return large, small, (lengths * _EPS) ** 2 * ceilings
