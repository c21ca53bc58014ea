"""A user's project in a temporary folder, and the processes that a test starts in it."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import textwrap
import time
from pathlib import Path

import psutil
import pytest
from click.testing import CliRunner

from boundcheck.commands.cli import main

PATIENCE = 300  # seconds; only a test that has failed waits this long

# One job for each n. Every job leaves a line in `calls`, and n = 5 waits while `gate` exists.
STEPS = """
import os
import time
from pathlib import Path

from boundcheck import AtMost, Claim

HERE = Path(__file__).parent


def steps(n, *, runs, rng):
    with (HERE / "calls").open("a") as calls:
        print(n, os.getpid(), os.getppid(), file=calls)
    while n == 5 and (HERE / "gate").exists():
        time.sleep(0.02)
    return rng.integers(n + 1, size=runs)


claim = Claim(
    id="steps",
    statement="A uniform number of steps from 0 to n is at most n on average.",
    simulator=steps,
    variance=lambda n: n * n / 4,
    grid=[{"n": n} for n in range(1, 9)],
    form=AtMost("n"),
)
"""


class Project:
    def __init__(self, root):
        self.root, self.out = root, root / "reports" / "latest"
        self._started = []

    def write(self, name, text):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text), "utf-8")
        return path

    def start(self, module, *arguments, before=lambda: None, env=None):
        """Like a shell's foreground job: a group of its own, and Ctrl-C not ignored."""

        def prepare():
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            before()

        inherited = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith("PYTEST_") and not name.endswith("_THREADS")
        }
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", module, *map(str, arguments)],
            cwd=self.root,
            env=inherited | {"PYTHONUTF8": "1"} | (env or {}),
            encoding="utf-8",
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
            preexec_fn=prepare if os.name == "posix" else None,
        )
        self._started.append(process)
        return process

    def finish(self, process):
        """(exit status, output)."""
        output = process.communicate(timeout=PATIENCE)[0]
        return process.returncode, output

    def run(self, *arguments, **options):
        return self.finish(self.start(*arguments, **options))

    def invoke(self, *arguments):
        """The command line in this process, which saves its imports. Jobs still run in children."""
        path, modules = sys.path[:], set(sys.modules)
        try:
            with contextlib.chdir(self.root):
                result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
        finally:
            sys.path[:] = path
            for name in set(sys.modules) - modules:
                if str(self.root) in str(getattr(sys.modules[name], "__file__", "")):
                    del sys.modules[name]
        return result.exit_code, result.output

    def results(self, out=None):
        return json.loads((self.root / (out or self.out) / "results.json").read_bytes())

    def report(self):
        """Every file that a reader of the report sees."""
        files = [*self.out.glob("[!.]*.*"), *self.out.glob("figures/*")]
        return {file: file.read_bytes() for file in files}

    def calls(self):
        """(n, process, its parent) for each job of the steps suite that has started."""
        log = self.root / "calls"
        lines = log.read_text().split("\n")[:-1] if log.exists() else []
        return [tuple(map(int, line.split())) for line in lines]

    def at_gate(self):
        """(process, its parent), once a job has reached the gate."""
        return self.wait(lambda: [call[1:] for call in self.calls() if call[0] == 5])[-1]

    def checkpointed(self):
        return sum(log.read_bytes().count(b'"samples"') for log in self.out.glob("checkpoints/*"))

    def wait(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not (value := condition()):
            assert time.monotonic() < deadline, "the condition never came true"
            time.sleep(0.02)
        return value

    def wait_until_gone(self, processes):
        def alive(process):
            with contextlib.suppress(psutil.NoSuchProcess):
                return process.is_running() and process.status() != psutil.STATUS_ZOMBIE

        self.wait(lambda: not any(map(alive, processes)))

    def close(self):
        for process in self._started:
            process.kill()
            process.wait()
            process.stdout.close()


def pytest_runtest_setup(item):
    if item.get_closest_marker("posix") and os.name != "posix":
        pytest.skip("it needs POSIX")


@pytest.fixture
def project(tmp_path):
    """Holds the suite steps.py."""
    with contextlib.closing(Project(tmp_path.resolve())) as project:
        project.write("steps.py", STEPS)
        # This shuts out any configuration further up, and what makes pytest slow to start.
        project.write("pytest.ini", "[pytest]\naddopts = --assert=plain -p no:hypothesispytest")
        yield project


@pytest.fixture(scope="session")
def unbroken(tmp_path_factory):
    """The project after an undisturbed run of steps.py. Not to be changed."""
    project = Project(tmp_path_factory.mktemp("unbroken").resolve())
    project.write("steps.py", STEPS)
    assert project.invoke("verify", "--suite", "steps.py", "--jobs", 1)[0] == 0
    return project


@pytest.fixture(scope="session")
def checkout():
    return Path(__file__).parents[1]
