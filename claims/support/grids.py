"""The grids of the claims: series of growing graphs, each under an order and an algorithm.

A grid is called with a profile. It holds only the free parameters and makes the rest anew, so that
`rebuilt` can serve `--sizes` and `--set` and leave no old value behind.
"""

import itertools
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from boundcheck.declaring.parameters import describe
from boundcheck.declaring.variation import number
from boundcheck.errors import InputError, did_you_mean
from claims.support.classes import ERRATIC, VARIED, Class, Listed
from claims.support.recipes import SETTABLE, Lambda, Point, Recipe

TRAVERSALS = ("bfs", "dfs", "traversal")
EVERY_TRAVERSAL = (*TRAVERSALS, "dfs-scan", "bfs-tree")


@dataclass(frozen=True)
class Grid:
    recipes: Sequence[Recipe]
    settable: Sequence[str] = SETTABLE

    def __call__(self, profile: str) -> dict[str, list[Point]]:
        return {recipe.name: recipe.points(profile) for recipe in self._recipes(profile)}

    def rebuilt(
        self, profile: str, sizes: Sequence[float] | None, values: Mapping[str, str]
    ) -> dict[str, list[Point]]:
        """Series that have become equal count once. Graphs past the limits of size are left out."""
        _check_names(values, self.settable)
        if sizes and ":" in values.get("graph", ""):
            raise InputError(f"{values['graph']} has one size; name its family, without the colon")
        recipes = self._recipes(profile)
        if values.keys() & {"graph", "k", "start", "neighbours"}:
            recipes = [recipe for recipe in recipes if isinstance(recipe.graphs, Class)]
        series: dict[str, list[Point]] = {}
        try:
            for recipe in (recipe.changed(values) for recipe in recipes):
                if (points := recipe.points(profile, sizes)) and points not in series.values():
                    series[_unused(recipe, series)] = points
        except ValueError as error:
            raise InputError(str(error)) from None
        if not series:
            raise InputError("its graphs of those sizes are too large to build")
        return series

    def _recipes(self, profile: str) -> list[Recipe]:
        return [recipe for recipe in self.recipes if profile != "quick" or not recipe.nightly_only]


def _unused(recipe: Recipe, series: Mapping[str, list[Point]]) -> str:
    """Two series that now have one class of graphs may differ in what neither name gave."""
    names = (f"{recipe.name}, {recipe.order} ({count})" for count in itertools.count(2))
    return next(name for name in itertools.chain([recipe.name], names) if name not in series)


@dataclass(frozen=True)
class Sized:
    """A grid whose points are `point(size, **free parameters)`, with about that size."""

    point: Callable[..., Point]
    sizes: Sequence[int]
    series: Mapping[str, Point] = field(default_factory=lambda: {"": {}})  # their free parameters
    nightly: Sequence[int] = ()  # further sizes

    def __call__(self, profile: str) -> dict[str, list[Point]]:
        return self.rebuilt(profile, None, {})

    def rebuilt(
        self, profile: str, sizes: Sequence[float] | None, values: Mapping[str, str]
    ) -> dict[str, list[Point]]:
        series, own = {}, [*self.sizes, *(self.nightly if profile == "nightly" else ())]
        for name, old in self.series.items():
            _check_names(values, list(old))
            new = old | {
                k: v if isinstance(old[k], str) else number(v, {}) for k, v in values.items()
            }
            try:
                points = [self.point(round(size), **new) for size in sizes or own]
            except ValueError as error:
                raise InputError(str(error)) from None
            series[describe(new) if values else name] = list({p["n"]: p for p in points}.values())
        return series


def _check_names(values: Iterable[str], settable: Sequence[str]) -> None:
    for name in values:
        if name not in settable:
            others = (
                f"it lets you set {', '.join(settable)}" if settable else "it has nothing to set"
            )
            raise InputError(
                f"{name} is no free parameter of this claim; {others}, and n goes by --sizes."
                f"{did_you_mean(name, settable)}"
            )


LAMBDA_STAR: dict[str, Lambda] = {"λ = λ*": lambda point: point["lam_star"]}


def fixed(lam: int) -> dict[str, Lambda]:
    return {f"λ = {lam}": lambda point: lam}


def logarithmic(factor: float, least: int = 1) -> dict[str, Lambda]:
    name = {0.5: "½ ", 1: ""}.get(factor, f"{factor} ")
    return {f"λ = {name}log₂ n": lambda point: max(round(factor * math.log2(point["n"])), least)}


POPULATIONS = fixed(2) | logarithmic(0.5) | logarithmic(1) | logarithmic(2)  # of offspring


def along(
    classes: Iterable[Class | Listed],
    orders: Sequence[str],
    algorithm: str,
    lambdas: Mapping[str, Lambda] = fixed(1),
) -> Grid:
    """One series for each class, order and choice of λ."""
    recipes = []
    for graphs, order, (label, lam) in itertools.product(classes, orders, lambdas.items()):
        shown = order if len(orders) > 1 else "", label if len(lambdas) > 1 else ""
        recipes.append(Recipe(graphs, order, algorithm, lam, shown))
    return Grid(recipes)


def across(
    classes: Iterable[Class],
    orders: Sequence[str],
    algorithm: str,
    lambdas: Mapping[str, Lambda] = fixed(1),
) -> Grid:
    """Like `along`, but the classes take turns at the choices of λ, and if quick at the orders."""
    turns = zip(classes, itertools.cycle(orders), itertools.cycle(lambdas.items()))
    return Grid(
        [
            Recipe(
                graphs,
                order,
                algorithm,
                lam,
                (order, label if len(lambdas) > 1 else ""),
                order != turn,
            )
            for graphs, turn, (label, lam) in turns
            for order in orders
        ]
    )


def widely(
    classes: Iterable[Class],
    orders: Sequence[str],
    algorithm: str,
    lambdas: Mapping[str, Lambda] = fixed(1),
    *,
    varied_under: Sequence[str] = EVERY_TRAVERSAL,
    varied_lambdas: Mapping[str, Lambda] | None = None,
) -> Grid:
    """For a statement on every graph: `along`, and other starts, neighbour lists and shapes."""
    varied_lambdas = varied_lambdas or lambdas
    return together(
        along(classes, orders, algorithm, lambdas),
        across(VARIED, varied_under, algorithm, varied_lambdas),
        across(ERRATIC if "bfs" in varied_under else (), ["bfs"], algorithm, varied_lambdas),
    )


def together(*grids: Grid) -> Grid:
    return Grid([recipe for grid in grids for recipe in grid.recipes])
