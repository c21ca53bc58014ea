"""A child process that answers pickled messages, and that never outlives its parent."""

import contextlib
import io
import math
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from typing import IO, Any

_THREAD_POOLS = ("OMP_NUM", "OPENBLAS_NUM", "MKL_NUM", "NUMBA_NUM", "VECLIB_MAXIMUM")
ONE_THREAD = {f"{pool}_THREADS": "1" for pool in _THREAD_POOLS}
_GREETING = b"\0boundcheck answers from here on\n"
_TICK = 0.1  # seconds between looks at the deadline


class Died(Exception):
    """The message says how."""


class TimedOut(Exception):
    pass


class Child:
    """It leads a process group: Ctrl-C passes it by, and whatever it starts is killed with it."""

    def __init__(self, module: str, *arguments: str) -> None:
        self._process = subprocess.Popen(
            [
                sys.executable,
                "-u",
                "-P",
                "-X",
                f"utf8={sys.flags.utf8_mode}",
                "-m",
                module,
                *arguments,
            ],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=ONE_THREAD | dict(os.environ) | {"PYTHONHASHSEED": "0"},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),  # Windows' way
        )
        self._guard = _guard(self._process.pid) if os.name == "posix" else None
        self.killed = self._late = self._greeted = False
        self._deadline = math.inf
        threading.Thread(target=self._watch, daemon=True).start()

    def send(self, message: Any) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError):  # it has died, and `answer` says how
            pickle.dump(message, self._process.stdin)
            self._process.stdin.flush()

    def answer(self, seconds: float) -> Any:
        """Its next one. After any exception the child has ended."""
        assert self._process.stdout
        try:
            self._deadline = time.monotonic() + seconds
            self._await_greeting(self._process.stdout)
            return pickle.load(self._process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            self._deadline = math.inf
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._process.wait(5)  # its pipe closes a moment before it has an exit status
            status = self.end()
            if self._late:
                raise TimedOut from None
            raise Died(_cause(status)) from None
        except BaseException:
            self.end()
            raise
        finally:
            self._deadline = math.inf

    def _await_greeting(self, answers: IO[bytes]) -> None:
        """Whatever comes before it was printed as Python started, as by a `sitecustomize`."""
        while not self._greeted:
            if not (line := answers.readline()):
                raise EOFError
            self._greeted = line.endswith(_GREETING)
            sys.stderr.write(line.removesuffix(_GREETING).decode(errors="replace"))

    def _watch(self) -> None:
        while not self.killed:
            time.sleep(_TICK)
            if time.monotonic() > self._deadline:
                self._late = True
                self.kill()

    def kill(self) -> None:
        """Safe while another thread waits in `answer`."""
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


def pipes_to_parent() -> tuple[IO[bytes], IO[bytes]]:
    """In the child: (messages, answers). From then on, what it prints goes to standard error."""
    messages, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # printing Θ must not fail a claim
    if hasattr(os, "register_at_fork"):  # a fork that kept the pipe open would hide a crash
        os.register_at_fork(after_in_child=answers.close)
    answers.write(_GREETING)
    answers.flush()
    return messages, answers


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
    hint = ", as when memory runs out" if -status == signal.SIGKILL else ""
    return f"signal {-status} ({signal.strsignal(-status)}){hint}"
