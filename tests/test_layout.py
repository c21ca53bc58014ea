"""The folders import each other in one direction only."""

import ast
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).parent.parent
PACKAGES = ("boundcheck", "simulators", "claims")
MODULES = {
    ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): file
    for package in PACKAGES
    for file in (ROOT / package).rglob("*.py")
}
SIMULATING = (
    "boundcheck.chains",
    "boundcheck.measuring",
    "boundcheck.running",
    "boundcheck.commands",
)
REDUCED = tuple(
    f"simulators.routes.{name}"
    for name in ("reduction", "exact", "distribution", "fast", "first_arrival")
)


def imported(file):
    """The project's modules that a file imports, inside functions too."""
    package = file.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name in MODULES)
        elif isinstance(node, ast.ImportFrom):
            above = package[: len(package) + 1 - node.level] if node.level else ()
            source = ".".join(filter(None, [*above, node.module]))
            for alias in node.names:
                if f"{source}.{alias.name}" in MODULES:
                    yield f"{source}.{alias.name}"
                elif source in MODULES:
                    yield source


IMPORTS = nx.DiGraph((name, other) for name, file in MODULES.items() for other in imported(file))


@pytest.mark.parametrize(
    ("part", "forbidden"),
    [
        ("boundcheck", ("claims", "simulators")),
        ("simulators", ("claims",)),
        ("boundcheck.declaring", (*SIMULATING, "boundcheck.judging", "boundcheck.report")),
        ("boundcheck.chains", ("boundcheck.declaring.claim", "boundcheck.measuring")),
        ("boundcheck.measuring", ("boundcheck.judging", "boundcheck.running")),
        ("boundcheck.formulas", ("boundcheck.declaring", "boundcheck.results")),
        ("boundcheck.judging", (*SIMULATING, "boundcheck.wording", "boundcheck.report")),
        ("boundcheck.wording", ("boundcheck.running", "boundcheck.commands", "boundcheck.report")),
        ("boundcheck.proofs", (*SIMULATING, "boundcheck.judging")),
        ("boundcheck.report", (*SIMULATING, "boundcheck.judging")),
        ("simulators.graphs", ("simulators.routes", "simulators.files", "simulators.analysis")),
        ("simulators.routes", ("simulators.files", "simulators.analysis")),
        ("simulators.routes.literal", REDUCED),
        ("simulators.routes.pseudocode", REDUCED),
        ("simulators.routes.all_colourings", REDUCED),
    ],
)
def test_layers_keep_apart(part, forbidden):
    names = {other for name, other in IMPORTS.edges if name.startswith(part)}
    assert names
    if part == "boundcheck.judging":
        # The plan and its parts, which run nothing.
        names -= {f"boundcheck.measuring.{name}" for name in ("jobs", "earlier", "extent")}
    assert [name for name in names if name.startswith(forbidden)] == []


def test_no_modules_import_each_other_in_a_circle():
    assert list(nx.simple_cycles(IMPORTS)) == []


def test_no_folders_import_each_other_in_a_circle():
    """A package's own __init__ only gathers its public names, so it is no part of a circle."""
    rooms = ((".".join(name.split(".")[:2]) for name in edge) for edge in IMPORTS.edges)
    between = nx.DiGraph((a, b) for a, b in rooms if a != b and b not in PACKAGES)
    assert list(nx.simple_cycles(between)) == []


def test_the_architecture_page_and_the_tests_have_every_folder():
    page = (ROOT / "docs/architecture.md").read_text("utf-8")
    for package, tests in [("boundcheck", "tests"), ("simulators", "tests/simulators")]:
        for marker in (ROOT / package).glob("*/__init__.py"):
            assert f" {marker.parent.name}/" in page
            assert (ROOT / tests / marker.parent.name).is_dir()


def test_no_two_classes_share_a_name():
    trees = (ast.parse(file.read_text("utf-8")) for file in MODULES.values())
    names = Counter(n.name for tree in trees for n in tree.body if isinstance(n, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []
