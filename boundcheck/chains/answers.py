"""What can be asked of a chain. `declared` is whatever `reading.read` takes."""

import contextlib
import math
import sys
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from boundcheck.chains import elimination, rational_tails, tails
from boundcheck.chains.chain import ReducedChain
from boundcheck.chains.decimals import TooCostly, precision, to_decimal, to_number
from boundcheck.chains.moments import Moments, by_elimination, moments
from boundcheck.chains.reading import read
from boundcheck.errors import InputError
from boundcheck.magnitudes import Number, as_typed, native

_AIM = 1e-10  # a wider error comes with a note that says why
_LAST_PLACE = 2.0**-52


@dataclass(frozen=True)
class Answer:
    value: Number
    error: float = 0.0  # the truth is within error·value of the value
    variance: Number = math.inf  # an upper bound
    notes: tuple[str, ...] = ()  # sentences for the finding


def mean(declared: Any, *, with_variance: bool) -> Answer:
    chain = read(declared)
    if chain.can_be_lost:
        return Answer(math.inf, notes=chain.notes)
    if chain.size == 0:
        return Answer(Fraction(0), variance=Fraction(0), notes=chain.notes)
    with precision():
        found = moments(chain, with_second=with_variance)
        if isinstance(found.first, Fraction):
            spread = found.variance if with_variance else math.inf
            return Answer(found.first, variance=spread, notes=chain.notes)
        inherited, why = _inherited_error(chain, found.first)
        error = found.error + _LAST_PLACE + inherited
        notes = chain.notes + ((why,) if inherited > _AIM else ())
        return Answer(to_number(found.first), error, _variance_bound(found, error), notes)


def variance(declared: Any) -> Answer:
    chain = read(declared)
    if chain.can_be_lost or chain.size == 0:
        return mean(chain, with_variance=False)
    with precision():
        found = moments(chain, with_second=True)
        if found.error and 3 * Decimal(found.error) * found.second > found.variance / 10**9:
            found = by_elimination(chain, with_second=True)  # too many digits cancel
        if isinstance(found.first, Fraction):
            return Answer(found.variance, notes=chain.notes)
        doubt = 3 * Decimal(found.error) * found.second
        if found.variance <= doubt:
            return Answer(0.0, notes=chain.notes)
        error = float(doubt / found.variance) + _inherited_error(chain, found.first)[0]
        return Answer(to_number(found.variance), error, notes=chain.notes)


def quantile(declared: Any, q: float) -> Answer:
    """The least t with P(T ≤ t) ≥ q."""
    chain = read(declared)
    if not 0 <= q <= 1:
        raise InputError(f"a quantile is a number from 0 to 1, not {q}")
    with precision():
        low, high = tails.quantile(chain, as_typed(native(q)))
        if low == high:
            return Answer(low if low == math.inf else Fraction(low), notes=chain.notes)
        error = math.inf if high == math.inf or low == 0 else float(Fraction(high - low) / int(low))
        notes = chain.notes
        if error > _AIM:
            near_tie = (
                "The chance of having arrived comes too close to the quantile's level to tell on "
                "which side it falls. Rational chances on a small chain settle such a tie."
            )
            notes += (near_tie if high - low <= 1 and not chain.rounding else _why_wide(chain),)
        return Answer(to_number(Decimal(max(low, 1))), error + _LAST_PLACE, notes=notes)


def exceeds(declared: Any, t: Number) -> Answer:
    """P(T > t)."""
    chain = read(declared)
    if t != t:
        raise InputError("the time that T is to exceed is not a number")
    if t < 0:
        return Answer(Fraction(1), notes=chain.notes)
    steps = math.inf if t == math.inf else int(t)
    if steps < math.inf and (exactly := rational_tails.exceeds(chain, int(steps))) is not None:
        return Answer(exactly, notes=chain.notes)
    with precision():
        low, high = tails.exceeds(chain, steps)
        if high == 0:
            return Answer(Fraction(0), notes=chain.notes)
        error = float((high - low) / (high + low)) + _LAST_PLACE
        notes = chain.notes + ((_why_wide(chain),) if error > _AIM else ())
        return Answer(to_number((low + high) / 2), error, notes=notes)


def reaches(declared: Any) -> Answer:
    """P(T < ∞): the expected sum, over the states visited, of the chance of arriving next."""
    chain = read(declared)
    at_once = chain.start.get(chain.target, Fraction(0))
    if not chain.can_be_lost or chain.size == 0:
        return Answer(at_once if chain.can_be_lost else Fraction(1), notes=chain.notes)
    with precision():
        chain = elimination.ordered(chain)
        if chain.exact:
            with contextlib.suppress(TooCostly):
                costs = [row.get(chain.target, Fraction(0)) for row in chain.rows(Fraction)]
                later = chain.from_start(elimination.in_rationals(chain, costs), Fraction)
                return Answer(at_once + later, notes=chain.notes)
        chances, error = elimination.in_decimals(chain, tails.next_step(chain, chain.target))
        value = to_decimal(at_once) + chain.from_start(chances, to_decimal)
        inherited, why = _inherited_error(chain, Decimal("Infinity"))
        notes = chain.notes + ((why,) if inherited > _AIM else ())
        return Answer(to_number(value), error + _LAST_PLACE + inherited, notes=notes)


def _variance_bound(found: Moments, error: float) -> Number:
    if found.second is None or error > 0.1:
        return math.inf
    slack = 4 * Decimal(error)
    return to_number(found.second * (1 + slack) - found.first**2 * (1 - slack))


def _inherited_error(chain: ReducedChain, steps: Decimal) -> tuple[float, str]:
    """What the rounding of the chances themselves can do to the mean, and a note that says so.

    A relative change of ε in one row changes the mean by at most 2ε, and the chance of arriving
    likewise. `steps` bounds the mean from above.
    """
    rows = 2 * (chain.size + 1)
    if chain.rounding:
        return math.expm1(min(rows * chain.rounding, 700)), _why_wide(chain)
    if chain.chances.dtype == float and (least := chain.chances.min()) < sys.float_info.min:
        by_moves = float(steps * len(chain.chances) * to_decimal(math.ulp(0)))
        error = min(by_moves, math.expm1(min(rows * (math.ulp(0) / least), 700)))
        if error > chain.miss:
            return error + chain.miss, (
                "Some chances are floats below 10⁻³⁰⁸, which have few digits. Give them as Fractions."
            )
    return chain.miss, f"The chain's rows miss a sum of 1 by up to {chain.miss:.2g}."


def _why_wide(chain: ReducedChain) -> str:
    if chain.rounding:
        return (
            f"The chain's chances are rounded to about {round(-math.log10(chain.rounding))} digits, "
            "which limits the precision of the answer. Give them with more, or as Fractions."
        )
    return (
        "The chain is too large, or the time too long, for its distribution to be found in full "
        "precision, so the value is known only within bounds."
    )
