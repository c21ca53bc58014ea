"""Mutants of the claims that are proved or read from a closed form. Most agree with the grid."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from boundcheck.calibration import false_certificates
from boundcheck.calibration.mutants import is_attained
from boundcheck.declaring import closed_form
from boundcheck.declaring.chain import Chain, rules_of
from boundcheck.declaring.claim import Claim
from boundcheck.declaring.conditions import Condition
from boundcheck.declaring.forms import Equals
from boundcheck.errors import InputError
from boundcheck.judging.observations import observe
from boundcheck.measuring.jobs import Measurement, Settings, plan
from boundcheck.results import ClaimResult, Study
from boundcheck.running.concluding import conclude

Mutant = tuple[str, bool]  # (the change, whether it was caught)


@dataclass(frozen=True)
class _Original:
    claim: Claim
    settings: Settings
    measurements: Mapping[str, Measurement]

    def changed(self, **fields: Any) -> ClaimResult:
        """Judged on the measurements of the claim as it was."""
        return conclude(plan(replace(self.claim, **fields), self.settings), self.measurements)

    def refuses(self, cases: Mapping) -> bool:
        assert isinstance(self.claim.chain, Chain)
        try:
            return self.changed(chain=replace(self.claim.chain, cases=cases)).verdict == "error"
        except InputError:
            return True


def study(
    claims: Sequence[Claim], settings: Settings, measurements: Mapping[str, Measurement]
) -> Study:
    outcomes: dict[str, list[tuple[str, bool]]] = defaultdict(list)
    for claim in claims:
        if claim.closed_form is None and not isinstance(claim.chain, Chain):
            continue
        original = _Original(claim, settings, measurements)
        result = original.changed()
        mutants: list[Mutant] = []
        if result.scope == "proved":
            mutants = [*_false_statements(original, result), *_faulty_chains(original, result)]
        elif result.scope == "closed-form" and result.verdict == "holds":
            mutants = list(_wrong_readings(original, result))
        for change, caught in mutants:
            outcomes[change].append((claim.id, caught))
    rows = []
    for change, pairs in outcomes.items():
        missed = [name for name, caught in pairs if not caught]
        counts = len(pairs), len(pairs) - len(missed)
        rows.append([change, *map(str, counts), ", ".join(dict.fromkeys(missed)) or "none"])
    every = [caught for pairs in outcomes.values() for _, caught in pairs]
    return Study(
        title="Proofs and closed forms",
        target="Every false formula or order is refuted, no false certificate is proved, and "
        "every faulty declaration is refused.",
        passed=all(every),
        summary=f"Of {len(every)} mutants, {sum(every)} were caught.",
        columns=["Change", "Mutants", "Caught", "Not caught"],
        rows=rows,
    )


def _wrong_readings(original: _Original, result: ClaimResult) -> Iterator[Mutant]:
    claim, form = original.claim, original.claim.form
    attained = is_attained(form, result) and not form.meaning.log_sign
    for shown, operator, direction in (("×", "*", "shrinks"), ("÷", "/", "grows")):
        if attained and direction not in form.meaning.directions:
            slow = f"log(log({result.size} + 3))"
            mutant = original.changed(form=replace(form, source=f"({form.source}){operator}{slow}"))
            yield f"Form {shown} log log n", mutant.verdict == "refuted"
    assert claim.closed_form
    each = {ray.name: closed_form.on_ray(claim.closed_form, ray.name) for ray in result.rays}
    wrong = {name: replace(own, source=f"({own.source})*1.000001") for name, own in each.items()}
    yield "Closed form + 0.0001%", original.changed(closed_form=wrong).verdict == "error"


def _false_statements(original: _Original, result: ClaimResult) -> Iterator[Mutant]:
    claim, size = original.claim, result.size
    assert isinstance(claim.chain, Chain)
    if claim.form.meaning.is_pointwise and not claim.form.eventually:
        observed = observe(plan(claim, original.settings), original.measurements)
        far = _beyond(original, result)
        yield from false_certificates.outcomes(claim.chain, claim.form, observed, size, far)
        if claim.form.meaning.is_identity:
            yield from _false_formulas(original, result)


def _false_formulas(original: _Original, result: ClaimResult) -> Iterator[Mutant]:
    source, size = original.claim.form.source, result.size
    mutant = original.changed(form=Equals(f"({source})*1.01"))
    yield "Proved formula + 1%", mutant.verdict == "refuted"
    if len(sizes := _sizes(result)) <= 32 and _beyond(original, result):
        hidden = "*".join(f"({size} - {value})" for value in sizes)
        mutant = original.changed(form=Equals(f"({source})*(1 + {hidden})"))
        yield "Proved formula, changed only off the grid", mutant.verdict == "refuted"


def _faulty_chains(original: _Original, result: ClaimResult) -> Iterator[Mutant]:
    chain, rules = original.claim.chain, rules_of(original.claim.chain)
    assert isinstance(chain, Chain) and rules
    far = _beyond(original, result)
    for condition, row in chain.cases.items():
        used = Condition(condition).within(rules.waiting)
        if not used:
            continue
        others = {key: value for key, value in chain.cases.items() if key != condition}
        yield "Chain without one case", original.refuses(others)
        heavier = {to: f"({chance})*1.01" for to, chance in row.items()}
        yield "Chain whose chances sum to 1.01", original.refuses(others | {condition: heavier})
        astray = {f"{to} - 10000": chance for to, chance in row.items()}
        yield "Chain that leaves its states", original.refuses(others | {condition: astray})
        if far and Condition(far).within(used):
            gap = others | {f"({condition}) and not {far}": row}
            yield "Chain with a gap off the grid", original.refuses(gap)
            overlap = {**chain.cases, f"({condition}) and {far}": row}
            yield "Chain with an overlap off the grid", original.refuses(overlap)


def _sizes(result: ClaimResult) -> list[int]:
    return sorted({int(point.size) for ray in result.rays for point in ray.points})


def _beyond(original: _Original, result: ClaimResult) -> str | None:
    """A condition for one size far past the grid, if the chain is given for it."""
    rules = rules_of(original.claim.chain)
    assert rules
    far = f"{result.size} == {10 * max(_sizes(result))}"
    return far if result.size in rules.whole and Condition(far).within(rules.waiting) else None
