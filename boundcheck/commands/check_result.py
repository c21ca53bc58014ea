"""One claim's result, as Python and notebooks get it. What is slow to import waits for a call."""

import math
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from boundcheck.results import ClaimResult, Point


class CheckResult:
    """What `check` found. It is true if the claim holds, and a notebook shows it with its plot.

    Attributes
    ----------
    verdict : str
        "holds", "refuted", "inconclusive" or "error".
    summary : str
        The finding in words.
    scope : str
        How far the verdict reaches: "grid", "closed-form", "derived" or "proved".
    as_expected : bool
        Whether the verdict is one that the claim's `expected` allows.
    points : list of dict
        One for each grid point: its parameters, and `series`, `bound`, `exact`, `runs`, `mean`,
        `low` and `high`. The last three are the estimate from runs and its confidence interval.
        What is unknown is None, and a number beyond the range of a float is a string. A parameter
        with one of those names gets an underscore after it.
    """

    def __init__(self, result: "ClaimResult") -> None:
        self._result = result
        self.verdict, self.summary, self.scope = result.verdict, result.summary, result.scope
        self.as_expected = result.as_expected
        self.points = [_row(ray.name, point) for ray in result.rays for point in ray.points]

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
