"""Checking a claim in this process: the calibration's claims live in no suite file."""

from boundcheck.declaring.claim import Claim
from boundcheck.judging.verdict import conclude
from boundcheck.measuring.jobs import Measurement, Settings, plan
from boundcheck.measuring.measure import measure
from boundcheck.results import ClaimResult


def measurements(claim: Claim, settings: Settings) -> dict[str, Measurement]:
    return {key: measure(job) for key, job in plan(claim, settings).jobs.items()}


def check(claim: Claim, settings: Settings) -> ClaimResult:
    return conclude(plan(claim, settings), measurements(claim, settings))
