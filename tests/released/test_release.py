"""Every later version is held to the releases: their stored files open, and their names still exist.

Each folder beside this file was written by the commit that it is named after, and is never regenerated.
"""

import dataclasses
import inspect
import json
import shutil
from importlib.metadata import entry_points
from pathlib import Path

import click
import msgspec
import pytest
from click.testing import CliRunner

import boundcheck
import simulators
from boundcheck import results
from boundcheck.declaring import suite
from boundcheck.results import Calibration, Results

HERE = Path(__file__).parent
SURFACES = {file.parent.name: json.loads(file.read_bytes()) for file in HERE.glob("*/surface.json")}
STORED = sorted(file.relative_to(HERE).as_posix() for file in HERE.rglob("results.json"))
each_release = pytest.mark.parametrize("released", SURFACES.values(), ids=SURFACES)


def command_line():
    (script,) = entry_points(group="console_scripts", name="boundcheck")
    return script.load()


def names():
    """For each public name, its parameters in order, and a class's attributes."""
    found = {}
    for package in (boundcheck, simulators):
        for name in package.__all__:
            value = getattr(package, name)
            parameters = inspect.signature(value).parameters.values()
            attributes = set(vars(value)) if inspect.isclass(value) else set()
            if dataclasses.is_dataclass(value):
                attributes |= {field.name for field in dataclasses.fields(value)} | set(dir(value))
            found[f"{package.__name__}.{name}"] = {
                "parameters": [p.name for p in parameters],
                "positional": [p.name for p in parameters if p.kind is not p.KEYWORD_ONLY],
                "required": [p.name for p in parameters if p.default is p.empty],
                "attributes": sorted(a for a in attributes if not a.startswith("_")),
            }
    return found


def options():
    """For each command, its options and their choices."""
    main = command_line()
    context = click.Context(main)
    return {
        command: {
            option: list(getattr(parameter.type, "choices", ()))
            for parameter in main.get_command(context, command).params
            for option in [*parameter.opts, *parameter.secondary_opts]
            if option.startswith("-")
        }
        for command in main.list_commands(context)
    }


def stored_keys():
    """The keys of each record in results.json and calibration.json."""
    _, records = msgspec.json.schema_components([Results])
    return {name: list(record["properties"]) for name, record in records.items()}


def printed_keys(*arguments):
    """Those of a command's --json, such as `bound.form`. The items of a list share its name."""

    def paths(value, prefix=""):
        if isinstance(value, list):
            for item in value:
                yield from paths(item, prefix)
        elif isinstance(value, dict):
            for key, item in value.items():
                yield prefix + key
                yield from paths(item, f"{prefix}{key}.")

    output = CliRunner().invoke(command_line(), [*map(str, arguments), "--json"]).stdout
    return sorted(set(paths(json.loads(output))))


def graph_keys():
    return printed_keys("graph", "path:4", "--runs", "2")


def fit_keys(out):
    return printed_keys("fit", HERE / "0fbef8a/runs.csv", "--out", out)


def without(old, new):
    return [item for item in old if item not in new]


def lost(old, new, place=""):
    """The places at which `new` lacks or changes something of `old`."""
    if isinstance(old, dict) and isinstance(new, dict):
        return [p for key in old for p in lost(old[key], new.get(key, "lost"), f"{place}/{key}")]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [p for i, item in enumerate(old) for p in lost(item, new[i], f"{place}/{i}")]
    return [] if old == new else [place]


@pytest.mark.parametrize("file", [*STORED, *(f"{commit}/calibration.json" for commit in SURFACES)])
def test_stored_files_open_whole(file):
    opened = results.read(HERE / file, Results if file in STORED else Calibration)
    assert lost(json.loads((HERE / file).read_bytes()), json.loads(results.encode(opened))) == []


@pytest.mark.parametrize("file", STORED)
def test_stored_results_render(tmp_path, file):
    stored = str(HERE / file)
    arguments = ["report", stored, "--out", str(tmp_path), "--baseline", stored]
    assert CliRunner().invoke(command_line(), arguments).exit_code == 0
    page = (tmp_path / "index.html").read_text("utf-8")
    document = json.loads((HERE / file).read_bytes())
    studies = document["calibration"]["studies"] if document["calibration"] else []
    assert without([claim["id"] for claim in document["claims"]], page) == []
    assert without([study["title"] for study in studies], page) == []


def test_a_released_report_may_be_replaced(tmp_path):
    out = shutil.copytree(HERE / "0fbef8a/fit", tmp_path / "out")
    (figure, *_) = out.glob("figures/*")
    arguments = ["report", str(HERE / "65c4975/results.json"), "--out", str(out)]
    assert CliRunner().invoke(command_line(), arguments).exit_code == 0
    assert not figure.exists()


@pytest.mark.parametrize(
    ("commit", "count"), [("65c4975", 109), ("0fbef8a", 181), ("9b346e5", 235)]
)
def test_claim_ids(commit, count):
    ids = SURFACES[commit]["claim_ids"]
    assert len(ids) == count
    assert without(ids, [claim.id for claim in suite.load().claims]) == []


@each_release
def test_public_names(released):
    today = names()
    for name, old in released["names"].items():
        new = today[name]
        assert without(old["parameters"], new["parameters"]) == [], name
        assert without(old["attributes"], new["attributes"]) == [], name
        assert without(new["required"], old["required"]) == [], name
        assert new["positional"][: len(old["positional"])] == old["positional"], name


def test_what_check_returns():
    claim = boundcheck.Claim(
        id="a", statement="", exact=lambda n: n, grid=[{"n": 1}], form=boundcheck.AtMost("n")
    )
    result = boundcheck.check(claim)
    assert result and result.summary and result.as_expected
    assert (result.verdict, result.scope) == ("holds", "grid")
    keys = ["n", "series", "bound", "exact", "runs", "mean", "low", "high"]
    assert without(keys, result.points[0]) == []


@each_release
def test_options(released, pytestconfig):
    today = options()
    for command, old in released["options"].items():
        for option, choices in old.items():
            assert without(choices, today[command][option]) == [], (command, option)
    for option in released["pytest_options"]:
        assert pytestconfig.getoption(option, "lost") != "lost"


@each_release
def test_stored_keys(released):
    today = stored_keys()
    for record, keys in released["stored_keys"].items():
        assert without(keys, today[record]) == [], record


@each_release
def test_the_keys_of_graph(released):
    assert without(released["graph_keys"], graph_keys()) == []


@pytest.mark.parametrize("commit", ["0fbef8a", "9b346e5"])
def test_the_keys_of_fit(tmp_path, commit):
    assert without(SURFACES[commit]["fit_keys"], fit_keys(tmp_path)) == []
