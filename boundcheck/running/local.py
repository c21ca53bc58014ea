"""Having tasks done on this machine: one thread for each worker, waiting for its child."""

import contextlib
import sys
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterator

from boundcheck.running import worker
from boundcheck.running.backlog import Backlog, Performer
from boundcheck.running.task import Done

BATCH_SECONDS = 0.05  # of work in one task, if its jobs are that short
LARGEST_BATCH = 32  # jobs
MOST_UNREAD = 20  # finished tasks
_SWITCH_INTERVAL = 1e-4  # seconds; while a claim is judged, the threads must get their turn quickly


class _Pace(threading.local):
    """Each thread's own guess at how many jobs make a task."""

    batch = 1

    def next_task(self, backlog: Backlog, workers: int) -> list[Done]:
        fair_share = len(backlog) // (8 * workers)  # so that the workers finish together
        task = backlog.take(threading.get_ident(), max(1, min(self.batch, fair_share)))
        if task is None:
            return []
        done = worker.perform(task)
        pace = max(sum(job.seconds for job in done) / len(done), 1e-9)
        self.batch = min(int(BATCH_SECONDS / pace), 4 * self.batch + 4, LARGEST_BATCH)
        return done


class _Lag:
    """While judging is behind, one worker rests and leaves it a core, so that both end together."""

    def __init__(self) -> None:
        self._unread: deque[None] = deque()
        self._resting = threading.Lock()

    def unless_resting(self, work: Callable[..., list[Done]], *arguments: object) -> list[Done]:
        if len(self._unread) > MOST_UNREAD and self._resting.acquire(blocking=False):
            time.sleep(BATCH_SECONDS)
            self._resting.release()
            return []
        if done := work(*arguments):
            self._unread.append(None)
        return done

    def read(self, done: list[Done]) -> list[Done]:
        if done:
            self._unread.pop()
        return done


@contextlib.contextmanager
def performer(workers: int) -> Iterator[Performer]:
    def perform(backlog: Backlog) -> Iterator[list[Done]]:
        pace, turns = _Pace(), iter(backlog.__len__, 0)
        if workers == 1:
            return (pace.next_task(backlog, workers) for _ in turns)
        import joblib

        lag = _Lag()
        parallel = joblib.Parallel(workers, "threading", return_as="generator_unordered")
        task = joblib.delayed(lag.unless_resting)
        return map(lag.read, parallel(task(pace.next_task, backlog, workers) for _ in turns))

    interval = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_INTERVAL)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="joblib")  # of unused tasks, on Ctrl-C
            yield perform
    finally:
        sys.setswitchinterval(interval)
