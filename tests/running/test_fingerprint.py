import shutil

import pytest

from boundcheck.errors import InputError
from boundcheck.running.fingerprint import Code, fingerprint


def test_two_suites_in_one_folder_differ(project):
    other = project.write("other.py", "import boundcheck")
    assert fingerprint(str(other)) != fingerprint(str(project.root / "steps.py"))


@pytest.mark.parametrize("name", ["steps.py", "helper.py", "models/deep/walk.py"])
def test_code_that_a_simulator_may_import_late_counts(project, name):
    project.write("models/__init__.py", "")
    project.write(name, "P = 0.5")
    before = fingerprint(str(project.root / "steps.py"))
    project.write(name, "P = 0.6")
    assert fingerprint(str(project.root / "steps.py")) != before


def test_what_the_suite_imports_by_name_counts_wherever_it_is(project, monkeypatch):
    suite = project.write("claims/mine.py", "def walk():\n    from lab.deep import model")
    project.write("src/lab/deep/model.py", "from .. import rates")
    monkeypatch.syspath_prepend(project.root / "src")
    digests = set()
    for text in ("P = 0.5", "P = 0.6"):
        project.write("src/lab/rates.py", text)
        digests.add(fingerprint(str(suite)))
    assert len(digests) == 2


def test_a_project_can_move(project):
    here = project.write("here/suite.py", "import boundcheck")
    there = shutil.copytree(here.parent, project.root / "there")
    assert fingerprint(str(here)) == fingerprint(str(there / "suite.py"))


def test_a_worker_with_other_code_says_which(project):
    suite = project.root / "steps.py"
    code = Code.loaded(str(suite))
    code.confirm()
    with pytest.raises(InputError, match="its copy of boundcheck differs"):
        Code("other", code.files).confirm()
    suite.write_text("")
    with pytest.raises(InputError, match=r"steps\.py differs"):
        code.confirm()
    suite.unlink()
    with pytest.raises(InputError, match=r"has no file .*steps\.py"):
        code.confirm()


LATE = """
    import importlib, runpy
    from boundcheck import AtMost, Claim

    def value(n):
        return importlib.import_module(f"models.m{n}").V * runpy.run_path("rates/run.py")["V"]

    c = Claim(id="late", statement="", exact=value, grid=[{"n": 2}], form=AtMost("n"))
    """


def test_resume_notices_code_that_only_a_job_loads(project):
    project.write("late.py", LATE)
    project.write("models/m2.py", "V = 1")
    resume = ("verify", "--suite", "late.py", "-j", 1, "--resume")
    for text, status, reused in [("V = 1", 0, 0), ("V = 1", 0, 1), ("V = 100", 1, 0)]:
        project.write("rates/run.py", text)
        found, output = project.invoke(*resume)
        assert found == status and f"Reused {reused} " in output, output
    (log,) = project.out.glob("checkpoints/*.log")
    assert "m2.py" in log.read_text() and project.root.name not in log.read_text()
