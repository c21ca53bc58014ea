"""What the methods give: exact moments of T, or the evaluations of runs."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Exact:
    """The mean and the variance are infinite when a run can get stuck."""

    mean: float
    variance: float
    success_probability: float


@dataclass(frozen=True, eq=False)
class Runs:
    """A run that is shown to be stuck has T = ∞. One that is unfinished has a T above the budget."""

    evaluations: np.ndarray
    colouring: np.ndarray | None = None  # from the last run that finished
    work: float = 0  # evaluations that were made one by one, also in the runs that got stuck
