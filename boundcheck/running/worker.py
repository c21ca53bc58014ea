"""Doing a task: a claim's code runs in a child process that serves one job at a time.

joblib's own process pool cannot stop one job, and loses every job in flight when one worker dies.
With a child behind each joblib thread, a hang or a crash, even in compiled code, costs exactly one
job, and in the same way locally, under pytest and on a Dask worker.
"""

from __future__ import annotations

import atexit
import contextlib
import math
import platform
import sys
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from boundcheck.errors import InputError
from boundcheck.running.child import Child, Died, TimedOut
from boundcheck.running.defaults import TIME_LIMIT
from boundcheck.running.task import Done, Order, Task

if TYPE_CHECKING:
    from boundcheck.measuring.jobs import Measurement

HEAD_START = 1.0  # seconds; about what it costs to start a child


@dataclass(eq=False)
class _Server:
    child: Child
    order: Order | None = None  # the one that it has planned
    alone_for: float = 0.0  # seconds of work before other children are started beside it
    first_job: float = math.inf  # when it began


_idle: list[_Server] = []
_busy: set[_Server] = set()
_freed = threading.Condition()
_failures: dict[Order, tuple[int, Measurement]] = {}


def start(libraries: Sequence[str] = (), *, alone: bool = False) -> None:
    """Start a child ahead of its jobs, to import these while this process loads the suite.

    One that is `alone` gets a head start: a short run is over before a second child is ready.
    """
    _idle.append(_Server(_child(libraries), alone_for=HEAD_START if alone else 0.0))


def _child(libraries: Sequence[str] = ()) -> Child:
    return Child("boundcheck.running.serving", *libraries)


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
        server.first_job = min(server.first_job, time.monotonic())
        return server.child.ask(task.key, task.order.time_limit)
    except TimedOut:
        return {"error": f"the job was stopped at the time limit of {task.order.time_limit:g} s"}
    except Died as death:
        if tries > 1 and server in _busy:
            return _measure(task, tries - 1)
        return {"error": f"the process that ran the job died twice, last with {death}"}
    finally:
        if server.child.killed:
            server.child.end()
        with _freed:
            _busy.discard(server)
            if not server.child.killed:
                _idle.append(server)
            _freed.notify()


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
    with _freed:
        while not _idle and any(map(_has_head_start, list(_busy))):
            _freed.wait(HEAD_START / 10)
        while _idle and _idle[-1].order and _idle[-1].order.sender != sender:
            _idle.pop().child.end()
        server = _idle.pop() if _idle else _Server(_child())
        _busy.add(server)
        return server


def _has_head_start(server: _Server) -> bool:
    return server.alone_for > 0 and time.monotonic() < server.first_job + server.alone_for


@atexit.register
def dismiss() -> None:
    """End every child. A thread that waits for one closes its pipes itself."""
    with contextlib.suppress(KeyError):
        while True:
            _busy.pop().child.kill()
    with contextlib.suppress(IndexError):
        while True:
            _idle.pop().child.end()
