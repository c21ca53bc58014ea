"""What would settle an open claim, and what a verdict could not have seen."""

from boundcheck.declaring.forms import Form
from boundcheck.formulas.symbols import symbol
from boundcheck.judging.findings import Advice, NarrowSeries, Remedy, Resolution
from boundcheck.judging.growth.advice import RUNS_FACTOR
from boundcheck.judging.growth.series import LEAST_POINTS, LEAST_SPAN
from boundcheck.judging.intervals.tails import LEAST_RUNS
from boundcheck.wording.growth import ratio_name
from boundcheck.wording.sentences import sentence

_STEPS = {
    Advice.LARGER_SIZES: "Larger sizes.",
    Advice.SIZES_AND_RUNS: f"Larger sizes, with {RUNS_FACTOR} times as many runs.",
    Advice.EXTEND: "--extend SECONDS, or extend= in check, doubles the size while that time lasts.",
    Advice.WIDER_GRID: f"A wider grid: it needs at least {LEAST_POINTS} sizes above 2 that span a "
    f"factor of {LEAST_SPAN} or more.",
    Advice.MORE_VALUES: f"Series at further values of {{name}}, of which it takes at least "
    f"{LEAST_POINTS} that span a factor of {LEAST_SPAN}; or one on which {{name}} follows the size.",
    Advice.ONE_POINT_A_SIZE: "A grid with one point for each size: give each setting of the other "
    "parameters a series.",
    Advice.SMALLER_SIZES: "Smaller sizes, or exact rationals: rounding errors hide the remainder.",
    Advice.POSITIVE_VALUES: "Values that are positive and finite: some at the largest sizes are 0 or "
    "infinite.",
    Advice.EXACT_VALUES: "Exact values, from a recurrence or a Markov chain: runs seldom pin a limit "
    "down.",
    Advice.EXACT_CONSTANT: "The exact constant; or, if it is rounded, Tends(…, within=0.005).",
    Advice.EXACT_OR_TOLERANCE: "An exact function; or Equals(…, within=0.05), which enough runs can "
    "confirm.",
    Advice.PRECISE_CHAIN: "A chain that can be solved more precisely, such as one with rational "
    "chances.",
    Advice.ANY_CASE: "A search that yields at least one case.",
    Advice.MORE_RUNS: "More runs, until each confidence interval lies on one side of the bound.",
    Advice.RUNS_FOR_LIMITS: "More runs: too many confidence intervals are open on one side.",
    Advice.RUNS_FOR_UPPER_LIMIT: f"More runs: an upper limit needs at least {LEAST_RUNS} at each size.",
    Advice.NONZERO_RUNS: "More runs, or another quantity: every run gave 0.",
    Advice.RUNS_OR_VARIANCE: "More runs, or a variance bound: then a wrong simulator and a rare long "
    "run differ.",
    Advice.TAIL_BOUND: "A variance or tail bound, an exact value, or a claim about a quantile. A few "
    "runs are far longer than the rest, so any number of runs may miss those that make the mean.",
    Advice.LARGER_BUDGET: "A larger budget: {count} runs were censored, and could have taken any "
    "longer time.",
    Advice.HIGHER_CAP: "The cap of {count:,} runs was reached; --max-runs raises it.",
    Advice.START_OUTSIDE: "For a return time, start from a copy of that state which is not in the "
    "target.",
}


def advice(step: Advice, count: int = 0, name: str = "") -> str:
    return _STEPS[step].format(count=count, name=symbol(name))


@sentence.register
def _remedy(fact: Remedy, form: Form, size: str) -> str:
    return advice(fact.step, fact.count, fact.name)


@sentence.register
def _resolution(fact: Resolution, form: Form, size: str) -> str:
    hidden = {
        "error": f"a relative error below {fact.amount:g} would",
        "limit": f"a limit within {100 * fact.amount:g}% of 1 would",
        "factor": f"a factor slower than (log {size})^{fact.amount:g} would",
        "factor-in-noise": f"a factor slower than log {size} might",
        "term": f"an error in the formula that is below {fact.amount:.2g} times the remainder on "
        "this grid, however fast it grows, might",
        "levelling": f"if {ratio_name(form)} levelled off beyond the grid, that would",
    }
    return f"Resolution: {hidden[fact.kind]} not show."


@sentence.register
def _narrow(fact: NarrowSeries, form: Form, size: str) -> str:
    flaw = "is too narrow" if fact.step == Advice.WIDER_GRID else "repeats sizes, so it is unfit"
    reach = "for any verdict from its values"
    if fact.shows_gross_errors:
        reach = "to confirm the bound, and shows only a gross error"
    where = f"the series {fact.series}" if fact.series else "the grid"
    return f"{where} {flaw} {reach}. {advice(fact.step)}"
