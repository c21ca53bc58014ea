"""Results do not depend on how the jobs are shared out, also where runs are added or a job fails."""

import pytest

from boundcheck.running import runner, stages

# The mean is 0.45, so the first stages cannot tell it from the bound.
LOOKS = """
from boundcheck import AtMost, Claim

def close(n, *, runs, rng):
    return rng.random(runs) < (0.45 if n == 2 else 0.1)

looks = Claim(id="looks", statement="", simulator=close, probability=True,
              grid=[{"n": n} for n in (1, 2, 3)], form=AtMost("1/2"))
"""
MANY = """
import os
from boundcheck import AtMost, Claim

def raises(n):
    return 1 / (n % 100 != 57)

def dies_once(n):
    if n % 100 == 57 and not os.path.exists(f"died{n}"):
        open(f"died{n}", "w").close()
        os._exit(1)
    return 1 / n

def dies(n):
    return os._exit(3) if n == 157 else 1

claims = [
    Claim(id=f.__name__, statement="", exact=f, form=AtMost("1"),
          grid=[{"n": n} for n in range(1, 251)])
    for f in (raises, dies_once, dies)
]
"""


def test_added_runs_are_the_same_on_any_workers_under_pytest_and_after_resuming(project):
    project.write("looks.py", LOOKS)

    def verify(*options):
        _, output = project.invoke("verify", "--suite", "looks.py", *options)
        return project.results()["claims"], output

    (whole,), _ = verify("-j", 1)
    runs = [point["simulated"]["runs"] for point in whole["rays"][0]["points"]]
    assert whole["verdict"] == "holds" and runs[0] == runs[2] < runs[1]

    (log,) = project.out.glob("checkpoints/*")
    log.write_bytes(b"\n".join(log.read_bytes().split(b"\n")[:6]))  # into the second stage
    claims, output = verify("-j", 3, "--resume")
    assert claims == [whole] and "Reused 5 finished jobs" in output

    assert project.run("pytest", "-n", 1, "looks.py", "--boundcheck-out=tested")[0] == 0
    assert project.results("tested")["claims"] == [whole]

    (capped,), _ = verify("-j", 1, "--max-runs", 300)
    assert capped["verdict"] == "inconclusive" and "--max-runs raises it" in capped["remedy"]


def test_a_failure_in_the_middle_of_a_batch_is_that_jobs_alone(project):
    project.write("many.py", MANY)
    assert project.invoke("verify", "--suite", "many.py", "-j", 2)[0] == 1
    dies, dies_once, raises = project.results()["claims"]
    assert dies["summary"].startswith("At n = 157: the process that ran the job died twice")
    assert raises["summary"].startswith("At n = 57: ZeroDivisionError")
    values = [point["exact"] for point in dies_once["rays"][0]["points"]]
    assert values == pytest.approx([1 / n for n in range(1, 251)])


ENDLESS = """
import time
from boundcheck import AtMost, Claim
from boundcheck.running import stages

stages.conclude = lambda plan, measurements: time.sleep(1e6)
claim = Claim(id="a", statement="", exact=lambda n: n, grid=[{"n": 1}], form=AtMost("n"))
"""


def test_judging_falls_under_the_time_limit(project, monkeypatch):
    monkeypatch.setattr(runner, "LEAST_JUDGING", 0)
    monkeypatch.setattr(stages, "conclude", stages.conclude)  # the suite replaces it
    project.write("endless.py", ENDLESS)
    project.invoke("verify", "a", "--suite", "endless.py", "-j", 1, "--time-limit", 2)
    (stopped,) = project.results()["claims"]
    assert stopped["summary"].startswith("Judging was stopped at the time limit of 2 s.")
