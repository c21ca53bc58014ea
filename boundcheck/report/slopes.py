"""A series' regression in words, and why its slope differs from the bound's or the exact one."""

import math

from boundcheck.report import evidence, point_values, text
from boundcheck.results import ClaimResult, Ray, Regression


def shown(ray: Ray) -> Regression | None:
    """Rare long runs leave means that no line should be drawn through."""
    heavy = any(point.simulated and point.simulated.heavy_tail for point in ray.points)
    return None if heavy else ray.regression


def figure(line: Regression, slope: float | None) -> str:
    """Against the size itself, a slope is given in bits."""
    if slope is None:
        return ""
    return text.number(slope / math.log(2), 3) if line.semilog else text.fixed(slope, 3)


def interval(line: Regression) -> str:
    return f"{figure(line, line.low)} to {figure(line, line.high)}"


def span(line: Regression) -> str:
    return f"{text.number(line.sizes[0])} to {text.number(line.sizes[-1])}"


def described(claim: ClaimResult, ray: Ray) -> str:
    if (line := shown(ray)) is None:
        return ""
    size = text.symbol(claim.size)
    kind = f"slope of log₂(value) against {size}" if line.semilog else "log–log slope"
    words = (
        f"At {len(line.sizes)} sizes, {size} = {span(line)}, the runs give a {kind} of "
        f"{figure(line, line.slope)} (95% confidence interval {interval(line)}"
        f"{'' if line.weighted else '; equal weights'})."
    )
    others = {"the exact values": line.exact, f"the {evidence.noun(claim)}": line.bound}
    known = [f"{figure(line, s)} for {name}" for name, s in others.items() if s is not None]
    if known:
        words += f" On the same sizes it is {' and '.join(known)}."
    return " ".join([words, *differences(claim, ray, "The slopes differ because ")])


def against_exact(claim: ClaimResult) -> str:
    """How the runs' slopes compare with those of the exact values, over all series."""
    lines = [line for ray in claim.rays if (line := shown(ray)) and line.exact is not None]
    if not lines:
        return ""
    inside = sum(not _is_outside(line, line.exact) for line in lines)
    words = "On the runs’ sizes, the exact slope is inside their 95% confidence interval"
    words += f" in {inside} of {len(lines)} series" if lines[1:] or not inside else ""
    return f"{words}." if inside == len(lines) else f"{words}; one in 20 may miss by chance."


def differences(claim: ClaimResult, ray: Ray, because: str = "") -> list[str]:
    """A sentence for each slope that lies outside the runs' confidence interval."""
    if (line := shown(ray)) is None:
        return []
    reasons = []
    if _is_outside(line, line.exact):
        reasons.append(
            "A 95% confidence interval may miss the exact slope in one series of 20; each exact "
            "value is inside its own interval."
            if all(map(point_values.agrees, ray.points))
            else "The runs disagree with the exact values, so one of the two is wrong."
        )
    # Where the exact values have the bound's slope, the miss is the one just explained.
    if _is_outside(line, line.bound) and figure(line, line.bound) != figure(line, line.exact):
        reasons.append(because + _against_bound(claim, ray, line))
    return reasons


def _is_outside(line: Regression, slope: float | None) -> bool:
    """Only by so much that the printed figures show it."""
    if slope is None or line.low <= slope <= line.high:
        return False
    return figure(line, slope) not in (figure(line, line.low), figure(line, line.high))


def _against_bound(claim: ClaimResult, ray: Ray, line: Regression) -> str:
    meaning, noun = claim.form.meaning, evidence.noun(claim)
    rises = line.slope > (line.bound or 0.0)
    words = f"value/{noun} {'rises' if rises else 'falls'} at these sizes"
    if meaning.is_inequality:
        if rises != meaning.from_above:
            return f"{words}: the values move away from the bound."
        last = next(point for point in ray.points if point.size == line.sizes[-1])
        ratio = point_values.quotient(point_values.best(last), point_values.form(last))
        return f"{words}, to {text.number(ratio, 3)}; the claim is that it is {meaning.symbol} 1."
    if claim.verdict == "holds" and (meaning.has_remainder or meaning.rule == "limit"):
        return f"{words}; the claim leaves room for the lower-order terms that explain that."
    direction = ray.trend.direction if ray.trend and not meaning.has_remainder else None
    if direction == "flat":
        return f"{words}; lower-order terms explain that, since it levels off."
    if direction in ("grows", "shrinks"):
        allowed = "allows" if direction in meaning.directions else "forbids"
        return f"{words}; in the long run it {direction}, which the {noun} {allowed}."
    if direction == "unclear":
        return f"{words}; whether it levels off is not settled."
    return f"{words}."
