"""What differs on Windows, in a bare locale, or in a customised Python."""

import _thread
import os
import signal
import subprocess
import threading
from pathlib import Path

import pytest

from boundcheck import bundled
from boundcheck.commands import output
from boundcheck.running import child, progress

STATEMENT = "Θ(n¹⁰) ≤ X₀ ℓ − 1 for Erdős"
SUITE = f"""
    from boundcheck import Claim, Equals

    def talks(n):
        print("Θ")
        return n

    def claim(name, exact):
        grid = [{{"n": 1}}]
        return Claim(id=name, statement="{STATEMENT}", exact=exact, grid=grid, form=Equals("n"))

    claims = [claim("talks", talks), claim("fails", lambda n: 1 / 0)]
    """
BARE = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


@pytest.mark.posix
@pytest.mark.parametrize(
    "command",
    [("boundcheck", "verify", "-j", 1, "--suite"), ("pytest", "-p", "no:cacheprovider")],
    ids=["verify", "pytest"],
)
def test_a_path_that_the_locale_cannot_decode(project, command):
    """pytest's own cache fails on such a name."""
    project.write("größe.py", SUITE)
    status, printed = project.run(*command, "größe.py", env=BARE)
    results = project.results()
    assert status == 1 and "UnicodeEncodeError" not in printed, printed
    assert results["run"]["suite"] == "größe.py"
    assert [claim["verdict"] for claim in results["claims"]] == ["error", "holds"]
    assert "größe.py, line" in results["claims"][0]["summary"]


@pytest.mark.parametrize(
    ("env", "expected"),
    [(BARE, STATEMENT), ({"PYTHONIOENCODING": "cp1251"}, "Theta(n^10) <= X0 ell - 1 for Erdos")],
)
def test_redirected_output_loses_no_symbol(project, env, expected):
    project.write("mine.py", SUITE)
    assert expected in project.run("boundcheck", "list", "--suite", "mine.py", env=env)[1]


def test_what_a_starting_worker_prints_is_passed_on(project):
    project.write("site/sitecustomize.py", "print('Welcome'); print('.', end='')")
    env = {"PYTHONPATH": os.pathsep.join([str(project.root / "site"), str(bundled.HOME)])}
    status, printed = project.run("boundcheck", "verify", "--suite", "steps.py", "-j", 1, env=env)
    assert status == 0 and printed.count("Welcome") == 2, printed


@pytest.mark.parametrize("blow", [PermissionError(13, "Access is denied"), KeyboardInterrupt()])
def test_a_file_that_cannot_be_replaced_leaves_the_last_report(tmp_path, monkeypatch, blow):
    old = {"index.html": b"old", "data.csv": b"old"}
    output.write(tmp_path, old)
    replace = Path.replace

    def held_by_excel(path, target):
        if target.name == "data.csv":
            raise blow
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", held_by_excel)
    with pytest.raises((OSError, KeyboardInterrupt)) as caught:
        output.write(tmp_path, {"index.html": b"new", "added.md": b"new", "data.csv": b"new"})
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == old
    assert caught.value is blow or "data.csv: Access is denied. If another" in str(caught.value)


def test_on_windows_a_worker_gets_a_group_that_ctrl_c_passes_by(monkeypatch):
    def refuse(command, **options):
        raise NotImplementedError(options["creationflags"])

    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 512, raising=False)
    monkeypatch.setattr(subprocess, "Popen", refuse)
    with pytest.raises(NotImplementedError, match="512"):
        child.Child("any")


def test_ctrl_c_ends_a_wait_for_a_worker_as_it_does_on_windows():
    """There it only sets a flag, as `interrupt_main` does: no system call is interrupted."""
    silent = child.Child("boundcheck.running.serving")
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Timer(0.5, _thread.interrupt_main).start()
        with pytest.raises(KeyboardInterrupt):
            silent.answer(300)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert silent.killed


def test_a_log_gets_progress_lines_during_a_long_job(project, monkeypatch, capsys):
    monkeypatch.setattr(progress, "LINE_EVERY", 0.01)
    with progress.progress_bar("Checking") as update:
        update(1200, 6700)
        project.wait(
            lambda: "Checking: 1,200 of 6,700 jobs done after 0:" in capsys.readouterr().err
        )
