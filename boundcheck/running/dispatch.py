"""Keeping workers busy: first with a claim's jobs, and then with the call that judges them."""

import queue
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any

from boundcheck.running import worker
from boundcheck.running.backlog import Backlog
from boundcheck.running.task import Call, Done, Order, Task

BATCH_SECONDS = 0.05  # of work in one task, if its jobs are that short
LARGEST_BATCH = 32  # jobs


@dataclass(frozen=True)
class Workers:
    count: int  # of the tasks that may be under way at a time
    submit: Callable[..., Future]
    check: Callable[[], None] = lambda: None  # raises if they are lost


def dispatch(
    workers: Workers,
    keys: Mapping[Order, Sequence[str]],
    keep: Callable[[Order, list[Done], int], None],
    call: Callable[[Order], Call],
) -> Iterator[tuple[Order, Any]]:
    """The answer to each order's call, or else the `worker.Lost` that says why there is none.

    After a job fails, the claim's later jobs are dropped but its earlier ones still finish. So the
    error that is reported is the first in the plan, however the work was shared.

    Args:
        keys: The jobs that each order needs before its call.
        keep: Takes jobs as they are done, and the number of those that are left.
    """
    backlog, waiting = Backlog(keys), {order: set(own) for order, own in keys.items()}
    ready = deque(order for order in keys if not waiting[order])
    free, batches = list(range(workers.count)), [1] * workers.count
    running: dict[Future, tuple[int, Task | Call]] = {}
    finished: queue.SimpleQueue[Future] = queue.SimpleQueue()

    def next_work(slot: int) -> Task | Call | None:
        if ready:
            return call(ready.popleft())
        fair_share = len(backlog) // (8 * workers.count)  # so that the workers finish together
        return backlog.take(slot, max(1, min(batches[slot], fair_share)))

    def note(order: Order, batch: list[Done]) -> None:
        if not (wanted := [done for done in batch if done.key in waiting[order]]):
            return
        waiting[order].difference_update(done.key for done in wanted)
        if "error" in wanted[-1].measurement:
            backlog.drop(order)
            waiting[order] -= set(keys[order][keys[order].index(wanted[-1].key) :])
        keep(order, wanted, sum(map(len, waiting.values())))
        if not waiting[order]:
            ready.appendleft(order)  # for the worker that has just finished it

    while True:
        workers.check()
        while free and (work := next_work(free[-1])):
            slot = free.pop()
            future = workers.submit(
                worker.perform if type(work) is Task else worker.call, work, slot
            )
            running[future] = slot, work
            future.add_done_callback(finished.put)
        if not running:
            return
        try:
            future = finished.get(timeout=0.2)  # on Windows, Ctrl-C interrupts no wait
        except queue.Empty:
            continue
        slot, work = running.pop(future)
        free.append(slot)
        if isinstance(work, Call):
            yield work.order, future.result()
        else:
            note(work.order, batch := future.result())
            batches[slot] = _next_batch(batch, batches[slot])


def _next_batch(last: list[Done], size: int) -> int:
    pace = max(sum(done.seconds for done in last) / len(last), 1e-9)
    return min(int(BATCH_SECONDS / pace), 4 * size + 4, LARGEST_BATCH)
