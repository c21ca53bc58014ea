"""Processes known by their runs alone: concentrated ones, heavy tails and probabilities."""

import math

import numpy as np
from numpy.random import Generator

from boundcheck import AtLeast, AtMost, BigO, Exp, ExpSmall, LittleO, Omega, Tends, Theta
from boundcheck.calibration.textbook.known import known, powers, sizes


def _loads(n: int, runs: int, rng: Generator) -> np.ndarray:
    bins = rng.integers(n, size=(runs, n)) + n * np.arange(runs)[:, None]
    return np.bincount(bins.ravel(), minlength=runs * n).reshape(runs, n)


def fullest_bin(n: int, *, runs: int, rng: Generator) -> np.ndarray:
    return _loads(n, runs, rng).max(axis=1)


def empty_bins(n: int, *, runs: int, rng: Generator) -> np.ndarray:
    return (_loads(n, runs, rng) == 0).sum(axis=1)


def distance(n: int, *, runs: int, rng: Generator) -> np.ndarray:
    return np.abs(2 * rng.binomial(n, 0.5, runs) - n)


def first_return(n: int, *, runs: int, rng: Generator) -> np.ndarray:
    """Half the time of return is geometric, with a chance drawn from the arcsine law."""
    halves = rng.geometric(rng.beta(0.5, 0.5, runs))
    return np.minimum(2.0 * halves, n)


def survives(n: int, *, runs: int, rng: Generator) -> np.ndarray:
    """With geometric offspring of mean 1 the chance is 1/(n + 1)."""
    alive = np.ones(runs, int)
    for _ in range(n):
        alive[alive > 0] = rng.negative_binomial(alive[alive > 0], 0.5)
    return alive > 0


def petersburg(n: int, *, runs: int, rng: Generator) -> np.ndarray:
    """The mean is log₂ n + 1 at powers of two."""
    return np.minimum(2.0 ** rng.geometric(0.5, runs), n)


def fallback(n: int, *, runs: int, rng: Generator) -> np.ndarray:
    usual = rng.poisson(n * math.log(n), runs)
    return usual + n**2 * (rng.random(runs) < n**-0.5)


def inversions(n: int, *, runs: int, rng: Generator) -> np.ndarray:
    """The mean is n(n − 1)/4."""
    return rng.integers(np.arange(1, n + 1), size=(runs, n)).sum(axis=1)


def longest_cycle(n: int, *, runs: int, rng: Generator) -> np.ndarray:
    """The cycle through any element has a uniform length. The mean is about 0.6243n."""
    left, longest = np.full(runs, n), np.zeros(runs, int)
    while left.any():
        cycle = np.ceil(rng.random(runs) * left).astype(int)
        left, longest = left - cycle, np.maximum(longest, cycle)
    return longest


def search_tree_depth(n: int, *, runs: int, rng: Generator) -> np.ndarray:
    """The mean is 2H(n + 1) − 2."""
    gaps, gap, depth = np.full(runs, n + 1), rng.integers(n + 1, size=runs), np.zeros(runs)
    while (inner := gaps > 1).any():
        left = 1 + (rng.random(runs) * (gaps - 1)).astype(int)
        gaps, gap = np.where(gap < left, (left, gap), (gaps - left, gap - left))
        depth += inner
    return depth


def quickselect(n: int, *, runs: int, rng: Generator) -> np.ndarray:
    """The mean rises to (2 + 2 ln 2)n, about 3.39n."""
    keys, rank, comparisons = np.full(runs, n), np.full(runs, n // 2), np.zeros(runs)
    while keys.any():
        comparisons += np.maximum(keys - 1, 0)
        pivot = (rng.random(runs) * keys).astype(int)
        keys = np.select([rank < pivot, rank > pivot], [pivot, keys - pivot - 1], 0)
        rank = np.where(rank > pivot, rank - pivot - 1, np.where(keys > 0, rank, 0))
    return comparisons


def bogosort(n: int, *, runs: int, rng: Generator) -> np.ndarray:
    return rng.geometric(1 / math.factorial(n), runs)


def wrong_majority(n: int, *, runs: int, rng: Generator) -> np.ndarray:
    return rng.binomial(n, 0.45, runs) > n / 2


def tie(n: int, *, runs: int, rng: Generator) -> np.ndarray:
    return rng.binomial(n, 0.5, runs) == n // 2


def secretary(n: int, *, runs: int, rng: Generator) -> np.ndarray:
    """The rule wins if it passes over the best's best predecessor, and not the best."""
    passed, best = round(n / math.e), rng.integers(n, size=runs)
    return (best >= passed) & (rng.random(runs) * best < passed)


def straggler(n: int, *, runs: int, rng: Generator) -> np.ndarray:
    """The largest of n times with P(T > t) = t⁻³. The mean is about Γ(⅔)·n^⅓."""
    return rng.beta(1, n, runs) ** (-1 / 3)


CLAIMS = [
    *known(
        "fullest-bin",
        "The fullest of n bins after n balls",
        simulator=fullest_bin,
        grid=powers(2, 4, 11),
        true=[BigO("log(n)")],
        false=[BigO("1")],
    ),
    *known(
        "empty-bins",
        "Empty bins among n after n balls",
        simulator=empty_bins,
        grid=powers(2, 4, 11),
        true=[Tends("n/e", within=0.02)],
        false=[Tends("0.35*n")],
    ),
    *known(
        "distance",
        "A fair walk's distance after n steps",
        simulator=distance,
        grid=powers(10, 1, 7),
        true=[Theta("sqrt(n)"), LittleO("n")],
        false=[Omega("sqrt(n*log(n))")],
    ),
    *known(
        "distance.tail",
        "The chance that a fair walk is further than √n after n steps",
        simulator=distance,
        exceeds="sqrt(n)",
        grid=powers(10, 2, 7),
        true=[Omega("1")],
        false=[BigO("1/log(n)")],
    ),
    *known(
        "first-return",
        "A fair walk's time of return, cut off at n",
        simulator=first_return,
        grid=powers(4, 2, 8),
        true=[Theta("sqrt(n)")],
        false=[BigO("log(n)")],
    ),
    *known(
        "first-return.quartile",
        "The upper quartile of a fair walk's time of return, cut off at n",
        simulator=first_return,
        quantile=0.75,
        grid=powers(4, 2, 8),
        true=[BigO("1")],
        false=[Omega("sqrt(n)")],
    ),
    *known(
        "branching",
        "The chance that a critical branching process lasts n generations",
        simulator=survives,
        probability=True,
        grid=powers(2, 2, 7),
        true=[Theta("1/n")],
        false=[Omega("1/sqrt(n)")],
    ),
    *known(
        "petersburg",
        "The St Petersburg game against a bank of n",
        simulator=petersburg,
        grid=powers(4, 2, 10),
        true=[Theta("log(n)")],
        false=[BigO("1")],
    ),
    *known(
        "fallback",
        "n ln n steps, and n² more with chance 1/√n",
        simulator=fallback,
        grid=powers(4, 2, 9),
        true=[Omega("n**1.5")],
        false=[BigO("n*log(n)")],
    ),
    *known(
        "inversions",
        "Inversions of a random permutation",
        simulator=inversions,
        grid=sizes([10, 20, 50, 100, 200, 500, 1000]),
        true=[Theta("n**2"), Tends("n**2/4", within=0.05)],
        false=[Tends("0.26*n**2"), BigO("n**1.9")],
    ),
    *known(
        "longest-cycle",
        "The longest cycle of a random permutation",
        simulator=longest_cycle,
        grid=powers(10, 1, 6),
        true=[Theta("n"), AtLeast("n/2")],
        false=[LittleO("n")],
    ),
    *known(
        "search-tree",
        "The depth of a new key in a random search tree",
        simulator=search_tree_depth,
        grid=powers(10, 1, 6),
        true=[Theta("log(n)")],
        false=[Omega("log(n)**2")],
    ),
    *known(
        "quickselect",
        "Quickselect's comparisons for the median",
        simulator=quickselect,
        grid=powers(10, 1, 6),
        true=[BigO("n"), AtMost("4*n")],
        false=[AtMost("3*n"), Theta("n*log(n)")],
    ),
    *known(
        "bogosort",
        "Bogosort's shuffles",
        simulator=bogosort,
        grid=sizes(range(3, 15)),
        true=[Theta("factorial(n)"), Exp(Omega("n"))],
        false=[BigO("3**n")],
    ),
    *known(
        "majority",
        "The chance that most of n votes are wrong, if each is with chance 0.45",
        simulator=wrong_majority,
        probability=True,
        grid=sizes([11, 21, 51, 101, 201, 401]),
        true=[ExpSmall("n")],
        false=[Omega("1")],
    ),
    *known(
        "tie",
        "The chance that n fair votes tie",
        simulator=tie,
        probability=True,
        grid=powers(2, 2, 10),
        true=[Theta("1/sqrt(n)")],
        false=[ExpSmall("n")],
    ),
    *known(
        "secretary",
        "The chance that the 1/e rule hires the best of n",
        simulator=secretary,
        probability=True,
        grid=powers(10, 1, 5),
        true=[AtLeast("1/3")],
        false=[AtLeast("1/2")],
    ),
    *known(
        "straggler",
        "The slowest of n tasks with Pareto times of index 3",
        simulator=straggler,
        grid=powers(10, 1, 7),
        true=[Theta("n**(1/3)")],
        false=[BigO("log(n)")],
    ),
]
