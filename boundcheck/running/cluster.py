"""Having tasks done by a Dask cluster. This module needs the `dask` extra."""

import contextlib
import logging
import socket
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError

from distributed import Client, KilledWorker
from distributed.comm import get_address_host_port, parse_address

from boundcheck.errors import InputError
from boundcheck.running.dispatch import Workers

PATIENCE = 5  # seconds to reach the scheduler
WORKER_PATIENCE = 60  # seconds for its first worker to join
IN_FLIGHT = 1000  # tasks that the scheduler holds at a time


@contextlib.contextmanager
def workers(scheduler: str) -> Iterator[Workers]:
    with _quiet(), _connect(scheduler) as client:
        try:
            client.wait_for_workers(1, timeout=WORKER_PATIENCE)
        except TimeoutError:
            raise InputError(
                f"the scheduler at {scheduler} has no workers; start one with `dask worker {scheduler}`"
            ) from None
        try:
            submit = client.get_executor(pure=False).submit
            yield Workers(IN_FLIGHT, submit, lambda: _check_connected(client))
        except KilledWorker as error:
            raise ConnectionError("Dask gave up on a job whose workers kept dying") from error
        except CancelledError as error:
            raise ConnectionError(f"lost the scheduler at {scheduler}") from error


def _check_connected(client: Client) -> None:
    """Without its scheduler, a task would be waited for for ever."""
    if client.status != "running":
        raise CancelledError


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
