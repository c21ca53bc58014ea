"""What a verdict rests on and how far it reaches, in words."""

from boundcheck.report.text import counted, number
from boundcheck.results import ClaimResult

_SCOPES = {"grid": "grid", "closed-form": "closed form", "proved": "by proof"}


def scope_label(claim: ClaimResult) -> str:
    """Only a verdict that decides something has a scope."""
    if claim.verdict not in ("holds", "refuted"):
        return ""
    return "proved" if (claim.verdict, claim.scope) == ("holds", "proved") else _SCOPES[claim.scope]


def scope(claim: ClaimResult) -> str:
    if claim.scope == "proved":
        return "for all sizes" if claim.verdict == "holds" else "shown symbolically"
    if claim.scope == "closed-form":
        return "read from a formula that equals the exact value at every point tried; not a proof"
    return f"checked only {'at the points' if claim.tried is None else 'in the cases'} tried"


def kind(claim: ClaimResult) -> str:
    tolerance = f", to a relative tolerance of {number(claim.tolerance)}" if claim.tolerance else ""
    match claim.evidence:
        case "exact":
            return f"exact, with no rounding{tolerance}"
        case "numerical":
            return f"numerical, from exact values in floating point{tolerance}"
        case "statistical" if claim.approximate:
            return (
                f"statistical{tolerance}; its intervals are approximate, and assume that runs too "
                "rare to have been seen do not carry the mean, so no error rate can be given"
            )
        case "statistical":
            rate = number(claim.alpha, 2)
            return f"statistical{tolerance}; the chance that sampling misleads it is at most {rate}"
    return "none"


def effort(claim: ClaimResult) -> str:
    """For example "24 points on 2 rays; 4,800 runs, none stuck"."""
    parts = []
    if points := sum(len(ray.points) for ray in claim.rays):
        rays = f" on {len(claim.rays)} rays" if len(claim.rays) > 1 else ""
        parts.append(counted(points, "point") + rays)
    if claim.tried is not None:
        parts.append(f"{counted(claim.tried, 'case')} searched")
    if estimates := [p.simulated for ray in claim.rays for p in ray.points if p.simulated]:
        stuck, censored = sum(e.stuck for e in estimates), sum(e.censored for e in estimates)
        runs = counted(sum(estimate.runs for estimate in estimates), "run")
        runs += f", {stuck:,} stuck" if stuck else "" if claim.probability else ", none stuck"
        parts.append(runs + (f", {censored:,} stopped at the budget" if censored else ""))
    if claim.agreement:
        runs = counted(sum(check.runs for check in claim.agreement), "run")
        parts.append(f"{runs} compared with the exact law")
    return "; ".join(parts)
