"""One claim's result, as Python and notebooks get it. What is slow to import waits for a call."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from boundcheck.errors import InputError

if TYPE_CHECKING:
    from boundcheck.report.plots.chart import Chart
    from boundcheck.results import ClaimResult, Point


class CheckResult:
    """What `check` found. It is true if the claim holds, and a notebook shows it with its plot.

    Attributes:
        id, statement: Those of the claim.
        verdict: "holds", "refuted", "inconclusive" or "error".
        summary: The finding in words.
        scope: How far the verdict reaches: "grid", "closed-form", "derived" or "proved".
        as_expected: Whether the verdict is one that the claim's `expected` allows.
        points: A dict for each grid point: its parameters, and `series`, `bound`, `exact`, `runs`,
            `mean`, `low` and `high`. The last three are the estimate from runs and its confidence
            interval. What is unknown is None, and a number beyond the range of a float is a string.
            A parameter with one of those names gets an underscore after it.
    """

    def __init__(self, result: "ClaimResult", *, is_fit: bool = False) -> None:
        self._result, self._is_fit = result, is_fit
        self.id, self.statement = result.id, result.statement
        self.verdict, self.summary, self.scope = result.verdict, result.summary, result.scope
        self.as_expected = result.as_expected
        self.points = [_row(ray.name, point) for ray in result.rays for point in ray.points]

    def plot(
        self, ax: Any = None, *, ratio: bool = False, series: str | Sequence[str] | None = None
    ) -> Any:
        """Draw the report's plot of this claim with matplotlib, and return the axes.

        Args:
            ax: The axes to draw on. The default is those of a new figure.
            ratio: Draw the report's second plot, which compares the values with the bound.
            series: The name of a series, or several, as in `points`. The default is all of up to
                three, and of more the one that decides the verdict.

        Raises:
            ImportError: matplotlib is missing. The extra `plot` installs it.
        """
        from boundcheck.formulas.symbols import using

        try:
            from boundcheck.commands import plotting
        except ModuleNotFoundError as error:
            hint = 'plot needs matplotlib: install it, or boundcheck with its extra, "boundcheck[plot]"'
            raise ModuleNotFoundError(hint, name=error.name) from error
        with using(self._result.symbols):
            chart = self._chart(ratio, [series] if isinstance(series, str) else series)
        return plotting.draw(chart, ax)

    def _chart(self, ratio: bool, names: Sequence[str] | None) -> "Chart":
        from boundcheck.report.plots import claim_charts, series_groups

        claim = self._result
        rays = {ray.name: ray for ray in claim.rays if ray.points}
        if not rays:
            raise InputError(f"{claim.id} has no values on a grid to draw. {claim.summary}")
        for name in set(names or ()) - rays.keys():
            raise InputError(f"{claim.id} has no series {name!r}, but {', '.join(map(repr, rays))}")
        if self._is_fit and not ratio:
            return claim_charts.comparison([(name, claim) for name in rays])
        chosen = [rays[name] for name in names] if names else series_groups.groups(claim)[0]
        return claim_charts.charts(claim, chosen)[bool(ratio)]

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def __repr__(self) -> str:
        from boundcheck.commands import screen, summary

        return "\n".join(line.plain for line in summary.row(self._result, screen.Screen(88, 0)))

    def _repr_html_(self) -> str:
        from boundcheck import report

        return report.fragment(self._result)


def _row(series: str, point: "Point") -> dict[str, Any]:
    own = {
        "series": series,
        "bound": point.form,
        "exact": math.inf if point.infinite else point.exact,
    }
    own |= {name: getattr(point.simulated, name, None) for name in ("runs", "mean", "low", "high")}
    return {f"{name}_" if name in own else name: v for name, v in point.params.items()} | own
