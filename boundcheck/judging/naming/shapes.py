"""Shapes: the terms that can be named as an order of growth, with their prior odds."""

import functools
import math
from fractions import Fraction

import numpy as np

from boundcheck.judging.growth import terms
from boundcheck.judging.growth.terms import LOG, ONE, Term

COMMON, UNCOMMON, RARE = 1.0, 0.3, 0.03
_USUAL = [ONE, LOG, Term(1), Term(1, 1), Term(2), Term(3), Term(rate=math.log(2))]

_LOGARITHMS = {
    math.log2(a) / math.log2(b): f"log2({a})" if b == 2 else f"(log({a})/log({b}))"
    for a, b in [(3, 2), (7, 2), (5, 2), (6, 2), (2, 3), (4, 3), (5, 3), (7, 4), (3, 1.5)]
}
_BASES = {1.0: "e", math.log((1 + 5**0.5) / 2): "((1 + sqrt(5))/2)", math.log(2) / 2: "sqrt(2)"}


def formula(shape: Term, n: str) -> str:
    """The shape as a formula in the size called `n`.

    >>> formula(Term(1.5, -1), "m")
    'm**1.5/log(m)'
    """
    above: list[str] = []
    below: list[str] = []
    for factor, exponent in zip([n, f"log({n})", f"log(log({n}))"], shape[:3], strict=True):
        if exponent:
            (above if exponent > 0 else below).append(_raised(factor, abs(exponent)))
    if shape.rate:
        base = _BASES.get(abs(shape.rate), f"{math.exp(abs(shape.rate)):.10g}")
        (above if shape.rate > 0 else below).append(f"{base}**{n}")
    if shape.factorials or shape.towers:
        above.append(f"factorial({n})" if shape.factorials else f"{n}**{n}")
    return "/".join(["*".join(above) or "1", *below])


@functools.lru_cache(maxsize=4096)
def lower_terms(shape: Term) -> dict[Term, float]:
    """The lower-order terms that go with a shape, each divided by it, and their prior odds."""
    odds = dict.fromkeys(terms.COMMON, UNCOMMON) | {Term(-1): COMMON, Term(-2): COMMON}
    odds[Term(logs=-1)] = COMMON if shape.logs else 0 if shape.loglogs else RARE
    constant = ONE.over(shape)
    if shape.rate > 0 or shape.factorials or shape.towers:
        odds |= {Term(logs=-1): 0, Term(-3): UNCOMMON}
        odds |= {constant: COMMON, constant.times(Term(1)): UNCOMMON}
        if (base := math.exp(shape.rate)) > 2.9:  # as inclusion and exclusion give
            odds[constant.times(Term(rate=math.log(base - 1)))] = UNCOMMON
    elif shape.loglogs:
        odds[Term(loglogs=-1)] = COMMON
    elif shape.logs:
        odds = {Term(logs=-2): UNCOMMON, Term(logs=-abs(shape.logs)): UNCOMMON} | odds
    else:
        odds[Term(-0.25)] = RARE
    if shape.power > 0 and not shape.rate:
        next_whole_power = constant.times(Term(math.ceil(shape.power) - 1))
        odds |= {constant: COMMON, next_whole_power: COMMON}
        odds.setdefault(constant.times(LOG), UNCOMMON / 3)
    return {term: value for term, value in odds.items() if value}


def _raised(factor: str, exponent: float) -> str:
    if exponent in (1, 0.5):
        return factor if exponent == 1 else f"sqrt({factor})"
    thirds = Fraction(exponent).limit_denominator(3)
    if thirds.denominator == 3 and math.isclose(thirds, exponent):
        return f"{factor}**({thirds})"
    return f"{factor}**{_LOGARITHMS.get(exponent, f'{exponent:.10g}')}"


@functools.cache
def listed() -> dict[Term, float]:
    """With their prior odds. A shape that is in two groups belongs to the first."""
    halves = [half / 2 for half in range(-4, 13)]
    thirds = [third / 3 for third in (1, 2, 4, 5, 7, 8)]
    groups = [
        (4 * COMMON, _USUAL),
        (COMMON, [Term(power) for power in (*range(-2, 9), -0.5, 0.5, 1.5)]),
        (COMMON, [Term(2, 1)]),
        (UNCOMMON, [Term(power) for power in (*halves, *thirds[:2], math.log2(3), math.log2(7))]),
        (UNCOMMON, [Term(3, 1), Term(0, 2), Term(1, -1), Term(1, 2)]),
        (UNCOMMON / 3, [Term(power, loglogs=1) for power in (0, 1)]),
        (UNCOMMON / 3, [Term(power, 1) for power in halves]),
        (RARE, [Term(power, logs) for power in halves for logs in (2, 3, -1)]),
        (RARE, [Term(power) for power in (*_LOGARITHMS, *thirds)]),
        (RARE, [Term(0, 1, -1)]),
        (RARE / 3, [Term(power, logs) for power in (0, 0.5, 1) for logs in (0.5, 1.5, 4, -2)]),
        (RARE / 6, [Term(power, 1, loglogs) for power in (0, 1) for loglogs in (1, -1)]),
        (RARE / 3, [Term(2, loglogs=1)]),
    ]
    fast = [(COMMON, Term(rate=math.log(base))) for base in (2, 3, 4)]
    fast += [(UNCOMMON, Term(rate=rate)) for rate in (*_BASES, math.log(1.5), -math.log(2))]
    fast += [(COMMON, Term(factorials=1)), (UNCOMMON, Term(towers=1))]
    for odds, shape in fast:
        groups += [
            (odds, [shape]),
            (odds**2 * UNCOMMON, [shape._replace(power=p) for p in (1, 2, -0.5, -1, -1.5)]),
            (odds**2 * RARE, [shape._replace(power=p) for p in (0.5, 1.5, 3, -2, -3)]),
        ]
    return {shape: odds for odds, shapes in reversed(groups) for shape in shapes}


def near(n: np.ndarray, log_value: np.ndarray) -> dict[Term, float]:
    """Powers and bases that the list lacks, around those that the largest sizes show.

    A decimal place more makes ten times as many, so each is a tenth as likely.
    """
    shapes, top = {}, slice(max(min(len(n) // 2, len(n) - 4), 0), None)
    power = np.polyfit(np.log(n[top] / n[-1]), log_value[top], 1)[0]
    rate = np.polyfit(n[top] / n[-1], log_value[top], 1)[0] / n[-1]
    for step, odds in [(0.001, 0.00015), (0.01, 0.0015), (0.05, 0.008), (0.1, 0.025)]:
        for offset in range(-2, 3) if step < 0.1 else (-1, 0, 1):
            if abs(power) < 20:
                shapes[Term(_stepped(power, step, offset))] = odds
            if abs(rate * n[-1]) > 4 and abs(rate) < 5:
                rounded = math.log(_stepped(math.exp(abs(rate)), step, offset))
                if 2 / 3 < rounded / abs(rate) < 1.5:  # near 1, a step is a gross change
                    shapes[Term(rate=math.copysign(rounded, rate))] = odds
    return shapes


def _stepped(number: float, step: float, offset: int) -> float:
    return round((round(number / step) + offset) * step, 6)
