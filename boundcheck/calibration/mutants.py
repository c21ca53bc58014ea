"""Wrong forms and wrong constants, generated from the claims that hold and judged on their data."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from boundcheck.calibration import in_process
from boundcheck.declaring.claim import Claim
from boundcheck.declaring.forms import (
    ROUNDING,
    AtLeast,
    AtMost,
    BigO,
    Equals,
    ExpSmall,
    Form,
    Omega,
    Tends,
    Theta,
)
from boundcheck.judging.observations import Observed, observe
from boundcheck.judging.verdict import judge
from boundcheck.measuring.jobs import Measurement, Settings, plan
from boundcheck.results import ClaimResult, Study, Verdict

FACTORS = {"n^¼": "{}**(1/4)", "log n": "log({})"}
LOG_SHARE = 0.95  # of the mutants by log n that must be refuted
Outcomes = dict[str, list[tuple[str, Verdict]]]  # for each mutation, (id, verdict) pairs


@dataclass(frozen=True)
class Measured:
    form: Form
    result: ClaimResult
    observed: Observed

    def verdict(self, change: str) -> Verdict:
        """With the form changed by, say, `*log(n)`."""
        mutant = replace(self.form, source=f"({self.form.source}){change}")
        return judge(mutant, self.observed, self.result.size).verdict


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


def wrong_orders(claim: Measured) -> Iterator[tuple[str, Verdict]]:
    """(the factor's name after × or ÷, the verdict) for each change that makes the form false."""
    tight = claim.result.tightness == "tight"
    operators = {}
    if isinstance(claim.form, Theta) or (tight and isinstance(claim.form, Omega | ExpSmall)):
        operators["×"] = "*"
    if isinstance(claim.form, Theta) or (tight and isinstance(claim.form, BigO)):
        operators["÷"] = "/"
    for name, factor in FACTORS.items():
        for shown, operator in operators.items():
            yield f"{shown} {name}", claim.verdict(operator + factor.format(claim.result.size))


def forms(claims: list[Measured]) -> Study:
    outcomes: Outcomes = defaultdict(list)
    for claim in claims:
        for mutation, verdict in wrong_orders(claim):
            outcomes[mutation].append((claim.result.id, verdict))
    powers, logs = ([v for m in outcomes if m.endswith(f) for _, v in outcomes[m]] for f in FACTORS)
    return _study(
        "Wrong forms",
        f"None holds; all that are off by n^¼ are refuted, and {LOG_SHARE:.0%} of those off by log n.",
        set(powers) <= {"refuted"}
        and "holds" not in logs
        and logs.count("refuted") >= LOG_SHARE * len(logs),
        outcomes,
    )


def constants(claims: list[Measured]) -> Study:
    outcomes: Outcomes = defaultdict(list)
    for claim in claims:
        for mutation, change in _wrong_constants(claim).items():
            outcomes[mutation].append((claim.result.id, claim.verdict(change)))
    passed = all(verdict == "refuted" for pairs in outcomes.values() for _, verdict in pairs)
    return _study("Wrong identities and constants", "All are refuted.", passed, outcomes)


def _wrong_constants(claim: Measured) -> dict[str, str]:
    """An inequality becomes false only if it is attained, and a limit is blind to ±1 if it grows."""
    form, worst = claim.form, claim.result.worst
    up, down = {"+ 1%": "*1.01", "+ 1": "+1"}, {"− 1%": "*0.99", "− 1": "-1"}
    if isinstance(form, Equals) and not form.within:
        return up | down
    if isinstance(form, Tends):
        return {name: change for name, change in (up | down).items() if "%" in name}
    if isinstance(form, AtMost | AtLeast) and worst and abs((worst.ratio or 0) - 1) <= ROUNDING:
        return down if isinstance(form, AtMost) else up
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
        columns=["Change to the form", "Mutants", "Refuted", "Not refuted"],
        rows=rows,
    )
