"""From claims to results: plan the jobs, have them done, and judge each claim once it is measured."""

import contextlib
import functools
import importlib.util
import sys
import uuid
import warnings
from collections import defaultdict
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass, field

from boundcheck.declaring.claim import Claim
from boundcheck.errors import InputError
from boundcheck.judging import foresight
from boundcheck.judging.verdict import conclude, failed, next_look
from boundcheck.measuring.jobs import Measurement, Plan, Settings, plan
from boundcheck.results import ClaimResult
from boundcheck.running import worker
from boundcheck.running.checkpoints import Checkpoints
from boundcheck.running.defaults import TIME_LIMIT
from boundcheck.running.fingerprint import Code
from boundcheck.running.task import Done, Order, Performer, Task

_SENDER = uuid.uuid4().hex
_SWITCH_INTERVAL = 1e-4  # seconds


@dataclass
class Runner:
    """Keeps what it has measured, and never does a job twice."""

    source: str | None
    jobs: int = 1
    scheduler: str | None = None
    time_limit: float = TIME_LIMIT
    checkpoints: Checkpoints | None = None
    progress: Callable[[int, int], None] = lambda done, total: None
    warn: Callable[[str], None] = lambda line: None  # of what the plans show, before any job
    measurements: dict[str, Measurement] = field(default_factory=dict)
    seconds: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    reused: int = 0  # jobs that were not done, since their measurements were at hand

    def run(self, claims: Sequence[Claim], settings: Settings) -> list[ClaimResult]:
        results, plans = {}, []
        for claim in claims:
            try:
                plans.append(plan(claim, settings))
            except InputError as error:
                results[claim.id] = failed(claim, settings.alpha, str(error))
            except Exception as error:  # a grid that is a function is the claim's own code
                results[claim.id] = failed(claim, settings.alpha, f"the grid failed: {error!r}")
        for planned in plans:
            for line in foresight.warnings(planned):
                self.warn(line)
        self.reused += sum(key in self.measurements for p in plans for key in p.jobs)
        while plans:
            looking, plans = plans, []
            with contextlib.closing(self._measured(looking)) as finished:
                for measured in finished:
                    result = results[measured.claim.id] = conclude(measured, self.measurements)
                    if further := next_look(measured, self.measurements, result):
                        plans.append(further)
                        added = further.jobs.keys() - measured.jobs.keys()
                        self.reused += sum(key in self.measurements for key in added)
        return [results[claim.id] for claim in claims]

    def _measured(self, plans: list[Plan]) -> Generator[Plan, None, None]:
        """Each plan, as soon as its jobs are done.

        After a job fails, the claim's later jobs are dropped but its earlier ones still finish. So
        the error that is reported is the first in the plan, however the work was shared.
        """
        by_id = {p.claim.id: p for p in plans}
        keys = {p.claim.id: [key for key in p.jobs if key not in self.measurements] for p in plans}
        total = sum(len(p.jobs) for p in plans)
        waiting = {claim: set(missing) for claim, missing in keys.items()}
        yield from (p for p in plans if not keys[p.claim.id])
        if not any(keys.values()):
            return
        shared = _SENDER, uuid.uuid4().hex, self.source, Code.loaded(self.source)
        tasks = (
            Task(Order(*shared, by_id[claim].settings, claim, self.time_limit), key, position)
            for claim, missing in keys.items()
            for position, key in enumerate(missing)
            if key in waiting[claim]
        )
        with self._performer() as perform:
            for done in perform(tasks):
                claim, key = done.claim, done.key
                if key not in waiting[claim]:
                    continue
                self.measurements[key] = done.measurement
                self.seconds[claim] += done.seconds
                waiting[claim].remove(key)
                if "error" in done.measurement:
                    waiting[claim] -= set(keys[claim][keys[claim].index(key) :])
                elif self.checkpoints:
                    self.checkpoints.save(key, done.measurement)
                self.progress(total - sum(map(len, waiting.values())), total)
                if not waiting[claim]:
                    yield by_id[claim]

    def _performer(self) -> contextlib.AbstractContextManager[Performer]:
        if self.scheduler is None:
            return _threads(self.jobs)
        if importlib.util.find_spec("distributed") is None:
            raise InputError("--scheduler needs Dask: install boundcheck with its `dask` extra")
        from boundcheck.running import cluster

        return cluster.performer(self.scheduler)


@contextlib.contextmanager
def _threads(count: int) -> Iterator[Performer]:
    """Each thread waits for a child. While a claim is judged, they must get their turn quickly."""
    if count == 1:
        yield functools.partial(map, worker.perform)
        return
    import joblib

    def perform(tasks: Iterator[Task]) -> Iterator[Done]:
        parallel = joblib.Parallel(count, "threading", return_as="generator_unordered")
        return parallel(map(joblib.delayed(worker.perform), tasks))

    interval = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_INTERVAL)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="joblib")  # of unused tasks, on Ctrl-C
            yield perform
    finally:
        sys.setswitchinterval(interval)
