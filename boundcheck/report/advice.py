"""What the author of a suite does next about a verdict that is not the expected one."""

from boundcheck.report.evidence import runs_miss
from boundcheck.results import ClaimResult


def next_step(claim: ClaimResult, *, changed: bool = False) -> str:
    """`changed` says that the command line gave it other sizes or parameters."""
    if claim.as_expected:
        return ""
    if claim.verdict == "error" or runs_miss(claim):
        return _mending(claim)
    if changed and claim.verdict == "inconclusive":
        return "" if claim.remedy else "Try a wider range of sizes."
    if changed:
        return (
            "See whether the changed parameters are within the statement’s hypotheses. The "
            "expected verdict is that of the claim as it is written."
        )
    if claim.verdict == "refuted":
        return f'{_rethinking(claim)} If the statement is false, keep it with expected="refuted".'
    if claim.expected == "refuted":
        return (
            "Add the point at which it should fail to the grid, or larger sizes. If the statement "
            'has been corrected, remove expected="refuted".'
        )
    if claim.verdict == "inconclusive":
        more = "" if claim.remedy else "Try larger sizes, with --extend SECONDS. "
        return f'{more}To let an open claim pass meanwhile, give it expected="not-refuted".'
    return "It now holds, so remove its expected verdict."


def further(claim: ClaimResult) -> str:
    """How to get more than a verdict that holds at the sizes tried."""
    if claim.verdict != "holds" or claim.scope in ("proved", "derived") or not claim.rays:
        return ""
    larger = "Try larger sizes; --extend SECONDS (in check, extend=) adds them where it can."
    proof = (
        " If the value is the mean time of a Markov chain, a drift potential can prove the bound "
        "for all sizes: give chain=Chain(…, potential=…)."
    )
    return larger if claim.probability else larger + proof


def _mending(claim: ClaimResult) -> str:
    if claim.traceback:
        return "Mend the last line of your own code in the traceback, and repeat the claim."
    if runs_miss(claim):
        return (
            "Work out the smallest case by hand, to see whether the simulator or the exact value "
            "is wrong. A step counted in one and not the other is the usual cause."
        )
    return ""  # the message says what to do


def _rethinking(claim: ClaimResult) -> str:
    case = "at the counterexample" if claim.counterexample else "at a small size"
    words = f"Check by hand {case} that your code measures what the statement means."
    other = claim.suggested or next((ray.sharper for ray in claim.rays if ray.sharper), None)
    return f"{words} If it does, try the claim with {other.text}." if other else words
