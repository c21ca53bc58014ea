"""Sending joblib's tasks to a Dask cluster. This module needs the `dask` extra."""

import contextlib
import logging
import queue
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, wait
from typing import Any

import joblib
from distributed import Client, KilledWorker
from joblib._dask import DaskDistributedBackend

from boundcheck.errors import InputError

PATIENCE = 5  # seconds to reach the scheduler
WORKER_PATIENCE = 60  # seconds for its first worker to join
IN_FLIGHT = 1000  # tasks that the scheduler holds at a time


class _Backend(DaskDistributedBackend):
    def __init__(self, client: Client) -> None:
        super().__init__(client=client)
        self._submitted: queue.SimpleQueue[tuple[Future, Callable]] = queue.SimpleQueue()
        threading.Thread(target=self._watch, daemon=True).start()

    def effective_n_jobs(self, n_jobs: int) -> int:
        """joblib would count the threads once, at the start, and run here if it found only one."""
        return IN_FLIGHT

    def submit(self, func: Callable[[], Any], callback: Callable[[Any], None]) -> Future:
        future = super().submit(func, callback)
        self._submitted.put((future, callback))
        return future

    def _watch(self) -> None:
        """joblib would wait for ever for a task that Dask gave up, or whose scheduler is gone."""
        while True:
            future, callback = self._submitted.get()
            while not future.done() and self.client.status == "running":
                wait([future], timeout=1)
            if error := future.exception() if future.done() else CancelledError():
                return callback(error)


@contextlib.contextmanager
def parallel(scheduler: str) -> Iterator[joblib.Parallel]:
    with _quiet(), _connect(scheduler) as client:
        try:
            client.wait_for_workers(1, timeout=WORKER_PATIENCE)
        except TimeoutError:
            raise InputError(
                f"the scheduler at {scheduler} has no workers; start one with `dask worker {scheduler}`"
            ) from None
        try:
            # In a larger batch, finished jobs would wait for the rest before they are checkpointed.
            yield joblib.Parallel(
                IN_FLIGHT, _Backend(client), return_as="generator_unordered",
                batch_size=1, pre_dispatch="n_jobs",
            )  # fmt: skip
        except KilledWorker as error:
            raise ConnectionError("Dask gave up on a job whose workers kept dying") from error
        except CancelledError as error:
            raise ConnectionError(f"lost the scheduler at {scheduler}") from error


def _connect(scheduler: str) -> Client:
    try:
        return Client(scheduler, timeout=PATIENCE, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {scheduler} ({error}). Start one with "
            "`dask scheduler`, or leave out --scheduler to run here."
        ) from None


@contextlib.contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs a traceback for each failure that it also raises."""
    logging.disable(logging.ERROR)
    try:
        yield
    finally:
        logging.disable(logging.NOTSET)
