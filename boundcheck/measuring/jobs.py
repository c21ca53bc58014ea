"""Cutting a claim into jobs. A job's key names it, and with the seed fixes its random stream."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from boundcheck.declaring.claim import MAX_RUNS, Claim, check_point, may_add_runs, needed_numbers
from boundcheck.declaring.parameters import Function, Point, identity, native_point, signature
from boundcheck.errors import InputError
from boundcheck.measuring.earlier import Earlier

if TYPE_CHECKING:
    from boundcheck.logged.runs import LoggedPoint

FALSE_ALARM_BUDGET = 1e-3
STAGE_FACTOR = 4  # on the runs at a point, from one stage to the next
NIGHTLY_FACTOR = 5  # on runs and on search examples
Kind = Literal["exact", "sample", "versus", "agreement", "cases", "grow"]
Measurement = dict[str, Any]  # JSON; {"error": …} if the claim's code failed


@dataclass(frozen=True)
class Settings:
    profile: str = "quick"
    seed: int = 0
    suite_size: int = 1
    max_runs: int = MAX_RUNS
    share: float = 1.0  # of its α that one look at a claim may spend, where there are several

    @property
    def alpha(self) -> float:
        """One claim's share of the budget. Up to 250 claims it is the same whichever are run."""
        return self.share * FALSE_ALARM_BUDGET / max(self.suite_size, 250)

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

    @property
    def stream(self) -> int:
        name = f"{self.seed}|{self.claim.id}|{self.kind}|{identity(self.point)}|{self.batch}"
        return int.from_bytes(hashlib.sha256(name.encode()).digest())

    def rng(self) -> np.random.Generator:
        return np.random.default_rng(self.stream)


@dataclass(frozen=True)
class PointJobs:
    point: Point
    exact: Job | None
    stages: tuple[int, ...]  # the numbers of runs at which it may be judged, fixed beforehand
    samples: list[Job]
    # Logged runs need no job, so no checkpoint outlives their file.
    logged: "LoggedPoint | None" = None

    @property
    def rival_samples(self) -> list[Job]:
        """As many runs of `versus`, on streams of their own."""
        return [replace(job, kind="versus") for job in self.samples if job.claim.versus]

    @property
    def runs(self) -> int:
        if self.logged:
            return len(self.logged.values)
        return sum(job.runs for job in self.samples)

    @property
    def is_full(self) -> bool:
        return self.runs >= self.stages[-1]


@dataclass(frozen=True)
class Plan:
    claim: Claim
    settings: Settings
    rays: dict[str, list[PointJobs]]
    agreement: list[Job]
    search: list[Job]
    size: str | None = None  # as logged runs name it
    notes: tuple[str, ...] = ()
    earlier: Earlier | None = None

    @cached_property
    def jobs(self) -> dict[str, Job]:
        points = [point for ray in self.rays.values() for point in ray]
        on_grid = [job for p in points for job in (p.exact, *p.samples, *p.rival_samples) if job]
        return {job.key: job for job in (*self.search, *self.agreement, *on_grid)}

    def job(self, key: str) -> Job | None:
        """Also one that a later stage adds: it differs from a planned one in runs and batch."""
        if key in self.jobs:
            return self.jobs[key]
        start, runs, batch, _ = key.rsplit("|", 3)
        first = self._by_start.get(start)
        return first and replace(first, runs=int(runs), batch=int(batch))

    @cached_property
    def _by_start(self) -> dict[str, Job]:
        return {key.rsplit("|", 3)[0]: job for key, job in self.jobs.items()}


def plan(claim: Claim, settings: Settings, earlier: Earlier | None = None) -> Plan:
    rays = {
        name: [_point_jobs(claim, point, settings) for point in points]
        for name, points in claim.rays(settings.profile).items()
    }
    agreement, search = [], []
    if claim.agreement:
        runs = claim.agreement.runs * settings.effort
        grid = claim.agreement.grid
        listed = grid(settings.profile) if callable(grid) else grid
        points = {identity(point): point for point in map(_parameters, listed)}
        agreement = [Job(claim, "agreement", p, runs, 0, settings.seed) for p in points.values()]
    if claim.search:
        search = [Job(claim, "cases", {"profile": settings.profile})]
        if claim.search.grow:
            examples = claim.search.examples * settings.effort
            search.append(Job(claim, "grow", {}, examples, 0, settings.seed))
    planned = Plan(claim, settings, rays, agreement, search, earlier=earlier)
    return planned if claim.data is None else _with_logged_runs(planned)


def _with_logged_runs(planned: Plan) -> Plan:
    from boundcheck.logged.runs import load

    claim = planned.claim
    logged = load(
        claim.data,
        size=claim.size,
        value=claim.value,
        budget=claim.budget,
        needed=needed_numbers(claim),
    )

    def point_jobs(point: "LoggedPoint") -> PointJobs:
        check_point(claim, point.params, logged.size)
        if claim.probability and claim.exceeds is None and not np.isin(point.values, (0, 1)).all():
            raise InputError(f"the claim is about a probability, so {logged.value} must be 0 or 1")
        runs = len(point.values)
        return PointJobs(point.params, _exact_job(claim, point.params, runs), (runs,), [], point)

    rays = {name: list(map(point_jobs, points)) for name, points in logged.rays.items()}
    return replace(planned, rays=rays, size=logged.size, notes=logged.notes)


def _exact_job(claim: Claim, point: Point, runs: int) -> Job | None:
    known = claim.exact or claim.chain or claim.variance or claim.tail
    return Job(claim, "exact", point, runs) if known else None


def with_more_runs(current: Plan, points: Iterable[Point]) -> Plan:
    """The plan with each of these points taken to its next stage, if it has one."""
    chosen = set(map(identity, points))

    def extended(jobs: PointJobs) -> PointJobs:
        if jobs.is_full or identity(jobs.point) not in chosen:
            return jobs
        runs = next(stage for stage in jobs.stages if stage > jobs.runs)
        return replace(jobs, samples=_batches(current.claim, jobs, runs, current.settings.seed))

    rays = {name: [extended(jobs) for jobs in ray] for name, ray in current.rays.items()}
    return replace(current, rays=rays)


def takes_batches(simulator: Function) -> bool:
    return "runs" in signature(simulator)


def _parameters(point: Point) -> Point:
    return {name: value for name, value in native_point(point).items() if name != "runs"}


def _point_jobs(claim: Claim, point: Point, settings: Settings) -> PointJobs:
    stages = [int(point.get("runs", claim.runs)) * settings.effort if claim.simulator else 0]
    most = settings.max_runs * settings.effort
    while may_add_runs(claim, point) and stages[-1] < most:
        stages.append(min(stages[-1] * STAGE_FACTOR, most))
    point = _parameters(point)
    jobs = PointJobs(point, _exact_job(claim, point, stages[0]), tuple(stages), [])
    return replace(jobs, samples=_batches(claim, jobs, stages[0], settings.seed))


def _batches(claim: Claim, jobs: PointJobs, runs: int, seed: int) -> list[Job]:
    """The point's batches so far, and new ones up to so many runs."""
    size = 500 if all(map(takes_batches, filter(None, [claim.simulator, claim.versus]))) else 25
    return jobs.samples + [
        Job(claim, "sample", jobs.point, min(size, runs - first), batch, seed)
        for batch, first in enumerate(range(jobs.runs, runs, size), len(jobs.samples))
    ]
