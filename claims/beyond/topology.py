"""The paper's remark that Theorem 11 applies to all migration topologies with a triangle.

It gives no rule for migration. Ours: the winner's colouring spreads one hop a generation, the first
hop at once, and the next edge waits until all islands have it. A conflict then costs ē − 1 more
generations, where the mean eccentricity ē of the topology is between half its diameter D and D.
"""

import math
from collections.abc import Callable

from boundcheck import Claim, Theta
from claims.beyond import process
from claims.support.classes import BY_FAMILY
from claims.support.grids import Point, Sized
from simulators.graphs.families import member
from simulators.option_names import check_choice

THREE, TAIL = "path of three", "triangle with a tail of √n"
TOPOLOGIES: dict[str, Callable[[int], str]] = {  # for a graph of n vertices
    THREE: lambda n: "path:3",
    TAIL: lambda n: f"lollipop:3,{math.isqrt(n)}",
    "ring of √n": lambda n: f"cycle:{max(math.isqrt(n), 3)}",
    "star of √n": lambda n: f"star:{max(math.isqrt(n), 3)}",
}
SIZES = [4**i for i in range(2, 8)]
READING = (
    "The paper gives no rule for migration. In ours the winner's colouring spreads one hop a "
    "generation, and the next edge waits until every island has it."
)


def islands(n: int, family: str, shape: str) -> Point:
    check_choice("family", family, BY_FAMILY)
    check_choice("shape", shape, TOPOLOGIES)
    found = process.point(BY_FAMILY[family], n, "dfs")
    source = TOPOLOGIES[shape](found["n"])
    sizes = {"lam": member(source).n, "D": member(source).diameter.value, "runs": 200 * (n <= 256)}
    return found | {"algorithm": "islands", "topology": source} | sizes


def grid(*pairs: tuple[str, str]) -> Sized:
    series = {f"{family}; {shape}": {"family": family, "shape": shape} for family, shape in pairs}
    return Sized(islands, SIZES, series)


claims = [
    Claim(
        id="beyond.topology.diameter",
        statement="The diameter D of the topology decides: if each edge waits until all λ ≥ 3 islands "
        "agree, they need Θ(λ(m + Dn)) expected evaluations, on the graphs and topologies tried.",
        grid=grid(*(("path", shape) for shape in TOPOLOGIES), ("toroid", TAIL)),
        form=Theta("lam*(m + D*n)"),
        corrects="beyond.topology.triangle",
        note=f"{READING} So Θ(λm) holds where D = O(m/n), and for each fixed topology.",
        **process.means(process.by_walks),
    ),
    Claim(
        id="beyond.topology.no-triangle",
        statement="A triangle is not needed: three islands in a row need Θ(m) expected evaluations on "
        "paths, toroids and hypercubes under DFS.",
        grid=grid(*((family, THREE) for family in ("path", "toroid", "hypercube"))),
        form=Theta("m"),
        note=READING,
        **process.means(process.by_walks),
    ),
    Claim(
        id="beyond.topology.triangle",
        source="Section 7, first paragraph",
        statement="A triangle is enough for Θ(λm), also if each edge waits until all islands agree.",
        grid=grid(("path", TAIL)),
        form=Theta("lam*m"),
        expected="refuted",
        widens="thm11",
        note=f"{READING} A triangle with a long tail then needs Θ(λm + λ²n). If the next edge waits "
        "only for the triangle, the remark is Theorem 11 itself. So this is a hypothesis left unsaid, "
        "and no error.",
        **process.means(process.by_walks),
    ),
]
