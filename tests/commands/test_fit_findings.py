import json

import numpy as np
import pytest
from click.testing import CliRunner

from boundcheck.commands import output
from boundcheck.commands.cli import main

SIZES = 2 ** np.arange(4, 14)
RIPPLE = 1 + 0.01 * np.sin(np.arange(len(SIZES)) ** 2)


@pytest.fixture
def fit(tmp_path, monkeypatch):
    """Gives the text, the JSON and the stored result."""
    monkeypatch.chdir(tmp_path)
    written = []
    monkeypatch.setattr(output, "write_report", lambda out, found: written.append(found))

    def run(sizes, values):
        table = "n,time\n" + "".join(f"{n},{v}\n" for n, v in zip(sizes, values, strict=True))
        text, document = (
            CliRunner().invoke(main, ["fit", "-", *options], input=table).stdout
            for options in ([], ["--json"])
        )
        return text, json.loads(document), written[-1].claims[0]

    return run


def test_a_narrow_range_declines_with_the_likeliest_order_and_the_slope(fit):
    sizes = np.arange(1000, 2000, 100)
    text, document, claim = fit(sizes, sizes**2 * RIPPLE)
    assert (document["formula"], document["likeliest"]) == (None, "n**2")
    assert document["slope"]["low"] < 2 < document["slope"]["high"]
    for words in ("The likeliest is Θ(n²).", "span only a factor of 1.9.", "95% confidence"):
        assert words in text
        assert words in claim.summary
    assert claim.verdict == "inconclusive"


def test_the_report_has_one_answer_and_the_curve_with_its_overhead(fit):
    values = (2 * SIZES + 1000) * RIPPLE
    values[4] *= 3
    text, document, claim = fit(SIZES, values)
    assert "n = 256 (3 times the curve)" in text
    assert (document["formula"], document["rays"][0]["outliers"]) == ("n", [256])
    assert (claim.verdict, claim.remedy) == ("holds", "")
    assert claim.summary.startswith("The data single out Θ(n), from n = 16 to 8,192. Left out")
    assert "The leading term alone has 1.000" in claim.summary
    points = claim.rays[0].points
    assert [point.size for point in points if point.outlier] == [256]
    assert [point.fitted for point in points] == pytest.approx(2 * SIZES + 1000, rel=0.02)


@pytest.mark.parametrize(
    ("values", "fitted"),
    [(SIZES * (SIZES - 1) / 2, "0.5·n² − 0.5·n"), (3 / SIZES, "3/n"), (7 + 0 * SIZES, "7")],
)
def test_the_fitted_curve_is_spelt_out(fit, values, fitted):
    assert fit(SIZES, values)[2].fitted == fitted


def test_runs_near_the_largest_float_are_named(fit):
    sizes = np.repeat(SIZES, 3)
    assert fit(sizes, sizes * 2e304)[1]["formula"] == "n"


def test_a_cache_step_is_spelt_out(fit):
    fitted = fit(SIZES, SIZES * np.where(SIZES < 500, 3, 4))[2].fitted
    assert fitted == "4·n, less 25% of the first term below about n = 360"


def test_sizes_that_are_not_fitted_are_named_and_still_drawn(fit):
    sizes = np.array([1, 2, 4, *SIZES])
    text, _, claim = fit(sizes, sizes * (sizes != 4))
    assert "up to 2 say nothing of growth: n = 1, 2." in text
    assert "the mean is 0: n = 4." in claim.summary
    assert [point.size for point in claim.rays[0].points] == sizes.tolist()
