"""How far a run goes beyond the declared grids."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Extent:
    seconds: float = math.inf  # of processor time, for each claim
    sizes: tuple[float, ...] | None = None  # the only ones that may be added
    deadline: float = math.inf  # as time.time() gives it


def share_of_alpha(step: int) -> float:
    """Of a claim's α, for the sizes that this step adds; step 0 is the declared grid.

    The shares sum to 1, so the intervals of all steps hold at once, wherever the time runs out.
    """
    return 1 / (2 * step * (step + 1)) if step else 1 / 2
