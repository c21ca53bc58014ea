"""The package as a user gets it: in a fresh environment, and run from another folder."""

import os
import re
import shutil
import subprocess
import sys

import pytest

pytestmark = [pytest.mark.install, pytest.mark.posix]

# Root ignores permissions unless it gives up that capability.
IS_ROOT = os.name == "posix" and os.geteuid() == 0
AS_USER = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-all"] if IS_ROOT else []


def run(*command, cwd=None, **env):
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "PYTEST", "NUMBA"))}
    done = subprocess.run(command, cwd=cwd, env=kept | env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture
def source(checkout, tmp_path):
    """The working tree, without what git ignores."""
    listed = run(
        "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=checkout
    )
    for name in filter(lambda name: (checkout / name).is_file(), listed.split("\0")):
        (tmp_path / "source" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(checkout / name, tmp_path / "source" / name)
    return tmp_path / "source"


def install(requirement, source):
    """The new environment's folder of commands. The source is removed."""
    venv = source.with_name("venv")
    run(sys.executable, "-m", "venv", venv)
    run(venv / "bin/pip", "install", "--no-compile", requirement)
    shutil.rmtree(source)
    return venv / "bin"


def test_a_wheel_in_a_read_only_folder(source, project):
    run(sys.executable, "-m", "venv", builder := source.with_name("builder"))
    run(builder / "bin/pip", "wheel", "--no-deps", "--wheel-dir", builder, source)
    commands = install(next(builder.glob("*.whl")), source)
    verify = (*AS_USER, commands / "boundcheck", "verify")
    cache = project.root / "cache"
    run(commands / "boundcheck", "list")  # writes the bytecode that it needs
    run("chmod", "-R", "a-w", commands.parent)
    try:
        assert subprocess.run(
            [*AS_USER, "touch", commands / "probe"], capture_output=True
        ).returncode
        run(*verify, cwd=project.root, XDG_CACHE_HOME=str(cache))
        listed = run(commands / "boundcheck", "list").splitlines()
        assert len(project.results()["claims"]) == len(listed)
        assert {"index.html", "junit.xml"} <= {file.name for file in project.report()}

        # The kernels went to the user's cache, and are not compiled again.
        log = run(
            *verify, "thm3", cwd=project.root, XDG_CACHE_HOME=str(cache), NUMBA_DEBUG_CACHE="1"
        )
        assert "data loaded from" in log and "data saved to" not in log

        # With no cache to write to, they are compiled in each run.
        run(*verify, "thm3.constant", cwd=project.root, XDG_CACHE_HOME=str(commands / "cache"))
    finally:
        run("chmod", "-R", "u+w", commands.parent)


def test_a_git_url(source, project, checkout):
    author = ("-c", "user.name=Test", "-c", "user.email=test@example.invalid")
    for command in (["init"], ["add", "."], [*author, "commit", "--message", "Test"]):
        run("git", *command, cwd=source)
    commands = install(f"git+{source.as_uri()}", source)
    run(commands / "boundcheck", "verify", "thm3", "lemma2.1", cwd=project.root)
    assert [claim["verdict"] for claim in project.results()["claims"]] == ["refuted", "holds"]

    (project.root / "pytest.ini").unlink()
    tutorial = (checkout / "docs/tutorial.md").read_text("utf-8")
    project.write("coupons.py", "".join(re.findall(r"```python\n(.*?)```", tutorial, re.DOTALL)))
    assert "3 passed, 1 xfailed" in run(commands / "pytest", "-n", "2", cwd=project.root)
    run(commands / "boundcheck", "verify", "--suite", ".", "--out", "direct", cwd=project.root)
    assert project.results("direct")["claims"] == project.results()["claims"]

    without_dask = [commands / "boundcheck", "verify", "thm3", "--scheduler", "tcp://127.0.0.1:0"]
    refused = subprocess.run(without_dask, cwd=project.root, capture_output=True, text=True)
    assert refused.returncode == 2 and "its `dask` extra" in refused.stderr
