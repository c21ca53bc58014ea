"""Every later version is held to the release: its stored files open, and its names still exist.

The JSON files beside this one were written by the released commit, and are never regenerated.
"""

import dataclasses
import inspect
import json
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
RELEASED = json.loads((HERE / "surface.json").read_bytes())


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


def graph_keys():
    def paths(value, prefix=""):
        for key, item in value.items():
            yield prefix + key
            if isinstance(item, dict):
                yield from paths(item, f"{prefix}{key}.")

    output = CliRunner().invoke(command_line(), ["graph", "path:4", "--runs", "2", "--json"]).stdout
    return sorted(paths(json.loads(output)))


def without(old, new):
    return [item for item in old if item not in new]


def lost(old, new, place=""):
    """The places at which `new` lacks or changes something of `old`."""
    if isinstance(old, dict) and isinstance(new, dict):
        return [p for key in old for p in lost(old[key], new.get(key, "lost"), f"{place}/{key}")]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [p for i, item in enumerate(old) for p in lost(item, new[i], f"{place}/{i}")]
    return [] if old == new else [place]


@pytest.mark.parametrize(
    ("file", "kind"), [("results.json", Results), ("calibration.json", Calibration)]
)
def test_stored_files_open_whole(file, kind):
    stored = json.loads((HERE / file).read_bytes())
    assert lost(stored, json.loads(results.encode(results.read(HERE / file, kind)))) == []


def test_stored_results_render(tmp_path):
    stored = str(HERE / "results.json")
    arguments = ["report", stored, "--out", str(tmp_path), "--baseline", stored]
    assert CliRunner().invoke(command_line(), arguments).exit_code == 0
    page = (tmp_path / "index.html").read_text("utf-8")
    document = json.loads((HERE / "results.json").read_bytes())
    assert without([claim["id"] for claim in document["claims"]], page) == []
    assert without([study["title"] for study in document["calibration"]["studies"]], page) == []


def test_claim_ids():
    assert len(RELEASED["claim_ids"]) == 109
    assert without(RELEASED["claim_ids"], [claim.id for claim in suite.load().claims]) == []


@pytest.mark.parametrize("name", RELEASED["names"])
def test_public_names(name):
    old, new = RELEASED["names"][name], names()[name]
    assert without(old["parameters"], new["parameters"]) == []
    assert without(old["attributes"], new["attributes"]) == []
    assert without(new["required"], old["required"]) == []
    assert new["positional"][: len(old["positional"])] == old["positional"]


@pytest.mark.parametrize("command", RELEASED["options"])
def test_options(command):
    new = options()[command]
    for option, choices in RELEASED["options"][command].items():
        assert without(choices, new[option]) == []


@pytest.mark.parametrize("option", RELEASED["pytest_options"])
def test_pytest_options(option, pytestconfig):
    assert pytestconfig.getoption(option) is not None


def test_json_keys():
    new = stored_keys()
    for record, keys in RELEASED["stored_keys"].items():
        assert without(keys, new[record]) == []
    assert without(RELEASED["graph_keys"], graph_keys()) == []
