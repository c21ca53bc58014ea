"""What an analysis of one graph finds."""

import dataclasses
import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from simulators.analysis.bounds import Bound
from simulators.analysis.estimates import Simulated
from simulators.analysis.thread_law import Law
from simulators.graphs.lengths import Length
from simulators.routes.outcomes import Exact


@dataclass(frozen=True)
class GraphRow:
    """One algorithm under one insertion order."""

    order: str
    algorithm: str
    lam: int
    traversal: bool
    traps: int | None  # from the walks: a run finishes with chance 2^−traps, perhaps below a float
    exact: Exact | None  # None if no method reaches
    simulated: Simulated
    bound: Bound | None
    law: Law | None = None
    budget: int | None = None
    delay: float = 0.0  # the mean number of generations that migration adds to a conflict
    out_of_reach: tuple[str, ...] = ()  # each method that could not be used, and why

    @property
    def ratio(self) -> float | None:
        """The exact mean over the bound."""
        if self.exact and self.bound and self.bound.value:
            return self.exact.mean / self.bound.value
        return None

    def as_dict(self) -> dict[str, Any]:
        known = vars(self.exact) if self.exact else {}
        moments = {k: v if math.isfinite(v) else None for k, v in known.items()}
        return {
            "order": self.order,
            "algorithm": self.algorithm,
            "lambda": self.lam,
            "exact": self.exact and moments | {"traps": self.traps},
            "simulated": dataclasses.asdict(self.simulated),
            "bound": self.bound and dataclasses.asdict(self.bound) | {"ratio": self.ratio},
            "law": self.law and dataclasses.asdict(self.law),
            "budget": self.budget,
            "delay": self.delay,
            "out_of_reach": list(self.out_of_reach),
        }


@dataclass(frozen=True)
class GraphFindings:
    n: int
    m: int
    components: int
    diameter: Length
    longest_path: Length
    start: str | None  # the label of the vertex at which traversals begin
    engine: str
    seed: int
    rows: tuple[GraphRow, ...]
    notes: tuple[str, ...]
    colouring: dict[Hashable, int] | None = field(repr=False)  # from a run that finished
    thread_sum: int | None = None  # S
    colours: int = 2

    def as_dict(self) -> dict[str, Any]:
        """Strict JSON: the first row at the top level, and all of them under "table" if several."""
        table = [row.as_dict() for row in self.rows]
        return {
            "n": self.n,
            "m": self.m,
            "components": self.components,
            "colours": self.colours,
            **table[0],
            "diameter": dataclasses.asdict(self.diameter),
            "longest_path": dataclasses.asdict(self.longest_path),
            "S": self.thread_sum,
            "start": self.start,
            "engine": self.engine,
            "seed": self.seed,
            "notes": list(self.notes),
            **({"table": table} if len(table) > 1 else {}),
        }
