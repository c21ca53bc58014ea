"""Checking a claim in this process: the calibration's claims live in no suite file."""

from boundcheck.declaring.claim import Claim
from boundcheck.measuring.jobs import Measurement, Plan, Settings, plan
from boundcheck.results import ClaimResult
from boundcheck.running import stages


def settle(first: Plan, measurements: dict[str, Measurement]) -> tuple[Plan, ClaimResult]:
    """The plan at the last stage, and its result. What is measured is added to `measurements`."""
    (settled,) = stages.settle([first], stages.in_this_process(measurements))
    return settled


def check(claim: Claim, settings: Settings) -> ClaimResult:
    return settle(plan(claim, settings), {})[1]
