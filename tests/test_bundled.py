"""A user's own `claims` and `simulators` import as they would without boundcheck."""

import importlib
import os
import pickle

import pytest

import simulators
from boundcheck import bundled

THEIRS = ["claims.insurance", "claims.paper", "simulators.analysis", "simulators.graphs.trees"]
STEPS = {
    "path": "sys.path.insert(0, 'lab')",
    "late path": "sys.path.append('lab')",
    "theirs": f"assert all(importlib.import_module(name).THEIRS for name in {THEIRS})",
    "ours": "from simulators import analyse, read; import claims\n"
    "assert analyse.__module__.startswith('boundcheck')",
    "suite": "from boundcheck.declaring import suite; assert suite.load().paper.authors",
}
SUITE = """
    from boundcheck import Claim, Equals
    from simulators.analysis import THEIRS

    one = Claim(id="one", statement="", exact=lambda: THEIRS, grid=[{"n": 1}], form=Equals("n"))
    """


def write_theirs(project, folder):
    for name in THEIRS:
        project.write(f"{folder}/{name.replace('.', '/')}.py", "THEIRS = 1")


def run(project, *lines):
    project.write("script.py", "\n".join(["import importlib, sys", *lines]))
    path = f"{project.root}{os.pathsep}{bundled.HOME}"
    status, output = project.run("script", env={"PYTHONPATH": path})
    assert status == 0, output


@pytest.mark.parametrize(
    "order", [("path", "theirs", "ours"), ("ours", "suite", "late path", "theirs")], ids=str
)
def test_folders_without_init_are_theirs(project, order):
    write_theirs(project, "lab")
    run(project, *(STEPS[step] for step in order))


def test_a_package_of_theirs_later_on_the_path_is_theirs(project):
    write_theirs(project, "lab")
    project.write("lab/simulators/__init__.py", "VERSION = 3")
    project.write("lab/simulators/read.py", "")
    project.write("lab/claims/fire.csv", "burnt")
    run(
        project,
        STEPS["late path"],
        STEPS["theirs"],
        "from simulators import VERSION, read; assert read.__name__ == 'simulators.read'",
        "from importlib.resources import files; import pkgutil, claims",
        "assert (files('claims') / 'fire.csv').read_text() == 'burnt'",
        "assert [m.name for m in pkgutil.iter_modules(claims.__path__)] == ['insurance', 'paper']",
    )


def test_a_suite_in_such_folders(project):
    write_theirs(project, ".")
    project.write("claims/mine.py", SUITE)
    status, output = project.run("boundcheck", "verify", "--suite", "claims", "-j", 1)
    assert status == 0 and [c["id"] for c in project.results()["claims"]] == ["one"], output


@pytest.mark.parametrize("mode", ["prepend", "importlib"])
def test_pytest_in_such_folders(project, mode):
    write_theirs(project, ".")
    project.write("pytest.ini", "[pytest]\npythonpath = .\naddopts = -p no:hypothesispytest")
    test = ["import importlib", STEPS["ours"], STEPS["theirs"], "def test_it(): pass"]
    project.write("simulators/test_mine.py", "\n".join(test))
    status, output = project.run("pytest", "simulators", f"--import-mode={mode}")
    assert status == 0 and "1 passed" in output, output


def test_both_names_give_one_module():
    short = importlib.import_module("simulators.analysis.oddcycle")
    assert short is importlib.import_module(bundled.full_name("simulators.analysis.oddcycle"))
    assert short.__spec__.name == short.__name__
    assert pickle.loads(pickle.dumps(simulators.NotBipartiteError)) is short.NotBipartiteError
