"""Work that may take too long, use too much memory or crash, in a fork that can be lost."""

import contextlib
import multiprocessing
import signal
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from multiprocessing.connection import Connection
from pathlib import Path
from typing import TypeVar

from boundcheck.running.child import Died, cause_of_exit

MEMORY = 2**31  # bytes, beyond what the process has already
Item = TypeVar("Item")


def wall_seconds(seconds: float) -> float:
    """Work that waits takes no processor time, so the clock limits it too."""
    return 3 * seconds + 1


def confined(work: Callable[[], Iterator[Item]], seconds: float) -> Iterator[Item]:
    """What the work gives within so much processor time, which may be infinite.

    Windows cannot fork. There the work stays in this process, and is stopped only between items.

    Raises:
        Died: The work crashed.
    """
    if sys.platform == "win32":
        end = time.process_time() + seconds
        for item in work():
            yield item
            if time.process_time() > end:
                return
        return
    context = multiprocessing.get_context("fork")
    reader, writer = context.Pipe(duplex=False)
    process = context.Process(target=_serve, args=(work, seconds, writer))
    with warnings.catch_warnings(action="ignore"):  # of a notebook's threads
        process.start()
    writer.close()
    end = time.monotonic() + wall_seconds(seconds)
    try:
        while reader.poll(min(end - time.monotonic(), 1e6)):
            yield reader.recv()
    except (EOFError, OSError):
        process.join()
        if process.exitcode not in (0, -signal.SIGPROF):
            raise Died(cause_of_exit(process.exitcode or 0)) from None
    finally:
        process.kill()
        process.join()
        reader.close()


def _serve(work: Callable[[], Iterator[Item]], seconds: float, writer: Connection) -> None:
    """Left to itself, SIGPROF ends a process, also in compiled code."""
    import resource

    signal.signal(signal.SIGPROF, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent sees to that
    signal.setitimer(signal.ITIMER_PROF, min(seconds, 1e8))
    if sys.platform == "linux":  # no other system enforces it
        _, hard = resource.getrlimit(resource.RLIMIT_AS)
        with contextlib.suppress(ValueError, OSError):  # the user's own limit is lower
            pages = int(Path("/proc/self/statm").read_bytes().split()[0])
            limit = pages * resource.getpagesize() + MEMORY
            resource.setrlimit(resource.RLIMIT_AS, (limit, hard))
    for item in work():
        writer.send(item)
