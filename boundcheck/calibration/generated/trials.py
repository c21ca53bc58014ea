"""True and false claims about one random process, judged as a user's would be."""

import math
from dataclasses import dataclass, replace

import numpy as np

from boundcheck.calibration import in_process
from boundcheck.calibration.generated.processes import FAMILIES, Process, pick
from boundcheck.declaring.claim import Claim
from boundcheck.declaring.forms import Form, Tends, Theta
from boundcheck.judging.findings import Advice
from boundcheck.judging.growth import advice
from boundcheck.judging.growth.terms import LOG, ONE, Term
from boundcheck.measuring.extent import Extent
from boundcheck.measuring.jobs import Measurement, Settings, plan
from boundcheck.results import Verdict
from boundcheck.running.passes import Judge
from boundcheck.running.stages import in_this_process

FALSE_FACTORS = (LOG, ONE.over(LOG), Term(0.25), Term(-0.25))
TOLERANCES = (0.005, 0.02, 0.1)
FOLLOWED = 4  # advice is followed for one process in so many, since each size is judged anew
DOUBLINGS = 6  # by --extend; a number of them, so that the figures do not depend on the machine
FALSE_BY = (2, 5, 10)  # tolerances


@dataclass(frozen=True)
class Draw:
    """One random process, which its fields and the seed determine."""

    family: str
    index: int
    simulated: bool
    limits: bool = False  # whether the claims are about its leading constant, or else its order


@dataclass(frozen=True)
class Tried:
    """What came of one claim."""

    case: Draw
    is_true: bool
    verdict: Verdict
    step: str = ""  # the advice on an open claim
    after_advice: Verdict | None = None  # if the advice was followed

    def is_wrong(self, verdict: Verdict | None) -> bool:
        """An error is wrong too, since the claim's code is sound."""
        return verdict not in (None, "inconclusive", "holds" if self.is_true else "refuted")


def trial(case: Draw, settings: Settings) -> list[Tried]:
    """Of the true claim and of a false one."""
    family = list(FAMILIES).index(case.family)
    rng = np.random.default_rng([settings.seed, family, case.index, case.simulated, case.limits])
    process = FAMILIES[case.family](rng)
    route: dict = {"exact": process.exact}
    if case.simulated:
        route = {"simulator": process.simulator} | pick(
            [{}, {}, {"runs": 100}, {"runs": 1000}], rng
        )
    grid = [{"n": n} for n in process.sizes]
    measurements: dict[str, Measurement] = {}
    rulings = []
    for is_true, form in zip((True, False), _forms(process, case.limits, rng), strict=True):
        name = f"generated.{family}.{case.index}"
        claim = Claim(id=name, statement="", form=form, grid=grid, **route)
        result = in_process.settle(plan(claim, settings), measurements)[1]
        after, step = None, next(iter(result.steps), "")
        if result.verdict == "inconclusive" and case.index % FOLLOWED == FOLLOWED - 1:
            after = _after_advice(claim, process, step, settings)
        rulings.append(Tried(case, is_true, result.verdict, step, after))
    return rulings


def _forms(process: Process, limits: bool, rng: np.random.Generator) -> tuple[Form, Form]:
    true = _formula(process.lead)
    if not limits:
        return Theta(true), Theta(_formula(process.lead.times(pick(FALSE_FACTORS, rng))))
    assert process.constant
    within = pick(TOLERANCES, rng)
    off = process.constant * (1 + within * pick(FALSE_BY, rng)) ** pick([1, -1], rng)
    return Tends(f"{process.constant}*{true}", within=within), Tends(f"{off}*{true}", within=within)


def _formula(term: Term) -> str:
    bases = {"n": term.power, "ln(n)": term.logs, "ln(ln(n))": term.loglogs}
    factors = [f"{base}**({power})" for base, power in bases.items() if power]
    factors += [f"{round(math.exp(term.rate), 9)}**n"] if term.rate else []
    return "*".join(factors) or "1"


def _after_advice(claim: Claim, process: Process, step: str, settings: Settings) -> Verdict | None:
    """The verdict once the remedy has been followed to the letter."""
    if step == Advice.EXACT_VALUES:
        return in_process.check(
            replace(claim, simulator=None, exact=process.exact), settings
        ).verdict
    if step not in (Advice.LARGER_SIZES, Advice.SIZES_AND_RUNS):
        return None
    if step == Advice.SIZES_AND_RUNS:
        claim = replace(claim, runs=claim.runs * advice.RUNS_FACTOR)
    sizes = tuple(process.sizes[-1] * 2.0**i for i in range(1, DOUBLINGS + 1))
    judge = Judge(replace(settings, extend=Extent(sizes=sizes)), in_this_process({}))
    return judge.all([claim], {})[0].verdict
