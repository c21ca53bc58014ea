"""Stored claims in Python, and their plots."""

import io
import math
import re
import runpy
import shlex
import sys
from pathlib import Path

import matplotlib as mpl
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

import boundcheck as bc

RELEASED = sorted((Path(__file__).parents[1] / "released").glob("**/results.json"))
pytestmark = pytest.mark.filterwarnings("error")


def drawn(result, **options):
    """The axes, once they have been saved."""
    ax = result.plot(Figure().subplots(), **options)
    ax.figure.savefig(io.BytesIO(), format="pdf")
    return ax


def checked(form, grid=None, **fields):
    grid = grid or [{"n": 2**i} for i in range(2, 12)]
    return bc.check(bc.Claim(id="a", statement="", form=form, grid=grid, **fields))


def test_a_stored_claim_is_what_check_gives(unbroken, project):
    fresh = bc.check(runpy.run_path(str(project.root / "steps.py"))["claim"])
    for path in (unbroken.out, str(unbroken.out / "results.json")):
        stored = bc.load(path)["steps"]
        assert stored and stored.points == fresh.points and repr(stored) == repr(fresh)


def test_mistakes_are_named(unbroken, tmp_path):
    with pytest.raises(KeyError, match="Did you mean steps"):
        bc.load(unbroken.out)["step"]
    with pytest.raises(ValueError, match=r"cannot read .*results\.json"):
        bc.load(tmp_path)
    with pytest.raises(ValueError, match="no series 'b'"):
        drawn(bc.load(unbroken.out)["steps"], series="b")
    with pytest.raises(ValueError, match="no values"):
        drawn(checked(bc.AtMost("n"), exact=lambda n: 1 / 0))


@pytest.mark.parametrize("file", RELEASED, ids=lambda file: "/".join(file.parts[-3:-1]))
def test_released_results_open_and_plot(file):
    result = next(result for result in bc.load(file).values() if result.points)
    assert result.plot(Figure().subplots()).has_data()


def test_the_plot_has_the_values_and_their_intervals(unbroken):
    result = bc.load(unbroken.out)["steps"]
    ax = drawn(result)
    assert [[p["n"], p["mean"]] for p in result.points] == ax.lines[0].get_xydata().tolist()
    bars = [bar[:, 1].tolist() for bar in ax.collections[0].get_segments()]
    assert bars == [[point["low"], point["high"]] for point in result.points]


def test_size_font_and_colours_are_the_users():
    result = checked(bc.Theta("n"), exact=lambda n: 3 * n)
    style = {"font.size": 7, "figure.figsize": (3, 2), "axes.prop_cycle": mpl.cycler(color="g")}
    with mpl.rc_context(style):
        ax = result.plot(ratio=True)
        pyplot.close(ax.figure)
    assert list(ax.figure.get_size_inches()) == [3, 2] and ax.xaxis.label.get_fontsize() == 7
    assert ax.lines[0].get_color() == "g" and set(ax.lines[0].get_ydata()) == {3}


def test_numbers_beyond_floats_and_infinite_ones_are_shown():
    ax = drawn(checked(bc.Theta("2**n"), exact=lambda n: 2**n))
    assert ax.lines[0].get_ydata()[-1] == pytest.approx(2048 * math.log10(2))
    ax = drawn(checked(bc.AtMost("n"), exact=lambda n: n if n < 100 else math.inf))
    assert [text.get_text() for text in ax.texts] == 5 * ["∞"] and ax.get_xlim()[1] >= 2048


def test_series_are_chosen_by_name_and_their_names_stay_text():
    names = ["_first", r"$\nosuch$", "c", "d"]
    grid = {name: [{"n": n, "k": k} for n in (1, 2)] for k, name in enumerate(names, 1)}
    result = checked(bc.AtMost("5*n"), grid, exact=lambda n, k: n * k, quantity="$ or $^")
    legend = drawn(result, series=names[:2]).get_legend()
    assert {f"{name}: exact" for name in names[:2]} < {t.get_text().strip() for t in legend.texts}


def test_without_matplotlib_the_extra_is_named(unbroken, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    monkeypatch.delitem(sys.modules, "boundcheck.commands.plotting", raising=False)
    monkeypatch.delattr("boundcheck.commands.plotting", raising=False)
    with pytest.raises(ImportError, match=r"boundcheck\[plot\]"):
        bc.load(unbroken.out)["steps"].plot()


@pytest.mark.filterwarnings("ignore")
def test_the_manuals_figure_and_table(project, checkout):
    page = (checkout / "docs/your-paper.md").read_text("utf-8")
    command, *code = re.findall(r"```\w+\n(.*?)```", page, re.DOTALL)
    assert project.invoke(*shlex.split(command)[1:], "-j", 1)[0] == 0
    project.write("figure.py", "\n".join(code))
    status, output = project.run("figure", env={"PYTHONPATH": ".", "MPLBACKEND": "Agg"})
    assert status == 0 and "Warning" not in output, output
    assert (project.root / "runtime.pdf").read_bytes().startswith(b"%PDF")
    rows = (project.root / "runtime.tex").read_text().splitlines()[2:-1]
    assert rows and all(row.count("&") == 3 for row in rows)
