"""The program of a worker's child: it loads the suite itself, and does one job at a time.

It answers (sys.path, order) with what prevents it from planning that claim, or None. Then it
answers each job's key with the measurement.
"""

import contextlib
import functools
import os
import pickle
import sys

from boundcheck.declaring import suite
from boundcheck.declaring.claim import Claim
from boundcheck.errors import InputError
from boundcheck.measuring.jobs import Job, plan, with_all_runs
from boundcheck.measuring.measure import measure
from boundcheck.running.fingerprint import Code
from boundcheck.running.task import Order


def serve() -> None:
    messages, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what a simulator prints must not enter the pipe
    if hasattr(os, "register_at_fork"):  # a fork that kept the pipe open would hide a crash
        os.register_at_fork(after_in_child=answers.close)
    jobs: dict[str, Job] = {}
    with contextlib.suppress(EOFError, BrokenPipeError):
        while True:
            answer: object = None
            match pickle.load(messages):
                case (path, Order() as order):
                    sys.path[:] = dict.fromkeys([*path, *sys.path])
                    try:
                        jobs = _jobs(order)
                    except InputError as error:
                        answer = str(error)
                case key if key in jobs:
                    answer = measure(jobs[key])
                case _:
                    answer = {"error": "the grid differs each time the suite is loaded"}
            pickle.dump(answer, answers)
            answers.flush()


@functools.lru_cache(maxsize=16)
def _jobs(order: Order) -> dict[str, Job]:
    claims = _claims(order.source, order.code)
    if order.claim not in claims:
        raise InputError(f"it finds no claim {order.claim}; ids must be the same on every import")
    return with_all_runs(plan(claims[order.claim], order.settings)).jobs


@functools.cache
def _claims(source: str | None, code: Code) -> dict[str, Claim]:
    code.confirm()
    return {claim.id: claim for claim in suite.load(source).claims}


if __name__ == "__main__":
    serve()
