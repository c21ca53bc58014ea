"""Workers on this machine: one thread for each, waiting for its child."""

import contextlib
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any

from boundcheck.running import worker
from boundcheck.running.dispatch import Workers


@contextlib.contextmanager
def workers(count: int) -> Iterator[Workers]:
    running: set[Future] = set()

    def submit(*call: Any) -> Future:
        running.add(future := threads.submit(*call))
        future.add_done_callback(running.discard)
        return future

    with ThreadPoolExecutor(count) as threads:
        try:
            yield Workers(count, submit)
        finally:
            # After Ctrl-C or a failure, a thread ends only once its child has.
            while unfinished := [future for future in running.copy() if not future.done()]:
                worker.dismiss()
                wait(unfinished, timeout=0.1)
