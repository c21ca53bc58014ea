"""Theorem 10: tailored (1+λ) RLS on paths."""

from boundcheck import AtLeast, Omega
from claims.derived import bounds
from claims.support import paths
from claims.support.classes import PATH, PATH_MIDDLE
from claims.support.grids import POPULATIONS, Point, along, fixed, logarithmic
from claims.support.routes import runtime
from claims.support.runs import by_runs

PATHS = along([PATH, PATH_MIDDLE], ["traversal"], "offspring", POPULATIONS)

bound = runtime(
    id="thm10",
    source="Theorem 10",
    statement="On a path, tailored (1+λ) RLS needs Ω(λm + λ·2^−λ·n²) evaluations in expectation "
    "under every traversal.",
    grid=PATHS,
    form=Omega("lam*m + lam*2**-lam*n**2"),
    uniform="lam",
    closed_form=paths.closed_by_series(paths.OFFSPRING, PATHS),
    note="Every traversal of a path, from any start, makes the same walks.",
)


def enough_runs(point: Point) -> float:
    """In proportion to the generations' variance, over the square of the room below their mean."""
    m, q = point["m"], 0.5 ** point["lam"]
    return 200 + 150 * (m / 4 + q * m**4 / 24) / (m / 4 + q * m**2 / 8) ** 2


runs = by_runs(
    id="thm10.runs",
    source="Theorem 10",
    statement="In runs on a path, tailored (1+λ) RLS needs at least λ(5m/4 + 2^−λ·m(m − 1)/8) "
    "evaluations in expectation.",
    grid=along([PATH], ["traversal"], "offspring", fixed(2) | fixed(4) | logarithmic(2)),
    form=AtLeast("lam*(5*m/4 + 2**-lam*m*(m - 1)/8)"),
    slack="The bound has half the repairs of λ(3m/2 + 2^−λ·m(m − 1)/4), to leave room for sampling.",
    runs=enough_runs,
)

derived = bounds.THM10
