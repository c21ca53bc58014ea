import numpy as np
import pytest

from simulators import algorithms, analyse
from simulators.algorithms import ANY_VERTEX, IN_CONFLICT, Algorithm, Scheme
from simulators.graphs.families import member
from simulators.routes import (
    all_colourings,
    distribution,
    exact,
    fast,
    literal,
    pseudocode,
    rational,
    reduction,
)

PATH, RNG = member("path:4").build(), np.random.default_rng(0)
METHODS = {
    "all colourings": lambda a: all_colourings.solve(PATH, a),
    "pseudocode": lambda a: pseudocode.sample(PATH, a, 1, rng=RNG),
    "literal": lambda a: literal.run(PATH, a, 1, rng=RNG),
    "fast": lambda a: fast.sample(reduction.walks(PATH), a, 1, rng=RNG),
    "exact": lambda a: exact.solve(reduction.walks(PATH), a),
    "rational": lambda a: rational.mean(reduction.walks(PATH), a),
    "distribution": lambda a: distribution.cdf(reduction.walks(PATH), a, np.arange(9)),
    "analyse": lambda a: analyse("path:4", algorithm=a.name),
}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "scheme", [Scheme("two vertices"), Scheme(IN_CONFLICT, offspring=True, islands=True)]
)
def test_every_method_refuses_an_algorithm_that_it_does_not_know(monkeypatch, method, scheme):
    monkeypatch.setitem(algorithms.ALGORITHMS, "new", scheme)
    with pytest.raises(ValueError, match="does not know the algorithm 'new'"):
        METHODS[method](Algorithm("new", 2))


@pytest.mark.parametrize("method", ["fast", "exact", "rational", "distribution"])
def test_the_walks_refuse_more_colours(method):
    with pytest.raises(ValueError, match="for 2 colours"):
        METHODS[method](Algorithm("tailored", colours=3))


def test_the_exact_law_refuses_a_topology_that_delays():
    METHODS["distribution"](Algorithm("islands", 3, topology=member("cycle:3").build()))
    with pytest.raises(ValueError, match="topology"):
        METHODS["distribution"](Algorithm("islands", 4, topology=PATH))


def test_an_algorithm_that_only_the_pseudocode_knows_gets_an_answer(monkeypatch):
    monkeypatch.setitem(algorithms.ALGORITHMS, "new", Scheme(ANY_VERTEX, islands=True))
    monkeypatch.setattr(pseudocode, "require", lambda algorithm: None)
    found = analyse("path:4", algorithm="new", order="bfs", runs=40)
    (row,) = found.rows
    assert (found.engine, row.exact, row.simulated.finished) == ("pseudocode", None, 40)
    assert len(row.out_of_reach) == 4
    assert all(reason in str(found) for reason in row.out_of_reach)


@pytest.mark.parametrize("lam", [np.int8(100), np.uint64(100), np.float32(100), 100.0])
def test_any_whole_number_serves_as_lambda(lam):
    assert 2 ** Algorithm(np.str_("offspring"), lam).width == 2**100


@pytest.mark.parametrize("lam", [0, 2.5, 1001, "3", None, float("nan"), float("inf"), [3]])
def test_nothing_else_does(lam):
    with pytest.raises(ValueError, match="whole number from 1 to 1000"):
        Algorithm("islands", lam)
