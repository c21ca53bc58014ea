"""A claim's code runs in a child process that serves one job at a time.

joblib's own process pool cannot stop one job, and loses every job in flight when one worker dies.
With a child behind each joblib thread, a hang or a crash, even in compiled code, costs exactly one
job, and in the same way locally, under pytest and on a Dask worker.

A task names its job; the child loads the suite itself. So nothing of a claim is pickled.
"""

import atexit
import contextlib
import faulthandler
import functools
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from dataclasses import dataclass

from boundcheck import suite
from boundcheck.errors import InputError
from boundcheck.jobs import Job, Measurement, Settings, plan
from boundcheck.running.fingerprint import source_digest

_THREAD_POOLS = ("OMP", "OPENBLAS", "MKL", "NUMBA")


@dataclass(frozen=True)
class Task:
    source: str | None
    digest: str
    settings: Settings
    claim: str
    key: str
    time_limit: float


@dataclass(frozen=True)
class Done:
    task: Task
    measurement: Measurement
    seconds: float


_idle: list[subprocess.Popen] = []
_children: set[subprocess.Popen] = set()


def perform(task: Task) -> Done:
    """A child that dies is replaced, and the job tried once more."""
    started = time.monotonic()
    for _ in range(2):
        attempt = time.monotonic()
        child = _take()
        try:
            assert child.stdin and child.stdout
            pickle.dump(task, child.stdin)
            child.stdin.flush()
            measurement = pickle.load(child.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            dismissed = child not in _children
            status = _end(child)
            cause = f"the process that ran the job died twice, last with exit status {status}"
            if time.monotonic() - attempt >= task.time_limit:
                cause = f"the job was stopped at the time limit of {task.time_limit:g} s"
            elif not dismissed:
                continue
            break
        except BaseException:
            _end(child)
            raise
        _idle.append(child)
        return Done(task, measurement, time.monotonic() - started)
    return Done(task, {"error": cause}, time.monotonic() - started)


def _take() -> subprocess.Popen:
    with contextlib.suppress(IndexError):
        return _idle.pop()
    threads = {f"{pool}_NUM_THREADS": "1" for pool in _THREAD_POOLS}
    child = subprocess.Popen(
        [sys.executable, "-P", "-c", f"from {__name__} import serve; serve({os.getpid()})"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=threads | dict(os.environ) | {"PYTHONHASHSEED": "0"},
        start_new_session=True,  # Ctrl-C goes to the parent alone
    )
    _children.add(child)
    assert child.stdin
    with contextlib.suppress(OSError):
        pickle.dump(sys.path, child.stdin)
    return child


def _end(child: subprocess.Popen) -> int:
    _children.discard(child)
    child.kill()
    for pipe in (child.stdin, child.stdout):
        with contextlib.suppress(OSError):
            assert pipe
            pipe.close()
    return child.wait()


@atexit.register
def dismiss() -> None:
    """End every child. A thread that waits for one closes its pipes itself."""
    while _idle:
        _end(_idle.pop())
    while _children:
        _children.pop().kill()


def serve(parent: int) -> None:
    """The child's whole life."""
    from boundcheck.measure import measure

    tasks, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what a simulator prints must not enter the pipe
    _die_with(parent)
    with contextlib.suppress(EOFError, BrokenPipeError):
        sys.path[:] = pickle.load(tasks)
        while True:
            task: Task = pickle.load(tasks)
            try:
                job = _jobs(task.source, task.digest, task.settings, task.claim)[task.key]
            except InputError as error:
                measurement = {"error": f"a worker cannot load the suite: {error}"}
            except KeyError:
                measurement = {"error": "the grid differs each time the suite is loaded"}
            else:
                # This watchdog needs no interpreter lock. It also shows where the job hangs.
                faulthandler.dump_traceback_later(task.time_limit, exit=True)
                measurement = measure(job)
                faulthandler.cancel_dump_traceback_later()
            pickle.dump(measurement, answers)
            answers.flush()


def _die_with(parent: int) -> None:
    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os.kill(os.getpid(), signal.SIGKILL)

    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()


@functools.cache
def _suite(source: str | None, digest: str) -> suite.Suite:
    if source_digest(source) != digest:
        raise InputError("its copy of the code differs from the one that started the run")
    return suite.load(source)


@functools.cache
def _jobs(source: str | None, digest: str, settings: Settings, claim: str) -> dict[str, Job]:
    return plan({c.id: c for c in _suite(source, digest).claims}[claim], settings).jobs
