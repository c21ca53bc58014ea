"""The `run` part of the results: when, how, with what and where."""

import functools
import os
import platform
from collections.abc import Mapping
from datetime import UTC, datetime
from importlib.metadata import version

from boundcheck.declaring.claim import MAX_RUNS
from boundcheck.measuring.jobs import FALSE_ALARM_BUDGET, Settings
from boundcheck.results import Run

_LIBRARIES = (
    "boundcheck",
    "numpy",
    "scipy",
    "numba",
    "statsmodels",
    "sympy",
    "hypothesis",
    "joblib",
)


@functools.cache
def _versions() -> dict[str, str]:
    return {"python": platform.python_version()} | {name: version(name) for name in _LIBRARIES}


def now() -> datetime:
    return datetime.now(UTC)


def run_record(
    settings: Settings,
    suite: str | None,
    started: datetime,
    jobs: int,
    seconds: Mapping[str, float],
) -> Run:
    return Run(
        profile=settings.profile,
        seed=settings.seed,
        suite=suite,
        max_runs=None if settings.max_runs == MAX_RUNS else settings.max_runs,
        started=started.isoformat(timespec="seconds"),
        seconds=round((now() - started).total_seconds(), 1),
        jobs=jobs,
        extended=settings.extend is not None,
        false_alarm_budget=FALSE_ALARM_BUDGET,
        claim_seconds={claim: round(spent, 2) for claim, spent in seconds.items()},
        versions=_versions(),
        machine={
            "system": platform.system(),
            "architecture": platform.machine(),
            "cores": str(os.cpu_count()),
        },
    )
