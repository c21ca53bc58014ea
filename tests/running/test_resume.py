"""Whatever stops a run, its finished jobs and the last good report survive."""

import os
import shutil
import signal

import psutil
import pytest

VERIFY = ("verify", "--suite", "steps.py", "--jobs", 1)


@pytest.fixture
def good_report(project, unbroken):
    shutil.copytree(unbroken.out, project.out, ignore=shutil.ignore_patterns("checkpoints"))
    return project.report()


def resumed_jobs(project, run, *options):
    (project.root / "calls").unlink(missing_ok=True)
    status, output = run(*VERIFY, "--resume", *options)
    assert status == 0, output
    return [call[0] for call in project.calls()]


def in_new_process(project):
    return lambda *arguments: project.run("boundcheck", *arguments)


@pytest.mark.posix
@pytest.mark.parametrize("blow", ["SIGINT", "SIGKILL"], ids=["ctrl-c", "kill-9"])
def test_a_stopped_run_resumes_where_it_was(project, unbroken, good_report, blow):
    gate = project.write("gate", "")
    run = project.start("boundcheck", *VERIFY, "--jobs", 2)
    project.at_gate()
    project.wait(lambda: project.checkpointed() == 7)
    family = psutil.Process(run.pid).children(recursive=True)
    os.killpg(run.pid, signal.Signals[blow])
    status, output = project.finish(run)

    if blow == "SIGINT":
        assert status == 130
        assert output.endswith("Interrupted. Finished jobs are kept; add --resume to go on.\n")
        assert "Traceback" not in output
    project.wait_until_gone(family)
    assert project.report() == good_report
    gate.unlink()
    assert resumed_jobs(project, in_new_process(project)) == [5]
    assert project.results()["claims"] == unbroken.results()["claims"]


@pytest.mark.posix
def test_a_full_disk_costs_only_what_could_not_be_written(project, unbroken, good_report):
    import resource

    def run_with_room_for(size):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

        # Python does not notice when a file of bytecode is cut short.
        env = {"PYTHONDONTWRITEBYTECODE": "1"}
        status, output = project.run("boundcheck", *VERIFY, "--resume", before=limit, env=env)
        assert status == 2 and "Traceback" not in output and "add --resume" in output
        assert project.report() == good_report
        return output

    assert "cannot write reports/latest/checkpoints/" in run_with_room_for(5000)
    assert 0 < project.checkpointed() < 8
    assert "cannot write reports/latest/index.html: File too large" in run_with_room_for(15000)
    assert resumed_jobs(project, in_new_process(project)) == []
    assert project.results()["claims"] == unbroken.results()["claims"]


def test_a_killed_worker_is_replaced_and_a_second_run_is_kept_out(project, unbroken):
    gate = project.write("gate", "")
    run = project.start("boundcheck", *VERIFY)
    worker, _ = project.at_gate()

    for second in (VERIFY, ("report", unbroken.out / "results.json", "--out", project.out)):
        status, output = project.invoke(*second)
        assert status == 2 and "another run is writing to" in output

    psutil.Process(worker).kill()
    gate.unlink()
    assert project.finish(run)[0] == 0
    assert [call[0] for call in project.calls()] == [1, 2, 3, 4, 5, 5, 6, 7, 8]
    assert project.results()["claims"] == unbroken.results()["claims"]


def test_damaged_checkpoints_are_redone(project, unbroken):
    project.invoke(*VERIFY)
    (log,) = project.out.glob("checkpoints/*")
    lines = log.read_bytes().split(b"\n")
    samples = [i for i, line in enumerate(lines) if b'"samples"' in line]
    lines[samples[1]] = lines[samples[1]].replace(b"1.0", b"2.0", 1)
    lines[samples[2]] = bytes(len(lines[samples[2]]))
    log.write_bytes(b"\n".join(lines)[:-20])

    assert resumed_jobs(project, project.invoke) == [2, 3, 8]
    assert project.results()["claims"] == unbroken.results()["claims"]


def test_checkpoints_serve_only_their_own_seed_profile_and_code(project):
    everything = list(range(1, 9))
    assert resumed_jobs(project, project.invoke) == everything
    assert resumed_jobs(project, project.invoke) == []
    assert resumed_jobs(project, project.invoke, "--seed", 1) == everything
    assert set(resumed_jobs(project, project.invoke, "--profile", "nightly")) == set(everything)

    suite = project.root / "steps.py"
    suite.write_text(suite.read_text().replace("range(1, 9)", "range(1, 10)"))
    (project.root / "calls").unlink()
    _, output = project.invoke(*VERIFY, "--resume")
    assert "Reused 0 finished jobs. Checkpoints of other code were not used." in output
    assert len(project.calls()) == 9
    assert len(list(project.out.glob("checkpoints/*"))) == 1
