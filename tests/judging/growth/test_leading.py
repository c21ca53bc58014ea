import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from boundcheck import AtLeast, BigO, Omega, Theta
from boundcheck.declaring.forms import LittleO
from boundcheck.judging.observations import Observation, Observed
from boundcheck.judging.verdict import judge
from boundcheck.results import Estimate

SAME_ORDER = [
    ["n*ln(n)", "n*ln(n)/c + n", "n*log2(c*n)", "max(n*ln(n), c*n)", "(n + c)*harmonic(n)"],
    ["n**2", "n**2/c + n*ln(n)", "binomial(n, 2) + c*n", "(sqrt(n) + c)**4", "n*ceil(n/c)"],
    ["n", "n + c*sqrt(n)", "min(c*n, n**1.5)", "n + c", "n**2/(n + c)"],
]


def observed(mean, top, c, half):
    def seen(n):
        point, value = {"n": n, "c": c}, mean(n)
        if not half:
            return Observation(point, n, exact=value)
        low, high = value * (1 - half), value * (1 + half)
        return Observation(
            point, n, estimate=Estimate(runs=99, mean=value, low=low, high=high, method="")
        )

    return Observed({"": [seen(2**i) for i in range(4, top + 1)]}, [], [])


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    bounds=st.sampled_from(SAME_ORDER),
    kind=st.sampled_from([Theta, BigO, Omega, LittleO]),
    c=st.sampled_from([16, 300, 10**4]),
    top=st.integers(8, 14),
    half=st.sampled_from([0, 0.01, 0.1]),
    powers=st.lists(
        st.sampled_from([(0.7, 0), (1, 0), (1, 0.8), (1, 1), (2, 0)]), min_size=2, max_size=2
    ),
    weight=st.floats(0, 100),
)
def test_bounds_of_one_order_never_get_opposite_verdicts(
    bounds, kind, c, top, half, powers, weight
):
    def mean(n):
        first, second = (n**a * math.log(n) ** b for a, b in powers)
        return first + weight * second

    values = observed(mean, top, c, half)
    assert not {"holds", "refuted"} <= {judge(kind(f), values, "n").verdict for f in bounds}


@pytest.mark.parametrize("bound", SAME_ORDER[0])
def test_a_bound_of_several_terms_is_still_decided(bound):
    true = observed(lambda n: n * math.log(n), 12, 16, 0.01)
    false = observed(lambda n: n**1.5, 12, 16, 0.01)
    assert [judge(BigO(bound), one, "n").verdict for one in (true, false)] == ["holds", "refuted"]


def test_a_leading_term_that_the_grid_hardly_shows_is_not_confirmed():
    values = observed(lambda n: n, 10, 10**7, 0.01)
    assert judge(Omega("n**2/c + n"), values, "n").verdict != "holds"


@pytest.mark.parametrize("form", [AtLeast("n - 10*sqrt(n)", eventually=True), Theta("n - 100")])
def test_a_bound_may_be_negative_at_small_sizes(check, form):
    assert check(form, exact=lambda n: n).verdict == "holds"


def test_a_bound_that_is_negative_on_the_whole_grid_is_not_confirmed(check):
    assert check(AtLeast("n - 10**9", eventually=True), exact=lambda n: n).verdict == "inconclusive"
    assert check(Theta("n - 10**9"), exact=lambda n: n).verdict == "error"
