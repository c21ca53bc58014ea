"""Doing a task: a claim's code runs in a child process that serves one job at a time.

joblib's own process pool cannot stop one job, and loses every job in flight when one worker dies.
With a child behind each joblib thread, a hang or a crash, even in compiled code, costs exactly one
job, and in the same way locally, under pytest and on a Dask worker.
"""

import atexit
import contextlib
import platform
import sys
import time
from dataclasses import dataclass

from boundcheck.errors import InputError
from boundcheck.measuring.jobs import Measurement
from boundcheck.running.child import Child, Died, TimedOut
from boundcheck.running.defaults import TIME_LIMIT
from boundcheck.running.task import Done, Order, Task


@dataclass(eq=False)
class _Server:
    child: Child
    order: Order | None = None  # the one that it has planned


_idle: list[_Server] = []
_busy: set[_Server] = set()
_failures: dict[Order, tuple[int, Measurement]] = {}


def perform(task: Task) -> Done:
    """Tasks queued behind one that failed share its failure, so a hang is waited out only once."""
    started = time.monotonic()
    position, measurement = _failures.get(task.order, (task.position, {}))
    if position >= task.position:
        measurement = _measure(task)
        if "error" in measurement:
            _failures[task.order] = task.position, measurement
    return Done(task.order.claim, task.key, measurement, time.monotonic() - started)


def _measure(task: Task, tries: int = 2) -> Measurement:
    server = _take(task.order.sender)
    try:
        _prepare(server, task.order)
        return server.child.ask(task.key, task.order.time_limit)
    except TimedOut:
        return {"error": f"the job was stopped at the time limit of {task.order.time_limit:g} s"}
    except Died as death:
        if tries > 1 and server in _busy:
            return _measure(task, tries - 1)
        return {"error": f"the process that ran the job died twice, last with {death}"}
    finally:
        _busy.discard(server)
        if server.child.killed:
            server.child.end()
        else:
            _idle.append(server)


def _prepare(server: _Server, order: Order) -> None:
    """Starting and importing are not charged to the job's time limit."""
    if server.order == order:
        return
    try:
        obstacle = server.child.ask((sys.path, order), max(order.time_limit, TIME_LIMIT))
    except TimedOut:
        obstacle = "importing it does not finish"
    if obstacle:
        server.child.kill()
        raise InputError(f"a worker on {platform.node()} cannot load the suite: {obstacle}")
    server.order = order


def _take(sender: str) -> _Server:
    """A Dask worker outlives a run, and its children still hold the modules of that run."""
    with contextlib.suppress(IndexError):
        while (server := _idle.pop()).order is None or server.order.sender != sender:
            server.child.end()
        _busy.add(server)
        return server
    server = _Server(Child("boundcheck.running.serving"))
    _busy.add(server)
    return server


@atexit.register
def dismiss() -> None:
    """End every child. A thread that waits for one closes its pipes itself."""
    with contextlib.suppress(KeyError):
        while True:
            _busy.pop().child.kill()
    with contextlib.suppress(IndexError):
        while True:
            _idle.pop().child.end()
