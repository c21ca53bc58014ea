import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

from boundcheck.errors import InputError
from boundcheck.measuring.markov import hitting_time

HALF = Fraction(1, 2)
TWO_HEADS = [[HALF, HALF, 0], [HALF, 0, HALF], [0, 0, 1]]  # mean 6, variance 22


def test_rational_entries_give_rational_answers():
    mean, variance = hitting_time(TWO_HEADS, 0)
    assert (mean, variance) == (6, 22)
    assert isinstance(mean, Fraction)


@pytest.mark.parametrize("kind", [np.array, sparse.csr_array, sparse.coo_matrix])
def test_float_matrices(kind):
    assert hitting_time(kind(np.array(TWO_HEADS, float)), 0) == pytest.approx((6, 22))


def test_named_states_and_a_target():
    rows = {"none": {"none": HALF, "one": HALF}, "one": {"none": HALF, "two": HALF}}
    assert hitting_time(rows, "none") == (6, 22)
    assert hitting_time(rows, "none", ["one"]) == (2, 2)
    assert hitting_time(rows, "two") == (0, 0)


def test_dense_chains_agree_in_rationals_and_floats():
    weights = np.random.default_rng(0).integers(1, 9, (8, 8))
    rows = [[Fraction(int(w), int(row.sum())) for w in row] for row in weights]
    assert hitting_time(rows, 3, [5]) == pytest.approx(hitting_time(np.array(rows, float), 3, [5]))


def test_a_target_that_can_be_missed_takes_forever():
    assert hitting_time({0: {1: HALF, 2: HALF}}, 0, [1]) == (math.inf, math.inf)


@pytest.mark.parametrize(
    ("chain", "message"),
    [
        (([[0.5, 0.4], [0, 1]], 0), "its sum is 0.9"),
        (([[1.5, -0.5], [0, 1]], 0), "probabilities"),
        (([[1, 0, 0], [0, 1, 0]], 0), "square"),
        ((TWO_HEADS, 3), "no state 3"),
    ],
)
def test_a_bad_chain_is_named(chain, message):
    with pytest.raises(InputError, match=message):
        hitting_time(*chain)
