"""The scope `derived`, which a claim earns from its premises' results in the same run.

The algebra uses the premises' own formulas. A lemma "d is at most f" enters as d = f − s for any
real s ≥ 0, so nothing is assumed about which way the total moves with d.

The walks must have one common bound that is linear in the letters that differ from walk to walk.
Their average W is then bounded by that formula, taken at the letters' averages.
"""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Literal

from msgspec.structs import replace

from boundcheck.declaring.chain import rules_of
from boundcheck.declaring.claim import Claim
from boundcheck.declaring.conditions import Condition
from boundcheck.declaring.derivation import AVERAGE, Derivation, is_exact
from boundcheck.declaring.forms import AtLeast, AtMost, Form
from boundcheck.declaring.parameters import describe
from boundcheck.declaring.regions import Linear, Region
from boundcheck.formulas.formula import CONSTANTS, Formula
from boundcheck.formulas.spelling import SYMBOLS
from boundcheck.judging.symbolic.undecided import Undecided
from boundcheck.magnitudes import is_number
from boundcheck.results import ClaimResult, Premise

Side = Literal["<=", ">="]
_REMEDY = "Mend the premise or the bound. Checking a premise by its id shows where it fails."


def with_premises(
    claim: Claim, result: ClaimResult, results: Mapping[str, ClaimResult]
) -> ClaimResult:
    """The result with what it rests on, and with the scope `derived` if all of that stands.

    The claim is about all sizes, so with its grid alone it is inconclusive, and the run fails.
    """
    derivation = claim.derivation
    if derivation is None:
        return result
    rests_on, faults = [], []
    for premise in derivation.premises:
        argued = premise not in derivation.proved
        fault = _fault(results[premise.id], argued)
        rests_on.append(
            Premise(id=premise.id, statement=premise.statement, argued=argued, met=not fault)
        )
        faults += [f"its premise {premise.id} {fault}"] if fault else []
    result = replace(result, rests_on=rests_on)
    if result.verdict != "holds" or result.scope == "proved":
        return result
    try:
        if faults:
            raise Undecided(" and ".join(faults))
        _check(derivation, claim.form, [p.params for ray in result.rays for p in ray.points])
    except Undecided as cause:
        summary = f"It is not derived, as {cause}. {result.summary}"
        return replace(result, verdict="inconclusive", summary=summary, remedy=_REMEDY)
    return replace(result, scope="derived", summary=f"{_earned(derivation)} {result.summary}")


def _fault(premise: ClaimResult, argued: bool) -> str:
    if premise.verdict != "holds":
        return "ends in an error" if premise.verdict == "error" else f"is {premise.verdict}"
    return "" if argued or premise.scope == "proved" else "is not proved beyond its grid"


def _earned(derivation: Derivation) -> str:
    lemmas, walks = (", ".join(c.id for c in cs) for cs in (derivation.lemmas, derivation.proved))
    checked = (
        f"The bounds for the walks ({walks}) and the algebra are" if walks else "The algebra is"
    )
    return (
        "It follows for all sizes, given lemmas that are argued in words and hold in every small "
        f"case tried ({lemmas}). {checked} checked by machine, for {_spelled(derivation.given)}."
    )


def _spelled(condition: str) -> str:
    signs = {">=": "≥", "<=": "≤", "==": "=", "-": "−"} | SYMBOLS
    return re.sub(r"[<>=]=|-|\w+", lambda word: signs.get(word[0], word[0]), condition)


def _check(derivation: Derivation, form: Form, points: list[dict]) -> None:
    """Raises Undecided unless the premises' formulas give this one."""
    if not points or not is_exact(form):
        raise Undecided("that needs a grid, and an identity or an inequality for all sizes")
    given = Condition(derivation.given)
    _check_domain(derivation, given, points)
    shared = {*points[0], *CONSTANTS} - set(derivation.where)
    for side in _sides(form):
        _check_side(derivation, form.source, side, shared)


def _sides(form: Form) -> list[Side]:
    claimed: dict[Side, bool] = {"<=": form.meaning.from_above, ">=": form.meaning.from_below}
    return [side for side in claimed if claimed[side]]


def _check_domain(derivation: Derivation, given: Condition, points: list[dict]) -> None:
    """The domain holds the grid, and each walk's bound is proved all over the domain."""
    space = [Region(frozenset(given.names))]
    for point in points:
        numbers = {name: point[name] for name in sorted(given.names) if is_number(point.get(name))}
        at = {name: Linear((), Fraction(value)) for name, value in numbers.items()}
        if not given.within(space, at=at):
            raise Undecided(f"{describe(numbers)} is outside its domain, {given.source}")
    domain = given.within(space)
    for walk in derivation.proved:
        rules = rules_of(walk.chain)
        assert rules, "only a declared chain is ever proved"
        if (
            not rules.whole & set(rules.parameters) <= given.names
            or rules.given.within(domain, False)
            or rules.states.within(domain, False, rules.start)
        ):
            raise Undecided(f"{walk.id} is not proved for all whole numbers with {given.source}")


def _check_side(derivation: Derivation, bound: str, side: Side, shared: set[str]) -> None:
    """`shared` are the names that have one value for all the walks."""
    slacks: list[str] = []

    def slack() -> str:
        slacks.append(f"_s{len(slacks)}")
        return slacks[-1]

    def value(form: Form) -> str:
        """Of a quantity of which this is all that is known."""
        sign = "-" if form.meaning.from_above else "+"
        return form.source if form.meaning.is_identity else f"({form.source}) {sign} {slack()}"

    total = value(derivation.total.form)
    if AVERAGE in Formula(total).names:
        # Without a bound for the walks, all that is known is that no time is negative.
        average = value(_average(derivation, side, shared)) if derivation.proved else slack()
        total = _put(total, {AVERAGE: average})
    for letter, lemma in derivation.where.items():
        total = _put(total, {letter: value(lemma.form)})
    if loose := sorted(set(Formula(total).names) - shared - set(slacks)):
        raise Undecided(f"no lemma bounds {loose[0]}")
    if not _is_proved(total, side, bound, derivation.given, slacks):
        raise Undecided("the premises' formulas are not shown to give this one")


def _average(derivation: Derivation, side: Side, shared: set[str]) -> Form:
    """A bound on this side that serves every walk, and is linear, so it serves their average too."""
    for walk in derivation.proved:
        if side not in _sides(walk.form):
            raise Undecided(f"{walk.id} bounds its walk from the other side")
    formulas = [walk.form.formula for walk in derivation.proved]
    for line in (_secant(formula, shared) for formula in formulas):
        if all(_is_proved(each.source, side, line, derivation.given, []) for each in formulas):
            return AtMost(line) if side == "<=" else AtLeast(line)
    raise Undecided("no linear bound is found that covers every kind of walk")


def _secant(formula: Formula, shared: set[str]) -> str:
    """The linear function of its other names that agrees with it where they are 1, or one is 2."""
    ones = {name: "1" for name in formula.names if name not in shared}
    base = _put(formula.source, ones)
    slopes = (f"({n} - 1)*({_put(formula.source, ones | {n: '2'})} - ({base}))" for n in ones)
    return " + ".join([base, *slopes])


def _is_proved(left: str, side: Side, right: str, given: str, slacks: list[str]) -> bool:
    from boundcheck.judging.symbolic.comparison import why_unproved  # and with it sympy

    domain = " and ".join([f"({given})", *(f"{slack} >= 0" for slack in slacks)])
    whole = ", ".join(sorted(Condition(given).names))
    return why_unproved(left, side, right, given=domain, whole=whole) is None


def _put(source: str, values: Mapping[str, str]) -> str:
    """The formula with other formulas for some of its names."""
    return re.sub(
        r"(?<![\w.])[^\W\d]\w*(?!\w|\s*\()",
        lambda name: f"({values[name[0]]})" if name[0] in values else name[0],
        source,
    )
