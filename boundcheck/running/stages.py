"""From claims to results: plan the jobs, and judge each claim after each stage of sampling."""

import contextlib
import math
import signal
import threading
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence

from boundcheck.declaring.claim import Claim
from boundcheck.declaring.holding import and_premises
from boundcheck.errors import InputError
from boundcheck.judging.derived import with_premises
from boundcheck.judging.growth import foresight
from boundcheck.measuring.jobs import Measurement, Plan, Settings, plan
from boundcheck.results import ClaimResult
from boundcheck.running.concluding import conclude, failed, next_stage

LEAST_JUDGING = 10.0  # CPU seconds that are always allowed, since judging may import libraries
Measure = Callable[[list[Plan]], Generator[Plan, None, None]]  # gives each once its jobs are done


def judge_all(
    claims: Sequence[Claim],
    settings: Settings,
    measure: Measure,
    measurements: Mapping[str, Measurement],
    results: dict[str, ClaimResult],
    *,
    warn: Callable[[str], None] = lambda line: None,
    time_limit: float = math.inf,
) -> list[ClaimResult]:
    """Adds to `results` those of the claims and their premises that it lacks."""
    new = {claim.id: claim for claim in and_premises(claims) if claim.id not in results}
    found, plans = dict[str, ClaimResult](), []

    @contextlib.contextmanager
    def limited(claim: Claim) -> Iterator[None]:
        seconds = max(time_limit, LEAST_JUDGING)
        try:
            with _cpu_limit(seconds):
                yield
        except _OutOfTime:
            cause = f"judging was stopped at the time limit of {seconds:g} s"
            found[claim.id] = failed(claim, settings.alpha, cause)

    for claim in new.values():
        with limited(claim):
            try:
                planned = plan(claim, settings)
            except InputError as error:
                found[claim.id] = failed(claim, settings.alpha, str(error))
            except Exception as error:  # a grid that is a function is the claim's own code
                found[claim.id] = failed(claim, settings.alpha, f"the grid failed: {error!r}")
            else:
                for line in foresight.warnings(planned):
                    warn(line)
                plans.append(planned)
    while plans:
        stage, plans = plans, []
        with contextlib.closing(measure(stage)) as finished:
            for measured in finished:
                with limited(measured.claim):
                    result = found[measured.claim.id] = conclude(measured, measurements)
                    if further := next_stage(measured, measurements, result):
                        plans.append(further)
    for claim in new.values():
        with limited(claim):
            found[claim.id] = with_premises(claim, found[claim.id], results)
        results[claim.id] = found[claim.id]
    return [results[claim.id] for claim in claims]


class _OutOfTime(BaseException):
    """Not an Exception, or the code that it interrupts might catch it."""


@contextlib.contextmanager
def _cpu_limit(seconds: float) -> Iterator[None]:
    """It counts CPU time, so a busy machine changes nothing. Windows has no such timer."""
    is_main = threading.current_thread() is threading.main_thread()
    if seconds == math.inf or not is_main or not hasattr(signal, "SIGVTALRM"):
        yield
        return

    def stop(*_: object) -> None:
        raise _OutOfTime

    before = signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds, 1)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before or signal.SIG_DFL)
