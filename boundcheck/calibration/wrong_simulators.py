"""Wrong simulators, which the agreement check must catch; and the right one, which it must pass."""

from boundcheck.calibration.in_process import check
from boundcheck.declaring.claim import Claim
from boundcheck.measuring.jobs import Settings
from boundcheck.results import Study


def trial(fault: str, claim: Claim, settings: Settings) -> tuple[bool, list[str]]:
    result = check(claim, settings)
    if not result.agreement:
        return False, [fault, claim.id, "", "", result.summary]
    worst = max(result.agreement, key=lambda found: found.distance / found.band)
    caught = worst.distance > worst.band and result.verdict == "error"
    right = caught if fault else result.verdict == "holds"
    numbers = f"{worst.distance:.3f}", f"{worst.band:.3f}"
    return right, [fault or "none", claim.id, *numbers, "caught" if caught else result.verdict]


def study(trials: list[tuple[bool, list[str]]]) -> Study:
    right = sum(ok for ok, _ in trials)
    return Study(
        title="Wrong simulators",
        target="The agreement check catches each fault, and passes the same code without one.",
        passed=right == len(trials),
        summary=f"{right} of {len(trials)} simulators were judged rightly.",
        columns=["Fault", "Claim", "Distance from the exact law", "Explained by chance", "Outcome"],
        rows=[row for _, row in trials],
    )
