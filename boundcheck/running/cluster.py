"""Sending joblib's tasks to a Dask cluster. This module needs the `dask` extra."""

import contextlib
import logging
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from typing import Any

import joblib
from distributed import Client, KilledWorker
from joblib._dask import DaskDistributedBackend

from boundcheck.errors import InputError

PATIENCE = 5  # seconds to reach the scheduler
WORKER_PATIENCE = 60  # seconds for its first worker to join
IN_FLIGHT = 1000  # tasks that the scheduler holds at a time


class _Backend(DaskDistributedBackend):
    def effective_n_jobs(self, n_jobs: int) -> int:
        """joblib would count the threads once, at the start, and run here if it found only one."""
        return IN_FLIGHT

    def submit(self, func: Callable[[], Any], callback: Callable[[Any], None]) -> Future:
        """joblib would wait for ever for a task that Dask has given up."""

        def pass_on_failure(future: Future) -> None:
            if error := future.exception():
                callback(error)

        future = super().submit(func, callback)
        future.add_done_callback(pass_on_failure)
        return future


@contextlib.contextmanager
def parallel(scheduler: str) -> Iterator[joblib.Parallel]:
    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # it logs what it also raises
    try:
        client = Client(scheduler, timeout=PATIENCE, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {scheduler} ({error}). Start one with "
            "`dask scheduler`, or leave out --scheduler to run here."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=WORKER_PATIENCE)
        except TimeoutError:
            raise InputError(
                f"the scheduler at {scheduler} has no workers; start one with `dask worker {scheduler}`"
            ) from None
        try:
            # In a larger batch, finished jobs would wait for the rest before they are checkpointed.
            yield joblib.Parallel(
                IN_FLIGHT, _Backend(client=client), return_as="generator_unordered",
                batch_size=1, pre_dispatch="n_jobs",
            )  # fmt: skip
        except KilledWorker as error:
            raise ConnectionError("Dask gave up on a job whose workers kept dying") from error
        except CancelledError as error:
            raise ConnectionError(f"lost the scheduler at {scheduler}") from error
