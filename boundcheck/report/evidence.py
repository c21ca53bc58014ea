"""What a verdict rests on and how far it reaches, in words."""

from boundcheck.report.point_values import agrees
from boundcheck.report.text import counted, number, symbol
from boundcheck.results import ClaimResult, Run

_SCOPES = {
    "grid": "sizes tried",
    "closed-form": "closed form",
    "derived": "derived",
    "proved": "proved",
}
_DEMANDS = {
    frozenset({"flat"}): "stay between two positive constants",
    frozenset({"flat", "shrinks"}): "stay bounded",
    frozenset({"flat", "grows"}): "stay away from 0",
    frozenset({"shrinks"}): "tend to 0",
    frozenset({"grows"}): "grow without limit",
}


def noun(claim: ClaimResult) -> str:
    meaning = claim.form.meaning
    return "formula" if meaning.is_identity or meaning.rule == "limit" else "bound"


def bound(claim: ClaimResult) -> str:
    return claim.form.text + (f" for large {symbol(claim.size)}" if claim.form.eventually else "")


def changed(run: Run) -> str:
    """What the command line changed in the claims."""
    return ", ".join([*([f"sizes {run.sizes}"] if run.sizes else []), *run.overrides])


def gaps(run: Run) -> list[str]:
    """What the suite may have lost: its warnings, and each file that was not imported, by cause."""
    paths: dict[tuple[str, str], list[str]] = {}
    for file in run.not_imported:
        paths.setdefault((file.reason, file.remedy), []).append(file.path)
    return [f"Warning: {warning}" for warning in run.warnings] + [
        f"Not imported: {', '.join(names)} ({reason}). {remedy}"
        for (reason, remedy), names in paths.items()
    ]


def ratio(claim: ClaimResult) -> str:
    """That whose trend decides an asymptotic claim."""
    return {
        "value": f"value/{noun(claim)}",
        "log": "log₂(value)/exponent",
        "minus-log": "−log₂(value)/exponent",
        "difference": "(value − formula)/remainder",
    }[claim.form.meaning.transform]


def demand(claim: ClaimResult) -> str:
    """What to look for in the second plot. Nothing for a bound that speaks of each point."""
    meaning = claim.form.meaning
    demanded = "tend to 1" if meaning.rule == "limit" else _DEMANDS.get(meaning.directions)
    return f"{ratio(claim)} must {demanded}" if demanded else ""


def scope_label(claim: ClaimResult) -> str:
    """Only a verdict that decides something has a scope."""
    if claim.verdict == "refuted" and claim.counterexample:
        return "counterexample"
    return _SCOPES[claim.scope] if claim.verdict in ("holds", "refuted") else ""


def for_each_fixed(claim: ClaimResult) -> str:
    names = " and ".join(map(symbol, claim.fixed))
    return names and f"for each of these fixed {names}"


def scope(claim: ClaimResult) -> str:
    if claim.scope == "proved":
        return ", ".join(filter(None, ["proved for all sizes", for_each_fixed(claim)]))
    if claim.scope == "derived":
        return f"for all sizes, given {premises(claim)}"
    if claim.scope == "closed-form":
        return "read from a formula that equals the exact value at every point tried; not a proof"
    if claim.verdict == "refuted" and not demand(claim):
        return "one case that fails is enough to refute it"
    return f"checked only {'at the points' if claim.tried is None else 'in the cases'} tried"


def premises(claim: ClaimResult) -> str:
    argued = sum(premise.argued for premise in claim.rests_on)
    proved = len(claim.rests_on) - argued
    kinds = [f"{counted(proved, 'bound')} proved by machine"] if proved else []
    kinds += [f"{counted(argued, 'lemma')} argued in words"] if argued else []
    return " and ".join(kinds)


def rests_on(claim: ClaimResult) -> str:
    """The premises by their ids."""
    kinds = {"argued in words": True, "checked by machine": False}
    ids = {
        kind: [p.id for p in claim.rests_on if p.argued == argued] for kind, argued in kinds.items()
    }
    return " and ".join(f"{', '.join(names)} ({kind})" for kind, names in ids.items() if names)


def kind(claim: ClaimResult) -> str:
    tolerance = f", to a relative tolerance of {number(claim.tolerance)}" if claim.tolerance else ""
    match claim.evidence:
        case "exact":
            return f"exact, with no rounding{tolerance}"
        case "numerical":
            return f"numerical, from exact values in floating point{tolerance}"
        case "statistical":
            return f"statistical{tolerance}; {_sampling(claim)}"
    return "none"


def has_rare_long_runs(claim: ClaimResult) -> bool:
    points = (point for ray in claim.rays for point in ray.points if point.exact is None)
    return any(point.simulated and point.simulated.heavy_tail for point in points)


def runs_miss(claim: ClaimResult) -> bool:
    """Whether its runs and its exact values disagree, which leaves it undecided."""
    points = (point for ray in claim.rays for point in ray.points)
    differs = any(check.distance > check.band for check in claim.agreement)
    return claim.verdict in ("inconclusive", "error") and (differs or not all(map(agrees, points)))


def _sampling(claim: ClaimResult) -> str:
    """α is a promise about the intervals, and not about what is extrapolated from them."""
    if claim.approximate:
        return (
            "its confidence intervals are approximate, and assume that runs too rare to have been "
            "seen do not carry the mean, so no error rate can be given"
        )
    if has_rare_long_runs(claim):
        return "there are rare long runs, so the sample gives only a lower limit for the mean"
    rate = number(claim.alpha, 2)
    return (
        f"the chance that any of its confidence intervals misses the true value is at most {rate}"
    )


def points(claim: ClaimResult) -> int:
    return sum(len(ray.points) for ray in claim.rays)


def nights(claim: ClaimResult) -> int:
    """The most over which the runs at a point are pooled."""
    estimates = (point.simulated for ray in claim.rays for point in ray.points)
    return max((estimate.nights for estimate in estimates if estimate), default=1)


def effort(claim: ClaimResult, *, may_stick: bool = True) -> str:
    """For example "24 points in 2 series; 4,800 runs, none stuck"."""
    parts = []
    if points(claim):
        rays = f" in {len(claim.rays)} series" if len(claim.rays) > 1 else ""
        added = sum(point.added for ray in claim.rays for point in ray.points)
        further = f", {added:,} of them added by --extend" if added else ""
        parts.append(counted(points(claim), "point") + rays + further)
    if claim.tried is not None:
        parts.append(f"{counted(claim.tried, 'case')} searched")
    if estimates := [p.simulated for ray in claim.rays for p in ray.points if p.simulated]:
        stuck, censored = sum(e.stuck for e in estimates), sum(e.censored for e in estimates)
        pooled = f" pooled over {nights(claim):,} nights" if nights(claim) > 1 else ""
        runs = [counted(sum(estimate.runs for estimate in estimates), "run") + pooled]
        if stuck or (may_stick and not (censored or claim.probability)):
            runs.append(f"{stuck:,} stuck" if stuck else "none stuck")
        if censored:
            runs.append(f"{censored:,} censored (stopped unfinished, so only a lower limit)")
        parts.append(", ".join(runs))
    if claim.agreement:
        compared = counted(sum(check.runs for check in claim.agreement), "run")
        parts.append(f"{compared} compared with the exact distribution")
    return "; ".join(parts)
