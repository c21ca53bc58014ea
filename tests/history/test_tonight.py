"""What a night adds, and what cannot spoil it."""

import msgspec
import pytest

from boundcheck.history import calibration, code
from boundcheck.results import Calibration, Run
from boundcheck.wording import changes as wording

WAIT = """
RATE = 1.0

def wait(n, *, runs, rng):
    return RATE * rng.gamma(4, n / 4, runs)

def claim(id, **fields):
    known = {"simulator": wait, "grid": [{"n": 10}, {"n": 20}], "form": AtMost("9*n"), "runs": 1000}
    return Claim(id=id, statement="It is short.", **known | fields)
"""
SEARCH = """
from fractions import Fraction

def value(n, weights, share):
    assert weights.dtype == np.int8 and isinstance(share, Fraction)
    return n + (n == 77)

def case(n):
    return {"n": n, "weights": np.ones(2, np.int8), "share": Fraction(1, 3)}

search = Search(cases=lambda profile: [case(1)], drawn=lambda rng: [case(rng.choice([77]))])
c = Claim(id="c", statement="It is n.", exact=value, form=AtMost("n"), search=search)
"""


def estimate(results, claim=0):
    return results.claims[claim].rays[0].points[0].simulated


def kinds(results):
    return [(change.id, change.kind) for change in results.changes]


@pytest.mark.parametrize(
    ("fields", "truth"),
    [
        ("", 10),
        ("variance=lambda n: n * n / 4", 10),
        ("tail=lambda t, n: 16 * np.exp(-2 * t / n)", 10),
        ("exceeds='n'", 0.43347),
        ("versus=lambda n, runs, rng: 2 * wait(n, runs=runs, rng=rng)", 2),
    ],
)
def test_ten_nights_halve_the_interval(nightly, fields, truth):
    nightly.write(f"{WAIT}\nc = claim('c', {fields})")
    alone, nights = estimate(nightly.alone()), [nightly.run() for _ in range(10)]
    last = estimate(nights[-1])

    assert [night.run.seed for night in nights] == list(range(10))
    assert (last.nights, last.runs) == (10, 10_000)
    assert last.high - last.low < (alone.high - alone.low) / 2
    assert all(estimate(night).low < truth < estimate(night).high for night in nights)
    assert not any(night.changes for night in nights)
    assert "10 nights" in nights[-1].claims[0].summary
    assert nights[-1].nights.strips["c"].labels == ["holds"] * 10


def test_added_runs_are_pooled_and_settle_an_open_claim(nightly):
    nightly.write(
        WAIT.replace(', "runs": 1000', "")
        + "c = claim('c', form=AtMost('1.07*n'), variance=lambda n: n * n / 4)"
    )
    nights = [nightly.run() for _ in range(16)]
    verdicts = [night.claims[0].verdict for night in nights]

    assert estimate(nights[1]).runs == 1600
    assert verdicts[0] == "inconclusive" and verdicts[-1] == "holds"
    assert [c.after for night in nights for c in night.changes] == ["holds"]


def test_a_stuck_run_and_a_long_one_are_not_forgotten(nightly):
    nightly.write(f"""{WAIT}
def once(value):
    def simulator(runs, rng):
        is_first = rng.bit_generator.seed_seq.entropy == FIRST[value]
        return np.append(rng.exponential(size=runs - 1), value if is_first else 1)
    return simulator

from boundcheck.measuring.jobs import Job
FIRST = {{}}
grid = [{{"n": 1}}]
claims = [claim(f"c{{v:.0f}}", simulator=once(v), grid=grid, runs=500) for v in (200.0, np.inf)]
FIRST |= {{v: Job(c, "sample", grid[0], 500, 0, 0).stream for v, c in zip((200.0, np.inf), claims)}}
""")
    nightly.run()
    second = nightly.run()
    assert estimate(second, 0).heavy_tail and second.claims[0].verdict == "inconclusive"
    assert estimate(second, 1).stuck == 1 and second.claims[1].verdict == "refuted"


def test_a_seed_counts_once(nightly):
    nightly.write(f"{WAIT}\nc = claim('c')")
    first, again = nightly.run(seed=7), nightly.run(seed=7)
    second, once_more = nightly.run(), nightly.run(seed=7)

    assert again.claims == first.claims and again.nights.repeated
    assert estimate(once_more) == estimate(second) and estimate(second).runs == 2000
    assert once_more.nights.count == 2


def test_a_slower_simulator_shows_and_starts_a_new_pool(nightly):
    nightly.write(f"{WAIT}\nc = claim('c', runs=20_000)")
    nightly.run()
    nightly.edit("RATE = 1.0", "RATE = 1.05")
    found = nightly.run()

    (change,) = found.changes
    assert change.kind == "mean" and 0.01 < change.shift.low < 0.05 < change.shift.high < 0.09
    assert found.compared.recoded == ["c"] and estimate(found).nights == 1
    assert estimate(nightly.run()).nights == 2


def test_a_shift_that_no_digest_sees_also_starts_a_new_pool(nightly, monkeypatch):
    nightly.write(WAIT.replace("RATE *", "np.RATE *") + "c = claim('c')")
    monkeypatch.setattr("numpy.RATE", 1, raising=False)
    nightly.run()
    monkeypatch.setattr("numpy.RATE", 2)
    found = nightly.run()
    assert kinds(found) == [("c", "mean")] and not found.compared.code_changed
    assert estimate(found).nights == 1 and estimate(nightly.run()).nights == 2


def test_a_changed_bound_is_only_that(nightly):
    nightly.write(f"{WAIT}\nc = claim('c', exact=lambda n: n)")
    nightly.run()
    nightly.edit("9*n", "90*n")
    found = nightly.run()
    assert kinds(found) == [("c", "bound")] and not found.compared.code_changed
    assert estimate(found).nights == 2


def test_a_data_file_is_part_of_the_code(nightly):
    nightly.write("""
        def mean(n):
            with open("rate.txt") as file:
                return n * int(file.read())
        c = Claim(id="c", statement="", exact=mean, grid=[{"n": 1}], form=AtMost("9*n"))
    """)
    (nightly.root / "rate.txt").write_text("2")
    nightly.run()
    assert nightly.run().nights.strips["c"].reused_from and not nightly.made
    (nightly.root / "rate.txt").write_text("3\n")
    found = nightly.run()
    assert kinds(found) == [("c", "exact")] and found.compared.recoded == ["c"]
    assert not nightly.run().compared.code_changed and not nightly.made


def test_a_new_library_keeps_the_pool_and_not_the_exact_values(nightly, monkeypatch):
    nightly.write(f"{WAIT}\nc = claim('c', exact=lambda n: n)")
    nightly.run()
    libraries = code.libraries()
    monkeypatch.setattr(code, "libraries", lambda: libraries | {"numpy": "99"})
    found = nightly.run()
    assert found.compared.libraries == {"numpy": (libraries["numpy"], "99")}
    assert estimate(found).nights == 2 and any("|exact|" in key for key in nightly.made)


def test_selections_other_sizes_and_a_failure_spoil_nothing(nightly):
    nightly.write(f"{WAIT}\na, b = claim('a'), claim('b')")
    nightly.run()
    assert not nightly.run("a").changes
    assert not nightly.run(sizes="10,15").changes
    nightly.edit("RATE = 1.0", "RATE = None")
    assert kinds(nightly.run("a")) == [("a", "verdict")]
    nightly.edit("RATE = None", "RATE = 1.0")
    nightly.edit('{"n": 20}', '{"n": 30}')
    found = nightly.run()

    assert kinds(found) == [("a", "verdict")] and found.compared.older == 1
    assert found.run.seed == 4 and found.nights.strips["b"].labels == ["holds", None, None, "holds"]
    assert [p.simulated.nights for c in found.claims for p in c.rays[0].points] == [3, 1, 2, 1]


def test_a_claim_comes_and_goes_once(nightly):
    nightly.write(f"{WAIT}\na, b = claim('a'), claim('b')")
    nightly.run()
    nightly.edit("claim('b')", "claim('c')")
    assert wording.lines(nightly.run()) == ["c: added → holds", "b: holds → gone"]
    assert not nightly.run().changes


def test_a_counterexample_is_tried_again(nightly):
    nightly.write(SEARCH)
    assert nightly.alone().claims[0].verdict == "holds"
    assert nightly.run().claims[0].verdict == "refuted"
    nightly.edit("[77]", "[5]")
    nightly.run()
    found = nightly.run()
    assert found.claims[0].counterexample.params["n"] == 77 and not found.changes
    assert found.nights.strips["c"].tried == found.claims[0].tried + 1

    nightly.edit("It is n.", "It is n, below 50.")
    nightly.edit("[5]", "[6]")
    assert nightly.run().claims[0].verdict == "holds"


def test_a_counterexample_that_no_longer_fits_is_named(nightly):
    nightly.write(SEARCH)
    nightly.run()
    nightly.edit("[77]", "[5]")
    nightly.edit("share", "part")
    claim = nightly.run().claims[0]
    assert claim.verdict == "holds" and "no longer" in claim.summary


def test_a_reused_calibration_buys_runs(nightly):
    def study(options):
        run = Run(profile="quick", seed=0, started=f"2030-01-0{options}")
        return calibration.reused(nightly.folder, options, lambda: made(run))

    def made(run):
        calls.append(run)
        return Calibration(run=run, studies=[])

    calls = []
    nightly.write(WAIT.replace(', "runs": 1000', "") + "c = claim('c')")
    nights = [nightly.run(profile="nightly", study=study(options)) for options in (1, 1, 2)]
    assert len(calls) == 2
    assert [night.nights.calibration_reused for night in nights] == [False, True, False]
    assert [estimate(night).runs for night in nights] == [1000, 5000, 6000]
    assert msgspec.json.decode(msgspec.json.encode(nights[1]), type=type(nights[1])) == nights[1]


def test_a_new_file_in_a_folder_of_cases_is_searched(nightly):
    nightly.write("""
        from pathlib import Path
        search = Search(cases=lambda profile: [{"n": int(f.name)} for f in Path("cases").glob("*")])
        c = Claim(id="c", statement="", exact=lambda n: n, form=AtMost("5"), search=search)
    """)
    (nightly.root / "cases").mkdir()
    (nightly.root / "cases/1").touch()
    nightly.run()
    assert not nightly.run().compared.code_changed and not nightly.made
    (nightly.root / "cases/9").touch()
    assert nightly.run().claims[0].verdict == "refuted"
