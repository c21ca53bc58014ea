import numpy as np
import pytest

from boundcheck.judging.growth.terms import Term
from boundcheck.judging.intervals.estimates import Sample
from boundcheck.judging.naming.logged_growth import Unnamed, growth

DECADES = 10.0 ** np.arange(2, 6)
RUNS = np.linspace(0.97, 1.03, 5)


def grown(sizes, means, runs=RUNS):
    return growth(sizes, [Sample(mean * runs, np.zeros(len(runs), bool), 0.05) for mean in means])


def orders(found):
    return [curve.shape for curve in found.naming.curves]


@pytest.mark.parametrize(
    "costs", [(1, 1.6, 1.6, 3), (1.5, 1, 1.25, 3), (1, 1.1, 2.6, 2.9), (3.5, 1.4, 1.5, 1)]
)
def test_linear_code_whose_cost_wanders_keeps_its_order_as_a_rival(costs):
    found = grown(DECADES, DECADES * costs)
    assert found.naming.named in (None, Term(1))
    assert Term(1) in orders(found)
    assert Term(3) not in orders(found)


def test_the_wander_is_given_as_the_reason():
    assert grown(DECADES, DECADES * [1, 1.6, 1.6, 3]).obstacle is Unnamed.WANDER


def test_an_overhead_may_come_on_top_of_the_wander():
    assert Term(2) in orders(grown(DECADES[:3], [5, 110, 7000], runs=np.ones(1)))


@pytest.mark.parametrize(
    ("means", "runs", "order"),
    [
        (DECADES * np.log(DECADES), RUNS, Term(1, 1)),
        (DECADES**2 + 500 * DECADES, np.ones(1), Term(2)),
    ],
)
def test_a_curve_that_really_fits_is_still_named(means, runs, order):
    assert grown(DECADES, means, runs).naming.named == order


def test_noise_on_many_sizes_is_no_wander():
    sizes = np.geomspace(10, 1e6, 50)
    means = sizes * np.exp(0.15 * np.sin(np.arange(50) ** 2))
    assert grown(sizes, means, runs=np.ones(1)).naming.named == Term(1)


def test_a_constant_is_not_the_likeliest_beside_a_rising_slope():
    sizes, ripple = np.arange(4.0, 46), np.sin(np.arange(42) ** 2)
    found = grown(sizes, np.where(sizes > 37, 2.4, 1) * np.exp((sizes / 70) ** 2 * (1 + ripple)))
    assert Term() in orders(found)[1:]
    assert 0 < found.slope.low <= found.naming.curves[0].slope <= found.slope.high
