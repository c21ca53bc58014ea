"""Taking a verdict past the grid, where the claim gives the means.

sympy is slow to import, so it is loaded only to prove something or to read an order.
"""

import contextlib
from dataclasses import dataclass
from fractions import Fraction

from msgspec.structs import replace

from boundcheck.declaring.chain import rules_of
from boundcheck.declaring.claim import Claim, is_probability, uniform_in
from boundcheck.declaring.closed_form import ClosedForms
from boundcheck.declaring.forms import Equals, Form
from boundcheck.declaring.rules import Rules
from boundcheck.formulas.functions import CONSTANTS
from boundcheck.judging.findings import Finding
from boundcheck.judging.observations import Observed
from boundcheck.judging.rays import form_text
from boundcheck.judging.symbolic import suggestion
from boundcheck.judging.symbolic.certificates import equations, potentials
from boundcheck.judging.symbolic.findings import Disproof, SolvedEquations, Suggestion, Undone
from boundcheck.judging.symbolic.undecided import Cause, Undecided, doubt


@dataclass(frozen=True)
class Declared:
    """What a claim states in formulas: none of its code, and not the verdict that it expects."""

    form: Form
    closed_form: ClosedForms | None = None
    rules: Rules | None = None  # of a chain, if the quantity is its mean
    uniform: tuple[str, ...] = ()

    @classmethod
    def by(cls, claim: Claim) -> "Declared":
        of_mean = claim.quantile is None and not (is_probability(claim) or claim.versus)
        rules = rules_of(claim.chain) if of_mean else None
        return cls(claim.form, claim.closed_form, rules, uniform_in(claim))


def extended(grid: Finding, declared: Declared, observed: Observed, size: str) -> Finding:
    """Raises InputError if a closed form or a chain turns out to be at fault.

    A closed form only matches the grid, so it gives way to a proved mean, and to any other verdict
    that the chain proves.
    """
    by_chain = _by_chain(grid, declared, observed, size)
    if declared.closed_form is None:
        return by_chain
    try:
        read = _by_closed_form(grid, declared, observed, size)
    except Undecided as cause:
        return by_chain.adding(Undone("closed-form", cause.args))
    knows_mean = any(each.falls == "==" for each in by_chain.drifts)
    says_more = knows_mean or read.verdict != by_chain.verdict or read.scope == "grid"
    return by_chain if by_chain.scope != "grid" and says_more else read


def _by_closed_form(grid: Finding, declared: Declared, observed: Observed, size: str) -> Finding:
    from boundcheck.judging.symbolic import uniformity
    from boundcheck.judging.symbolic.asymptotics import reading
    from boundcheck.judging.symbolic.certificates import closed_forms

    form, closed, rules = declared.form, declared.closed_form, declared.rules
    names = declared.uniform
    assert closed is not None
    along = reading.scalings(grid, form, closed, rules, observed, size)
    if rules:
        closed_forms.require_consistency(closed, rules, along, observed, size)
    found = reading.read(grid, form, closed, along, observed, size)
    if not names or found.verdict != "holds":
        return found
    if rules and potentials.candidates(rules, None):  # they were compared only along the series
        return uniformity.settled(found, names, None)
    where = uniformity.of_closed_form(form, closed, along, observed, names)
    return uniformity.settled(found, names, where)


def _by_chain(grid: Finding, declared: Declared, observed: Observed, size: str) -> Finding:
    form, rules = declared.form, declared.rules
    is_identity = form.meaning.is_identity and form.meaning.is_pointwise
    if is_identity and form.within:
        return grid
    if is_identity and grid.verdict == "refuted":
        return _with_suggestion(_with_failure(grid, form, rules), form, observed)
    if rules is None:
        return grid
    try:
        _require_constants(rules, observed)
        if is_identity:
            return _proved(grid, form, rules) if grid.verdict == "holds" else grid
        return _certified(grid, declared, rules, observed, size)
    except Undecided as cause:
        return grid.adding(
            Undone("second-look" if grid.verdict == "refuted" else "proof", cause.args)
        )


def _require_constants(rules: Rules, observed: Observed) -> None:
    """A grid's own e would be a number in the claimed formula, and Euler's in the chain."""
    for name in CONSTANTS:
        if name not in rules.parameters and any(name in seen.point for seen in observed.points):
            raise doubt(Cause.GRID_HAS_CONSTANT, name)


def _certified(
    grid: Finding, declared: Declared, rules: Rules, observed: Observed, size: str
) -> Finding:
    form, is_inequality = declared.form, declared.form.meaning.is_inequality
    names_start = is_inequality and any(
        place.names & set(form.names) for place in rules.start.values()
    )
    if not potentials.candidates(rules, form.formula if names_start else None):
        return grid
    if is_inequality and grid.verdict == "refuted" and not form.eventually:
        return grid
    from boundcheck.judging.symbolic.certificates import inequality, order

    rule = inequality if is_inequality else order
    return rule.judge(grid, form, rules, observed, size, declared.uniform)


def _proved(grid: Finding, form: Form, rules: Rules) -> Finding:
    from boundcheck.judging.symbolic.certificates import identity

    outcome = identity.prove(rules, form.formula)
    if isinstance(outcome, Disproof):
        facts = (replace(outcome, off_grid=True),)
        return replace(grid, verdict="refuted", evidence="exact", tolerance=None, facts=facts)
    return replace(grid, scope="proved", drifts=[outcome]).adding(SolvedEquations(rules))


def _with_failure(grid: Finding, form: Form, rules: Rules | None) -> Finding:
    """Single points usually show which equation it is, and they need no sympy."""
    means = potentials.candidates(rules, form.formula) if rules else []
    if not rules or not means or not set(form.names) <= {*rules.parameters, *CONSTANTS}:
        return grid
    if failure := equations.first_failure(
        rules, means[0], rules.examples(rules.waiting, (1, 2, 4))
    ):
        return grid.adding(Disproof(rules, failure))
    from boundcheck.judging.symbolic.certificates import identity

    with contextlib.suppress(Undecided):
        if isinstance(outcome := identity.prove(rules, form.formula), Disproof):
            return grid.adding(outcome)
    return grid


def _with_suggestion(refuted: Finding, form: Form, observed: Observed) -> Finding:
    values = [seen.exact for seen in observed.points if isinstance(seen.exact, Fraction)]
    if len(values) < len(observed.points):
        return refuted
    source = suggestion.suggest(form.formula, [seen.point for seen in observed.points], values)
    if source is None:
        return refuted
    suggested = form_text(Equals(source))
    return replace(refuted, suggested=suggested).adding(Suggestion(source, len(values)))
