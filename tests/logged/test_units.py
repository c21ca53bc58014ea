import io

import pandas as pd
import pytest

from boundcheck.errors import InputError
from boundcheck.logged.runs import load


def series(text):
    runs = load(pd.read_csv(io.StringIO(text), dtype=str), each_algorithm=True)
    return {name: {p.params["n"]: p.values[0] for p in ray} for name, ray in runs.rays.items()}


@pytest.mark.parametrize("unit", [" ms", "µs", " steps", " MB", "%"])
def test_a_unit_in_one_algorithms_column(unit):
    text = f"n,Pairs,Scan\n8,1,2{unit}\n16,4,4.5{unit}\n32,NA,8{unit}\n"
    assert series(text) == {"Pairs": {8: 1, 16: 4}, "Scan": {8: 2, 16: 4.5, 32: 8}}


def test_a_unit_below_one_heading(tmp_path):
    (file := tmp_path / "runs.csv").write_text("n,Pairs,Scan\n,ms,\n8,1,2\n16,4,4\n32,,8\n")
    assert list(load(file, each_algorithm=True).rays) == ["Pairs", "Scan"]


def test_a_plain_cost_comes_before_one_with_a_unit():
    assert series("n,evaluations,elapsed\n8,1,2 ms\n16,4,4 s\n") == {"": {8: 1, 16: 4}}


@pytest.mark.parametrize("text", ["n,time\n8,900 ms\n16,2 s\n", "n,time,unit\n8,900,ms\n16,2,s\n"])
def test_units_that_differ_are_refused(text):
    with pytest.raises(InputError, match="in one unit"):
        series(text)


def test_sizes_with_a_prefix_as_headings():
    assert series("algorithm,1K,10K\na,1,2\n") == {"": {1000: 1, 10_000: 2}}
