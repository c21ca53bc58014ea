import ctypes
import math
import os
import shlex

import pytest

from boundcheck import AtLeast, AtMost, BigO, Claim, Equals, Theta, check
from boundcheck.declaring import suite
from boundcheck.errors import InputError
from boundcheck.judging.extension import extension
from boundcheck.measuring.extent import share_of_alpha
from boundcheck.results import Calibration, ClaimResult, FormText, Point, Ray, Run, encode
from boundcheck.running import provenance

AMPLE = 600  # seconds; each of these extensions ends for another reason


def claim(exact, form, sizes=(4, 8, 16), **fields):
    fields = {"grid": [{"n": n} for n in sizes]} | fields
    return Claim(id="c", statement="", exact=exact, form=form, **fields)


def up_to(limit, function, beyond=lambda: 1 / 0):
    return lambda n: function(n) if n <= limit else beyond()


def sizes_of(result):
    return [point["n"] for point in result.points]


def test_a_bound_that_fails_beyond_its_grid_falls_at_the_first_size_that_shows_it():
    late = claim(lambda n: n * n, AtMost("100*n"))
    result = check(late, extend=AMPLE)
    assert check(late) and result.verdict == "refuted"
    assert sizes_of(result) == [4, 8, 16, 32, 64, 128]
    assert "turned the verdict at n = 128" in result.summary


@pytest.mark.parametrize(("form", "verdict"), [(Theta("n**2"), "holds"), (BigO("n"), "refuted")])
def test_a_grid_that_is_too_short_is_settled(form, verdict):
    short = claim(up_to(2**10, lambda n: n * n + n), form, (8, 16))
    assert check(short).verdict == "inconclusive"
    assert check(short, extend=AMPLE).verdict == verdict


@pytest.mark.posix
@pytest.mark.parametrize(
    ("beyond", "cause"),
    [
        (lambda: 1 / 0, "ZeroDivisionError"),
        (lambda: os._exit(3), "exit status 3"),
        (lambda: len(bytearray(2**45)), "MemoryError"),
    ],
)
def test_a_size_that_fails_takes_nothing_with_it(beyond, cause):
    result = check(claim(up_to(64, lambda n: n, beyond), AtMost("n")), extend=AMPLE)
    assert result and sizes_of(result) == [4, 8, 16, 32, 64] and cause in result.summary


@pytest.mark.posix
@pytest.mark.parametrize("hang", [lambda: sum(range(10**15)), lambda: ctypes.PyDLL(None).pause()])
def test_a_size_that_hangs_is_given_up(hang):
    result = check(claim(up_to(16, lambda n: n, hang), AtMost("n")), extend=0.1)
    assert result and sizes_of(result) == [4, 8, 16]


@pytest.mark.parametrize("sizes", [(4, 8, 16), (4,)])
def test_a_parameter_without_a_rule_is_not_frozen(sizes):
    grid = [{"n": n, "m": n - 1} for n in sizes]
    result = check(claim(lambda n: n - 1, AtMost("m"), grid=grid), extend=AMPLE)
    assert result and sizes_of(result) == list(sizes) and "--set m=" in result.summary


@pytest.mark.parametrize(
    ("sizes", "added"),
    [
        ((3, 7, 15), [31, 63]),
        ((5, 7, 9), [17, 33, 65]),
        ((3, 9, 27), [81]),
        ((1, 4, 9, 16), [64]),
        ((10, 20, 30), [60]),
        ((0.125, 0.25, 0.5), []),
    ],
)
def test_added_sizes_are_of_the_grids_kind(sizes, added):
    result = check(claim(up_to(100, lambda n: n), Equals("n"), sizes), extend=AMPLE)
    assert sizes_of(result) == [*sizes, *added]


def test_rounding_at_large_sizes_refutes_nothing():
    true = claim(lambda n: (1 - 1 / n) ** n, AtMost("1/e"), (1100, 2200, 3300))
    result = check(true, extend=AMPLE)
    assert result and max(point["exact"] for point in result.points) > 0.3678


@pytest.mark.parametrize(
    ("chain", "form", "verdict"),
    [
        (lambda n: ({0: {0: 1 - 2.0**-n, 1: 2.0**-n}}, 0, {1}), Equals("2**n"), "holds"),
        (lambda n: ({0: {1: 1 - 2.0**-n, 2: 2.0**-n}, 2: {2: 1}}, 0, {1}), BigO("n"), "refuted"),
    ],
)
def test_a_chance_that_underflows_turns_nothing(chain, form, verdict):
    result = check(claim(None, form, (50, 100, 200, 400, 800), chain=chain), extend=AMPLE)
    assert result.verdict == verdict and max(sizes_of(result)) == 800


@pytest.mark.parametrize("form", [Theta("n"), AtLeast("n")])
@pytest.mark.parametrize("length", [1024, 1500])
def test_a_table_that_ends_refutes_nothing(form, length):
    table = [1] * length
    result = check(
        claim(lambda n: sum(table[:n]), form, [2**i for i in range(3, 11)]), extend=AMPLE
    )
    assert result and max(sizes_of(result)) == 1024


def test_runs_that_cannot_decide_a_new_size_leave_the_verdict():
    def sure(n, runs, rng):
        return rng.random(runs) > 1 / n**2

    likely = claim(None, AtLeast("1 - 1/n"), simulator=sure, probability=True, runs=2000)
    result = check(likely, extend=AMPLE)
    assert result and "too uncertain" in result.summary


@pytest.mark.parametrize("name", ["lemma12.1.constant", "lemma12.proof.first-passage.corrected"])
def test_a_claim_of_the_paper_is_not_taken_past_its_hypothesis(name):
    (stated,) = suite.load().select([name])
    result = check(stated, extend=AMPLE)
    assert result and "the statement needs" in result.summary


def test_the_steps_share_one_alpha():
    assert 0.99 < math.fsum(map(share_of_alpha, range(1000))) < 1


@pytest.mark.parametrize(
    ("verdicts", "turned_at", "unconfirmed"),
    [
        ("inconclusive refuted", None, "refuted"),
        ("inconclusive refuted inconclusive", None, ""),
        ("inconclusive refuted holds holds", 2, ""),
        ("holds holds refuted", None, "refuted"),
        ("holds refuted refuted", 1, ""),
        ("holds holds inconclusive", 2, ""),
    ],
)
def test_a_new_verdict_on_growth_needs_the_next_size(verdicts, turned_at, unconfirmed):
    same = {"id": "c", "statement": "", "summary": "", "quantity": "", "alpha": 0}
    same["form"] = FormText(kind="theta", formula="n", text="Θ(n)")
    looks = [
        ClaimResult(
            **same, verdict=v, rays=[Ray(name="", points=[Point(params={}, size=i, form=1)])]
        )
        for i, v in enumerate(verdicts.split())
    ]
    found = extension(looks, None)
    assert (found.turned_at, found.unconfirmed) == (turned_at, unconfirmed)


@pytest.mark.parametrize("seconds", [-1, "soon", math.nan, True])
def test_bad_times(seconds):
    with pytest.raises(InputError, match="seconds"):
        check(claim(lambda n: n, AtMost("n")), extend=seconds)


TIED = """
from boundcheck import AtMost, Claim

claim = Claim(id="tied", statement="", form=AtMost("m/4 + 100"), variance=lambda n: n * n,
              simulator=lambda n, runs, rng: rng.integers(n + 1, size=runs), runs=2000,
              grid=[{"n": n, "m": n - 1} for n in (10, 20)])
"""


def test_the_repeat_command_gives_the_same_sizes_and_numbers(project):
    project.write("tied.py", TIED)
    options = "verify", "--suite", "tied.py", "-j", 1, "--set", "m=n/4", "--extend", AMPLE
    assert project.invoke(*options)[0] == 1
    (found,), run = project.results()["claims"], project.results()["run"]
    points = found["rays"][0]["points"]
    assert [p["added"] for p in points] == [False, False, True, True, True, True]
    assert all(p["params"]["m"] == p["size"] / 4 for p in points)

    rays = [
        Ray(
            name="",
            points=[Point(params={}, size=p["size"], form=1, added=p["added"]) for p in points],
        )
    ]
    command = shlex.split(Run(**run).command("tied", rays))
    assert "40,80,160,320" in command and "--extend" not in command
    project.invoke(*command[1:])
    assert project.results("reports/repeat/tied")["claims"] == [found]

    made = Run(profile="quick", seed=0, started=provenance.now().isoformat(), seconds=AMPLE)
    (project.root / "made.json").write_bytes(encode(Calibration(run=made, studies=[])))
    project.invoke(*options, "--extend-until", AMPLE, "--calibration", "made.json")
    assert project.results()["claims"][0]["verdict"] == "holds"
