import itertools
import random

import pytest

from boundcheck.running.backlog import Backlog


def backlog(**sizes):
    """A claim's name stands in for its order."""
    return Backlog({claim: [f"{claim}{i}" for i in range(size)] for claim, size in sizes.items()})


def test_each_worker_keeps_to_a_stretch_of_claims_and_shares_only_the_last():
    jobs = backlog(a=2, b=2, c=2, d=2, e=2, f=6)
    taken = {"x": [], "y": []}
    for worker in itertools.islice(itertools.cycle(taken), 16):
        taken[worker] += jobs.take(worker).keys
    assert taken == {
        "x": ["a0", "a1", "b0", "b1", "c0", "c1", "f2", "f4"],
        "y": ["d0", "d1", "e0", "e1", "f0", "f1", "f3", "f5"],
    }
    assert jobs.take("x") is None


@pytest.mark.parametrize("workers", [1, 2, 7, 100])
def test_every_job_is_handed_out_once_and_in_the_order_of_its_claim(workers):
    rng = random.Random(workers)
    sizes = {f"c{i}.": rng.randrange(20) for i in range(30)}
    jobs, seen = backlog(**sizes), {claim: [] for claim in sizes}
    while task := jobs.take(rng.randrange(workers), rng.randint(1, 9)):
        assert task.position == len(seen[task.order])
        seen[task.order] += task.keys
    assert seen == {claim: [f"{claim}{i}" for i in range(size)] for claim, size in sizes.items()}


def test_a_claim_that_failed_is_dropped():
    jobs = backlog(a=5, b=1)
    jobs.drop(jobs.take("x").order)
    assert len(jobs) == 1 and jobs.take("x", 9).keys == ("b0",)
