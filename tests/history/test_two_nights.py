"""The command line, night after night."""

import subprocess
import sys

import pytest

from boundcheck.calibration import all_studies
from boundcheck.results import Calibration, Run

VERIFY = ("verify", "--suite", "steps.py", "--jobs", 1)
NIGHT = (*VERIFY, "--history", "kept", "--fail-on-change")


def estimate(results):
    return results["claims"][0]["rays"][0]["points"][-1]["simulated"]


@pytest.mark.posix
def test_two_nights_with_a_kill_between_them_and_then_a_change(project, checkout):
    assert project.invoke(*NIGHT)[0] == 0
    first, kept = project.results(), (project.root / "kept/history.json.gz").read_bytes()

    (project.root / "calls").unlink()
    (project.root / "gate").touch()
    process = project.start("boundcheck", *NIGHT)
    project.at_gate()
    status, output = project.invoke(*NIGHT, "--out", "elsewhere")
    assert status == 2 and "another run" in output
    process.kill()
    process.wait()
    (project.root / "gate").unlink()
    assert (project.root / "kept/history.json.gz").read_bytes() == kept

    status, output = project.invoke(*NIGHT, "--resume")
    second = project.results()
    assert status == 0 and second["changes"] == [] and "seed 1" in output
    assert (second["run"]["seed"], estimate(second)["nights"]) == (1, 2)
    assert estimate(second)["runs"] == 2 * estimate(first)["runs"]
    assert second["compared"]["run"]["started"] == first["run"]["started"]
    assert second["nights"]["strips"]["steps"]["reused_from"] == first["run"]["started"]
    assert 'id="nights"' in (project.out / "index.html").read_text("utf-8")

    suite = (project.root / "steps.py").read_text()
    project.write("steps.py", suite.replace("return rng", "return 1.4 * rng"))
    status, output = project.invoke(*NIGHT)
    assert status == 1 and "steps: the means at 8 points shifted by +" in output
    script = [sys.executable, checkout / ".github/changes.py", project.out]
    assert "\n    steps: the means" in subprocess.check_output(script, encoding="utf-8")


def test_its_own_baseline_may_be_missing_on_the_first_night(project):
    status, output = project.invoke(*VERIFY, "--baseline", "typo.json")
    assert status == 2 and "typo.json" in output
    status, output = project.invoke(*VERIFY, "--baseline", project.out / "results.json")
    assert status == 0 and "no baseline" in output


def test_the_report_cannot_go_into_the_history(project):
    assert project.invoke(*NIGHT, "--out", "kept/out")[0] == 2
    assert not (project.root / "kept").exists()


def test_the_calibration_is_made_again_only_after_a_change(project, monkeypatch):
    def studies(*options):
        made.append(options)
        return Calibration(run=Run(profile="quick", seed=0), studies=[])

    made, calibrate = [], ("calibrate", "--suite", "steps.py", "--history", "kept")
    monkeypatch.setattr(all_studies, "_studies", studies)
    assert [project.invoke(*calibrate)[0] for _ in range(2)] == [0, 0] and len(made) == 1
    project.invoke(*calibrate, "--seeds", 3)
    project.write("helper.py", "RATE = 2")
    project.invoke(*calibrate, "--seeds", 3)
    assert len(made) == 3
