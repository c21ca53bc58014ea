"""IOHprofiler's logs, as the ioh package writes them."""

import itertools
import math
import shutil
import zipfile

import numpy as np
import pytest

from boundcheck.errors import InputError
from boundcheck.logged.iohprofiler import PBO_OPTIMA
from boundcheck.logged.runs import ReadOptions, load
from boundcheck.tables import decoding

ioh = pytest.importorskip("ioh")
TRIGGER = ioh.logger.trigger


def pbo(function, n, instance=1):
    return ioh.get_problem(function, instance, n, ioh.ProblemClass.PBO)


def own(n):
    """Minimised, with an optimum that ioh is not told."""
    return ioh.wrap_problem(
        lambda x: float(n - sum(x)), f"Zeros{n}", ioh.ProblemClass.INTEGER, dimension=n, lb=0, ub=1
    )


def climb(problem, rng, budget, done, stop=True):
    """A local search. Returns (evaluations until done or spent, whether it was not done)."""
    n, real = problem.meta_data.n_variables, isinstance(problem, ioh.problem.RealSingleObjective)
    sign = 1 if problem.meta_data.optimization_type == ioh.OptimizationType.MAX else -1
    x, best, step, hit = rng.integers(2, size=n), -math.inf, 1.0, None
    while problem.state.evaluations < budget and not (hit and stop):
        y = x + step * rng.normal(size=n) if real else x ^ (np.arange(n) == rng.integers(n))
        fitness = sign * problem(y)
        x, best, step = (y, fitness, step * 1.5) if fitness >= best else (x, best, step * 0.9)
        hit = hit or (problem.state.evaluations if done(problem) else None)
    problem.reset()
    return hit or budget, hit is None


def log(
    folder, problems, budget, done, *, stop=True, name="RLS", triggers=(TRIGGER.ON_IMPROVEMENT,)
):
    logger = ioh.logger.Analyzer(
        [*triggers], root=str(folder), folder_name="log", algorithm_name=name
    )
    rng, truth = np.random.default_rng(1), []
    for problem in problems:
        problem.attach_logger(logger)
        truth += [climb(problem, rng, budget, done, stop) for _ in range(6)]
        problem.detach_logger()
    logger.close()
    return truth


def listed(runs):
    points = [point for ray in runs.rays.values() for point in ray]
    return [pair for p in points for pair in zip(p.values, p.censored, strict=True)]


def solved(problem):
    return problem.state.optimum_found


@pytest.mark.parametrize("stop", [True, False])
def test_maximising_on_shifted_instances(tmp_path, stop):
    problems = [pbo(1, n, instance) for n in (8, 32, 200) for instance in (1, 2)]
    truth = log(tmp_path, problems, 110, solved, stop=stop)
    runs = load(tmp_path)
    assert listed(runs) == truth
    assert [point.params["n"] for point in runs.rays[""]] == [8, 32, 200]
    assert [0 < p.censored.mean() < 1 for p in runs.rays[""]] == [False, True, False]


@pytest.mark.parametrize("stop", [True, False])
def test_minimising_to_the_final_target(tmp_path, stop):
    def close(problem):
        return problem.state.current_best.y - problem.optimum.y <= 1e-8

    truth = log(tmp_path, [ioh.get_problem(1, 1, n) for n in (2, 20)], 500, close, stop=stop)
    assert listed(load(tmp_path)) == truth
    assert [unfinished for _, unfinished in truth] == [False] * 6 + [True] * 6


def test_an_unknown_optimum_shows_in_runs_that_stop(tmp_path):
    truth = log(tmp_path, [own(24)], 80, lambda problem: problem.state.current_best.y == 0)
    assert listed(load(tmp_path)) == truth
    assert 0 < sum(unfinished for _, unfinished in truth) < 6


def test_a_fixed_budget_on_an_unknown_problem_needs_a_target(tmp_path):
    truth = log(tmp_path, [own(12)], 300, lambda p: p.state.current_best.y <= 3, stop=False)
    assert all(unfinished for _, unfinished in listed(load(tmp_path)))
    packed = shutil.make_archive(tmp_path / "packed", "zip", tmp_path / "log")
    for source in (tmp_path, packed):
        assert listed(load(source, reading=ReadOptions(target="n/4"))) == truth


def test_algorithms_and_functions_are_series_in_a_folder_or_its_zip(tmp_path):
    for name in ("RLS", 'the "other"'):
        log(tmp_path / "all", [pbo(f, n) for f in (1, 2) for n in (4, 8)], 500, solved, name=name)
    runs = load(tmp_path / "all")
    assert sorted(runs.rays) == [
        f"algorithm = {name}, function = {function}"
        for name in ("RLS", 'the "other"')
        for function in ("LeadingOnes", "OneMax")
    ]
    packed = load(shutil.make_archive(tmp_path / "packed", "zip", tmp_path / "all"))
    assert sorted(listed(packed)) == sorted(listed(runs))


def test_the_optima_are_those_of_ioh():
    for function, optimum in PBO_OPTIMA.items():
        for n in (16, 25, 49, 100):
            assert optimum(n) == pbo(function, n).optimum.y


def test_the_optima_of_small_dimensions_are_the_best_of_all_points():
    for function, optimum in PBO_OPTIMA.items():
        for n in (4, 9):
            points = [list(x) for x in itertools.product((0, 1), repeat=n)]
            assert optimum(n) == max(pbo(function, n)(points))


@pytest.mark.parametrize(
    ("method", "message"), [(zipfile.ZIP_DEFLATED, "past the limit"), (zipfile.ZIP_BZIP2, "unpack")]
)
def test_a_zip_is_measured_before_it_is_unpacked(tmp_path, monkeypatch, method, message):
    monkeypatch.setattr(decoding, "_SMALL", 1000)
    with zipfile.ZipFile(tmp_path / "log.zip", "w", method) as archive:
        archive.writestr("IOHprofiler_f1.json", " " * 100_000)
    with pytest.raises(InputError, match=message):
        load(tmp_path / "log.zip")


def test_a_broken_or_empty_log_is_named(tmp_path):
    with pytest.raises(InputError, match="holds no IOHprofiler"):
        load(tmp_path)
    log(tmp_path, [pbo(1, 4)], 50, solved)
    (index,) = tmp_path.rglob("*.json")
    index.write_text(index.read_text()[:200])
    with pytest.raises(InputError, match=r"f1_OneMax\.json is cut short"):
        load(tmp_path)


@pytest.mark.parametrize(
    ("triggers", "warns"),
    [
        ([TRIGGER.Each(10)], True),
        ([TRIGGER.At({1, 10, 100})], True),
        ([TRIGGER.Each(10), TRIGGER.ON_IMPROVEMENT], False),
        ([TRIGGER.ALWAYS], False),
    ],
)
def test_a_logger_that_skips_improvements_gets_a_warning(tmp_path, triggers, warns):
    truth = log(tmp_path, [pbo(1, 24)], 400, solved, stop=False, triggers=triggers)
    runs = load(tmp_path)
    assert any("cannot tell" in note for note in runs.notes) == warns
    assert max(listed(runs))[0] <= max(truth)[0]  # a lower limit is one
