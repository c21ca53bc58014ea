"""A real scheduler and real workers, all on the loopback interface."""

import json
import socket

import psutil
import pytest

pytest.importorskip("distributed")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
VERIFY = ("boundcheck", "verify", "--suite", "steps.py", "--scheduler")


def start_cluster(project, workers):
    """(address, scheduler, workers by process id)."""
    file = project.root / "scheduler.json"
    quiet = {"DASK_LOGGING__DISTRIBUTED": "error", "DASK_TEMPORARY_DIRECTORY": str(project.root)}
    scheduler = project.start(
        "dask", "scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", file, env=quiet
    )
    project.wait(lambda: file.exists() and file.read_text().rstrip().endswith("\n}"))
    address = json.loads(file.read_text())["address"]
    options = (*LOOPBACK, "--nthreads", 1, "--no-nanny")
    started = [
        project.start("dask", "worker", address, *options, env=quiet) for _ in range(workers)
    ]
    return address, scheduler, {worker.pid: worker for worker in started}


@pytest.mark.posix
def test_a_cluster_from_its_first_run_to_the_loss_of_its_scheduler(project, unbroken):
    """One story, since a cluster is slow to start."""
    address, scheduler, workers = start_cluster(project, 2)

    # A worker is killed midway.
    gate = project.write("gate", "")
    run = project.start(*VERIFY, address)
    child, worker = project.at_gate()
    orphan = psutil.Process(child)
    workers.pop(worker).kill()
    project.wait_until_gone([orphan])
    gate.unlink()
    status, output = project.finish(run)
    assert status == 0, output
    assert project.results()["claims"] == unbroken.results()["claims"]

    # The one thread that is left does the next run, with the code as it is by then.
    suite = project.root / "steps.py"
    suite.write_text(suite.read_text().replace("print(n,", "print(n + 1,"))
    (project.root / "calls").unlink()
    gate.touch()
    run = project.start(*VERIFY, address)
    project.wait(lambda: 6 in [call[0] for call in project.calls()] and project.checkpointed() > 8)
    assert {call[2] for call in project.calls()} == set(workers)
    assert 1 not in [call[0] for call in project.calls()]

    # The scheduler is lost.
    good = project.report()
    scheduler.kill()
    status, output = project.finish(run)
    assert status == 2 and f"lost the scheduler at {address}" in output
    assert "Traceback" not in output, output
    assert project.report() == good


@pytest.mark.parametrize("listens", [False, True], ids=["closed", "silent"])
def test_an_unreachable_scheduler_is_named(project, monkeypatch, listens):
    monkeypatch.setattr("boundcheck.running.cluster.PATIENCE", 0.5)
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        if listens:
            port.listen()
        address = f"tcp://127.0.0.1:{port.getsockname()[1]}"
        status, output = project.invoke(*VERIFY[1:], address)
    assert status == 2 and f"cannot reach a Dask scheduler at {address}" in output


@pytest.mark.parametrize("address", ["127.0.0.1", "tcp://127.0.0.1:abc", "tpc://127.0.0.1:0"])
def test_a_malformed_address_is_named(project, address):
    status, output = project.invoke(*VERIFY[1:], address)
    assert status == 2 and "takes an address like tcp://HOST:8786" in output
