from fractions import Fraction

import pytest

from boundcheck import Agreement, AtMost, Claim, ClosedForm, Search, Theta
from boundcheck.declaring.variation import Variation, parse_sizes
from boundcheck.errors import InputError


def claim(grid, **fields):
    fields = {"exact": lambda n, factor=1: factor * n, "form": AtMost("n")} | fields
    return Claim(id="c", statement="", grid=grid, **fields)


def changed(grid, sizes=None, *overrides):
    return Variation(sizes, overrides).of(claim(grid), "quick").rays("quick")


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ("16..128", (16, 32, 64, 128)),
        ("10..30:10, 5", (5, 10, 20, 30)),
        ("1e3,2**20,0.5", (0.5, 1000, 2**20)),
        ("0..2:1", (0, 1, 2)),
    ],
)
def test_sizes(text, sizes):
    assert parse_sizes(text) == sizes


@pytest.mark.parametrize(
    "text", ["", "8..4", "0..8", "-1", "1..9:0", "n", "4..", "4,,8", "1..1e9:1", "1e999", "9**9**9"]
)
def test_bad_sizes(text):
    with pytest.raises(InputError, match="--sizes"):
        parse_sizes(text)


@pytest.mark.parametrize("text", ["1,000", "10,100,1,000", "16..4,096", "1,000,000", "1,048,576"])
def test_thousands_in_groups_are_not_read_as_a_list(text):
    with pytest.raises(InputError, match="none inside one"):
        parse_sizes(text)


def test_runs_past_the_limit_are_refused():
    with pytest.raises(InputError, match=r"up to 10\^7"):
        Variation(None, ("runs=10**12",)).of(claim([{"n": 4}], simulator=lambda rng: 1), "quick")
    with pytest.raises(InputError, match=r"up to 10\^7"):
        claim([{"n": 4}], simulator=lambda rng: 1, runs=10**7 + 1)


def test_a_new_size_gets_the_settings_that_every_size_has():
    grid = [{"n": n, "x": x} for n in (2, 3) for x in range(1, n + 1)]
    points = [(p["n"], p["x"]) for p in changed(grid, "3,9")[""]]
    assert points == [(3, 1), (3, 2), (3, 3), (9, 1), (9, 2)]


def test_a_parameter_that_follows_another_must_be_set_too():
    grid = [{"n": n, "m": n - 1} for n in (2, 4)]
    with pytest.raises(InputError, match="m changes with n"):
        changed(grid, "8")
    assert changed(grid, None, "n=8", "m=n-1") == {"": [{"n": 8, "m": 7}]}

    grid = {f"p = {p}": [{"n": 2, "p": p, "q": 1 - p}] for p in (0.25, 0.5)}
    with pytest.raises(InputError, match="q changes with p"):
        changed(grid, None, "p=0.75")
    assert changed(grid, None, "p=0.75", "q=1-p") == {
        "p = 0.25, changed to p = 0.75, q = 1-p": [{"n": 2, "p": 0.75, "q": 0.25}]
    }


@pytest.mark.parametrize(
    ("old", "text", "new"),
    [
        (2, "7", 7),
        (2, "1.5", 1.5),
        (0.5, "1", 1.0),
        (Fraction(1, 2), "0.1", Fraction(1, 10)),
        (Fraction(1, 2), "1/n", Fraction(1, 4)),
        ("bfs", "7", "7"),
        (True, "False", False),
        ([1], "[2, 3]", [2, 3]),
    ],
)
def test_a_value_keeps_its_kind(old, text, new):
    ((point,),) = changed([{"n": 4, "a": old}], None, f"a={text}").values()
    assert point["a"] == new and type(point["a"]) is type(new)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        (["lamb=7"], "no parameter lamb; it has n, lam, factor. Did you mean lam"),
        (["runs=7"], "no parameter runs"),
        (["lam=many"], "--set lam: 'many' is no number"),
        (["lam=2*lam"], "lam has no value here"),
        (["lam"], "NAME=VALUE"),
        (["lam=1", "lam=2"], "once for each name"),
    ],
)
def test_bad_overrides(overrides, message):
    with pytest.raises(InputError, match=message):
        changed([{"n": 4, "lam": 2}], None, *overrides)


def test_what_was_declared_for_the_old_parameters_is_left_out():
    grid = [{"n": 2**i} for i in range(4, 9)]
    law = Agreement(simulator=lambda rng: 1, cdf=lambda times: times >= 1, grid=grid)
    old = claim(grid, form=Theta("n"), closed_form=ClosedForm("n"), agreement=law)
    new = Variation(None, ("factor=n",)).of(old, "quick")
    assert (new.closed_form, new.agreement) == (None, None) and old.closed_form
    assert Variation("16").of(old, "quick").agreement is law


def test_a_search_selects_its_sizes_and_sets_only_what_is_free():
    cases = [{"n": n, "m": n - 1, "lam": lam} for n in range(1, 9) for lam in (2, 5)]
    old = claim((), search=Search(cases=lambda profile: cases))
    new = Variation("3..4", ("lam=7",)).of(old, "quick")
    assert list(new.search.cases("quick")) == [{"n": n, "m": n - 1, "lam": 7} for n in (3, 4)]
    for variation, message in [(Variation("99"), "no case"), (Variation(None, ("m=1",)), "m is a")]:
        with pytest.raises(InputError, match=message):
            variation.of(old, "quick")
