"""Where joblib sends tasks: to threads here, or to a Dask cluster."""

import contextlib
from collections.abc import Iterator

import joblib

from boundcheck.errors import InputError

PATIENCE = 5  # seconds to reach the scheduler
WORKER_PATIENCE = 60  # seconds for its first worker to join


@contextlib.contextmanager
def backend(jobs: int, scheduler: str | None) -> Iterator[joblib.Parallel]:
    if scheduler is None:
        yield joblib.Parallel(jobs, backend="threading", return_as="generator_unordered")
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask: install boundcheck with its `dask` extra"
        ) from None
    try:
        client = Client(scheduler, timeout=PATIENCE)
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
        with joblib.parallel_config(backend="dask"):
            yield joblib.Parallel(-1, return_as="generator_unordered")
