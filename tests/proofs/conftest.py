import functools
from dataclasses import replace

import pytest

from boundcheck import Chain, Claim, check


@pytest.fixture(scope="session")
def levels():
    """The chain that leaves level x for x − 1 with this chance, from n down to 0."""

    def chain(chance, potential, **more):
        usual = {"states": "0 <= x <= n", "given": "n >= 1", "start": "n", "target": "x == 0"}
        cases = {"x > 0": {"x - 1": chance, "x": f"1 - ({chance})"}}
        return Chain(**usual | {"cases": cases, "potential": potential} | more)

    return chain


@pytest.fixture(scope="session")
def judged():
    def result(chain, form, sizes=(4, 8, 16, 32), statement="", **fixed):
        grid = [{"n": n, **fixed} for n in sizes]
        return check(
            Claim(id="own", statement=statement, grid=grid, chain=chain, form=form)
        )._result

    return result


@pytest.fixture(scope="session")
def on_small_grid():
    """The result of one of the paper's claims, from the first two points of its first series."""

    @functools.cache
    def result(claim):
        points = next(iter(claim.rays("quick").values()))
        return check(replace(claim, grid=points[:2], simulator=None, variance=None))._result

    return result
