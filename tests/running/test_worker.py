"""A claim's code can hang, crash, print or start processes, and costs only that claim."""

import os
import signal

import psutil
import pytest

pytestmark = pytest.mark.posix

PRELUDE = """
import ctypes, os, resource, signal, subprocess, sys, time
from boundcheck import AtMost, Claim

def claim(simulator):
    grid = [{"n": n} for n in range(1, 30)]
    return Claim(id=simulator.__name__, statement="", simulator=simulator, grid=grid,
                 variance=lambda: 0, form=AtMost("2"))

def note(name, process):
    with open(name, "a") as file:
        print(process, file=file)

def sound(rng):
    return 1

def in_python(rng):
    note("python", os.getpid())
    while True:
        time.sleep(1)

def in_compiled_code(rng):
    note("compiled", subprocess.Popen(["sleep", "1000"]).pid)
    ctypes.PyDLL(None).pause()  # keeps the interpreter lock
"""


def summaries(project):
    return {claim["id"]: claim["summary"] for claim in project.results()["claims"]}


def noted(project, name):
    file = project.root / name
    return list(map(int, file.read_text().split())) if file.exists() else []


def existing(pids):
    return [process for process in psutil.process_iter() if process.pid in pids]


def test_a_hang_is_that_claims_error_and_is_waited_out_once(project):
    project.write("bad.py", PRELUDE + "all = [*map(claim, [in_python, in_compiled_code, sound])]")
    status, _ = project.invoke("verify", "--suite", "bad.py", "--jobs", 2, "--time-limit", 3)

    stopped = "At n = 1: the job was stopped at the time limit of 3 s."
    assert status == 1
    found = summaries(project)
    assert found["in_compiled_code"] == found["in_python"]
    assert found["in_python"].startswith(stopped) and "--time-limit" in found["in_python"]
    assert found["sound"].startswith("The bound ≤ 2 holds in all 29 cases")
    assert len(noted(project, "python")) <= 2 and len(noted(project, "compiled")) <= 2
    project.wait_until_gone(existing(noted(project, "python") + noted(project, "compiled")))


def test_a_hang_in_compiled_code_does_not_outlive_a_killed_run(project):
    project.write("bad.py", PRELUDE + "stuck = claim(in_compiled_code)")
    run = project.start("boundcheck", "verify", "--suite", "bad.py", "--jobs", 1)
    project.wait(lambda: noted(project, "compiled"))
    family = psutil.Process(run.pid).children(recursive=True)
    os.kill(run.pid, signal.SIGKILL)
    project.wait_until_gone(family)


MISHAPS = """
def raises(n, rng):
    return 1 / (n < 7)

def exits(rng):
    if os.fork() == 0:
        time.sleep(1000)
    os._exit(3)

def segfaults(rng):
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    os.kill(os.getpid(), signal.SIGSEGV)

def talks(n, rng):
    if n == 1:
        os.write(1, b".")
    return 1 + len(sys.stdin.read())

all = [*map(claim, [raises, exits, segfaults, talks])]
"""


def test_exceptions_and_crashes_are_named_and_leave_no_process(project):
    project.write("bad.py", PRELUDE + MISHAPS)
    before = set(psutil.Process().children())
    status, _ = project.invoke("verify", "--suite", "bad.py", "--jobs", 1)

    found = summaries(project)
    assert status == 1
    assert found["raises"].startswith("At n = 7: ZeroDivisionError: division by zero (bad.py, line")
    assert found["exits"].endswith("died twice, last with exit status 3.")
    assert "died twice, last with signal 11 (Segmentation fault" in found["segfaults"]
    assert "holds" in found["talks"]
    assert set(psutil.Process().children()) <= before


def test_a_suite_that_a_worker_cannot_load_writes_no_report(project):
    project.write("bad.py", PRELUDE + f"assert os.getpid() == {os.getpid()}\none = claim(sound)")
    status, output = project.invoke("verify", "--suite", "bad.py", "--jobs", 1)
    assert status == 2 and "cannot load the suite" in output and "AssertionError" in output
    assert not project.report()
