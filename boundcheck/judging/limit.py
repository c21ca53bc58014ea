"""value/form → 1. The limit lies between the last ratio and its extrapolation in 1/log n."""

import math

from msgspec.structs import replace

from boundcheck.declaring.forms import Form
from boundcheck.judging import rays
from boundcheck.judging.observations import Observed
from boundcheck.judging.trend import Series
from boundcheck.results import Judgement, Verdict

TOLERANCE = 0.005


def judge(form: Form, observed: Observed, size: str) -> Judgement:
    found: dict[Verdict, tuple[str, str]] = {}
    for name, observations in observed.rays.items():
        values, bounds = rays.series(observations, form)
        ratio, on = values.over(bounds), f" on {name}" if name else ""
        if ratio.too_short:
            found["inconclusive"] = f"The grid{on} is too small to show a limit.", ratio.too_short
            continue
        seen = f"value/form is {ratio.value[-1]:.5g} at {size} = {ratio.size[-1]:,.0f}{on}"
        near, far = _reach(ratio, 1), _reach(ratio, 2)
        if near[0] >= 1 - TOLERANCE and near[1] <= 1 + TOLERANCE:
            found["holds"] = f"The limit {form.text} holds to {TOLERANCE:.1%}: {seen}.", ""
        elif far[0] > 1 + TOLERANCE or far[1] < 1 - TOLERANCE:
            found["refuted"] = f"The limit {form.text} fails: {seen}, and is not heading for 1.", ""
        else:
            noisy = ratio.high[-1] - ratio.low[-1] > TOLERANCE
            remedy = "More runs." if noisy else "A wider grid: the ratio is still moving."
            found["inconclusive"] = (
                f"The limit is unsettled: {seen}.",
                rays.obstacle(observations) or remedy,
            )
    verdict: Verdict = (
        "refuted" if "refuted" in found else "inconclusive" if "inconclusive" in found else "holds"
    )
    return Judgement(
        verdict=verdict,
        evidence=rays.evidence(observed.points),
        summary=found[verdict][0],
        remedy=found[verdict][1],
        tolerance=TOLERANCE,
        rays=[
            replace(rays.stored(name, observations, form), **rays.slopes(observations))
            for name, observations in observed.rays.items()
        ],
    )


def _reach(ratio: Series, times: int) -> tuple[float, float]:
    """Where the limit can be, if what is left to move is `times` that of a term in 1/log n."""
    middle = min(ratio.start_of_top(1 / 3), len(ratio.size) - 2)
    if math.isinf(ratio.high[-1]) or math.isinf(ratio.high[middle]):
        return (math.inf if math.isinf(ratio.low[-1]) else 0.0), math.inf
    lever = times / (math.log(ratio.size[-1]) / math.log(ratio.size[middle]) - 1)
    return (
        ratio.low[-1] + lever * min(ratio.low[-1] - ratio.high[middle], 0),
        ratio.high[-1] + lever * max(ratio.high[-1] - ratio.low[middle], 0),
    )
