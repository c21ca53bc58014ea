"""How symbolic work gives up, and why. The grid's verdict then stands."""

import contextlib
import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeVar

from msgspec import Struct

T = TypeVar("T")
STEPS = 4_000_000  # for one proof; a step is about one product of two terms


class Reason(Struct, frozen=True):
    """Why something is not shown. `wording/symbolic_reasons.py` has a clause for each kind."""


class Cause(Enum):
    # In the algebra
    TOO_LARGE = auto()
    NO_RULES = auto()
    MAY_BE_ZERO = auto()
    MAY_BE_NEGATIVE = auto()
    MAY_NOT_BE_POSITIVE = auto()
    MAY_NOT_BE_WHOLE = auto()
    NO_VALUE = auto()
    # In an expansion
    IS_NEGATIVE = auto()
    TERMS_CANCEL = auto()
    NO_SIGN = auto()
    NO_LIMIT = auto()
    ROUNDING_MATTERS = auto()
    ARGUMENT_BOUNDED = auto()
    # In a chain
    NOT_A_PARAMETER = auto()
    GRID_HAS_CONSTANT = auto()
    GAP_OR_OVERLAP = auto()
    NEGATIVE_CHANCE = auto()
    WRONG_TOTAL = auto()
    MAY_LEAVE = auto()
    NO_MEAN = auto()
    CASE_NOT_REDUCED = auto()
    START_NOT_REDUCED = auto()
    # Along a series
    DOES_NOT_GROW = auto()
    NOT_LINEAR = auto()
    NOT_TIED = auto()
    NOT_GIVEN = auto()
    FEW_SIZES = auto()
    INEXACT_VALUES = auto()
    ROUGH_MATCH = auto()


class Doubt(Reason, frozen=True):
    cause: Cause
    about: str = ""  # the source of a name, a formula, a state or a condition


class Undecided(Exception):
    """Its arguments are reasons."""


def doubt(cause: Cause, about: str = "") -> Undecided:
    return Undecided(Doubt(cause, about))


@dataclass
class Budget:
    """Counts work and not time, so that a proof ends at the same place on every machine."""

    steps: int = STEPS

    def spend(self, steps: int) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise doubt(Cause.TOO_LARGE)

    def allowing(self, points: Iterable[T]) -> Iterator[T]:
        """The points of a search, while steps are left."""
        return itertools.takewhile(lambda _: self.steps > 0, points)

    @contextlib.contextmanager
    def attempt(self, most: int) -> Iterator[None]:
        """Work that may give up without ending the proof, and that leaves steps for the rest."""
        kept = max(self.steps - most, 0)
        self.steps -= kept
        with contextlib.suppress(Undecided):
            try:
                yield
            finally:
                self.steps += kept
        self.spend(0)
