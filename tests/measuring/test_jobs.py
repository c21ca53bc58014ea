"""Adding runs while a verdict is open."""

import pytest

from boundcheck import AtMost, Claim, Theta
from boundcheck.calibration.in_process import check
from boundcheck.errors import InputError
from boundcheck.judging.observations import observe
from boundcheck.measuring.jobs import Settings, plan, with_more_runs
from boundcheck.measuring.measure import measure

CLOSE_AT_THE_TOP = AtMost("n**2*(1.15 + 16/n)")


def waiting(form, **changed):
    usual = {
        "simulator": lambda n, runs, rng: rng.geometric(n**-2.0, runs),
        "grid": [{"n": 2**i} for i in range(3, 12)],
    }
    return Claim(id="c", statement="", form=form, **usual | changed)


def runs(result):
    return [point.simulated.runs for point in result.rays[0].points]


def test_runs_are_added_where_they_help():
    found = check(waiting(CLOSE_AT_THE_TOP), Settings())
    assert found.verdict == "holds"
    assert runs(found)[0] == 200 < runs(found)[-1]
    assert "Runs were added" in found.summary


def test_runs_that_the_user_gave_stay():
    found = check(waiting(CLOSE_AT_THE_TOP, runs=200), Settings())
    assert (found.verdict, set(runs(found))) == ("inconclusive", {200})


def test_a_verdict_that_is_plain_needs_no_more():
    assert set(runs(check(waiting(AtMost("3*n**2")), Settings()))) == {200}


def test_the_cap_is_kept_and_named():
    found = check(waiting(AtMost("n**2")), Settings(max_runs=1000))
    assert set(runs(found)) == {1000}
    assert "cap of 1,000 runs" in found.remedy


def test_a_later_stage_keeps_the_earlier_runs():
    first = plan(waiting(Theta("n**2")), Settings())
    second = with_more_runs(first, [{"n": 8}])
    assert set(first.jobs) < set(second.jobs)
    assert [first.job(key).key for key in second.jobs] == list(second.jobs)
    assert first.job("other|sample|{}|25|0|0") is None


def test_each_stage_pays_its_share_of_alpha():
    def upper_limit(**given):
        claim = waiting(
            AtMost("1"), simulator=lambda rng: 0, probability=True, grid=[{"n": 1}], **given
        )
        planned = plan(claim, Settings())
        measured = {key: measure(job) for key, job in planned.jobs.items()}
        return observe(planned, measured).points[0].estimate.high

    alpha = Settings().alpha
    assert (1 - upper_limit(runs=200)) ** 200 == pytest.approx(alpha / 2)
    assert (1 - upper_limit()) ** 200 == pytest.approx(alpha / 2 / 4)


@pytest.mark.parametrize(
    "nightly",
    [[{"n": 1, "runs": 10**12}], [{"n": n, "runs": 10**6} for n in range(1, 10**4)]],
    ids=["at a point", "in all"],
)
def test_a_grid_that_asks_for_absurdly_many_runs_is_refused(nightly):
    claim = Claim(
        id="c",
        statement="",
        simulator=lambda n, rng: n,
        grid=lambda profile: nightly if profile == "nightly" else [{"n": 1}],
        form=AtMost("n"),
    )
    with pytest.raises(InputError, match="limit"):
        plan(claim, Settings("nightly"))
