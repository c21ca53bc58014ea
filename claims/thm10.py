"""Theorem 10: tailored (1+λ) RLS on paths."""

from boundcheck import Omega
from claims import _paths
from claims._grids import PATH, PATH_MIDDLE, POPULATIONS, along
from claims._routes import runtime

PATHS = along([PATH, PATH_MIDDLE], ["traversal"], "offspring", POPULATIONS)

bound = runtime(
    id="thm10",
    statement="On a path, tailored (1+λ) RLS needs Ω(λm + λ·2^−λ·n²) evaluations in expectation "
    "under every traversal.",
    grid=PATHS,
    form=Omega("lam*m + lam*2**-lam*n**2"),
    closed_form=_paths.closed_by_ray(_paths.OFFSPRING, PATHS),
    note="Every traversal of a path, from any start, makes the same walks.",
)
