import random

import numpy as np
import pytest

from boundcheck import AtMost, Claim
from boundcheck.calibration.in_process import check
from boundcheck.measuring.jobs import Settings


def result(simulator):
    claim = Claim(id="c", statement="", form=AtMost("9"), grid=[{"n": 1}], simulator=simulator)
    return check(claim, Settings())


def seeded_from_rng(rng):
    random.seed(int(rng.integers(2**63)))
    return random.random()


def fixed_seed(rng):
    np.random.seed(1)
    return np.random.random()


@pytest.mark.parametrize(
    ("simulator", "remark"),
    [
        (lambda rng: random.random(), "the global `random`"),
        (lambda rng: rng.random() + np.random.random(), "the global `np.random`"),
        (lambda rng: np.random.default_rng().random(), "the seed does not fix this result"),
        (lambda runs, rng: np.random.default_rng(1).random(runs), "same runs for every seed"),
        (fixed_seed, "a fixed seed"),
    ],
)
def test_another_source_of_chance_is_named(simulator, remark):
    assert remark in result(simulator).summary


@pytest.mark.parametrize("simulator", [lambda rng: rng.random(), lambda rng: 1, seeded_from_rng])
def test_a_simulator_that_keeps_the_promise_gets_no_remark(simulator):
    assert "simulator" not in result(simulator).summary


def test_the_global_generators_follow_the_seed_too():
    assert result(lambda rng: random.random()) == result(lambda rng: random.random())
