"""Changes against a baseline."""

from pathlib import Path

import pytest
from msgspec.structs import replace

from boundcheck import results
from boundcheck.history.changes import against_baseline, between
from boundcheck.wording import changes as wording

SUITE = """
def wait(n, *, runs, rng):
    return 1.0 * rng.gamma(4, n / 4, runs)

grid = [{"n": n} for n in (8, 16, 32, 64)]
said = {"statement": "", "grid": grid}
mean = Claim(id="mean", simulator=wait, runs=10_000, form=AtMost("2*n"), **said)
median = Claim(id="median", simulator=wait, runs=500, quantile=0.5, form=AtMost("9*n"), **said)
value = Claim(id="value", exact=lambda n: n + 0.5, form=Equals("n", within=0.1), **said)
"""


def changed(nightly, *edit):
    nightly.write(SUITE)
    old = nightly.alone()
    nightly.edit(*edit)
    return against_baseline(nightly.alone(), old, Path("old.json"))


def test_five_percent_slower(nightly):
    found = changed(nightly, "1.0 *", "1.05 *")
    (change,) = found.changes
    assert (change.id, change.kind, change.points) == ("mean", "mean", 4)
    assert 0.02 < change.shift.low < change.shift.relative < change.shift.high < 0.08
    assert "+5.0%, from " in wording.lines(found)[0]


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (("1.0 *", "1.9 *"), [("mean", "mean"), ("median", "mean")]),
        (("2*n", "20*n"), [("mean", "bound")]),
        (("2*n", "2 * n"), []),
        (("within=0.1", "within=0.2"), [("value", "bound")]),
        (("0.5, form=E", "0.500001, form=E"), [("value", "exact")]),
        (("0.5, form=E", "0.5 + 1e-14, form=E"), []),
        (("n + 0.5", "np.inf"), [("value", "verdict"), ("value", "exact")]),
        (("rng.gamma", "rng.spawn(1)[0].gamma"), []),
    ],
)
def test_each_kind(nightly, edit, expected):
    assert [(change.id, change.kind) for change in changed(nightly, *edit).changes] == expected


def test_a_lost_proof_and_a_lost_tightness(nightly):
    nightly.write(SUITE)
    new = nightly.alone().claims[-1]
    old = replace(new, scope="proved", tightness="tight")
    assert [(change.kind, change.before) for change in between(old, new)] == [
        ("tightness", "holds, tight"),
        ("scope", "proved"),
    ]


def test_a_released_baseline_has_no_deviations_and_still_shows_a_shift(checkout):
    old = results.read(checkout / "tests/released/0fbef8a/own/results.json", results.Results)

    def slower(point):
        runs = point.simulated
        limits = {k: 3 * getattr(runs, k) for k in ("mean", "low", "high") if getattr(runs, k, 0)}
        return replace(point, simulated=runs and replace(runs, **limits))

    claims = [
        replace(c, rays=[replace(ray, points=list(map(slower, ray.points))) for ray in c.rays])
        for c in old.claims
    ]
    assert against_baseline(old, old, Path()).changes == []
    found = against_baseline(replace(old, claims=claims), old, Path())
    shifts = [change.shift.relative for change in found.changes if change.shift]
    assert shifts and shifts == pytest.approx([2] * len(shifts))
    assert found.compared.code_changed is None


@pytest.mark.parametrize(
    ("unlike", "named"),
    [
        ({"sizes": "8..64"}, "8..64"),
        ({"overrides": ["k=2"]}, "k=2"),
        ({"arguments": ["fit", "runs.csv"]}, "fit"),
        ({"profile": "nightly"}, "nightly"),
        ({"selection": ["thm3"]}, "thm3"),
    ],
)
def test_an_unlike_baseline_is_named(unlike, named):
    new = results.Results(run=results.Run(profile="quick", seed=0), claims=[])
    old = replace(new, run=replace(new.run, **unlike))
    assert not wording.warnings(against_baseline(new, new, Path()))
    assert named in wording.warnings(against_baseline(new, old, Path()))[0]
