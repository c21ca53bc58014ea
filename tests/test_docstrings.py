"""`help()` is enough for every public name: it names each parameter, and has an example that works."""

import ast
import doctest
import inspect
import re

import pytest

import boundcheck
import simulators

PUBLIC = {
    name: getattr(package, name) for package in (boundcheck, simulators) for name in package.__all__
}


@pytest.mark.parametrize("name", PUBLIC)
def test_each_parameter_is_named(name):
    words = set(re.findall(r"\w+", PUBLIC[name].__doc__))
    assert [p for p in inspect.signature(PUBLIC[name]).parameters if p not in words] == []


@pytest.mark.parametrize("name", PUBLIC)
def test_the_example_works(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, dict(PUBLIC), name, None, 0)
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried and not failed


def test_docstrings_have_googles_style(checkout):
    """Neither NumPy's underlined sections nor Sphinx's fields."""
    other_style = re.compile(r"^\s*(-{4,}$|:(param|type|returns?|rtype|raises?)\b)", re.MULTILINE)
    documented = ast.Module | ast.ClassDef | ast.FunctionDef
    packages = ("boundcheck", "claims", "simulators", "benchmarks")
    offenders = [
        f"{file.relative_to(checkout)}: {getattr(node, 'name', '')}"
        for file in (file for package in packages for file in (checkout / package).rglob("*.py"))
        for node in ast.walk(ast.parse(file.read_bytes()))
        if isinstance(node, documented) and other_style.search(ast.get_docstring(node) or "")
    ]
    assert offenders == []
