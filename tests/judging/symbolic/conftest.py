import pytest

from boundcheck import Chain, Claim
from boundcheck.calibration.in_process import check
from boundcheck.measuring.jobs import Settings


@pytest.fixture
def levels():
    """The chain that leaves level x for x − 1 with this chance, from n down to 0."""

    def chain(chance, potential=None, **more):
        usual = {"states": "0 <= x <= n", "given": "n >= 1", "start": "n", "target": "x == 0"}
        cases = {"x > 0": {"x - 1": chance, "x": f"1 - ({chance})"}}
        return Chain(**usual | {"cases": cases, "potential": potential} | more)

    return chain


@pytest.fixture
def judged():
    def result(chain, form, sizes=(2, 3, 5, 8), **fixed):
        grid = [{"n": n, **fixed} if isinstance(n, int) else n for n in sizes]
        return check(
            Claim(id="a", statement="", grid=grid, chain=chain, form=form, size="n"), Settings()
        )

    return result
