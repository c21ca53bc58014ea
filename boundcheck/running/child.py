"""A child process that answers pickled messages, and that never outlives its parent."""

import contextlib
import io
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from typing import IO, Any

_THREAD_POOLS = ("OMP_NUM", "OPENBLAS_NUM", "MKL_NUM", "NUMBA_NUM", "VECLIB_MAXIMUM")
ONE_THREAD = {f"{pool}_THREADS": "1" for pool in _THREAD_POOLS}
_GREETING = b"\0boundcheck answers from here on\n"
_TICK = 0.1  # seconds between checks of the deadline
_SILENCE = object()  # follows a child's last answer
_CUT_OFF = EOFError, OSError, pickle.UnpicklingError


class Died(Exception):
    """The message says how."""


class TimedOut(Exception):
    pass


class Child:
    """It leads a process group: Ctrl-C passes it by, and whatever it starts is killed with it."""

    def __init__(self, module: str, *arguments: str) -> None:
        python = [sys.executable, "-u", "-P", "-X", f"utf8={sys.flags.utf8_mode}"]
        self._process = subprocess.Popen(
            [*python, "-m", module, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=ONE_THREAD | dict(os.environ) | {"PYTHONHASHSEED": "0"},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),  # Windows' way
        )
        self._guard = _guard(self._process.pid) if os.name == "posix" else None
        self.killed = False
        self._answers: queue.SimpleQueue[Any] = queue.SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    def send(self, message: Any) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError):  # it has died, and `answer` says how
            pickle.dump(message, self._process.stdin)
            self._process.stdin.flush()

    def answer(self, seconds: float) -> Any:
        """Its next one. After any exception the child has ended."""
        try:
            found = self._next(time.monotonic() + seconds)
            if found is _SILENCE:
                with contextlib.suppress(subprocess.TimeoutExpired):
                    self._process.wait(5)  # its pipe closes a moment before it has an exit status
                raise Died(cause_of_exit(self.end()))
            return found
        except BaseException:
            self.end()
            raise

    def _next(self, deadline: float) -> Any:
        """On Windows, Ctrl-C interrupts neither a read from a pipe nor a wait; so waits are short."""
        while True:
            with contextlib.suppress(queue.Empty):
                return self._answers.get(timeout=_TICK)
            if time.monotonic() > deadline:
                raise TimedOut

    def _listen(self) -> None:
        assert self._process.stdout
        try:
            with self._process.stdout as answers, contextlib.suppress(*_CUT_OFF):
                _await_greeting(answers)
                while True:
                    self._answers.put(pickle.load(answers))
        finally:
            self._answers.put(_SILENCE)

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
            assert process.stdin
            with contextlib.suppress(OSError):
                process.stdin.close()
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


def _await_greeting(answers: IO[bytes]) -> None:
    """Whatever comes before it was printed as Python started, as by a `sitecustomize`."""
    for line in answers:
        if printed := line.removesuffix(_GREETING):
            sys.stderr.write(printed.decode(errors="replace"))
        if line.endswith(_GREETING):
            return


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


def cause_of_exit(status: int) -> str:
    if status >= 0:
        return f"exit status {status}"
    hint = ", as when memory runs out" if -status == signal.SIGKILL else ""
    return f"signal {-status} ({signal.strsignal(-status)}){hint}"
