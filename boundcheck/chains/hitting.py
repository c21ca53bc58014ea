"""The chain solver for anyone. It is imported on first use, so that `import boundcheck` is quick."""

import functools
import math
import warnings
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from boundcheck import magnitudes
from boundcheck.errors import InputError
from boundcheck.magnitudes import Number, is_number, native

if TYPE_CHECKING:
    from boundcheck.chains.answers import Answer

_PROMISED = 1e-9  # relative; a larger error comes with a warning


class HittingTime:
    """The number of steps T that a Markov chain takes to reach its target.

    Each value is computed when it is first asked for. It is a Fraction where rational chances
    allow, else a float, or mpmath's mpf beyond the range of floats. `notes` has remarks on how the
    chain was read.
    """

    def __init__(self, transitions: Any, start: Any, target: Any = None) -> None:
        from boundcheck.chains import answers, reading

        self._answers, self._chain = answers, reading.read((transitions, start, target))
        self.notes = self._chain.notes
        if self._chain.starts_in_target:
            self.notes += ("The start is in the target, so the chain takes 0 steps.",)

    @functools.cached_property
    def mean(self) -> Number:
        """E[T]; infinite if some runs never arrive."""
        return _value(self._answers.mean(self._chain, with_variance=False))

    @functools.cached_property
    def variance(self) -> Number:
        """Var[T]; infinite if some runs never arrive."""
        return _value(self._answers.variance(self._chain))

    @functools.cached_property
    def reaches(self) -> Number:
        """The chance of ever arriving."""
        return _value(self._answers.reaches(self._chain))

    def quantile(self, q: float) -> Number:
        """The least t with P(T ≤ t) ≥ q."""
        found = _value(self._answers.quantile(self._chain, _number(q, "q")))
        return int(found) if isinstance(found, Fraction) else found

    def exceeds(self, t: Number) -> Number:
        """P(T > t)."""
        t = _number(t, "t")
        if isinstance(t, float) and math.isfinite(t):
            t = magnitudes.as_typed(float(f"{t:.15g}") if abs(t) < 1e12 else t)  # 1.15*100 is 115
        return _value(self._answers.exceeds(self._chain, t))

    def __repr__(self) -> str:
        mean = magnitudes.short_fraction(self.mean) or magnitudes.shown(self.mean, 10)
        return " ".join([f"<hitting time with mean {mean}>", *self.notes])


def hitting_time(transitions: Any, start: Any, target: Any = None) -> HittingTime:
    """The law of the time T that a finite Markov chain takes to reach its target.

    Args:
        transitions: `{state: {next state: chance}}`, in which a state without a row absorbs, or a
            square matrix. docs/chains.md lists what else will do.
        start: A state, or `{state: chance}`.
        target: A state, a collection of states, or a function that says whether a state is one.
            The default is every absorbing state.

    Returns:
        An object with `mean`, `variance`, `reaches` (the chance of arriving), `quantile(q)` and
        `exceeds(t)`. A value that may be off by more than a relative 10⁻⁹ comes with a warning.

    >>> from fractions import Fraction
    >>> half = Fraction(1, 2)
    >>> walk = {x: {x - 1: half, x + 1: half} for x in range(1, 10)}
    >>> print(hitting_time(walk, 3).mean, hitting_time(walk, 3, target=10).reaches)
    21 3/10
    """
    return HittingTime(transitions, start, target)


def _number(value: Any, name: str) -> Number:
    if not is_number(value := native(value)):
        raise InputError(f"{name} must be a number, not {value!r:.60}")
    return value


def _value(answer: "Answer") -> Number:
    if answer.error > _PROMISED:
        warning = f"The value may be off by a relative {answer.error:.1g}."
        warnings.warn(" ".join([warning, *answer.notes]), stacklevel=3)
    return answer.value
