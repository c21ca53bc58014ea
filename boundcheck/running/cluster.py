"""Sending joblib's tasks to a Dask cluster. This module needs the `dask` extra."""

import contextlib
import logging
import queue
import socket
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, wait
from typing import Any

import joblib
from distributed import Client, KilledWorker
from distributed.comm import get_address_host_port, parse_address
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
    """A Client that fails to start holds up the exit, so the address is tried without one first."""
    try:
        _knock(scheduler)
        return Client(scheduler, timeout=PATIENCE, set_as_default=False)
    except (ValueError, OverflowError, NotImplementedError):
        raise InputError(
            f"--scheduler takes an address like tcp://HOST:8786, not {scheduler!r}"
        ) from None
    except (OSError, RuntimeError, TypeError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {scheduler} ({error}). Start one with "
            "`dask scheduler`, or leave out --scheduler to run here."
        ) from None


def _knock(scheduler: str) -> None:
    """A scheduler that is still starting refuses at first."""
    deadline = time.monotonic() + PATIENCE
    while True:
        try:
            with socket.create_connection(get_address_host_port(scheduler), PATIENCE) as line:
                if parse_address(scheduler)[0] == "tcp":
                    line.recv(1)  # a scheduler speaks first, and a Client would wait for ever
            return
        except ConnectionRefusedError:
            if time.monotonic() > deadline:
                raise
            time.sleep(0.2)


@contextlib.contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs a traceback for each failure that it also raises."""
    logging.disable(logging.ERROR)
    try:
        yield
    finally:
        logging.disable(logging.NOTSET)
