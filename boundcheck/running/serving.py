"""The program of a worker's child: it loads the suite itself, and does one job at a time.

It answers (sys.path, order) with what prevents it from planning that claim, or None. Given
a list of jobs' keys, it answers with each measurement as soon as it has it, and stops at one that
fails. The list may hold a `Call` instead. Its arguments name libraries to import beforehand.
"""

import contextlib
import functools
import gc
import importlib
import pickle
import sys

from boundcheck.declaring import suite
from boundcheck.declaring.claim import Claim
from boundcheck.errors import InputError
from boundcheck.measuring.jobs import Plan, plan
from boundcheck.measuring.measure import measure
from boundcheck.running.child import pipes_to_parent
from boundcheck.running.defaults import GC_THRESHOLD
from boundcheck.running.fingerprint import Code, RunTimeCode
from boundcheck.running.task import Call, Order

_UNKNOWN_JOB = {"error": "the grid differs each time the suite is loaded"}


def serve() -> None:
    messages, answers = pipes_to_parent()
    late = RunTimeCode()
    for library in sys.argv[1:]:
        importlib.import_module(library)
    planned: Plan | None = None

    def answer(value: object) -> None:
        pickle.dump(value, answers)
        answers.flush()

    with contextlib.suppress(EOFError, BrokenPipeError):
        while True:
            match pickle.load(messages):
                case (path, Order() as order):
                    sys.path[:] = dict.fromkeys([*path, *sys.path])
                    try:
                        planned = _plan(order)
                    except InputError as error:
                        answer(str(error))
                    else:
                        answer(None)
                case [Call() as call]:
                    assert planned
                    answer(_called(call, planned))
                case keys:
                    for key in keys:
                        job = planned.job(key) if planned else None
                        found = late.noted_in(measure(job), order.code) if job else _UNKNOWN_JOB
                        answer(found)
                        if "error" in found:
                            break


def _called(call: Call, first: Plan) -> tuple[object, object]:
    """(the outcome, its plots)."""
    from boundcheck.running.stages import with_runs

    outcome = call.function(with_runs(first, call.runs), call.measurements, *call.arguments)
    if call.draw and not outcome.next_runs:
        from boundcheck import report

        return outcome, report.draw(outcome.result)
    return outcome, None


@functools.lru_cache(maxsize=16)
def _plan(order: Order) -> Plan:
    _confirm(order.code)
    claim = _claim(order.source, order.claim)
    if claim is None:
        raise InputError(f"it finds no claim {order.claim}; ids must be the same on every import")
    return plan(order.variation.of(claim, order.settings.profile), order.settings, order.earlier)


_confirm = functools.cache(Code.confirm)


def _claim(source: str | None, claim_id: str) -> Claim | None:
    built_in = None if source else suite.built_in_claim(claim_id)
    return built_in or _claims(source).get(claim_id)


@functools.cache
def _claims(source: str | None) -> dict[str, Claim]:
    return suite.by_id(suite.load(source).claims)


if __name__ == "__main__":
    gc.set_threshold(GC_THRESHOLD)
    serve()
