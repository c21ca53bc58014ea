"""What every reader of logged runs gives."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from boundcheck.tables.messages import counted


@dataclass(frozen=True)
class LoggedPoint:
    params: dict[str, Any]
    values: np.ndarray
    causes: np.ndarray  # of each run, why it is taken as unfinished, or ""

    @property
    def censored(self) -> np.ndarray:
        """Such a value is only a lower limit."""
        return self.causes.astype(bool)


@dataclass(frozen=True)
class LoggedRuns:
    size: str  # its name in each point's `params`, and in formulas
    value: str  # the column's heading
    rays: dict[str, list[LoggedPoint]]  # the series, by rising size; a single one has the name ""
    choices: tuple[str, ...]  # a phrase for each that was made for the user

    @property
    def notes(self) -> tuple[str, ...]:
        return self.notes_on(point for points in self.rays.values() for point in points)

    def notes_on(self, points: Iterable[LoggedPoint]) -> tuple[str, ...]:
        """A sentence for each choice, and for each cause of censoring among these points."""
        causes = Counter(cause for point in points for cause in point.causes[point.censored])
        cut = [f"{counted(count, 'run')} censored: {cause}" for cause, count in causes.items()]
        return tuple(f"{n[0].upper()}{n[1:]}." for n in dict.fromkeys([*self.choices, *cut]))
