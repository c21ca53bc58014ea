"""Wrong bounds and wrong constants, generated from the claims that hold and judged on their data."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from boundcheck.calibration import in_process
from boundcheck.declaring.claim import Claim
from boundcheck.declaring.forms import (
    ROUNDING,
    BigO,
    Exp,
    Form,
    LittleO,
    LittleOmega,
    Omega,
    Theta,
)
from boundcheck.judging.observations import Observed, observe
from boundcheck.judging.verdict import judge
from boundcheck.measuring.jobs import Measurement, Settings, plan
from boundcheck.results import ClaimResult, Study, Verdict

FACTORS = {"n^¼": "{}**(1/4)", "log n": "log({})"}
LOG_SHARE = 0.95  # of the mutants by log n that must be refuted
_ORDERS = (Theta, BigO, Omega, LittleO, LittleOmega)
Outcomes = dict[str, list[tuple[str, Verdict]]]  # for each mutation, (id, verdict) pairs


@dataclass(frozen=True)
class Measured:
    form: Form
    result: ClaimResult
    observed: Observed

    def verdict(self, mutant: Form) -> Verdict:
        return judge(mutant, self.observed, self.result.size).verdict


def changed(form: Form, change: str) -> Form:
    """With its formula changed by, say, `*log(n)`."""
    if isinstance(form, Exp):
        return Exp(changed(form.order, change))
    return replace(form, source=f"({form.source}){change}")


def measured(
    claims: Sequence[Claim], settings: Settings, measurements: dict[str, Measurement]
) -> list[Measured]:
    """The claims that hold. A search is left out, since its form steers what it measures."""
    plans = [plan(claim, settings) for claim in claims if not claim.search]
    results = [in_process.settle(p, measurements) for p in plans]
    return [
        Measured(p.claim.form, r, observe(p, measurements))
        for p, r in results
        if r.verdict == "holds"
    ]


def is_attained(form: Form, result: ClaimResult) -> bool:
    """Whether an order of growth that holds is the true one, so that any factor falsifies it."""
    is_exact = form.meaning.hides_constant and form.meaning.directions == {"flat"}
    return is_exact or result.tightness == "tight"


def wrong_orders(claim: Measured) -> Iterator[tuple[str, Verdict]]:
    """(the change, which ends in its factor's name, and the verdict) for each false form."""
    form, operators = claim.form, {}
    if is_attained(form, claim.result):
        if "shrinks" not in form.meaning.directions:
            operators["×"] = "*"
        if "grows" not in form.meaning.directions:
            operators["÷"] = "/"
    if form.remainder:
        operators = {"+ remainder ×": f"+({form.remainder})*"}
    for name, factor in FACTORS.items():
        for shown, operator in operators.items():
            mutant = changed(form, operator + factor.format(claim.result.size))
            yield f"{shown} {name}", claim.verdict(mutant)


def wrong_notation(claim: Measured) -> Iterator[tuple[str, Verdict]]:
    """The same formula under a sign that contradicts the true one."""
    order = claim.form.order if isinstance(claim.form, Exp) else claim.form
    if not order.meaning.hides_constant or order.meaning.can_be_loose:
        return
    for kind in _ORDERS:
        if kind.meaning.directions & order.meaning.directions:
            continue
        mutant = kind(order.source)
        name = f"{order.notation.format('f')} as {kind.notation.format('f')}"
        yield name, claim.verdict(Exp(mutant) if isinstance(claim.form, Exp) else mutant)


def _outcomes(claims: list[Measured], *mutations: Callable[[Measured], Iterator]) -> Outcomes:
    outcomes: Outcomes = defaultdict(list)
    for claim in claims:
        for mutate in mutations:
            for mutation, verdict in mutate(claim):
                outcomes[mutation].append((claim.result.id, verdict))
    return outcomes


def forms(claims: list[Measured]) -> Study:
    outcomes = _outcomes(claims, wrong_orders)
    powers, logs = ([v for m in outcomes if m.endswith(f) for _, v in outcomes[m]] for f in FACTORS)
    return _study(
        "Wrong bounds",
        f"None holds; all that are off by n^¼ are refuted, and {LOG_SHARE:.0%} of those off by log n.",
        set(powers) <= {"refuted"}
        and "holds" not in logs
        and logs.count("refuted") >= LOG_SHARE * len(logs),
        outcomes,
    )


def constants(claims: list[Measured]) -> Study:
    outcomes = _outcomes(claims, wrong_constants)
    passed = all(verdict == "refuted" for pairs in outcomes.values() for _, verdict in pairs)
    return _study("Wrong identities and constants", "All are refuted.", passed, outcomes)


def of_every_kind(claims: list[Measured]) -> Study:
    """For the textbook's claims, which use every form, and whose grids were not chosen for it."""
    outcomes = _outcomes(claims, wrong_orders, wrong_notation, wrong_constants)
    passed = all(verdict != "holds" for pairs in outcomes.values() for _, verdict in pairs)
    return _study("Wrong bounds of textbook results", "None holds.", passed, outcomes)


def wrong_constants(claim: Measured) -> Iterator[tuple[str, Verdict]]:
    for name, change in _false_changes(claim).items():
        yield name, claim.verdict(changed(claim.form, change))


def _false_changes(claim: Measured) -> dict[str, str]:
    """Only an inequality that is attained becomes false. A limit may be blind to ±1, as 0 is to 1%."""
    form, worst = claim.form, claim.result.worst
    up, down = {"+ 1%": "*1.01", "+ 1": "+1"}, {"− 1%": "*0.99", "− 1": "-1"}
    if form.meaning.is_identity and not (form.within or form.remainder):
        is_zero = not any(point.form for ray in claim.result.rays for point in ray.points)
        return {name: c for name, c in (up | down).items() if not (is_zero and "%" in name)}
    if form.meaning.rule == "limit" and form.within:
        factor = (1 + form.within) / (1 - form.within) * (1 + form.within)
        return {"+ 3 tolerances": f"*{factor}", "− 3 tolerances": f"/{factor}"}
    if form.meaning.rule == "limit":
        return {name: change for name, change in (up | down).items() if "%" in name}
    if form.meaning.is_inequality and worst and abs((worst.ratio or 0) - 1) <= ROUNDING:
        return down if form.meaning.from_above else up
    return {}


def _study(title: str, target: str, passed: bool, outcomes: Outcomes) -> Study:
    verdicts = [verdict for pairs in outcomes.values() for _, verdict in pairs]
    rows = []
    for mutation, pairs in outcomes.items():
        survivors = [f"{name} ({verdict})" for name, verdict in pairs if verdict != "refuted"]
        counts = len(pairs), len(pairs) - len(survivors)
        rows.append([mutation, *map(str, counts), ", ".join(survivors) or "none"])
    return Study(
        title=title,
        target=target,
        passed=passed,
        summary=f"Of {len(verdicts)} mutants, {verdicts.count('refuted')} were refuted and "
        f"{verdicts.count('holds')} held.",
        columns=["Change to the bound", "Mutants", "Refuted", "Not refuted"],
        rows=rows,
    )
