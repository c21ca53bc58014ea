import math
from fractions import Fraction

import numpy as np
import pytest
import sympy
from scipy import sparse

from boundcheck.chains import elimination, residual
from boundcheck.chains.answers import mean
from boundcheck.chains.reading import read


def exactly(number):
    if isinstance(number, float | Fraction):
        return Fraction(number)
    return int(number.man) * Fraction(2) ** number.exp


def assert_within_its_error(answer, truth):
    assert abs(exactly(answer.value) / truth - 1) <= answer.error <= 1e-10


@pytest.fixture(params=["residual", "decimals", "compiled"])
def method(request, monkeypatch):
    """Float chains begin with this method."""
    if request.param != "residual":
        monkeypatch.setattr(residual, "solve", lambda chain, costs: None)
    if request.param == "compiled":
        monkeypatch.setattr(elimination, "_DECIMAL_WORK", 0)


def needle(n, ratio):
    return {i: {i - 1: ratio(i, n), i + 1: ratio(n - i, n)} for i in range(n)}, 0


def needle_mean(n):
    """The time from k to k + 1 ones is Σ_{j ≤ k} C(n, j) / C(n − 1, k)."""
    below, total = 0, Fraction(0)
    for k in range(n):
        below += math.comb(n, k)
        total += Fraction(below, math.comb(n - 1, k))
    return total


def test_the_variance_of_two_heads_in_a_row():
    half = Fraction(1, 2)
    found = mean(({0: {0: half, 1: half}, 1: {0: half, 2: half}}, 0), with_variance=True)
    assert (found.value, found.variance, found.error) == (6, 22, 0)


def test_rationals_agree_with_the_inverse_matrix():
    weights = np.random.default_rng(0).integers(1, 9, (7, 7)).tolist()
    matrix = sympy.Matrix([[sympy.Rational(w, sum(row)) for w in row] for row in weights])
    means = (sympy.eye(6) - matrix[:6, :6]).solve(sympy.ones(6, 1))
    assert mean((matrix, 3, 6), with_variance=False).value == means[3]


@pytest.mark.parametrize("orders", [1, 8, 20, 300])
def test_floats_agree_with_rationals(random_chain, method, orders):
    for seed in range(25):
        floats, rationals = random_chain(seed, 2 + seed % 8, orders)
        truth = mean((rationals, 0), with_variance=True)
        found = mean((floats, 0), with_variance=True)
        assert truth.error == 0
        assert_within_its_error(found, truth.value)
        assert (
            0
            <= exactly(found.variance) - truth.variance
            <= truth.value**2 / 10**8 + (truth.variance / 10**8)
        )


@pytest.mark.parametrize("n", [3, 30, 53, 70, 2000])
def test_n_heads_in_a_row(method, n):
    rows = {i: {i + 1: 0.5, 0: 0.5} for i in range(n)}
    assert_within_its_error(mean((rows, 0), with_variance=True), 2 ** (n + 1) - 2)


@pytest.mark.parametrize("chance", [80.0**-4, 1e-16, 2.0**-60, 1e-305])
def test_one_long_wait(method, chance):
    found = mean(([[1 - chance, chance], [0, 1]], 0), with_variance=True)
    assert found.value == pytest.approx(1 / chance, rel=1e-14)


@pytest.mark.parametrize("n", [60, 1100])
def test_needle(method, n):
    truth = needle_mean(n)
    assert mean(needle(n, Fraction), with_variance=False).value == truth
    found = mean(needle(n, lambda a, b: a / b), with_variance=False)
    assert abs(exactly(found.value) / truth - 1) < 1e-12


def test_rationals_that_grow_too_long_give_way(method, monkeypatch):
    monkeypatch.setattr(elimination, "_RATIONAL_WORK", 4000)
    found = mean(needle(400, Fraction), with_variance=False)
    assert found.error > 0
    assert_within_its_error(found, needle_mean(400))


def test_a_long_path_passes_the_residual_test_and_a_steep_one_fails_it():
    def path(n, up):
        matrix = sparse.diags_array([1 - up, up], offsets=[-1, 1], shape=(n + 1, n + 1)).tocsr()
        matrix[0, 1] = matrix[n, n - 1] = 1
        return read((matrix, 0, n))

    means, error = residual.solve(path(20_000, 0.5), np.ones(20_000))
    assert np.abs(means / (20_000**2 - np.arange(20_000) ** 2) - 1).max() <= error <= 1e-10
    assert residual.solve(path(100, 0.25), np.ones(100)) is None


def test_a_large_chain_with_a_huge_mean():
    """On a symmetric graph, a leak of ε from one of m states takes m/ε steps to find."""
    ring = sparse.diags_array([0.25] * 4, offsets=[-1, 1, 59, -59], shape=(60, 60))
    matrix = sparse.block_diag([sparse.kronsum(ring, ring), [[1.0]]]).tolil()
    matrix[0, 3600] = 2.0**-900
    assert_within_its_error(mean((matrix, 77), with_variance=False), 3600 * 2**900)


@pytest.mark.parametrize("converges", [True, False])
def test_a_hypercube_is_solved_without_factors_unless_iterating_fails(converges, monkeypatch):
    n = 11
    tails = np.repeat(np.arange(2**n), n)
    heads = tails ^ np.tile(1 << np.arange(n), 2**n)
    matrix = sparse.csr_array((np.full(len(tails), 1 / n), (tails, heads)))
    if converges:
        monkeypatch.delattr(residual, "factors")
    else:
        monkeypatch.setattr(residual, "lgmres", lambda matrix, right, **_: (right, 1))
    assert_within_its_error(mean((matrix, 0, 2**n - 1), with_variance=True), needle_mean(n))


@pytest.mark.parametrize("up", [2**-1, 2**-2, 2**-3])
def test_a_steep_hypercube_passes_the_residual_test_in_plain_doubles(up):
    """Elimination would take seconds, and not every platform has a longer float."""
    n = 8
    tails = np.repeat(np.arange(2**n), n)
    heads = tails ^ np.tile(1 << np.arange(n), 2**n)
    moves = sparse.csr_array((np.where(heads > tails, up, 1) / n, (tails, heads)))
    chain = read((moves + sparse.diags_array(1 - moves.sum(axis=1)), 0, 2**n - 1))
    step = truth = Fraction(0)
    for ones in range(n):
        truth += (step := (n + ones * step) / ((n - ones) * Fraction(up)))
    means, error = residual.solve(chain, np.ones(chain.size))
    assert abs(Fraction(means.max()) / truth - 1) <= error <= 1e-10


def test_the_drift_is_within_its_bound(random_chain):
    for seed in range(40):
        chain = read((random_chain(seed, 9, 1 + seed % 12)[0], 0))
        x = 10 ** np.random.default_rng(seed).uniform(0, 15, chain.size)
        large, small, slack = residual._drift(chain, x, allowed=np.zeros(chain.size))
        values, truth = [*map(Fraction, x), 0, 0], [Fraction(0)] * chain.size
        for i, j, chance in zip(chain.sources(), chain.columns, chain.chances, strict=True):
            truth[i] += Fraction(chance) * (values[i] - values[j])
        for i in range(chain.size):
            miss = abs(Fraction(large[i]) + Fraction(small[i]) - truth[i])
            assert miss <= slack[i] + 2**-52 * abs(small[i]) <= 1e-28 * x.max()
