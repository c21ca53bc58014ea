"""From claims to results: plan the jobs, and judge each claim after each stage of sampling.

The work is cut into steps, so that the same loop serves worker processes and this process alone.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from boundcheck.declaring.claim import Claim
from boundcheck.declaring.holding import and_premises
from boundcheck.errors import InputError
from boundcheck.judging.derived import with_premises
from boundcheck.measuring.earlier import Earlier
from boundcheck.measuring.jobs import Measurement, Plan, Settings, plan, with_more_runs
from boundcheck.measuring.measure import measure_plan
from boundcheck.results import ClaimResult
from boundcheck.running.concluding import conclude, failed, next_stage, warnings

Measurements = dict[str, Measurement]


@dataclass(frozen=True)
class Outcome:
    result: ClaimResult
    next_runs: tuple[int, ...] = ()  # at each point, if the verdict calls for another stage


@dataclass(frozen=True, eq=False)
class Step:
    """The plan's jobs, and then `function(plan, measurements, *arguments)`."""

    plan: Plan
    function: Callable[..., Outcome]
    arguments: tuple[Any, ...] = ()
    fallback: ClaimResult | None = None  # stands if the function hangs or crashes


Perform = Callable[[Sequence[Step]], Iterator[tuple[Step, Outcome]]]  # gives each as it is done


def in_this_process(measurements: Measurements) -> Perform:
    """What is measured is added to `measurements`."""

    def perform(steps: Sequence[Step]) -> Iterator[tuple[Step, Outcome]]:
        for step in steps:
            measure_plan(step.plan, measurements)
            yield step, step.function(step.plan, measurements, *step.arguments)

    return perform


def settle(plans: Iterable[Plan], perform: Perform) -> Iterator[tuple[Plan, ClaimResult]]:
    """Each plan at its last stage, with its result."""
    steps = [Step(first, _judge) for first in plans]
    while steps:
        stage, steps = steps, []
        for step, outcome in perform(stage):
            if outcome.next_runs:
                steps.append(Step(with_runs(step.plan, outcome.next_runs), _judge))
            else:
                yield step.plan, outcome.result


def runs_of(current: Plan) -> tuple[int, ...]:
    """They tell a plan's stage to a process that has only its first."""
    return tuple(jobs.runs for ray in current.rays.values() for jobs in ray)


def with_runs(current: Plan, runs: Sequence[int]) -> Plan:
    while True:
        points = (jobs for ray in current.rays.values() for jobs in ray)
        short = [jobs for jobs, wanted in zip(points, runs, strict=False) if jobs.runs < wanted]
        if all(jobs.is_full for jobs in short):
            return current
        current = with_more_runs(current, [jobs.point for jobs in short])


def _judge(current: Plan, measurements: Measurements) -> Outcome:
    result = conclude(current, measurements)
    further = next_stage(current, measurements, result)
    return Outcome(result, runs_of(further) if further else ())


def _derive(
    current: Plan, _: Measurements, result: ClaimResult, premises: Mapping[str, ClaimResult]
) -> Outcome:
    return Outcome(with_premises(current.claim, result, premises))


@dataclass(frozen=True)
class Judge:
    """How the claims of one run are judged."""

    settings: Settings
    perform: Perform
    earlier: Mapping[str, Earlier] = field(default_factory=dict)  # by claim
    warn: Callable[[str], None] = lambda line: None  # of what the plans show, before any job

    def all(self, claims: Sequence[Claim], results: dict[str, ClaimResult]) -> list[ClaimResult]:
        """Adds to `results` those of the claims and their premises that it lacks."""
        new = {claim.id: claim for claim in and_premises(claims) if claim.id not in results}
        plans = {}
        for claim in new.values():
            try:
                plans[claim.id] = self._plan(claim)
            except InputError as error:
                results[claim.id] = failed(claim, self.settings.alpha, str(error))
        for last, result in settle(list(plans.values()), self.perform):
            plans[last.claim.id], results[last.claim.id] = last, result
        self._derive_all([last for last in plans.values() if last.claim.derivation], results)
        return [results[claim.id] for claim in claims]

    def _plan(self, claim: Claim) -> Plan:
        try:
            planned = plan(claim, self.settings, self.earlier.get(claim.id))
        except InputError:
            raise
        except Exception as error:  # a grid that is a function is the claim's own code
            raise InputError(f"the grid failed: {error!r}") from None
        for line in warnings(planned):
            self.warn(line)
        return planned

    def _derive_all(self, plans: list[Plan], results: dict[str, ClaimResult]) -> None:
        """A derived claim may be a premise too, and then goes first."""
        waiting = {last.claim.id: last for last in plans}
        while waiting:
            steps = []
            for name, last in waiting.items():
                assert last.claim.derivation
                premises = {claim.id: results[claim.id] for claim in last.claim.derivation.premises}
                if not premises.keys() & waiting.keys():
                    steps.append(Step(last, _derive, (results[name], premises)))
            for step, outcome in self.perform(steps):
                results[step.plan.claim.id] = outcome.result
                del waiting[step.plan.claim.id]
