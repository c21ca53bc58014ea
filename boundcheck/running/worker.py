"""Doing a task: a claim's code runs in a child process that serves one job at a time.

A process pool cannot stop one job, and loses every job in flight when one worker dies.
With a child behind each thread, a hang or a crash, even in compiled code, costs exactly one
job, and in the same way locally, under pytest and on a Dask worker.
"""

from __future__ import annotations

import atexit
import contextlib
import platform
import sys
import threading
import time
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from boundcheck.errors import InputError
from boundcheck.running.child import Child, Died, TimedOut
from boundcheck.running.defaults import TIME_LIMIT
from boundcheck.running.task import Call, Done, Order, Task

if TYPE_CHECKING:
    from boundcheck.measuring.jobs import Measurement


@dataclass(eq=False)
class _Server:
    child: Child
    order: Order | None = None  # the one that it has planned
    slot: int | None = None  # that had it last


@dataclass(frozen=True)
class Lost:
    """Why a child gave no answer."""

    time_limit: float
    death: str = ""  # how it died, unless it ran out of time

    def cause(self, work: str) -> str:
        if self.death:
            return f"the process that ran {work} died twice, last with {self.death}"
        return (
            f"{work} was stopped at the time limit of {self.time_limit:g} s. "
            "Allow more with --time-limit SECONDS, or under pytest --boundcheck-time-limit"
        )


_idle: list[_Server] = []
_busy: set[_Server] = set()
_lock = threading.Lock()
_failures: dict[Order, tuple[int, Measurement]] = {}


def start(libraries: Sequence[str] = ()) -> None:
    """Start a child ahead of its jobs, to import these while this process loads the suite."""
    _idle.append(_Server(_child(libraries)))


def _child(libraries: Sequence[str] = ()) -> Child:
    return Child("boundcheck.running.serving", *libraries)


def perform(task: Task, slot: int) -> list[Done]:
    """Its jobs, up to one that fails.

    Tasks queued behind a failure share it, so a hang is waited out only once.
    """
    position, failure = _failures.get(task.order, (task.position, {}))
    if position < task.position:
        return [Done(task.keys[0], failure, 0.0)]
    done: list[Done] = []
    started = time.monotonic()
    for index, found in enumerate(_answers(task.order, task.keys, task.order.time_limit, slot)):
        measurement = {"error": found.cause("the job")} if isinstance(found, Lost) else found
        started, before = time.monotonic(), started
        done.append(Done(task.keys[index], measurement, started - before))
        if "error" in measurement:
            _failures[task.order] = task.position + index, measurement
    return done


def call(request: Call, slot: int) -> Any:
    (answer,) = _answers(request.order, [request], request.time_limit, slot)
    return answer


def _answers(order: Order, work: Sequence[str | Call], seconds: float, slot: int) -> Iterator[Any]:
    """Up to one that is an error, or is `Lost`. What loses its process is tried once more."""
    waiting, fatal = deque(work), None
    while waiting:
        with _lent(order.sender, slot) as server:
            try:
                _prepare(server, order)
                server.child.send(list(waiting))
                while waiting:
                    yield (answer := server.child.answer(seconds))
                    if isinstance(answer, dict) and "error" in answer:
                        return
                    waiting.popleft()
            except TimedOut:
                yield Lost(seconds)
                return
            except Died as death:
                if fatal is waiting[0] or server not in _busy:
                    yield Lost(seconds, str(death))
                    return
                fatal = waiting[0]


def _prepare(server: _Server, order: Order) -> None:
    """Starting and importing are not charged to the job's time limit."""
    if server.order == order:
        return
    try:
        server.child.send((sys.path, order))
        obstacle = server.child.answer(max(order.time_limit, TIME_LIMIT))
    except TimedOut:
        obstacle = "importing it does not finish"
    if obstacle:
        server.child.kill()
        raise InputError(f"a worker on {platform.node()} cannot load the suite: {obstacle}")
    server.order = order


@contextlib.contextmanager
def _lent(sender: str, slot: int) -> Iterator[_Server]:
    server = _take(sender, slot)
    try:
        yield server
    finally:
        if server.child.killed:
            server.child.end()
        with _lock:
            _busy.discard(server)
            if not server.child.killed:
                _idle.append(server)


def _take(sender: str, slot: int) -> _Server:
    """The child that this slot had last, if it is free, since it holds what the next jobs need.

    A Dask worker outlives a run, and its children still hold the modules of that run.
    """
    with _lock:
        _idle.sort(key=lambda server: server.slot == slot)
        while _idle and _idle[-1].order and _idle[-1].order.sender != sender:
            _idle.pop().child.end()
        server = _idle.pop() if _idle else _Server(_child())
        server.slot = slot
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
