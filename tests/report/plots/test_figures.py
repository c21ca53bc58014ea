import itertools
import math
import re
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from boundcheck import report
from boundcheck.report.plots import (
    claim_charts,
    scales,
    series_groups,
    vertex_layout,
    witness_graph,
)
from boundcheck.report.plots.chart_svg import plot
from boundcheck.results import Ray, Slope, Trend, Witness

SVG = "{http://www.w3.org/2000/svg}"
KINDS = ["theta", "little-o", "exp-omega", "exp-small", "tends", "equals", "at-most", "new"]


def charts(claim):
    return claim_charts.charts(claim, series_groups.groups(claim)[0])


def test_files_stand_alone_on_white_with_a_legend(results):
    figures = {n: c for n, c in report.files(results).items() if n.startswith("figures/")}
    named = {"overview", "thm1-value", "thm1-ratio", "thm1.strictly-counterexample"}
    assert {f"figures/{name}.svg" for name in named} <= set(figures)
    for content in figures.values():
        assert ElementTree.fromstring(content).find(f"{SVG}rect").get("fill") == "#fff"
        assert b"var(" not in content
    labels = {t.text for t in ElementTree.fromstring(figures["figures/thm1-value.svg"]).iter()}
    assert {"path", "star", "exact value", "steps", "n"} <= labels


def test_a_regression_is_drawn_with_its_band_beside_the_values_only(make):
    line = make.regression(slope=1.0, low=0.9, high=1.1, level=math.log(64), margin=0.05)
    value, ratio = charts(make.claim(rays=[make.ray(regression=line)]))
    assert [at.mean for at in value.series[0].regression] == pytest.approx([16, 64, 256])
    wide = math.exp(math.hypot(0.05, 0.1 * math.log(4)))
    assert [at.high for at in value.series[0].regression] == pytest.approx(
        [16 * wide, 64 * math.exp(0.05), 256 * wide]
    )
    assert not ratio.series[0].regression
    assert "log–log regression and its 95% confidence band" in [k.label for k in plot(value).keys]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("semilog", [False, True])
def test_a_regression_is_a_line_and_its_band_is_whole(make, kind, semilog):
    slope = 0.01 if semilog else 1.0
    line = make.regression(slope=slope, low=slope, high=slope, margin=3.0, semilog=semilog)
    ray = make.ray(lambda n: n / 5000 if kind == "exp-small" else 3.0 * n, regression=line)
    for picture in map(plot, charts(make.claim(form=make.form(kind), rays=[ray]))):
        for band, drawn in re.findall(r'd="M([^"]*)"[^>]*".22"/><path d="M([^"]*)"', picture.body):
            x1, y1, x2, y2, x3, y3 = map(float, drawn.split())
            assert y2 == pytest.approx(y1 + (y3 - y1) * (x2 - x1) / (x3 - x1), abs=0.2)
            assert all(14 < float(y) < picture.height - 38 for y in band.split()[1::2])
        if picture.name == "value" and kind != "exp-small":
            assert '".22"' in picture.body


def test_a_single_timing_is_a_point_without_a_bar(make):
    alone = [make.estimate(n / 7, runs=1, low=None, high=None) for n in (1, 2, 4)]
    points = [make.point(2**i, simulated=estimate) for i, estimate in enumerate(alone)]
    value, _ = map(plot, charts(make.claim(rays=[Ray(name="", points=points)])))
    assert not re.search(r'd="M[\d. ]+V[\d.]+(M[^"]*)?"/><path d="M[^"]*a4', value.body)
    assert [key.label for key in value.keys][:-1] == ["runs, with no confidence interval"]


def test_a_log_factor_is_drawn_as_a_straight_line_that_climbs_visibly(make):
    value, ratio = charts(make.claim(rays=[make.ray(lambda n: n * math.log(n))]))
    assert (value.x.log, value.y.log, ratio.x.log, ratio.y.log) == (True, True, True, False)
    picture = plot(ratio)
    line = re.search(r'd="M([^"]*)" stroke-width="1.6"', picture.body)[1]
    heights = [float(y) for y in line.split()[1::2]]
    steps = [a - b for a, b in itertools.pairwise(heights)]
    assert steps == pytest.approx([steps[0]] * 4, abs=0.2)
    assert sum(steps) > picture.height / 3


@pytest.mark.parametrize(("direction", "meets"), [("flat", -1), ("shrinks", 0)])
def test_an_asymptotic_form_is_scaled_to_meet_the_data(make, direction, meets):
    ray = make.ray(lambda n: 3 * n + 50, trend=Trend(direction=direction))
    (series,) = charts(make.claim(rays=[ray]))[0].series
    assert series.guide[meets] == pytest.approx(series.exact[meets])


def test_an_inequality_is_drawn_unscaled(make):
    value, ratio = charts(make.claim(form=make.form("at-most"), rays=[make.ray(lambda n: n / 4)]))
    assert all(x == y for x, y in value.series[0].guide)
    assert {y for _, y in ratio.series[0].exact} == {0.25}
    assert {y for _, y in ratio.guide} == {1}


def test_an_identity_on_a_grid_is_drawn_against_the_form(make):
    points = [
        make.point(k, x * k, form=x * (k - 1), params={"k": k, "x": x})
        for k in (1, 2, 3)
        for x in (1, 2)
    ]
    case = Witness(params={"k": 1, "x": 1}, claimed="0", actual="1")
    value, difference = charts(
        make.claim(
            form=make.form("equals"), rays=[Ray(name="", points=points)], counterexample=case
        )
    )
    assert value.series[0].exact == [(point.form, point.exact) for point in points]
    assert value.ring == (0, 1)
    assert [y for _, y in difference.series[0].exact] == [1, 2] * 3
    assert not value.series[0].joined


def test_a_small_probability_is_drawn_with_its_decay(make):
    points = [make.point(n, 2 ** (-n / 4)) for n in (8, 80, 800)]
    ray = Ray(name="", points=points, decay=Slope(slope=0.25, low=0.25, high=0.25))
    value, ratio = charts(make.claim(form=make.form("exp-small"), rays=[ray]))
    assert (value.x.log, value.y.log) == (False, True)
    for guide, exact in zip(value.series[0].guide, value.series[0].exact, strict=True):
        assert guide == pytest.approx(exact, rel=1e-9, abs=0)
    assert [y for _, y in ratio.series[0].exact] == pytest.approx([0.25] * 3)


def test_values_off_the_axis_are_marked(make):
    points = [make.point(4, 0.0), make.point(8, 1.0), make.point(16, 99.0)]
    ray = Ray(name="", points=[*points, make.point(64, infinite=True)])
    body = plot(charts(make.claim(rays=[ray]))[0]).body
    assert ">∞<" in body
    assert ">0<" in body


def test_many_series_are_split_with_the_refuting_one_first_and_alone(make):
    many = [make.ray(lambda n, i=i: i * n, f"ray {i}") for i in range(1, 26)]
    many[-1] = replace(many[-1], trend=Trend(direction="grows"))
    groups = series_groups.groups(make.claim(form=make.form("big-o"), rays=many))
    assert [len(group) for group in groups] == [1, 6, 6, 6, 6]
    assert groups[0][0].name == "ray 25"
    assert {ray.name for group in groups for ray in group} == {ray.name for ray in many}


def test_series_with_equal_values_share_a_curve(make):
    same = [make.ray(name=name) for name in ("star, bfs", "star, dfs", "path, bfs")]
    (group,) = series_groups.groups(make.claim(rays=[*same, make.ray(lambda n: 2 * n, "cycle")]))
    assert [ray.name for ray in group] == ["star, bfs and dfs; path, bfs", "cycle"]


@pytest.mark.parametrize(
    ("values", "log", "labels"),
    [
        ([10, 1000], True, ["10", "100", "1,000"]),
        ([2, 9], True, ["2", "5", "10"]),
        ([1e3, 1e6], True, ["10³", "10⁴", "10⁵", "10⁶"]),
        ([0, 0.3], False, ["0", "0.1", "0.2", "0.3"]),
        ([1, 1 + 1e-13], False, ["0.98", "0.99", "1", "1.01", "1.02"]),
    ],
)
def test_ticks_are_round(values, log, labels):
    assert [label for _, label in scales.fit(values, log=log).ticks()] == labels


_EXTREMES = [0.0, 1.0, -1.0, 5e-324, 1e-300, 1e300, 1.7e308, -1.7e308]
_FINITE = st.sampled_from(_EXTREMES) | st.floats(-100, 1e6)
_MAYBE = st.none() | _FINITE
_STORED = _FINITE | st.sampled_from(["1.5e+602", "-1.5e+602", "7.0e-1506", "2.0e+30102999566"])


@settings(max_examples=150, deadline=None, derandomize=True, database=None)
@given(data=st.data())
def test_any_numbers_give_finite_coordinates_and_no_placeholder(make, data):
    estimates = st.builds(
        make.estimate, st.none(), low=_MAYBE, high=_MAYBE, stuck=st.integers(0, 1)
    ) | st.builds(make.estimate, st.floats(0, 1e300))
    points = st.builds(
        make.point,
        _FINITE,
        st.none() | _STORED,
        form=_STORED,
        infinite=st.booleans(),
        simulated=st.none() | estimates,
        remainder=st.none() | _STORED,
    )
    fits = st.none() | st.builds(Slope, slope=_FINITE, low=_FINITE, high=_FINITE)
    ray = st.builds(Ray, name=st.just("r"), points=st.lists(points, max_size=3), decay=fits)
    form = make.form(data.draw(st.sampled_from(KINDS)))
    claim = make.claim(form=form, rays=data.draw(st.lists(ray, min_size=1, max_size=2)))
    page = report.files(make.results(claim))["index.html"].decode()
    assert not re.findall(
        r"None|nan|inf(?!i)", page[page.index("<article") : page.index("<script")]
    )


def test_a_graph_has_its_vertices_and_numbered_edges():
    picture = witness_graph.draw("g", [("a", "b"), ("a", "c"), ("b", "d"), ("c", "d")])
    root = ElementTree.fromstring(picture.standalone("g"))
    assert len(list(root.iter(f"{SVG}circle"))) == 4
    assert [label.text for label in root.iter(f"{SVG}text")] == list("abdc1234")


@pytest.mark.parametrize(
    "pairs",
    [
        [(i, i + 1) for i in range(59)],
        [(i, (i + 1) % 20) for i in range(20)],
        [(i, (i - 1) // 2) for i in range(1, 31)],
        [(i, j) for i in range(5) for j in range(5, 11)],
        [(0, 1), (2, 3), (3, 3), (1, 0)],
    ],
    ids=["path", "cycle", "tree", "complete bipartite", "untidy"],
)
def test_vertices_are_placed_apart(pairs):
    pairs = [(str(u), str(v)) for u, v in pairs]
    place = vertex_layout.place(pairs)
    shortest = min(abs(place[u] - place[v]) for u, v in pairs if u != v)
    assert min(abs(a - b) for a, b in itertools.combinations(place.values(), 2)) > shortest / 4


@pytest.mark.parametrize(
    ("edges", "drawn"),
    [
        (7, False),
        ("ab", False),
        (["ab"], False),
        ([], False),
        ([[0, 1, 2]], False),
        ([[0, [1]]], False),
        ([[0, None]], False),
        ([[i, i + 1] for i in range(999)], False),
        ([[0, 0]], True),
        ([["<a>", 1.5]], True),
    ],
)
def test_only_a_small_list_of_pairs_is_drawn(make, edges, drawn):
    case = Witness(params={"edges": edges}, claimed="1", actual="2")
    files = report.files(make.results(make.claim(verdict="refuted", counterexample=case)))
    assert ("figures/a-counterexample.svg" in files) == drawn
