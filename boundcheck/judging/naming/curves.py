"""How well each shape f explains the means, as c·f·(1 + d₁g₁ + …) with a few lower-order terms g.

The evidence is the likelihood averaged over c, the d and the scale of the errors, by Laplace's
approximation. So a term pays for itself only if the data need it, and a large one pays more.
"""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from boundcheck.judging.growth.least_squares import solve
from boundcheck.judging.growth.terms import ONE, Term, logs_of
from boundcheck.judging.naming.means import SUDDEN, Means, Rise, error_models
from boundcheck.judging.naming.shapes import lower_terms
from boundcheck.judging.naming.tuning import NAMING


class ShapeFit(NamedTuple):
    """`evidence` sums over the choices of terms and errors. The rest describes the best choice."""

    shape: Term
    prior: float
    evidence: float  # a logarithm
    log_constant: float
    terms: dict[Term | Rise, float]  # each g with its d
    scatter: float  # the relative error that it assumes at the largest size
    means: Means  # those that it was fitted to

    def lower(self, n: np.ndarray) -> np.ndarray:
        """A row for each d·g."""
        return np.array([*self.terms.values()])[:, None] * np.exp(_logs([*self.terms], n))

    def log(self, n: np.ndarray) -> np.ndarray:
        factor = np.maximum(1 + self.lower(n).sum(axis=0), 1e-300)
        return self.log_constant + logs_of([self.shape], n)[0] + np.log(factor)

    @property
    def slope(self) -> float:
        """Of the shape alone on log–log axes, over the sizes that were fitted."""
        n = self.means.size
        return float(np.polyfit(np.log(n), logs_of([self.shape], n)[0], 1)[0])


def fit(priors: dict[Term, float], means: Means, rises: dict[Rise, float]) -> list[ShapeFit]:
    """A curve for each shape that can lead one at all. At most one of its rises is gradual."""
    shapes, n = [*priors], means.size
    terms: list[dict] = [{ONE: 1, **rises, **lower_terms(shape)} for shape in shapes]
    lengths = np.array([len(own) for own in terms])
    filled = np.arange(lengths.max()) < lengths[:, None]
    odds, logs = np.zeros(filled.shape), np.zeros((*filled.shape, len(n)))
    odds[filled] = [value for own in terms for value in own.values()]
    logs[filled] = _logs([term for own in terms for term in own], n)
    log_ratio = logs_of(shapes, n) - means.log
    columns = np.exp(logs + (log_ratio - log_ratio[:, -1:])[:, None])

    gradual = sum(rise.steepness < SUDDEN for rise in rises)  # they fill the slots from 1
    total, best = np.full((2, len(shapes)), -math.inf)
    found: dict[int, ShapeFit] = {}
    for count, tried in enumerate([None, None, *NAMING.deepened][: len(n) - 2]):
        chosen = np.argsort(-total - np.log([*priors.values()]))[:tried]
        others = itertools.combinations(range(1, lengths.max()), count)
        choices = np.array([(0, *c) for c in others if count < 2 or c[1] > gradual])
        place, choice = np.nonzero(odds[chosen][:, choices].prod(axis=-1))
        owners, slots = chosen[place], choices[choice].T
        evidence, weights, widths, scatter = _solved(columns[owners, slots], means)
        d, g = weights[1:] / weights[0], logs[owners, slots[1:]][:, None]
        density = np.where(slots[1:, None] <= len(rises), _rise_density(d), _density(d, g))
        evidence += np.log((widths * density).clip(max=1) * odds[owners, slots[1:]][:, None]).sum(0)
        evidence[~np.isfinite(evidence)] = -math.inf
        for s in np.unique(owners):
            own = np.flatnonzero(owners == s)
            total[s] = np.logaddexp.reduce(evidence[:, own], axis=None, initial=total[s])
            model, at = divmod(evidence[:, own].argmax(), len(own))
            if evidence[model, (at := own[at])] > best[s] + 1:  # the fewer terms, if close
                best[s] = evidence[model, at]
                used = {[*terms[s]][slot]: d[i, model, at] for i, slot in enumerate(slots[1:, at])}
                log_constant = math.log(weights[0, model, at]) - log_ratio[s, -1]
                # A random walk pins the curve at the largest size; this centres it.
                log_constant -= np.log(np.median(weights[:, model, at] @ columns[s, slots[:, at]]))
                details = log_constant, used, scatter[model, at], means
                found[s] = ShapeFit(shapes[s], priors[shapes[s]], 0, *details)
    return [curve._replace(evidence=total[s]) for s, curve in found.items()]


def _logs(terms: Sequence[Term | Rise], n: np.ndarray) -> np.ndarray:
    logs = logs_of([term if isinstance(term, Term) else ONE for term in terms], n)
    rows = [i for i, term in enumerate(terms) if isinstance(term, Rise)]
    edge, steepness = np.reshape([terms[i] for i in rows], (-1, 2, 1)).swapaxes(0, 1)
    logs[rows] = -np.logaddexp(0, steepness * (np.log(n) - edge))
    return logs


def _solved(designs: np.ndarray, means: Means) -> tuple[np.ndarray, ...]:
    """Generalised least squares. `designs` is term × design × size; each should sum to 1.

    By error model × design: the evidence but for the priors of the d, the weights, the width of
    each d's likelihood, and the error at the largest size.
    """
    odds, covariances = error_models(means)
    whiten = np.linalg.inv(np.linalg.cholesky(covariances))
    whitened = np.tensordot(whiten, designs, (2, 2)).transpose(2, 1, 0, 3)
    solution = solve(whitened, whiten.sum(axis=2).T[..., None])
    weights, lead = solution.weights, solution.weights[0]
    # Standard errors give the scale an inverse χ² prior. Other scales are log-uniform, from 1 up.
    trusted = (odds == 1)[:, None]
    trust, sizes, free = NAMING.trust * trusted, len(means.size) - 1, len(means.size) - len(designs)
    squares = np.where(trusted, trust + solution.squares, solution.squares.clip(free))
    scale = np.sqrt(squares / (trust + free))
    log_misses = np.log((weights.transpose(2, 1, 0) @ designs.swapaxes(0, 1)).clip(1e-3)).T
    inverse_chi = NAMING.trust / 2 * math.log(NAMING.trust) - gammaln(NAMING.trust / 2)
    misfit = abs(log_misses).mean(axis=0) / NAMING.misfit_step
    evidence = (
        (np.log(odds) + np.linalg.slogdet(whiten)[1] - sizes / 2 * math.log(math.pi))[:, None]
        + np.where(trusted, inverse_chi, -math.log(2) - misfit)
        + log_misses.sum(axis=0)  # the Jacobian from curve/mean − 1 to the log mean
        + gammaln((trust + sizes) / 2)
        - (trust + sizes) / 2 * np.log(squares)
        - np.log(solution.pivots[0] * lead)
    )
    widths = math.sqrt(2 * math.pi) * scale / lead / solution.pivots[1:]
    scatter = scale * np.sqrt(covariances[:, -1, -1:])
    leads = (lead > 1e-4) & (lead < 2)  # its share at the top: present, and not mostly cancelled
    return np.where(leads, evidence, -math.inf), weights, widths, scatter


def _density(d: np.ndarray, log_g: np.ndarray) -> np.ndarray:
    """The prior of d: two Cauchy laws and a log-uniform one, damped where d·g is large at the top."""
    first, last = np.exp(log_g[..., 0].clip(-150, 150)), log_g[..., -1]
    (usual, overhead, other), width = NAMING.coefficient_shares, NAMING.usual_coefficient
    cauchy = (
        usual * width / (width**2 + d**2) + overhead * first / (1 + (d * first) ** 2)
    ) / math.pi
    vague = other / (NAMING.magnitudes + abs(last)) / (1 + abs(d))
    return (cauchy + vague) / (1 + (d * np.exp(last) / NAMING.term_at_top) ** 2)


def _rise_density(d: np.ndarray) -> np.ndarray:
    """The cost of a step changes by 1/(1 + d), whose logarithm has a skewed Laplace prior."""
    log, (rise, fall) = -np.log1p(d), NAMING.rise_and_fall
    return np.exp(-np.maximum(log / rise, -log / fall)) / ((rise + fall) * (1 + d))
