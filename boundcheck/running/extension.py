"""`--extend`: doubling a claim's sizes while its time lasts, and judging it at each step."""

import dataclasses
import time
from collections.abc import Iterator, Mapping
from fractions import Fraction

from msgspec.structs import replace

from boundcheck.declaring.larger import further_points
from boundcheck.declaring.parameters import Point
from boundcheck.declaring.variation import UnknownTie, with_fields
from boundcheck.errors import InputError
from boundcheck.judging.extension import (
    Obstacle,
    extension,
    has_stalled,
    is_final,
    leaves_float_range,
)
from boundcheck.magnitudes import decoded
from boundcheck.measuring.jobs import Plan, plan
from boundcheck.measuring.measure import measure_plan
from boundcheck.results import ClaimResult
from boundcheck.running.child import Died
from boundcheck.running.confined import confined
from boundcheck.running.stages import Measurements, Outcome, in_this_process, settle
from boundcheck.wording.extension import extended_result

# Relative, for each unit of the size. A float such as (1 − 1/n)ⁿ loses about n of its last bits'
# worth, which its author may have allowed for on the grid and not beyond it.
_FLOAT_ERROR = 2.0**-48


def extend(last: Plan, measurements: Measurements, declared: ClaimResult) -> Outcome:
    """The result at the largest sizes that are finished in time. No measurement is kept."""
    extent = last.settings.extend
    assert extent
    looks, obstacle = [declared], None
    if (seconds := min(extent.seconds, extent.deadline - time.time())) > 0:
        try:
            for found in confined(lambda: _looks(last, dict(measurements), declared), seconds):
                if isinstance(found, Obstacle):
                    obstacle = found
                else:
                    looks.append(found)
        except Died as death:
            if not is_final(looks[-1]):
                obstacle = Obstacle("failure", detail=f"Its process ended with {death}.")
    if obstacle and obstacle.kind == "stalled" and len(looks) > 1:
        looks.pop()
    return Outcome(extended_result(looks[-1], extension(looks, obstacle), declared))


def _looks(
    first: Plan, measurements: Measurements, declared: ClaimResult
) -> Iterator[ClaimResult | Obstacle]:
    """The result after each step, up to an obstacle or a verdict that no size can change."""
    steps = _steps(first, measurements, declared)
    for found in steps:
        yield found
        if isinstance(found, Obstacle):
            return
        if is_final(found):
            after = next(steps, None)
            if isinstance(after, Obstacle) and after.kind == "stalled":
                yield after
            return


def _steps(
    current: Plan, measurements: Measurements, declared: ClaimResult
) -> Iterator[ClaimResult | Obstacle]:
    claim, extent = current.claim, current.settings.extend
    assert extent
    try:
        for step, added in enumerate(further_points(claim, current.settings.profile), start=1):
            sizes = [float(point[declared.size]) for points in added.values() for point in points]
            if extent.sizes is not None and not set(sizes) <= set(extent.sizes):
                if max(sizes) < extent.sizes[-1] or step == 1:
                    yield Obstacle("not-listed", max(sizes))
                return
            current = _with_points(current, added, step)
            measure_plan(current, measurements)
            _allow_for_rounding(current, measurements, declared.size)
            ((current, result),) = settle([current], in_this_process(measurements))
            result = _marked(result, current)
            if result.verdict == "error":
                yield Obstacle("failure", max(sizes), result.summary)
            elif leaves_float_range(result) and not _is_rational(current, measurements):
                yield Obstacle("float-range", max(sizes))
            elif has_stalled(result):
                yield Obstacle("stalled", max(sizes))
            elif _is_blurred(declared, result):
                yield Obstacle("too-few-runs", max(sizes))
            else:
                yield result
    except UnknownTie as tie:
        yield Obstacle("tie", detail=tie.follower)
    except (InputError, MemoryError) as error:
        yield Obstacle("failure", detail=f"The cause: {str(error) or 'memory ran out'}.")


def _with_points(current: Plan, added: Mapping[str, list[Point]], step: int) -> Plan:
    """The earlier points keep their runs. The new ones are in no history's pool."""
    new = plan(with_fields(current.claim, grid=added), current.settings).rays
    rays = {
        name: ray + [dataclasses.replace(jobs, added=step) for jobs in new.get(name, ())]
        for name, ray in current.rays.items()
    }
    return dataclasses.replace(current, rays=rays)


def _added_values(current: Plan, measurements: Measurements) -> Iterator[tuple[Point, dict]]:
    for jobs in (jobs for ray in current.rays.values() for jobs in ray):
        if jobs.added and jobs.exact and "value" in measurements.get(jobs.exact.key, {}):
            yield jobs.point, measurements[jobs.exact.key]


def _allow_for_rounding(current: Plan, measurements: Measurements, size: str) -> None:
    """So that rounding gives no counterexample."""
    if current.claim.exact and current.claim.form.meaning.is_pointwise:
        for point, known in _added_values(current, measurements):
            if isinstance(known["value"], float):
                known["inexact"] = _FLOAT_ERROR * float(point[size])


def _is_rational(current: Plan, measurements: Measurements) -> bool:
    """Whether its exact function gives integers or fractions, which have no limit."""
    values = (decoded(known["value"]) for _, known in _added_values(current, measurements))
    return bool(current.claim.exact) and all(isinstance(value, Fraction) for value in values)


def _is_blurred(declared: ClaimResult, result: ClaimResult) -> bool:
    """A bound that holds at each size so far still does so if a new one cannot be decided."""
    is_pointwise = declared.form.meaning.is_pointwise and not declared.form.eventually
    return is_pointwise and (declared.verdict, result.verdict) == ("holds", "inconclusive")


def _marked(result: ClaimResult, current: Plan) -> ClaimResult:
    rays = []
    for ray in result.rays:
        declared = [jobs for jobs in current.rays.get(ray.name, ()) if not jobs.added]
        top = max((float(jobs.point[result.size]) for jobs in declared), default=float("inf"))
        points = [replace(point, added=point.size > top) for point in ray.points]
        rays.append(replace(ray, points=points))
    return replace(result, rays=rays)
