"""Naming how values grow: the one simple formula against which they are flat, if there is one."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from scipy.special import gammaln

from boundcheck.judging import fading, trend
from boundcheck.judging.series import Series, is_narrow, too_few

TRIED = 14  # candidates, the flattest first
RIVAL_SLOPE = {
    True: 0.35,
    False: 0.2,
}  # the most that a common and an unusual rival may surely have


@dataclass(frozen=True)
class Naming:
    formula: str | None
    rivals: list[str]  # the other candidates that the data do not rule out, the flattest first


@dataclass(frozen=True)
class _Factor:
    text: str  # with {n} for the size, and a leading / if it divides
    log: Callable[[np.ndarray], np.ndarray]
    common: bool = True


@dataclass(frozen=True)
class _Candidate:
    formula: str
    log: np.ndarray
    common: bool


def name_growth(values: Series, size: str) -> Naming:
    """Noise cannot tell unusual candidates from their neighbours, so fewer are offered to it."""
    if too_few(values.size) or not np.isfinite(values.top(1 / 3, least=3).value).all():
        return Naming(None, [])
    flat, rivals = [], []
    for candidate in _flattest(values, size):
        ratio = values.over(candidate.log)
        reading = trend.read(ratio, narrow=is_narrow(values.size, candidate.log))
        if reading.possible == {"flat"}:
            if reading.extrapolated:  # which resolves more finely than any two candidates differ
                return Naming(candidate.formula, [])
            flat.append(candidate.formula)
        if candidate.formula in flat or _is_rival(candidate, ratio, reading):
            rivals.append(candidate.formula)
    return Naming(flat[0], []) if len(rivals) == len(flat) == 1 else Naming(None, rivals)


def _is_rival(candidate: _Candidate, ratio: Series, reading: trend.Reading) -> bool:
    if "flat" not in reading.possible:
        return False
    if not reading.slope:
        return True
    surely = abs(reading.slope.fit.slope) - reading.slope.uncertainty
    return surely < RIVAL_SLOPE[candidate.common] or fading.explanations(ratio).fades


def _flattest(values: Series, size: str) -> list[_Candidate]:
    top = values.top(2 / 3 if values.sampled else 1 / 3, least=3)
    top = top.part(np.isfinite(top.value))
    x = np.log(np.log(top.size))

    def unevenness(factors: tuple[_Factor, _Factor]) -> float:
        """As a slope against log log n. A common candidate gets a start."""
        spread = np.ptp(top.value - logs[factors[0]] - logs[factors[1]]) / (x[-1] - x[0])
        return float(spread) - (0.1 if all(factor.common for factor in factors) else 0)

    pairs = list(_pairs(values))
    with np.errstate(all="ignore"):
        logs = {factor: factor.log(top.size) for factor in {f for pair in pairs for f in pair}}
        best = sorted(pairs, key=lambda pair: np.nan_to_num(unevenness(pair), nan=np.inf))
    return [_candidate(pair, values.size, size) for pair in best[:TRIED]]


def _candidate(factors: tuple[_Factor, _Factor], sizes: np.ndarray, size: str) -> _Candidate:
    first, second = (factor.text.format(n=size) for factor in factors)
    if second.startswith("/"):
        formula = (first or "1") + second
    else:
        formula = "*".join(filter(None, (first, second))) or "1"
    log = factors[0].log(sizes) + factors[1].log(sizes)
    return _Candidate(formula, log, factors[0].common and factors[1].common)


def _pairs(values: Series) -> Iterator[tuple[_Factor, _Factor]]:
    """A power of n and a slow factor, or a power of n and an exponential."""
    halves = [_power(Fraction(k, 2)) for k in range(-8, 21)]
    usual_slow, slower = _SLOW[:3], _SLOW[3:]
    yield from ((power, slow) for power in halves for slow in usual_slow)
    yield from ((_ROOTS[k], _SLOW[0]) for k in ("log2(3)", "log2(7)"))
    yield from ((_power(Fraction(k)), slow) for k in (0, 1, 2) for slow in slower[:3])
    bases = _BASES if not values.sampled else [base for base in _BASES if base.common]
    yield from ((power, base) for power in halves[2:15] for base in bases)
    if values.sampled:
        return
    yield from ((_power(Fraction(k)), slow) for k in (0, 1, 2) for slow in slower[3:])
    fractions = {Fraction(k, d) for d in (3, 4) for k in range(-2 * d, 4 * d)}
    unusual = [_power(a) for a in sorted(fractions) if a.denominator > 2]
    yield from ((power, slow) for power in unusual for slow in _SLOW[:2])
    yield from ((root, _SLOW[0]) for k, root in _ROOTS.items() if k not in ("log2(3)", "log2(7)"))
    local = np.diff(values.value[-3:]) / np.diff(np.log(values.size[-3:]))
    decimal = Fraction(round(100 * local[-1]), 100)
    if np.abs(local - float(decimal)).max() < 1e-4 and decimal.denominator > 4:
        yield _power(decimal), _SLOW[0]


def _power(a: Fraction) -> _Factor:
    spelt = f"({a})" if a.denominator == 3 else f"{float(a):g}"
    texts = {0: "", 1: "{n}", 0.5: "sqrt({n})"}
    return _Factor(
        texts.get(float(a), f"{{n}}**{spelt}"), lambda n: float(a) * np.log(n), a.denominator <= 2
    )


def _root(text: str, a: float) -> _Factor:
    return _Factor(f"{{n}}**{text}", lambda n: a * np.log(n), common=False)


def _slow(text: str, logs: float, log_logs: float = 0, common: bool = False) -> _Factor:
    def log(n: np.ndarray) -> np.ndarray:
        return logs * np.log(np.log(n)) + log_logs * np.log(np.log(np.log(n)))

    return _Factor(text, log, common)


def _base(text: str, base: float, common: bool = False) -> _Factor:
    return _Factor(f"{text}**{{n}}", lambda n: n * math.log(base), common)


_SLOW = [
    _slow("", 0, common=True),
    _slow("log({n})", 1, common=True),
    _slow("log({n})**2", 2, common=True),
    _slow("log(log({n}))", 0, 1),
    _slow("/log({n})", -1),
    _slow("log({n})**3", 3),
    _slow("sqrt(log({n}))", 0.5),
    _slow("/sqrt(log({n}))", -0.5),
    _slow("/log({n})**2", -2),
    _slow("log({n})/log(log({n}))", 1, -1),
    _slow("log({n})*log(log({n}))", 1, 1),
]
_ROOTS = {f"log2({k})": _root(f"log2({k})", math.log2(k)) for k in (3, 5, 6, 7)} | {
    f"{k}/3": _root(f"(log({k})/log(3))", math.log(k, 3)) for k in (2, 4, 5, 7, 8)
}
_BASES = [
    *(_base(str(k), k, common=k <= 4) for k in range(2, 11)),
    *(_base(f"(1/{k})", 1 / k, common=k == 2) for k in range(2, 5)),
    *(_base(f"({k + 1}/{k})", 1 + 1 / k) for k in range(2, 5)),
    _base("e", math.e),
    _base("sqrt(2)", math.sqrt(2)),
    _base("((1 + sqrt(5))/2)", (1 + math.sqrt(5)) / 2),
    _Factor("factorial({n})", lambda n: gammaln(n + 1)),
    _Factor("{n}**{n}", lambda n: n * np.log(n), common=False),
]
