"""The bounds on a chain's mean that its potentials certify, and what is said of them."""

from collections.abc import Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from boundcheck.declaring.rules import Rules, shown
from boundcheck.formulas.formula import Formula
from boundcheck.judging.symbolic.certificates import drift
from boundcheck.judging.symbolic.certificates.equations import Potential
from boundcheck.judging.symbolic.comparison import Side
from boundcheck.judging.symbolic.undecided import Undecided
from boundcheck.results import Judgement, Scope, Verdict

_RELATION = {1: "at least", -1: "at most", 0: "exactly"}


@dataclass(frozen=True)
class Certificate:
    """bound − mean is on that side of 0, for all parameters whose start is not in the target."""

    potential: Potential
    side: Side
    bound: Formula  # g(start)

    @property
    def drift(self) -> str:
        return (
            f"The {_name(self.potential)} falls by {_RELATION[self.side]} 1 a step in expectation"
        )

    @property
    def conclusion(self) -> str:
        return f"the mean is {_RELATION[-self.side]} {self.bound.text}"

    @property
    def finding(self) -> str:
        return f"{self.drift}, so {self.conclusion}"


def certify(rules: Rules, candidates: Sequence[Potential], side: Side) -> list[Certificate]:
    """Those that serve for the side, or the mean alone if one of them is it.

    Raises Undecided if none serves, or InputError if the cases are no chain.
    """
    drift.check_chain(rules)
    for wanted in (0, side):
        found, causes = [], []
        for potential in candidates:
            try:
                if short := drift.shortfall(rules, potential, wanted):
                    raise Undecided(_fault(potential, short, wanted))
                found.append(Certificate(potential, wanted, potential.at_start(rules)))
            except Undecided as cause:
                causes.append(str(cause))
        if found:
            return found
    raise Undecided("; and ".join(dict.fromkeys(causes)))


def _name(potential: Potential) -> str:
    if potential.state:
        return "bound, taken as a potential,"
    return f"potential {potential.formula.text}"


def _fault(potential: Potential, short: drift.Shortfall, side: Side) -> str:
    duty = f"fall by {_RELATION[side]} 1 a step in the case {short.case.condition.source}"
    if short.point is None:
        return f"the {_name(potential)} could not be shown to {duty}"
    at = {name: value for name, value in short.point.items() if name not in dict(potential.state)}
    fall = f"{round(1 + short.excess, 14) + 0:.6g}"
    if fall == "1":
        fall = f"1 {'−' if side > 0 else '+'} {abs(short.excess):.3g}"
    return (
        f"the {_name(potential)} does not {duty}: at {shown(at)} its drift, the expected fall, "
        f"is {fall}"
    )


def scope_of(verdict: Verdict) -> Scope:
    """Only what holds is called proved. A refutation here is read from the limit of a formula."""
    return "proved" if verdict == "holds" else "closed-form"


def decided(grid: Judgement, verdict: Verdict, summary: str) -> Judgement:
    """By a proof, so that the limits of the grid no longer apply."""
    return replace(
        grid,
        verdict=verdict,
        summary=summary,
        scope=scope_of(verdict),
        evidence="exact",
        remedy="",
        resolution="",
        tolerance=None,
    )
