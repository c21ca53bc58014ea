"""Theorem 10: tailored (1+λ) RLS on paths."""

from boundcheck import Omega
from claims._grids import PATH, PATH_MIDDLE, along, fixed, logarithmic
from claims._routes import runtime

LAMBDAS = fixed(2) | logarithmic(0.5) | logarithmic(1) | logarithmic(2)

bound = runtime(
    id="thm10",
    statement="On a path, tailored (1+λ) RLS needs Ω(λm + λ·2^−λ·n²) evaluations in expectation "
    "under every traversal.",
    grid=along([PATH, PATH_MIDDLE], ["traversal"], "offspring", LAMBDAS),
    form=Omega("lam*m + lam*2**-lam*n**2"),
)
