"""The results of benchmarking tools.

The files in results/ were written by hyperfine 1.15, Google Benchmark 1.7.1 and pytest-benchmark
5.3.1; the JSON has lost its indentation and the machine's name. All that stands in this file is
composed, JMH's after the source of its XSVResultFormat and JSONResultFormat.
"""

import gzip
import json
import math
from pathlib import Path

import pandas as pd
import pytest

from boundcheck.errors import InputError
from boundcheck.logged.runs import ReadOptions, load
from boundcheck.tables import reading

RESULTS = Path(__file__).parent / "results"
GOOGLE = "name,iterations,real_time,cpu_time,time_unit,label,error_occurred,error_message\n"
HYPERFINE = "command,mean,stddev,median,user,system,min,max"
JMH = '"Benchmark","Mode","Threads","Samples","Score","Score Error (99.9%)","Unit","Param: len"\n'


def rounded(values):
    return [float(f"{value:.9g}") for value in values]


def runs_of(runs):
    return {
        name: {point.params[runs.size]: rounded(point.values) for point in points}
        for name, points in runs.rays.items()
    }


def shape(runs):
    return {
        name: {point.params[runs.size]: len(point.values) for point in points}
        for name, points in runs.rays.items()
    }


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        text = content if isinstance(content, str) else json.dumps(content)
        (tmp_path / "results").write_bytes(gzip.compress(text.encode()))
        return load(tmp_path / "results", **options)

    return read


@pytest.mark.parametrize(
    ("tool", "sizes"),
    [
        (
            "hyperfine",
            {name: [2, 20_000, 80_000, 320_000] for name in ("seq 2 {n}", "head -c {n} /dev/zero")},
        ),
        (
            "pytest",
            {f"test_b.py::test_loop, f = {f}": [8, 32, 128] for f in ("pairs", "scan")}
            | {"test_b.py::test_sum": [10, 100]},
        ),
    ],
)
def test_json_has_the_runs_whose_means_are_in_the_csv(tool, sizes):
    runs, means = (load(RESULTS / f"{tool}.{kind}", needed=["n"]) for kind in ("json", "csv"))
    assert shape(runs) == {name: dict.fromkeys(found, 3) for name, found in sizes.items()}
    assert runs_of(means) == {
        name: {point.params["n"]: rounded([point.values.mean()]) for point in points}
        for name, points in runs.rays.items()
    }
    assert runs_of(load(pd.read_csv(RESULTS / f"{tool}.csv"))) == runs_of(means)


@pytest.mark.parametrize("kind", ["csv", "json"])
def test_google_benchmark_has_repetitions_aggregates_and_errors(kind):
    file = RESULTS / f"google.{kind}"
    with pytest.raises(
        InputError, match=r"'BM_Scan<int,4>/real_time' is the size: 'arg1' or 'arg2'"
    ):
        load(file)
    runs = load(file, size="arg1")
    assert shape(runs) == {"BM_Pairs": dict.fromkeys([16, 64, 256, 1024], 2)} | {
        f"BM_Scan<int,4>/real_time, arg2 = {k}": dict.fromkeys([16, 64, 256], 1) for k in (1, 8)
    }
    assert "Left out 2 results with an error" in runs.notes[1]
    assert shape(load(file, size="len")) == {"": dict.fromkeys([16, 64, 256], 1)}


def test_units_that_differ_become_seconds(read):
    text = GOOGLE + "BM/8,9,500,400,ns\nBM/1k,9,2.125,2,ms\nBM/4096,1,3,2.5,s\n"
    assert runs_of(read(text)) == {"": {8: [5e-7], 1024: [0.002125], 4096: [3]}}
    assert runs_of(read(text, value="cpu_time"))[""][4096] == [2.5]


def test_only_the_mean_stands_in_for_runs(read):
    rows = [
        f"BM/{n}_{kind},3,{n * k},1,ns\n"
        for n in (4, 8)
        for k, kind in enumerate(["max", "mean", "cv"])
    ]
    assert runs_of(read(GOOGLE + "".join(rows) + "BM_BigO,,1,1,N\n")) == {"": {4: [4], 8: [8]}}


def test_threads_and_short_lists_are_settings_and_not_the_size(read):
    sizes, names = (4, 8, 16, 32), [f"{k}/threads:{t}" for k in (1, 2) for t in (1, 2, 4, 8)]
    runs = read(
        GOOGLE + "".join(f"Fix/Test/{n}/{name},1,5,5,ns\n" for n in sizes for name in names)
    )
    assert list(shape(runs).values()) == [dict.fromkeys(sizes, 1)] * 8


def test_a_skipped_size_is_left_out(read):
    results = [
        {"name": f"BM/{n}", "real_time": n % 16, "time_unit": "ns", "skipped": n == 16}
        for n in (4, 8, 16)
    ]
    assert runs_of(read({"benchmarks": results})) == {"": {4: [4], 8: [8]}}


def test_parameters_are_settings_unless_they_go_with_the_size(read):
    text = f"{HYPERFINE},parameter_file,parameter_n,parameter_timeout,compiler\n" + "".join(
        f"a in{n} {n} {k},{n * k},0,1,1,0,1,1,in{n},{n},{k},{compiler}\n"
        for n in (30, 40)
        for k in (1, 2)
        for compiler in ("gcc", "clang")
    )
    runs = read(text, needed=["n", "timeout"])
    assert runs_of(runs)["timeout = 2, compiler = gcc"] == {30: [60], 40: [80]}
    assert len(runs.rays) == 4
    assert runs_of(read(text, size="parameter_n", value="2")) == runs_of(runs)
    assert list(read(text, reading=ReadOptions(by=["parameter_timeout"])).rays) == list(runs.rays)


def test_a_run_with_an_exit_code_is_censored(read):
    result = {"command": "a", "mean": 2, "times": [1, 2, 3], "exit_codes": [0.0, 124, None]}
    document = {"results": [result | {"parameters": {"n": n}} for n in "48"]}
    assert read(document).rays[""][0].censored.tolist() == [False, True, True]
    assert not read(document, budget=math.inf).rays[""][0].censored.any()


@pytest.mark.parametrize(("separator", "mark"), [(",", "."), (",", ","), (";", ",")])
def test_jmh_rates_become_times_and_secondary_results_are_passed_over(read, separator, mark):
    rows = [
        ["a.B.c", "thrpt", 1, 5, 400, 0, "ops/ms", 8],
        ["a.B.c:gc.alloc.rate", "thrpt", 1, 5, 7, 0, "MB/sec", 8],
        ["a.B.c", "thrpt", 1, 5, 100, 0, "ops/ms", 16],
        ["a.B.c", "sample", 1, 5, 0.003, 0, "ms/op", 8],
        ["a.B.c:p0.99", "sample", 1, 1, 9, "NaN", "ms/op", 8],
        ["a.B.c", "sample", 1, 5, 0.012, 0, "ms/op", 16],
    ]
    frame = pd.DataFrame(rows, columns=JMH.replace('"', "").strip().split(","))
    text = frame.to_csv(index=False, sep=separator, decimal=mark, float_format="%f")
    assert runs_of(read(text)) == {
        "mode = thrpt": {8: [0.0025], 16: [0.01]},
        "mode = sample": {8: [0.003], 16: [0.012]},
    }


@pytest.mark.parametrize(
    ("size", "score"), [('"1,024"', "2.5"), ("1.024", '"2,5"'), ("1 024", "2.5")]
)
def test_sizes_that_a_spreadsheet_has_grouped(read, size, score):
    text = JMH + "".join(f"a.B.c,avgt,1,5,{score},0,us/op,{n}\n" for n in (512, size))
    assert runs_of(read(text)) == {"": {512: [2.5], 1024: [2.5]}}


def jmh(n, **metric):
    result = {"benchmark": "a.B.c", "mode": "thrpt", "threads": 1, "params": {"len": str(n)}}
    return result | {"primaryMetric": {"score": 5, "scoreUnit": "ops/s"} | metric}


def test_jmh_iterations_are_runs(read):
    runs = read([jmh(8, rawData=[[2, 4], [5, 10]]), jmh(16, rawData=[])])
    assert runs_of(runs) == {"": {8: [0.5, 0.25, 0.2, 0.1], 16: [0.2]}}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"results": [', "damaged or cut short"),
        ("[" * 100_000, "damaged or cut short"),
        ([{"n": 4, "time": 2}], "none of them"),
        ({"results": 3}, "none of them"),
        ({"results": []}, "hyperfine measured nothing"),
        ([jmh(8), jmh(16, score="NaN")], "result 2: 'Score' holds no measurement"),
        ([jmh(8), jmh(16, scoreUnit="B/op")], "'B/op' is no unit of time"),
        (f"{HYPERFINE}\na 4,1,0,1,1,0,1,1\na 8,2,0,1,1,0,1,1\n", "recorded no parameters"),
        (GOOGLE + "BM/4,1,2,2,ns\nBM/8,1,x,2,ns\n", "line 3, column 'real_time'"),
        (GOOGLE, "no rows"),
    ],
    ids=lambda part: str(part)[:30],
)
def test_what_cannot_be_read_is_named(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_json_is_measured_before_it_is_parsed(read, monkeypatch):
    monkeypatch.setattr(reading, "MAX_CELLS", 40)
    with pytest.raises(InputError, match="past the limit of 10 values"):
        read([[]] * 20)


def google(counter, *, argument="{n}"):
    """A search whose time and counter are both 2ⁿ."""
    names = {n: f"BM_Search/{argument.format(n=n)}" for n in (4, 6, 8, 10)}
    return [
        {"name": name, "run_name": name, "real_time": 2**n, "time_unit": "ns", counter: 2.0**n}
        for n, name in names.items()
    ]


@pytest.mark.parametrize("counter", ["size", "nodes", "n", "N", "items"])
def test_counters_are_outputs_unless_one_is_asked_for(read, counter):
    table = pd.DataFrame(google(counter)).drop(columns="run_name").assign(iterations=1, cpu_time=1)
    table = table[["name", "iterations", "real_time", "cpu_time", "time_unit", counter]]
    expected = {"": {n: [2**n] for n in (4, 6, 8, 10)}}
    for content in ({"benchmarks": google(counter)}, table.to_csv(index=False)):
        for options in ({}, {"needed": ["n"]}, {"needed": ["n"], "size": "n"}, {"value": counter}):
            assert runs_of(read(content, **options)) == expected
        assert list(runs_of(read(content, size=counter))[""]) == [16, 64, 256, 1024]


def test_an_argument_comes_before_a_counter_of_its_name(read):
    document = {"benchmarks": google("size", argument="size:{n}")}
    assert runs_of(read(document, size="size", value="size"))[""][4] == [16]


def pytest_results(cases):
    results = [
        {
            "fullname": f"t.py::test[{id}]",
            "params": params,
            "stats": {"mean": 1},
            "extra_info": more,
        }
        for id, params, more in cases
    ]
    return {"benchmarks": results}


def test_extra_info_is_the_size_only_where_no_parameter_is(read):
    depths = pytest_results((d, {"depth": d}, {"nodes": 2**d}) for d in (3, 4, 5, 6))
    files = pytest_results((f"f{d}", {"file": f"f{d}"}, {"nodes": 2**d}) for d in (3, 4, 5, 6))
    assert list(shape(read(depths))[""]) == [3, 4, 5, 6]
    assert list(shape(read(files))[""]) == [8, 16, 32, 64]


@pytest.mark.parametrize("name", ["BM/{}/repeats:2", "BM/list size:{}", "BM/{}/real_time", "BM/{}"])
@pytest.mark.parametrize("runs", [[""], []])
def test_no_statistic_counts_as_a_run(read, name, runs):
    kinds = [*runs, "_mean", "_p99.9", "_99th percentile", "_max/min", "_p99_9", "_95%"]
    rows = [
        f"{name.format(n)}{kind},3,{n if kind in ('', '_mean') else 99},1,ns\n"
        for n in (4, 8)
        for kind in kinds
    ]
    found = read(GOOGLE + "".join(rows))
    assert runs_of(found) == {"": {4: [4], 8: [8]}}
    assert len(found.notes) == 1


@pytest.mark.parametrize("value", ["memory_usage_byte", "memory"])
def test_a_field_with_a_number_for_each_run_can_be_the_value(read, value):
    results = [
        {"command": "a", "mean": 2, "times": [1, 3], "memory_usage_byte": [n, n + 1]}
        | {"parameters": {"n": str(n)}}
        for n in (4, 8)
    ]
    assert runs_of(read({"results": results}, value=value)) == {"": {4: [4, 5], 8: [8, 9]}}


@pytest.mark.parametrize(
    ("cells", "sizes"),
    [
        (["500", "5K", "1.5m"], [500, 5000, 1_500_000]),
        (["512", "1k", "2M"], [512, 1024, 2**21]),
        (["10B", "3KiB", "3 MB"], [10, 3072, 3_000_000]),
        (["100", "1_000"], [100, 1000]),
    ],
)
def test_sizes_with_a_prefix(read, cells, sizes):
    table = "n;time\n" + "".join(f"{cell};1\n" for cell in cells)
    for content in ([*map(jmh, cells)], table):
        assert list(shape(read(content))[""]) == sizes


def test_a_billion_is_not_taken_for_a_byte(read):
    with pytest.raises(InputError, match="several sizes"):
        read([jmh("1K"), jmh("1M"), jmh("1B")])


@pytest.mark.parametrize(
    ("kind", "ids", "names"),
    [
        ("<function <lambda> at {}>", ["by-set-{}", "by-list-{}"], ["by-set", "by-list"]),
        ("<function inner at {}>", ["{}-fast", "{}-slow"], ["fast", "slow"]),
        ("<t.Sorter object at {}>", ["f0-n={}", "f1-n={}"], ["f0", "f1"]),
        (
            "<function <lambda> at {}>",
            ["<lambda>-{}_0", "<lambda>-{}_1"],
            ["<lambda> #1", "<lambda> #2"],
        ),
    ],
)
def test_functions_and_objects_are_named_as_in_the_test_ids(read, kind, ids, names):
    cases = [
        (id.format(n), {"f": f"UNSERIALIZABLE[{kind.format(hex(i))}]", "n": n}, {})
        for i, id in enumerate(ids)
        for n in (4, 8)
    ]
    assert shape(read(pytest_results(cases))) == {f"f = {name}": {4: 1, 8: 1} for name in names}


def test_the_only_benchmark_that_is_fitted_is_named(read):
    assert (
        "'BM_Scan'"
        in read(GOOGLE + "BM_Scan/4,1,2,2,ns\nBM_Scan/8,1,4,4,ns\nBM_Open,1,4,4,ns\n").notes[0]
    )


def test_scores_that_jmh_has_rounded_get_advice(read):
    def scores(unit, *scores):
        return JMH + "".join(
            f"a.B.c,avgt,1,5,{x:f},0,{unit},{n}\n" for n, x in enumerate(scores, 4)
        )

    assert "-tu ns" in read(scores("s/op", 0, 1e-6)).notes[-1]
    assert len(read(scores("us/op", 0.01, 1)).notes) == 1
    with pytest.raises(InputError, match="JMH rounded"):
        read(scores("ops/ns", 1e-6, 0))


@pytest.mark.parametrize(
    "text",
    [
        "my title\n\nn: 50  steps: 190  spread: 64\nn: 100  steps: 449  spread: 128\n",
        "n=50, steps=190\nn=100, steps=449\n",
        "n: 50\nsteps: 190\n\nn: 100\nsteps: 449\n",
        "12:00:01 INFO n=50 steps=190\n12:00:07 INFO n=100 steps=449\n",
    ],
)
def test_lines_of_keys_and_values_get_advice(read, text):
    with pytest.raises(InputError, match=r"convert them to a table, with a header like 'n,steps"):
        read(text)


def test_a_table_with_a_key_in_a_cell_keeps_its_own_error(read):
    with pytest.raises(InputError, match="line 3, column 'time'"):
        read("n,time,note\n4,1,seed=1\n8,x,seed=2\n16,4,seed=3\n")
