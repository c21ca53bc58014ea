import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def imported(file):
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize(
    ("files", "forbidden"),
    [
        ("boundcheck/**/*.py", ("claims", "simulators")),
        ("simulators/**/*.py", ("claims", "boundcheck")),
        ("boundcheck/judging/*.py", ("boundcheck.measure", "boundcheck.running")),
        ("boundcheck/report/*.py", ("boundcheck.measure", "boundcheck.running")),
        (
            "simulators/literal.py",
            tuple(f"simulators.{name}" for name in ("chains", "exact", "fast", "law", "race")),
        ),
    ],
)
def test_layers_keep_apart(files, forbidden):
    names = [name for file in ROOT.glob(files) for name in imported(file)]
    assert names
    assert [name for name in names if name.startswith(forbidden)] == []
