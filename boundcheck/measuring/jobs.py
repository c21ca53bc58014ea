"""Cutting a claim into jobs. A job's key names it, and with the seed fixes its random stream."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from boundcheck.declaring.claim import Claim
from boundcheck.declaring.parameters import Function, Point, identity, signature

FALSE_ALARM_BUDGET = 1e-3
NIGHTLY_FACTOR = 5  # on runs and on search examples
Kind = Literal["exact", "sample", "agreement", "cases", "grow"]
Measurement = dict[str, Any]  # JSON; {"error": …} if the claim's code failed


@dataclass(frozen=True)
class Settings:
    profile: str = "quick"
    seed: int = 0
    suite_size: int = 1

    @property
    def alpha(self) -> float:
        """One claim's share of the budget. Up to 200 claims it is the same whichever are run."""
        return FALSE_ALARM_BUDGET / max(self.suite_size, 200)

    @property
    def effort(self) -> int:
        return NIGHTLY_FACTOR if self.profile == "nightly" else 1


@dataclass(frozen=True, eq=False)
class Job:
    claim: Claim
    kind: Kind
    point: Point
    runs: int = 0
    batch: int = 0
    seed: int | None = None  # None if the job draws nothing

    @cached_property
    def key(self) -> str:
        return "|".join(
            map(
                str,
                (self.claim.id, self.kind, identity(self.point), self.runs, self.batch, self.seed),
            )
        )

    def rng(self) -> np.random.Generator:
        name = f"{self.seed}|{self.claim.id}|{self.kind}|{identity(self.point)}|{self.batch}"
        return np.random.default_rng(int.from_bytes(hashlib.sha256(name.encode()).digest()))


@dataclass(frozen=True)
class PointJobs:
    point: Point
    exact: Job | None
    samples: list[Job]


@dataclass(frozen=True)
class Plan:
    claim: Claim
    settings: Settings
    rays: dict[str, list[PointJobs]]
    agreement: list[Job]
    search: list[Job]

    @cached_property
    def jobs(self) -> dict[str, Job]:
        points = [point for ray in self.rays.values() for point in ray]
        on_grid = [job for p in points for job in (p.exact, *p.samples) if job]
        return {job.key: job for job in (*self.search, *self.agreement, *on_grid)}


def plan(claim: Claim, settings: Settings) -> Plan:
    rays = {
        name: [_point_jobs(claim, point, settings) for point in points]
        for name, points in claim.rays(settings.profile).items()
    }
    agreement, search = [], []
    if claim.agreement:
        runs = claim.agreement.runs * settings.effort
        points = {identity(point): point for point in map(_parameters, claim.agreement.grid)}
        agreement = [Job(claim, "agreement", p, runs, 0, settings.seed) for p in points.values()]
    if claim.search:
        search = [Job(claim, "cases", {"profile": settings.profile})]
        if claim.search.grow:
            examples = claim.search.examples * settings.effort
            search.append(Job(claim, "grow", {}, examples, 0, settings.seed))
    return Plan(claim, settings, rays, agreement, search)


def takes_batches(simulator: Function) -> bool:
    return "runs" in signature(simulator)


def _parameters(point: Point) -> Point:
    return {name: value for name, value in point.items() if name != "runs"}


def _point_jobs(claim: Claim, point: Point, settings: Settings) -> PointJobs:
    runs = point.get("runs", claim.runs) * settings.effort if claim.simulator else 0
    point = _parameters(point)
    size = 500 if claim.simulator and takes_batches(claim.simulator) else 25
    samples = [
        Job(claim, "sample", point, min(size, runs - first), first // size, settings.seed)
        for first in range(0, runs, size)
    ]
    known = claim.exact or claim.chain or claim.variance or claim.tail
    return PointJobs(point, Job(claim, "exact", point, runs) if known else None, samples)
