"""Cutting a claim into jobs. A job's key names it, and with the seed fixes its random stream."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from boundcheck.declaring.claim import (
    MAX_RUNS,
    RUNS_LIMIT,
    Claim,
    check_point,
    may_add_runs,
    needed_numbers,
)
from boundcheck.declaring.parameters import Function, Point, identity, native_point, signature
from boundcheck.errors import InputError
from boundcheck.measuring.earlier import Earlier
from boundcheck.measuring.extent import Extent

if TYPE_CHECKING:
    from boundcheck.logged.runs import LoggedPoint

FALSE_ALARM_BUDGET = 1e-3
STAGE_FACTOR = 4  # on the runs at a point, from one stage to the next
NIGHTLY_FACTOR = 5  # on runs and on search examples
MOST_JOBS = 200_000  # of one claim, before any runs are added
Kind = Literal["exact", "sample", "versus", "agreement", "cases", "grow", "drawn", "again"]
SEARCHES = ("cases", "grow", "drawn", "again")
Measurement = dict[str, Any]  # JSON; {"error": …} if the claim's code failed


@dataclass(frozen=True)
class Settings:
    profile: str = "quick"
    seed: int = 0
    suite_size: int = 1
    max_runs: int = MAX_RUNS
    extend: Extent | None = None
    symbols: tuple[tuple[str, str], ...] = ()  # the paper's own, for the wording

    @property
    def alpha(self) -> float:
        """One claim's share of the budget. Up to 250 claims it is the same whichever are run."""
        return FALSE_ALARM_BUDGET / max(self.suite_size, 250)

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
    recorded: bool = False  # for a history, which needs more of its measurement

    @cached_property
    def key(self) -> str:
        return "|".join(
            map(
                str,
                (self.claim.id, self.kind, identity(self.point), self.runs, self.batch, self.seed),
            )
        )

    @cached_property
    def pool(self) -> str:
        """What its runs are pooled under, among those of its claim."""
        return f"{self.kind}|{identity(self.point)}"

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
    added: int = 0  # the step of --extend that added it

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
    grid = claim.rays(settings.profile)
    _check_effort(claim, [point for points in grid.values() for point in points], settings)
    planned = Plan(claim, settings, {}, [], [], earlier=earlier)
    rays = {name: [_point_jobs(planned, p) for p in points] for name, points in grid.items()}
    planned = replace(planned, rays=rays, agreement=_agreement(planned), search=_search(planned))
    return planned if claim.data is None else _with_logged_runs(planned)


def _check_effort(claim: Claim, points: list[Point], settings: Settings) -> None:
    """A grid that is a function has not been checked for this profile."""
    asked = [_first_runs(claim, point) for point in points]
    if (most := max([*asked, claim.agreement.runs if claim.agreement else 0])) > RUNS_LIMIT:
        raise InputError(f"it asks for {most:,} runs at one point, and the limit is {RUNS_LIMIT:,}")
    runs, size = sum(asked) * settings.effort, _batch_size(claim)
    if runs > MOST_JOBS * size:
        batches = "" if size > 25 else ". A simulator that takes `runs` may draw 20 times as many"
        raise InputError(
            f"it asks for {runs:,} runs in all, and the limit is {MOST_JOBS * size:,}{batches}"
        )


def _job(
    planned: Plan, kind: Kind, point: Point, runs: int = 0, batch: int = 0, *, draws: bool = True
) -> Job:
    seed = planned.settings.seed if draws else None
    return Job(planned.claim, kind, point, runs, batch, seed, planned.earlier is not None)


def _agreement(planned: Plan) -> list[Job]:
    agreement, settings = planned.claim.agreement, planned.settings
    if not agreement:
        return []
    listed = agreement.grid(settings.profile) if callable(agreement.grid) else agreement.grid
    points = {identity(point): point for point in map(_parameters, listed)}
    runs = agreement.runs * settings.effort
    return [_job(planned, "agreement", point, runs) for point in points.values()]


def _search(planned: Plan) -> list[Job]:
    search, settings, earlier = planned.claim.search, planned.settings, planned.earlier
    if not search:
        return []
    jobs = [_job(planned, "cases", {"profile": settings.profile}, draws=False)]
    if search.grow:
        jobs.append(_job(planned, "grow", {}, search.examples * settings.effort))
    if earlier and search.drawn:
        jobs.append(_job(planned, "drawn", {}))
    if earlier and earlier.counterexamples:
        jobs.append(_job(planned, "again", {"cases": earlier.counterexamples}, draws=False))
    return jobs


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
        return PointJobs(point.params, _exact_job(planned, point.params, runs), (runs,), [], point)

    rays = {name: list(map(point_jobs, points)) for name, points in logged.rays.items()}
    return replace(planned, rays=rays, size=logged.size, notes=logged.notes)


def _exact_job(planned: Plan, point: Point, runs: int) -> Job | None:
    claim = planned.claim
    known = claim.exact or claim.chain or claim.variance or claim.tail
    return _job(planned, "exact", point, runs, draws=False) if known else None


def with_more_runs(current: Plan, points: Iterable[Point]) -> Plan:
    """The plan with each of these points taken to its next stage, if it has one."""
    chosen = set(map(identity, points))

    def extended(jobs: PointJobs) -> PointJobs:
        if jobs.is_full or identity(jobs.point) not in chosen:
            return jobs
        runs = next(stage for stage in jobs.stages if stage > jobs.runs)
        return replace(jobs, samples=_batches(current, jobs, runs))

    rays = {name: [extended(jobs) for jobs in ray] for name, ray in current.rays.items()}
    return replace(current, rays=rays)


def as_measured(first: Plan, measurements: Mapping[str, Measurement]) -> Plan:
    """The plan with all the runs that later stages added."""

    def extended(jobs: PointJobs) -> PointJobs:
        for runs in jobs.stages[1:]:
            further = replace(jobs, samples=_batches(first, jobs, runs))
            if not all(job.key in measurements for job in further.samples + further.rival_samples):
                break
            jobs = further
        return jobs

    return replace(first, rays={name: list(map(extended, ray)) for name, ray in first.rays.items()})


def takes_batches(simulator: Function) -> bool:
    return "runs" in signature(simulator)


def _parameters(point: Point) -> Point:
    return {name: value for name, value in native_point(point).items() if name != "runs"}


def _first_runs(claim: Claim, point: Point) -> int:
    return int(point.get("runs", claim.runs)) if claim.simulator else 0


def _point_jobs(planned: Plan, point: Point) -> PointJobs:
    claim, settings = planned.claim, planned.settings
    first, is_open = _first_runs(claim, point) * settings.effort, may_add_runs(claim, point)
    stages = [first * (planned.earlier.boost if planned.earlier and is_open else 1)]
    most = settings.max_runs * settings.effort
    while is_open and stages[-1] < most:
        stages.append(min(stages[-1] * STAGE_FACTOR, most))
    point = _parameters(point)
    jobs = PointJobs(point, _exact_job(planned, point, first), tuple(stages), [])
    return replace(jobs, samples=_batches(planned, jobs, stages[0]))


def _batch_size(claim: Claim) -> int:
    return 500 if all(map(takes_batches, filter(None, [claim.simulator, claim.versus]))) else 25


def _batches(planned: Plan, jobs: PointJobs, runs: int) -> list[Job]:
    """The point's batches so far, and new ones up to so many runs."""
    size = _batch_size(planned.claim)
    return jobs.samples + [
        _job(planned, "sample", jobs.point, min(size, runs - first), batch)
        for batch, first in enumerate(range(jobs.runs, runs, size), len(jobs.samples))
    ]
