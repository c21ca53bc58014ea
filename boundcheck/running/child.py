"""A child process that answers pickled messages, and that never outlives its parent."""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import threading
from typing import Any

_THREAD_POOLS = (
    "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)  # fmt: skip


class Died(Exception):
    """The message says how."""


class TimedOut(Exception):
    pass


class Child:
    """It leads a process group: Ctrl-C passes it by, and whatever it starts is killed with it."""

    def __init__(self, module: str) -> None:
        self.killed = False
        self._process = subprocess.Popen(
            [sys.executable, "-u", "-P", "-m", module],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=dict.fromkeys(_THREAD_POOLS, "1") | dict(os.environ) | {"PYTHONHASHSEED": "0"},
            start_new_session=True,
        )
        self._guard = _guard(self._process.pid) if os.name == "posix" else None

    def ask(self, message: Any, seconds: float) -> Any:
        """After any exception the child has ended."""
        assert self._process.stdin and self._process.stdout
        late = threading.Event()

        def stop() -> None:
            late.set()
            self.kill()

        timer = threading.Timer(seconds, stop)
        timer.daemon = True
        try:
            timer.start()
            pickle.dump(message, self._process.stdin)
            self._process.stdin.flush()
            return pickle.load(self._process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            timer.cancel()
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._process.wait(5)  # its pipe closes a moment before it has an exit status
            status = self.end()
            if late.is_set():
                raise TimedOut from None
            raise Died(_cause(status)) from None
        except BaseException:
            self.end()
            raise
        finally:
            timer.cancel()

    def kill(self) -> None:
        """Safe while another thread waits in `ask`."""
        if not self.killed:
            self.killed = True
            if self._guard:
                with contextlib.suppress(ProcessLookupError, PermissionError):
                    os.killpg(self._process.pid, signal.SIGKILL)
                self._guard.kill()
            self._process.kill()

    def end(self) -> int:
        self.kill()
        for process in filter(None, (self._process, self._guard)):
            for pipe in filter(None, (process.stdin, process.stdout)):
                with contextlib.suppress(OSError):
                    pipe.close()
            process.wait()
        return self._process.returncode


def _guard(group: int) -> subprocess.Popen:
    """Kills the group once this process has ended, however it ends, since that closes the pipe.

    A thread in the child could not: compiled code that hangs keeps the interpreter lock.
    """
    return subprocess.Popen(
        f"read _; kill -s KILL -- -{group}",
        shell=True,
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )


def _cause(status: int) -> str:
    if status >= 0:
        return f"exit status {status}"
    hint = ", as when memory runs out" * (-status == signal.SIGKILL)
    return f"signal {-status} ({signal.strsignal(-status)}){hint}"
