import pytest

from boundcheck import AtMost, BigO, Claim
from boundcheck.measuring.jobs import Settings, plan
from boundcheck.running.concluding import warnings


@pytest.mark.parametrize(
    ("form", "sizes", "warning"),
    [
        (BigO("n"), [10, 100, 1000], "too narrow for any verdict"),
        (BigO("n"), [10, 20, 30, 40], "too narrow to confirm"),
        (BigO("n"), [10, 10, 100, 1000, 5000], "repeats sizes"),
        (BigO("2**n"), [10, 20, 30, 40], None),
        (BigO("n"), [10, 20, 50, 100], None),
        (AtMost("n"), [10], None),
    ],
)
def test_a_hopeless_grid_is_named_without_measuring(form, sizes, warning):
    grid = [{"n": n, "copy": copy} for copy, n in enumerate(sizes)]
    claim = Claim(id="c", statement="", form=form, exact=lambda: 1 / 0, grid=grid)
    found = warnings(plan(claim, Settings()))
    assert [warning in line for line in found] == ([True] if warning else [])
