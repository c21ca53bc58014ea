"""Having a suite's claims measured, judged and drawn by workers, here or on a cluster."""

import contextlib
import functools
import importlib.util
import uuid
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from boundcheck.declaring.claim import Claim
from boundcheck.declaring.variation import Variation
from boundcheck.errors import InputError
from boundcheck.measuring.earlier import Earlier
from boundcheck.measuring.jobs import Measurement, Plan, Settings
from boundcheck.results import ClaimResult
from boundcheck.running import local, worker
from boundcheck.running.checkpoints import Checkpoints
from boundcheck.running.concluding import failed
from boundcheck.running.defaults import TIME_LIMIT
from boundcheck.running.dispatch import Workers, dispatch
from boundcheck.running.fingerprint import Code
from boundcheck.running.passes import Judge
from boundcheck.running.stages import Outcome, Step, runs_of
from boundcheck.running.task import Call, Done, Order

if TYPE_CHECKING:
    from boundcheck.report import Drawn

LEAST_JUDGING = 60.0  # seconds that are always allowed, since judging may import libraries
_SENDER = uuid.uuid4().hex


@dataclass
class Runner:
    """Keeps what it has measured and judged, and does neither twice."""

    source: str | None
    jobs: int = 1
    scheduler: str | None = None
    time_limit: float = TIME_LIMIT
    variation: Variation = field(default_factory=Variation)  # for workers to make as well
    earlier: Mapping[str, Earlier] = field(default_factory=dict)  # by claim
    draw: bool = False
    checkpoints: Checkpoints | None = None
    progress: Callable[[int, int], None] = lambda done, total: None
    warn: Callable[[str], None] = lambda line: None  # of what the plans show, before any job
    measurements: dict[str, Measurement] = field(default_factory=dict)
    judged: dict[Settings, dict[str, ClaimResult]] = field(default_factory=dict)
    drawn: "dict[str, Drawn]" = field(default_factory=dict)
    seconds: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    reused: int = 0  # jobs that were not done, since their measurements were at hand

    def run(self, claims: Sequence[Claim], settings: Settings) -> list[ClaimResult]:
        shared = _SENDER, uuid.uuid4().hex, self.source, Code.loaded(self.source), settings

        def order(plan: Plan) -> Order:
            return Order(*shared, plan.claim.id, self.variation, self.time_limit, plan.earlier)

        with self._workers() as workers:
            perform = functools.partial(self._perform, workers, order, set())
            judge = Judge(settings, perform, self.earlier, self.warn)
            return judge.all(claims, self.judged.setdefault(settings, {}))

    def _perform(
        self,
        workers: Workers,
        order_of: Callable[[Plan], Order],
        planned: set[str],
        steps: Sequence[Step],
    ) -> Iterator[tuple[Step, Outcome]]:
        """`planned` has the jobs of the run's earlier steps."""
        added = {key for step in steps for key in step.plan.jobs} - planned
        planned.update(added)
        self.reused += len(added & self.measurements.keys())
        # Searches are the longest jobs, so they start first; and they often share their cases.
        steps = sorted(steps, key=lambda step: added.isdisjoint(j.key for j in step.plan.search))
        orders = {order_of(step.plan): step for step in steps}
        keys = {order: self._missing(step.plan) for order, step in orders.items()}

        def keep(order: Order, batch: list[Done], left: int) -> None:
            measurements = {done.key: done.measurement for done in batch}
            self.measurements |= measurements
            self.seconds[order.claim] += sum(done.seconds for done in batch)
            if self.checkpoints:
                self.checkpoints.save(measurements)
            self.progress(len(planned) - left, len(planned))

        for order, answer in dispatch(workers, keys, keep, lambda o: self._call(o, orders[o])):
            step = orders[order]
            if isinstance(answer, worker.Lost):
                error = failed(step.plan.claim, order.settings.alpha, answer.cause("judging"))
                answer = Outcome(step.fallback or error), None
            outcome, drawn = answer
            if drawn:
                self.drawn[order.claim] = drawn
            yield step, outcome

    def _missing(self, plan: Plan) -> list[str]:
        """Those of its jobs that are still to be done, up to one that has failed."""
        missing = []
        for key in plan.jobs:
            if key not in self.measurements:
                missing.append(key)
            elif "error" in self.measurements[key]:
                break
        return missing

    def _call(self, order: Order, step: Step) -> Call:
        own = {key: self.measurements[key] for key in step.plan.jobs if key in self.measurements}
        seconds = max(self.time_limit, LEAST_JUDGING) + step.seconds
        runs = runs_of(step.plan)
        return Call(order, runs, own, step.function, step.arguments, seconds, self.draw)

    def _workers(self) -> contextlib.AbstractContextManager[Workers]:
        if self.scheduler is None:
            return local.workers(self.jobs)
        if importlib.util.find_spec("distributed") is None:
            raise InputError("--scheduler needs Dask: install boundcheck with its `dask` extra")
        from boundcheck.running import cluster

        return cluster.workers(self.scheduler)
