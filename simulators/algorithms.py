"""The algorithms, as data: what a child flips, what λ counts, and with how many colours.

To flip a vertex is to give it a uniformly chosen other colour. Time is fitness evaluations:
T = w·(m + G), for m insertions and G generations of repair and migration. The width w is λ for
offspring and islands, and otherwise 1.
"""

import contextlib
import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from simulators.option_names import check_choice

if TYPE_CHECKING:  # --help needs this module, and must not wait for numpy
    import numpy as np

    from simulators.graphs.graph import Graph

MAX_LAMBDA = 1000  # 2^−λ is still a normal float
MAX_GENERIC_LAMBDA = 10**6  # generic offspring only begin to matter as λ nears n
MAX_COLOURS = 100  # a colour is a signed byte
ANY_VERTEX, IN_CONFLICT = "any one vertex", "one vertex of a conflict"
EACH_VERTEX = "each vertex with chance 1/n"


class OutOfReachError(ValueError):
    """A method cannot answer, though another may."""


@dataclass(frozen=True)
class Scheme:
    picks: str  # what a child flips
    offspring: bool = False  # λ children a generation; a uniformly chosen best one meets the parent
    islands: bool = False  # λ independent copies; a uniformly chosen first one to finish wins


RLS = Scheme(ANY_VERTEX)
TAILORED = Scheme(IN_CONFLICT)
OFFSPRING = Scheme(IN_CONFLICT, offspring=True)
ISLANDS = Scheme(IN_CONFLICT, islands=True)
EA = Scheme(EACH_VERTEX)
GENERIC_OFFSPRING = Scheme(ANY_VERTEX, offspring=True)

IN_THE_PAPER = {"rls": RLS, "tailored": TAILORED, "offspring": OFFSPRING, "islands": ISLANDS}
# An algorithm's place here is part of its seed, so a new one goes at the end.
ALGORITHMS = IN_THE_PAPER | {"ea": EA, "generic-offspring": GENERIC_OFFSPRING}


@dataclass(frozen=True)
class Algorithm:
    name: str
    lam: int = 1
    colours: int = 2
    topology: "Graph | None" = None  # its vertices are the islands; None is the complete graph

    def __post_init__(self) -> None:
        check_choice("algorithm", self.name, ALGORITHMS)
        most = MAX_GENERIC_LAMBDA if self.scheme == GENERIC_OFFSPRING else MAX_LAMBDA
        object.__setattr__(self, "lam", whole("λ", self.lam, 1, most))
        object.__setattr__(self, "colours", whole("colours", self.colours, 2, MAX_COLOURS))
        if self.topology is None:
            return
        if not self.scheme.islands:
            raise ValueError(f"a topology is for the algorithm islands, and {self.name} has none")
        if self.topology.n != self.lam:
            raise ValueError(
                f"the topology has {self.topology.n:,} islands, and λ is {self.lam}; leave λ out"
            )
        if self.topology.components > 1:
            raise ValueError("the topology is not connected, so no colouring reaches every island")

    @property
    def scheme(self) -> Scheme:
        return ALGORITHMS[self.name]

    @property
    def generic(self) -> bool:
        """Whether it picks one among all vertices."""
        return self.scheme.picks == ANY_VERTEX

    @property
    def children(self) -> int:
        return self.lam if self.scheme.offspring else 1

    @property
    def islands(self) -> int:
        return self.lam if self.scheme.islands else 1

    @property
    def width(self) -> int:
        """Evaluations in one generation."""
        return self.children * self.islands

    @cached_property
    def delays(self) -> "np.ndarray | None":
        """For each island, the further generations until all have its colouring; None if all are 0.

        The colouring spreads one hop a generation, and the first hop is at once.
        """
        if self.topology is None:
            return None
        from simulators.graphs.lengths import eccentricities

        hops = eccentricities(self.topology)
        return hops - 1 if hops.max() > 1 else None

    @property
    def in_the_paper(self) -> bool:
        return self.name in IN_THE_PAPER and self.colours == 2 and self.delays is None

    def require(
        self, method: str, *known: Scheme, colours: bool = False, topology: bool = False
    ) -> None:
        """Each method names what it implements, so that none runs one process in another's place."""
        if self.scheme not in known:
            raise OutOfReachError(f"{method} does not know the algorithm {self.name!r}")
        if self.colours > 2 and not colours:
            raise OutOfReachError(f"{method} is for 2 colours, not {self.colours}")
        if self.delays is not None and not topology:
            raise OutOfReachError(f"{method} knows no topology but the complete one")


def whole(what: str, value: Any, least: int, most: int) -> int:
    """As a plain int, which cannot overflow."""
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        if int(value) == value and least <= int(value) <= most:
            return int(value)
    raise ValueError(f"{what} must be a whole number from {least} to {most}, not {value!r}")


def lambda_star(length: int, n: int, m: int) -> int:
    """Theorem 9's population size, max{⌈log₂(L·n/m)⌉, 1}."""
    return max(math.ceil(math.log2(length * n / m)), 1) if length and m else 1
