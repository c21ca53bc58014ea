"""Verdicts that reach past the grid: proofs on a chain, and orders read from a formula."""

from collections.abc import Iterable, Sequence

from boundcheck.declaring.forms import ROUNDING, Form, Theta
from boundcheck.declaring.rules import Rules
from boundcheck.formulas.printing import text
from boundcheck.formulas.symbols import symbol
from boundcheck.judging.symbolic import findings
from boundcheck.results import Witness
from boundcheck.wording.growth import for_fixed, on
from boundcheck.wording.numbers import constant
from boundcheck.wording.sentences import sentence
from boundcheck.wording.symbolic_reasons import (
    RELATION,
    clause,
    conclusion,
    equation,
    name_of,
    point,
)

_LONGEST_QUOTED = 60  # characters of a closed form in the verdict's sentence


@sentence.register
def _undone(fact: findings.Undone, form: Form, size: str) -> str:
    lack = {
        "closed-form": "The closed form is not read",
        "proof": "It is not proved for all sizes",
        "second-look": "This is the grid's verdict",
    }
    return f"{lack[fact.attempt]}, as {'; and '.join(dict.fromkeys(map(clause, fact.reasons)))}."


@sentence.register
def _suggestion(fact: findings.Suggestion, form: Form, size: str) -> str:
    return f"The formula {text(fact.source)} gives all {fact.values:,} exact values."


@sentence.register
def _solved(fact: findings.SolvedEquations, form: Form, size: str) -> str:
    return f"It solves the chain's equations, which proves it {_domain(fact.rules)}."


@sentence.register
def _disproof(fact: findings.Disproof, form: Form, size: str) -> str:
    if isinstance(failure := fact.failure, Witness):
        said = f"It fails the equation of the start: at {point(failure.params)} {_values(failure)}."
    else:
        own = f"The formula for every state, {failure.mean.formula.text},"
        said = f"{'It' if failure.mean.state else own} fails {equation(failure)}."
    if not fact.off_grid:
        return said
    opening = f"The formula {form.formula.text} holds on the grid but not beyond it."
    return f"{opening} {said} {_narrowing(fact.rules)}"


@sentence.register
def _proved_bound(fact: findings.ProvedBound, form: Form, size: str) -> str:
    said = f"The bound {form.text} holds{' in the end' if form.eventually else ''}. " * fact.opens
    if fact.scalings:
        reach = f"for all large {symbol(size)}{_each_fixed(fact.scalings)}{_ties(fact.scalings)}"
        return f"{said}{_finding(fact.certificate)}, which proves the bound {reach}."
    reach = _domain(fact.rules, fact.where)
    return f"{said}{_drift(fact.certificate)}, which proves the bound {reach}."


@sentence.register
def _broken_bound(fact: findings.BrokenBound, form: Form, size: str) -> str:
    return (
        f"The bound {form.text} fails off the grid, at {point(fact.at.params)}: {_values(fact.at)}. "
        f"{_finding(fact.mean)}. {_narrowing(fact.rules)}"
    )


@sentence.register
def _outgrown_bound(fact: findings.OutgrownBound, form: Form, size: str) -> str:
    sizes = "for all large" if fact.for_good else "at arbitrarily large"
    where = f"{symbol(size)}{on(fact.series)}{_each_fixed([fact.scaling])}{_ties([fact.scaling])}"
    said = f"The bound {form.text} fails {sizes} {where}. {_finding(fact.mean)}."
    if fact.for_good or not fact.scaling.real:
        return said
    return f"{said} The chain takes {symbol(size)} as real; if it is not, declare it `whole`."


@sentence.register
def _read_order(fact: findings.ReadOrder, form: Form, size: str) -> str:
    name = f"The limit {form.text}" if fact.tolerance else form.text
    name = f"The formula {name.removeprefix('= ')}" if form.remainder else name
    if not fact.holds:
        against = [reading for reading in fact.readings if not reading.holds][:1]
        return f"{name} fails{_findings(against, len(fact.readings), form)}."
    how = {"tight": " and is tight", "loose": " but is loose", None: ""}[fact.tightness]
    if fact.tightness and fact.by_grid:
        how = f", and on the grid it is {fact.tightness}"
    how = f", to {100 * fact.tolerance:g}%" if fact.tolerance else how
    is_whole = fact.is_rounded and all(s.whole and s.variable == size for s in fact.scalings)
    sizes = f"large {'whole ' * is_whole}{symbol(size)}"
    seen = _findings(fact.readings, len(fact.readings), form)
    return f"{name} holds for {sizes}{_each_fixed(fact.scalings)}{how}{seen}."


@sentence.register
def _closed_form_basis(fact: findings.ClosedFormBasis, form: Form, size: str) -> str:
    first, *others = {text(source) for source in fact.sources}
    name = "a closed form" if others or len(first) > _LONGEST_QUOTED else f"the closed form {first}"
    nearly = "" if fact.rational else ", to rounding,"
    match = f"equals the exact value{nearly} at all {fact.points:,} points"
    return f"This is read from {name}, which {match}."


@sentence.register
def _drift_basis(fact: findings.DriftBasis, form: Form, size: str) -> str:
    said = f"{'. '.join(dict.fromkeys(map(_finding, fact.certificates)))} {_domain(fact.rules)}."
    return f"{said} The order is read from that{_ties(fact.scalings)}." if fact.scalings else said


@sentence.register
def _one_constant(fact: findings.OneConstant, form: Form, size: str) -> str:
    names = _names(fact.names, " and ")
    if fact.where is None:
        return f"One constant for all {names} could not be shown, so that rests on the grid."
    everywhere = f" for all {names}" if names else ""
    return f"One constant is shown to serve{everywhere}, where {text(fact.where)}."


def _names(names: Iterable[str], between: str = ", ") -> str:
    return between.join(map(symbol, names))


def _domain(rules: Rules, where: str = "True") -> str:
    """For example "for all whole k and real p with k ≥ 1 …"."""
    whole = [name for name in rules.parameters if name in rules.whole]
    real = [name for name in rules.parameters if name not in rules.whole]
    kinds = [f"{kind} {_names(n)}" for kind, n in (("whole", whole), ("real", real)) if n]
    conditions = [text(source) for source in (rules.given.source, where) if source != "True"]
    if rules.states.within(rules.given.within([rules.space]), False, rules.start):
        conditions.append(f"a start in {text(rules.states.source)}")
    limits = f" with {', and '.join(conditions)}" if conditions else ""
    return f"for all {' and '.join(kinds)}{limits}" if kinds else "for this chain"


def _narrowing(rules: Rules) -> str:
    whole = "" if rules.whole >= set(rules.parameters) else ", or declare a parameter `whole`"
    return f"If the claim does not mean that point, narrow the chain's `given`{whole}."


def _each_fixed(scalings: Sequence[findings.Scaling]) -> str:
    """A limit is taken with these held, and says nothing of their other values."""
    names = sorted({name for scaling in scalings for name in scaling.fixed})
    return for_fixed({k: len({s.fixed[k] for s in scalings if k in s.fixed}) for k in names})


def _ties(scalings: Sequence[findings.Scaling]) -> str:
    """For example ", with x₀ = k/2"."""
    ties = [[f"{symbol(k)} = {tie.text}" for k, tie in s.definitions.items()] for s in scalings]
    if any(each != ties[0] for each in ties):
        return ", along each series of the grid"
    return f", with {' and '.join(ties[0])}" if ties[0] else ""


def _values(at: Witness) -> str:
    mean = "differs in a later digit" if at.actual == at.claimed else f"is {at.actual}"
    return f"it gives {at.claimed}, and the mean {mean}"


def _drift(each: findings.Certificate) -> str:
    return f"The {name_of(each.potential)} falls by {RELATION[each.side]} 1 a step in expectation"


def _finding(each: findings.Certificate) -> str:
    return f"{_drift(each)}, so {conclusion(each)}"


def _findings(readings: Sequence[findings.SeriesReading], series: int, form: Form) -> str:
    clauses = [_on_series(reading, form) for reading in readings]
    if len(set(clauses)) <= 1 and len(readings) == series:
        return f": {clauses[0]}" if any(clauses) else ""
    named = zip(readings, clauses, strict=True)
    return ": " + "; ".join(f"on {reading.ray.name}, {said}" for reading, said in named)


def _on_series(reading: findings.SeriesReading, form: Form) -> str:
    subject = "exponent" if form.meaning.log_sign else "value"
    if reading.ratio is None:
        return "" if reading.holds else "the difference outgrows the remainder"
    if reading.order:
        return f"the {subject} is {Theta(reading.order).text}"
    if reading.direction != "flat":
        way = "infinity" if reading.direction == "grows" else "0"
        return f"the {subject} over the bound tends to {way}"
    if reading.ratio.limits is None:
        return f"{subject}/bound stays between two constants"
    low, high = reading.ratio.limits
    if high - low > ROUNDING * high:
        return f"{subject}/bound has no limit, and swings between {low:.4g} and {high:.4g}"
    return f"{subject}/bound tends to {constant(high)}"
