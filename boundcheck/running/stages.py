"""The loop over stages: judge a claim, and add runs while only they keep its verdict open.

The work is cut into steps, so that the same loop serves worker processes and this process alone.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from boundcheck.measuring.jobs import Measurement, Plan, with_more_runs
from boundcheck.measuring.measure import measure_plan
from boundcheck.results import ClaimResult
from boundcheck.running.concluding import conclude, next_stage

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
    seconds: float = 0.0  # that it may take beyond the time limit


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
