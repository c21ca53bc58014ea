"""Hitting times of Markov chains."""

from fractions import Fraction
from typing import Any

import numpy as np
from scipy.stats import binom

from boundcheck import AtMost, BigO, Equals, Exp, Omega, Tends, Theta
from boundcheck.calibration.textbook.known import known, powers, sizes

Chain = tuple[Any, ...]


def ehrenfest(n: int) -> Chain:
    """The gap to n/2 shrinks by the factor 1 − 2/n a step until it is of order √n."""
    rows = {k: {k - 1: k / n, k + 1: 1 - k / n} for k in range(1, n // 2)}
    return {0: {1: 1.0}, **rows}, 0, {n // 2}


def uphill(n: int) -> Chain:
    return {k: {max(k - 1, 0): 0.6, k + 1: 0.4} for k in range(n)}, 0, {n}


def lollipop(n: int) -> Chain:
    """A clique on 2n/3 vertices, with a path from its vertex 0. State −1 is any other of them."""
    clique, path = 2 * n // 3, n // 3
    rows = {k: {k - 1: 0.5, k + 1: 0.5} for k in range(1, path)}
    rows[0] = {1: 1 / clique, -1: 1 - 1 / clique}
    rows[-1] = {0: 1 / (clique - 1), -1: 1 - 1 / (clique - 1)}
    return rows, -1, {path}


def epidemic(n: int) -> Chain:
    """One random agent tells another."""
    chances = {k: Fraction(k * (n - k), n * (n - 1)) for k in range(1, n)}
    return {k: {k + 1: p, k: 1 - p} for k, p in chances.items()}, 1, {n}


def election(n: int) -> Chain:
    """When two leaders meet, one resigns. The mean is (n − 1)²."""
    chances = {k: Fraction(k * (k - 1), n * (n - 1)) for k in range(2, n + 1)}
    return {k: {k - 1: p, k: 1 - p} for k, p in chances.items()}, n, {1}


def moran(n: int) -> Chain:
    """The mean is n·H(n − 1), though most mutants die out within O(n) steps."""
    chances = {k: k * (n - k) / n**2 for k in range(1, n)}
    return {k: {k - 1: p, k + 1: p, k: 1 - 2 * p} for k, p in chances.items()}, 1, {0, n}


def skip_list(n: int) -> Chain:
    """Each key rises a level with chance ½, so P(T > t) = 1 − (1 − 2^−t)ⁿ."""
    keys = np.arange(n + 1)
    return binom.pmf(keys[None, :], keys[:, None], 0.5), n, {0}


CLAIMS = [
    *known(
        "ehrenfest",
        "Steps until Ehrenfest's urns first balance",
        chain=ehrenfest,
        grid=powers(2, 3, 11),
        true=[Theta("n*log(n)"), Tends("n*ln(n)/4")],
        false=[BigO("n")],
    ),
    *known(
        "uphill",
        "Steps to climb n against a drift of 0.2",
        chain=uphill,
        grid=sizes(range(10, 101, 10)),
        true=[Theta("1.5**n"), Exp(Omega("n"))],
        false=[Theta("n*1.5**n"), Exp(BigO("log(n)"))],
    ),
    *known(
        "lollipop",
        "A walk's steps to the tip of the lollipop graph",
        chain=lollipop,
        grid=sizes(3 * 2**i for i in range(2, 10)),
        true=[Tends("4*n**3/27")],
        false=[BigO("n**2*log(n)"), Tends("n**3/7")],
    ),
    *known(
        "epidemic",
        "Meetings until a rumour has reached all n agents",
        chain=epidemic,
        grid=powers(2, 2, 8),
        true=[Equals("2*(n - 1)*harmonic(n - 1)")],
        false=[AtMost("2*n*ln(n)")],
    ),
    *known(
        "election",
        "Meetings until one of n leaders is left",
        chain=election,
        grid=powers(2, 2, 8),
        true=[Equals("n**2", remainder="n")],
        false=[Omega("n**2*log(n)")],
    ),
    *known(
        "moran",
        "Steps until a neutral mutant is lost or fixed",
        chain=moran,
        grid=powers(2, 3, 10),
        true=[Theta("n*log(n)")],
        false=[Omega("n**1.25")],
    ),
    *known(
        "moran.median",
        "The median of the steps until a neutral mutant is lost or fixed",
        chain=moran,
        quantile=0.5,
        grid=powers(2, 3, 9),
        true=[Theta("n")],
        false=[Theta("n*log(n)")],
    ),
    *known(
        "skip-list",
        "The height of a skip list",
        chain=skip_list,
        grid=powers(2, 2, 8),
        true=[Tends("log2(n)")],
        false=[BigO("sqrt(log(n))")],
    ),
    *known(
        "skip-list.tail",
        "The chance that a skip list is higher than 2·log₂ n",
        chain=skip_list,
        exceeds="2*log2(n)",
        grid=powers(2, 2, 8),
        true=[BigO("1/n")],
        false=[BigO("1/n**2")],
    ),
]
