import numpy as np
import pytest

from boundcheck import Claim, Exp, ExpSmall, Theta
from boundcheck.declaring.claim import uniform_in
from boundcheck.errors import InputError
from boundcheck.measuring.jobs import Settings, plan


def claim(**changed):
    usual = {"id": "c", "statement": "", "form": Theta("n"), "grid": [{"n": 4}, {"n": 8}]}
    return Claim(**usual | {"simulator": lambda n, rng: n} | changed)


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"form": Theta("n*k")}, "the form needs k"),
        ({"form": Theta("nn")}, "Did you mean n"),
        ({"form": "n"}, "wrap the form"),
        ({"form": ExpSmall("n")}, "probability=True"),
        ({"simulator": lambda n, p, rng: 1}, "simulator needs p"),
        ({"simulator": lambda n: 1}, "`rng`"),
        ({"simulator": None}, "give it a simulator"),
        ({"exact": "n**2"}, "must be a function"),
        ({"grid": []}, "no points"),
        ({"grid": [4, 8]}, "list of points"),
        ({"grid": {"n": [4, 8]}}, "list of points"),
        ({"grid": [{"n": "4"}]}, "must be a number"),
        ({"grid": [{"n": 4, "x": object()}]}, "a grid holds"),
        ({"grid": [{"n": 4, "f": lambda: 1}, {"n": 4, "f": lambda: 2}]}, "have one name"),
        ({"runs": 0}, "at least 1"),
        ({"quantile": 50}, "between 0 and 1"),
        ({"quantile": 0.5, "exceeds": "n"}, "neither exceeds nor probability"),
        ({"exceeds": "n*k"}, "exceeds needs k"),
        ({"exceeds": "n", "form": Exp(Theta("n"))}, "write ExpSmall"),
        ({"data": "runs.csv"}, "stands in for the simulator"),
        ({"value": "time"}, "needs data"),
        ({"id": "a b"}, "an id is"),
        ({"expected": "false"}, "expected must be"),
    ],
)
def test_a_mistake_says_what_to_change(changed, message):
    with pytest.raises(InputError, match=message):
        claim(**changed)


def test_numpy_sizes_become_python_integers():
    (point,) = claim(grid=[{"n": np.int64(2**40)}]).rays("quick")[""]
    assert point["n"] ** 3 == 2**120


def first_draws(declared, seed=0, profile="quick"):
    jobs = plan(declared, Settings(profile, seed)).jobs.values()
    return {(job.point["n"], job.batch): job.rng().random() for job in jobs}


def test_a_stream_depends_on_seed_claim_point_and_batch_alone():
    draws = first_draws(claim())
    assert len(set(draws.values())) == len(draws) == 16
    assert (
        draws.items()
        <= first_draws(claim(grid=[{"n": 8}, {"n": 2}, {"n": 4}]), 0, "nightly").items()
    )
    for other in (first_draws(claim(), seed=1), first_draws(claim(id="d"))):
        assert set(other.values()).isdisjoint(draws.values())


def test_the_false_alarm_budget_covers_any_suite():
    assert all(Settings(suite_size=size).alpha * size <= 1e-3 for size in (1, 200, 5000))


def with_uniform(uniform):
    grid = [{"n": 4, "k": 2, "p": 0.5}]
    return Claim(
        id="c", statement="", exact=lambda n: n, grid=grid, form=Theta("n"), uniform=uniform
    )


@pytest.mark.parametrize("uniform", ["k, p", "k p", ["k", "p"], ("k", "p")])
def test_uniform_takes_several_names(uniform):
    assert uniform_in(with_uniform(uniform)) == ("k", "p")


@pytest.mark.parametrize("uniform", ["q", "n", True, [1]])
def test_uniform_takes_only_other_parameters(uniform):
    with pytest.raises(InputError, match="uniform"):
        with_uniform(uniform)
