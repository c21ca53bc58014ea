"""The four algorithms by name.

Time is fitness evaluations: T = w·(m + G), for m insertions and G repair generations. The width w
is λ for offspring and islands, and 1 for the two kinds of RLS.
"""

import math
from dataclasses import dataclass

ALGORITHMS = ("rls", "tailored", "offspring", "islands")
RLS, TAILORED, OFFSPRING, ISLANDS = range(4)
MAX_LAMBDA = 1000  # 2^−λ is still a normal float


@dataclass(frozen=True)
class Algorithm:
    name: str
    lam: int = 1

    def __post_init__(self) -> None:
        if self.name not in ALGORITHMS:
            raise ValueError(f"unknown algorithm {self.name!r}; use one of {', '.join(ALGORITHMS)}")
        if self.lam != int(self.lam) or not 1 <= self.lam <= MAX_LAMBDA:
            raise ValueError(f"λ must be a whole number from 1 to {MAX_LAMBDA}, not {self.lam}")

    @property
    def width(self) -> int:
        """Evaluations in one generation."""
        return int(self.lam) if self.name in ("offspring", "islands") else 1

    @property
    def code(self) -> int:
        """The name as the kernels take it."""
        return ALGORITHMS.index(self.name)


def lambda_star(length: int, n: int, m: int) -> int:
    """Theorem 9's population size, max{⌈log₂(L·n/m)⌉, 1}."""
    return max(math.ceil(math.log2(length * n / m)), 1) if length and m else 1
