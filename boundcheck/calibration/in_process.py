"""Checking a claim in this process: the calibration's claims live in no suite file."""

from boundcheck.declaring.claim import Claim
from boundcheck.measuring.jobs import Measurement, Plan, Settings, plan
from boundcheck.measuring.measure import measure_plan
from boundcheck.results import ClaimResult
from boundcheck.running.concluding import conclude, next_stage


def settle(current: Plan, measurements: dict[str, Measurement]) -> tuple[Plan, ClaimResult]:
    """The plan at the last stage, and its result. What is measured is added to `measurements`."""
    while True:
        measure_plan(current, measurements)
        result = conclude(current, measurements)
        if not (further := next_stage(current, measurements, result)):
            return current, result
        current = further


def check(claim: Claim, settings: Settings) -> ClaimResult:
    return settle(plan(claim, settings), {})[1]
