"""What a claim can ask of a chain. `declared` is whatever the claim's `chain` function returned."""

import math
from dataclasses import dataclass
from typing import Any

from boundcheck.errors import InputError
from boundcheck.magnitudes import Number
from boundcheck.measuring.markov import hitting_time


@dataclass(frozen=True)
class Answer:
    value: Number
    error: float = 0.0  # a bound on the relative error
    variance: Number = math.inf  # an upper bound
    notes: tuple[str, ...] = ()  # sentences for the finding


def mean(declared: Any, *, with_variance: bool) -> Answer:
    if not isinstance(declared, tuple) or len(declared) not in (2, 3):
        raise InputError("chain must return (transitions, start) or (transitions, start, target)")
    value, variance = hitting_time(*declared)
    return Answer(value, variance=variance if with_variance else math.inf)


def quantile(declared: Any, q: float) -> Answer:
    """The least t with P(T ≤ t) ≥ q."""
    raise InputError("a chain cannot give a quantile")


def exceeds(declared: Any, t: Number) -> Answer:
    """P(T > t)."""
    raise InputError("a chain cannot give a tail chance")
