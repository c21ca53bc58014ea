"""A history is the user's data: never half written, never reset, and small."""

import errno
import gzip
import json
import os
import random

import pytest
from msgspec.structs import replace

from boundcheck.declaring import suite
from boundcheck.declaring.parameters import identity, plain
from boundcheck.errors import InputError
from boundcheck.history import code, entries, store
from boundcheck.history.tonight import Tonight
from boundcheck.measuring import kept_cases
from boundcheck.measuring.earlier import Pool, SampleMoments
from boundcheck.results import Estimate, Point, Ray

SUITE = "c = Claim(id='c', statement='', exact=lambda n: n, grid=[{'n': 1}], form=AtMost('n'))"


@pytest.fixture
def file(nightly):
    nightly.write(SUITE)
    nightly.run()
    return nightly.folder / store.FILE


def rewritten(data, **fields):
    return gzip.compress(json.dumps(json.loads(gzip.decompress(data)) | fields).encode())


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: b"", "damaged"),
        (lambda data: data[:-9], "damaged"),
        (lambda data: data[:99] + bytes([data[99] ^ 1]) + data[100:], "damaged"),
        (lambda data: b"my notes", "damaged"),
        (lambda data: gzip.compress(b'{"format": 1}'), "damaged"),
        (lambda data: gzip.compress(b'{"format": 1, "tracks": {"\xff": {}}}'), "damaged"),
        (
            lambda data: rewritten(data, tracks={"quick": {"entries": {"c": {"night": 5}}}}),
            "damaged",
        ),
        (lambda data: rewritten(data, format=99), "upgrade"),
    ],
)
def test_damage_is_named_and_left_alone(nightly, file, damage, message):
    file.write_bytes(damaged := damage(file.read_bytes()))
    with pytest.raises(InputError, match=message) as refusal:
        nightly.run()
    assert str(file) in str(refusal.value) and file.read_bytes() == damaged


def test_a_foreign_folder_is_refused_untouched(nightly):
    nightly.write(SUITE)
    nightly.folder.mkdir()
    (nightly.folder / "thesis.tex").touch()
    with pytest.raises(InputError, match=r"thesis\.tex"):
        nightly.run()
    assert [path.name for path in nightly.folder.iterdir()] == ["thesis.tex"]


def test_so_is_the_history_of_another_suite(nightly, file):
    tonight = Tonight(nightly.folder, "quick")
    tonight.require_suite("mine.py", ["renamed"])
    tonight.require_suite("moved.py", ["c", "d"])
    with pytest.raises(InputError, match=r"history of mine\.py"):
        tonight.require_suite("theirs.py", ["d"])


def test_one_run_at_a_time(nightly, file):
    with store.locked(nightly.folder), pytest.raises(InputError, match="another run"):
        nightly.run()
    assert nightly.run().nights.count == 2


def test_a_full_disk_leaves_it_as_it_was(nightly, file, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = {path: path.read_bytes() for path in nightly.folder.iterdir()}
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        with pytest.raises(OSError, match="No space"):
            nightly.run()
    assert {path: path.read_bytes() for path in nightly.folder.iterdir()} == before
    assert nightly.run().run.seed == 1


def test_a_year_of_the_papers_nights_stays_small(nightly, file):
    """The nightly grids, with random numbers, which do not compress, in every place that has one."""
    history, number, year = store.read(nightly.folder), random.Random(0).random, range(365)
    ((night,), entry) = history.tracks["quick"].nights, history.tracks["quick"].entries["c"]

    kept = range(entries.KEPT_COUNTEREXAMPLES)

    def after_a_year(claim):
        points = [point for ray in claim.rays("nightly").values() for point in ray]
        with_runs = [point for point in points if claim.simulator and point.get("runs", 1)]
        moments = lambda: SampleMoments(10**6, number(), number(), number())  # noqa: E731
        limits = lambda: {"low": number(), "high": number()}  # noqa: E731
        stored = [
            Point(
                params=plain(point),
                size=1,
                form=number(),
                exact=number(),
                simulated=Estimate(
                    runs=1, mean=number(), deviation=number(), method="", **limits()
                ),
            )
            for point in points
        ]
        exact = {identity(p): {"value": number(), "variance": number()} for p in points}
        graphs = ([[int(200 * number()), v] for v in range(200)] for _ in kept)
        cases = [
            kept_cases.text({"edges": edges})
            for edges in graphs
            if claim.search and claim.expected == "refuted"
        ]
        return store.Entry(
            result=replace(entry.result, rays=[Ray(name="", points=stored)]),
            marks={index: ("holds, tight", round(number(), 3)) for index in year},
            counterexamples=dict.fromkeys(cases, ("", "")),
            gathered=store.Gathered(
                seeds=list(year),
                searched=dict.fromkeys(year, 1500) if claim.search else {},
                exact=json.dumps(exact),
                pools={
                    identity(p): Pool(nights=365, moments=moments(), longest=number(), **limits())
                    for p in with_runs
                },
            ),
        )

    track = store.Track(
        nights=[replace(night, libraries=code.libraries())] * len(year),
        entries={claim.id: after_a_year(claim) for claim in suite.load().claims},
    )
    store.write(nightly.folder, replace(history, tracks={"nightly": track}))
    print(f"{file.stat().st_size / 1e6:.1f} MB")
    assert sum(len(entry.gathered.pools) for entry in track.entries.values()) > 5000
    assert file.stat().st_size < 10e6  # a fifth of what is promised


def test_format_1_opens_whole(checkout):
    """Two nights of a mean with a tail bound, and of a search that found a counterexample."""
    history = store.read(checkout / "tests/history/format1")
    track = history.tracks["quick"]
    (pool,) = track.entries["mean"].gathered.pools.values()
    assert [night.run.seed for night in track.nights] == [0, 1]
    assert (pool.nights, pool.moments.runs, pool.below_cutoff[2].runs) == (2, 400, 400)
    assert track.entries["mean"].result.rays[0].points[0].simulated.mean == pool.moments.mean
    assert track.entries["search"].marks[1] == ("refuted", None)
    assert len(track.entries["search"].counterexamples) == 1
