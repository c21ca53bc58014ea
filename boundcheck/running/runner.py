"""From claims to results: plan the jobs, have them done, and judge each claim once it is measured."""

import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import joblib

from boundcheck.claim import Claim
from boundcheck.defaults import TIME_LIMIT
from boundcheck.jobs import Measurement, Plan, Settings, plan
from boundcheck.judging.verdict import conclude, failed
from boundcheck.results import ClaimResult
from boundcheck.running import cluster, worker
from boundcheck.running.checkpoints import Checkpoints
from boundcheck.running.fingerprint import source_digest


@dataclass
class Runner:
    """Keeps what it has measured, and never does a job twice."""

    source: str | None
    jobs: int = 1
    scheduler: str | None = None
    time_limit: float = TIME_LIMIT
    checkpoints: Checkpoints | None = None
    progress: Callable[[int, int], None] = lambda done, total: None
    measurements: dict[str, Measurement] = field(default_factory=dict)
    seconds: dict[str, float] = field(default_factory=lambda: defaultdict(float))

    def run(self, claims: Sequence[Claim], settings: Settings) -> list[ClaimResult]:
        results, plans = {}, []
        for claim in claims:
            try:
                plans.append(plan(claim, settings))
            except Exception as error:  # a grid that is a function is the claim's own code
                results[claim.id] = failed(claim, settings.alpha, f"the grid failed: {error!r}")
        for measured in self._measured(plans):
            results[measured.claim.id] = conclude(measured, self.measurements)
        return [results[claim.id] for claim in claims]

    def _measured(self, plans: list[Plan]) -> Iterator[Plan]:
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
        digest = source_digest(self.source)
        tasks = (
            worker.Task(self.source, digest, by_id[claim].settings, claim, key, self.time_limit)
            for claim, missing in keys.items()
            for key in missing
            if key in waiting[claim]
        )
        with cluster.backend(self.jobs, self.scheduler) as parallel, warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="joblib")  # of unused tasks, on Ctrl-C
            for done in parallel(map(joblib.delayed(worker.perform), tasks)):
                claim, key = done.task.claim, done.task.key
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
