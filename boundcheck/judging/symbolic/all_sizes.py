"""Taking a verdict past the grid, where the claim gives the means.

sympy is slow to import, so it is loaded only to prove something or to read an order.
"""

from dataclasses import dataclass
from fractions import Fraction

from msgspec.structs import replace

from boundcheck.declaring.chain import rules_of
from boundcheck.declaring.claim import Claim, is_probability
from boundcheck.declaring.closed_form import ClosedForms
from boundcheck.declaring.forms import Equals, Form
from boundcheck.declaring.rules import Rules
from boundcheck.formulas.formula import CONSTANTS
from boundcheck.judging.observations import Observed
from boundcheck.judging.rays import form_text
from boundcheck.judging.symbolic import suggestion
from boundcheck.judging.symbolic.certificates import equations
from boundcheck.judging.symbolic.undecided import Undecided
from boundcheck.results import Judgement


@dataclass(frozen=True)
class Declared:
    """What a claim states in formulas: none of its code, and not the verdict that it expects."""

    form: Form
    closed_form: ClosedForms | None = None
    rules: Rules | None = None  # of a chain, if the quantity is its mean

    @classmethod
    def by(cls, claim: Claim) -> "Declared":
        of_mean = claim.quantile is None and not (is_probability(claim) or claim.versus)
        return cls(claim.form, claim.closed_form, rules_of(claim.chain) if of_mean else None)


def extended(grid: Judgement, declared: Declared, observed: Observed, size: str) -> Judgement:
    """Raises InputError if a closed form or a chain turns out to be at fault."""
    form, rules = declared.form, declared.rules
    if declared.closed_form is not None:
        from boundcheck.judging.symbolic.asymptotics import reading

        try:
            return reading.read(grid, form, declared.closed_form, observed, size)
        except Undecided as cause:
            return _adding(
                grid, f"This is the grid's verdict: the closed form is not read, as {cause}."
            )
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
        return _certified(grid, form, rules, observed, size)
    except Undecided as cause:
        lack = (
            "This is the grid's verdict"
            if grid.verdict == "refuted"
            else "It is not proved for all sizes"
        )
        return _adding(grid, f"{lack}, as {cause}.")


def _require_constants(rules: Rules, observed: Observed) -> None:
    """A grid's own e would be a number in the claimed formula, and Euler's in the chain."""
    for name in CONSTANTS:
        if name not in rules.parameters and any(name in seen.point for seen in observed.points):
            raise Undecided(f"{name} is a parameter of the grid and not of the chain")


def _certified(
    grid: Judgement, form: Form, rules: Rules, observed: Observed, size: str
) -> Judgement:
    is_inequality = form.meaning.is_inequality
    names_start = is_inequality and any(
        place.names & set(form.names) for place in rules.start.values()
    )
    if not equations.potentials(rules, form.formula if names_start else None):
        return grid
    if is_inequality and grid.verdict == "refuted" and not form.eventually:
        return grid
    from boundcheck.judging.symbolic.certificates import inequality, order

    rule = inequality if is_inequality else order
    return rule.judge(grid, form, rules, observed, size)


def _adding(judgement: Judgement, sentence: str) -> Judgement:
    return replace(judgement, summary=f"{judgement.summary} {sentence}")


def _proved(grid: Judgement, form: Form, rules: Rules) -> Judgement:
    from boundcheck.judging.symbolic.certificates import identity

    if disproof := identity.prove(rules, form.formula):
        summary = f"The formula {form.formula.text} holds on the grid but not beyond it."
        refuted = replace(
            grid, verdict="refuted", evidence="exact", tolerance=None, summary=summary
        )
        return _adding(refuted, f"It fails {disproof.reason}. {rules.narrowing}")
    return replace(
        _adding(grid, f"It solves the chain's equations, which proves it {rules.domain_text}."),
        scope="proved",
    )


def _with_failure(grid: Judgement, form: Form, rules: Rules | None) -> Judgement:
    """Single points usually show which equation it is, and they need no sympy."""
    means = equations.potentials(rules, form.formula) if rules else []
    if not rules or not means or not set(form.names) <= {*rules.parameters, *CONSTANTS}:
        return grid
    mean = means[0]
    failure = equations.first_failure(rules, mean, rules.examples(rules.waiting, (1, 2, 4)))
    if failure:
        subject = f"The formula for every state, {mean.formula.text},"
        return _adding(grid, f"{'It' if mean.state else subject} fails {failure}.")
    from boundcheck.judging.symbolic.certificates import identity

    try:
        disproof = identity.prove(rules, form.formula)
    except Undecided:
        return grid
    return _adding(grid, f"It fails {disproof.reason}.") if disproof else grid


def _with_suggestion(refuted: Judgement, form: Form, observed: Observed) -> Judgement:
    values = [seen.exact for seen in observed.points if isinstance(seen.exact, Fraction)]
    if len(values) < len(observed.points):
        return refuted
    source = suggestion.suggest(form.formula, [seen.point for seen in observed.points], values)
    if source is None:
        return refuted
    found = Equals(source)
    sentence = f"The formula {found.formula.text} gives all {len(values):,} exact values."
    return replace(_adding(refuted, sentence), suggested=form_text(found))
