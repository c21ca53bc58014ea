"""Values beyond the range of a float, and the forms that need charts of their own."""

import csv
import io
import re
from fractions import Fraction

import pytest

from boundcheck import report
from boundcheck.magnitudes import stored
from boundcheck.report.plots import claim_charts
from boundcheck.report.plots.chart_svg import plot
from boundcheck.results import Ray, Trend

SIZES = (250, 500, 1000, 2000, 5000)
WITH_BAR = {"constant": 9, "constant_low": 8.9, "constant_high": 9.1}


@pytest.fixture
def claim(make):
    def made(kind, value, form, remainder=None, **fields):
        points = [
            make.point(
                n,
                stored(value(n)),
                form=stored(form(n)),
                remainder=remainder and stored(remainder(n)),
            )
            for n in SIZES
        ]
        ray = Ray(name="", points=points, trend=Trend(direction="flat"))
        return make.claim(form=make.form(kind), rays=[ray], **fields)

    return made


def charts(claim):
    return claim_charts.charts(claim, claim.rays)


def heights(chart):
    return [y for _, y in chart.series[0].exact]


@pytest.mark.parametrize("kind", ["theta", "equals", "at-most", "tends", "little-o"])
@pytest.mark.parametrize(
    "form",
    [lambda n: 2**n, lambda n: n**n, lambda n: Fraction(1, 2**n), lambda n: 2**2000 + n],
    ids=["2^n", "n^n", "2^-n", "level"],
)
def test_every_point_is_drawn_and_ratios_are_right(claim, kind, form):
    value, ratio = charts(claim(kind, lambda n: 3 * form(n), form))
    assert value.y.log
    assert heights(ratio) == pytest.approx([3] * 5, rel=1e-14)
    for chart in (value, ratio):
        picture = plot(chart)
        line = re.search(r'd="M([^"]*)" stroke-width="1.6"', picture.body)[1].split()
        assert len(line) == 2 * len(SIZES)
        assert all(14 < float(y) < picture.height - 38 for y in line[1::2])
        assert "∞" not in picture.body


def test_an_exponential_is_a_straight_line_on_labelled_axes(claim):
    value, _ = charts(claim("theta", lambda n: 2**n, lambda n: 2**n))
    assert (value.x.log, value.y.log) == (False, True)
    assert ">10¹⁰⁰⁰<" in plot(value).body


def test_a_ratio_may_itself_pass_the_range_of_a_float(claim):
    _, ratio = charts(claim("at-most", lambda n: 1e200, lambda n: 1e-200))
    assert ratio.y.log
    assert all(abs(y / 10**400 - 1) < 1e-14 for y in heights(ratio))


def test_exp_compares_the_logarithm_with_the_inner_formula(claim):
    value, ratio = charts(claim("exp-theta", lambda n: 8**n, lambda n: n))
    assert heights(value) == pytest.approx([3 * n for n in SIZES])
    assert [y for _, y in value.series[0].guide] == pytest.approx(heights(value))
    assert heights(ratio) == pytest.approx([3] * 5)
    assert "log₂" in value.y.label
    assert "log₂" in ratio.y.label


def test_a_remainder_divides_the_difference(claim):
    _, rest = charts(claim("equals", lambda n: n * n - 2 * n, lambda n: n * n, lambda n: n))
    assert heights(rest) == [-2] * 5


def test_a_remainder_lost_in_rounding_is_not_drawn_as_zero(claim):
    _, second = charts(claim("equals", lambda n: 2**n + n, lambda n: 2**n, lambda n: n))
    assert second.name == "ratio"


def test_a_tolerance_is_a_band(claim):
    _, ratio = charts(claim("tends", lambda n: n + 1, lambda n: n, tolerance=0.02))
    assert ratio.band == (0.98, 1.02)
    assert "allowed for the limit: ± 2%" in [key.label for key in plot(ratio).keys]


@pytest.mark.parametrize(
    ("kind", "scope", "fields", "limits", "key"),
    [
        ("tends", "grid", WITH_BAR, (9,), "extrapolated limit"),
        ("theta", "closed-form", {"constant": 9}, (9,), "limit"),
        ("theta", "closed-form", {"limits": (8, 9)}, (8, 9), "lowest and highest limit"),
    ],
)
def test_a_limit_far_from_the_values_is_drawn(make, kind, scope, fields, limits, key):
    _, ratio = charts(make.claim(form=make.form(kind), scope=scope, rays=[make.ray(**fields)]))
    picture = plot(ratio)
    assert ratio.series[0].limits == limits
    assert key in [entry.label for entry in picture.keys]
    levels = re.findall(r'M[\d.]+ ([\d.]+) [\d.]+ \1" stroke-dasharray="1 3"', picture.body)
    assert len(levels) == len(limits)
    assert all(float(y) > 14 for y in levels)


def test_the_limit_for_a_sharper_form_is_not_drawn_against_the_claimed_one(make):
    ray = make.ray(constant=2.0, sharper=make.form("theta"))
    _, ratio = charts(make.claim(scope="closed-form", rays=[ray]))
    assert ratio.series[0].limits == ()


def test_values_far_below_a_bound_do_not_all_look_like_zero(claim):
    _, ratio = charts(claim("at-most", lambda n: 2**n, lambda n: n**n))
    assert ratio.y.log


def test_a_censored_size_is_drawn_as_a_lower_limit_with_no_estimate(make):
    cut_short = make.point(8, simulated=make.estimate(censored=5, low=70.0))
    ray = Ray(name="", points=[make.point(4, simulated=make.estimate(30.0)), cut_short])
    value, _ = charts(make.claim(rays=[ray]))
    assert value.series[0].values == [(4, 30.0)]
    assert "only a lower limit" in [key.label for key in plot(value).keys]


def test_tables_and_csv_keep_the_value(claim, make, page_of):
    results = make.results(claim("equals", lambda n: -(2**n), lambda n: Fraction(1, 2**n)))
    assert "2000 8.70981×10⁻⁶⁰³ −1.14813×10⁶⁰²" in page_of(results).text
    data = report.files(results)["data.csv"].decode("utf-8-sig")
    row = list(csv.DictReader(io.StringIO(data)))[3]
    assert abs(Fraction(row["exact"]) / -(2**2000) - 1) < 1e-15
    assert abs(Fraction(row["form"]) * 2**2000 - 1) < 1e-15
