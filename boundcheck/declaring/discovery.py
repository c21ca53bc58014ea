"""Which files of a suite are imported: all but its scripts. What is passed over is named.

A script is a file whose module-level code acts, as by `plt.savefig(…)`, and calls no maker. A maker
is `Claim` or `Paper`, or a function or class that calls a maker, here or in a file that is imported.
Both are read from the text and can be mistaken, so no caller may pass over a script in silence.
"""

import ast
import functools
import os
import re
import textwrap
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from boundcheck import bundled
from boundcheck.declaring.imports import Imports, loaded_modules, source

_MAKERS = {"Claim", "Paper", "statement="}
_PREPARING = {"append", "extend", "insert", "add", "update", "importorskip"}  # and not acting
_GUARD = 'To include it, put what the script does under `if __name__ == "__main__":`.'


class PassedOver(NamedTuple):
    """A Python file that was not imported, or a folder of them."""

    path: Path
    reason: str
    remedy: str

    def __str__(self) -> str:
        return f"Not imported: {shown(self.path)} ({self.reason}). {self.remedy}"


def shown(path: Path) -> str:
    """From the current folder, if it is below that."""
    here = Path.cwd().resolve()
    return (path.relative_to(here) if path.is_relative_to(here) else path).as_posix()


def walk(folder: Path) -> Iterator[Path | PassedOver]:
    """The Python files below a folder, but for those of Python environments."""
    for path in sorted(folder.iterdir()) if _readable(folder) else ():
        is_folder = os.path.isdir(path)
        if _is_environment(path) if is_folder else path.suffix != ".py":
            continue
        if not _readable(path):
            yield PassedOver(path, "unreadable", "Mend the permissions or the link.")
        elif is_folder and path.is_symlink():
            if any(path.rglob("*.py")):
                yield PassedOver(path, "a linked folder", "Run it as a suite of its own.")
        elif path.name.startswith("."):
            if not is_folder or any(walk(path)):
                yield PassedOver(path, "hidden", "To include it, take the dot from its name.")
        else:
            yield from walk(path) if is_folder else [path]


def failed_import(file: Path, error: BaseException) -> PassedOver:
    cause = textwrap.shorten(f"{type(error).__name__}: {error}", 200, placeholder="…")
    return PassedOver(file, f"importing it gave {cause}", "To include it, remove that cause.")


def python_files(folder: Path) -> list[Path]:
    return [found for found in walk(folder) if isinstance(found, Path)]


def _is_environment(folder: Path) -> bool:
    marked = any(os.path.exists(folder / name) for name in ("pyvenv.cfg", "conda-meta"))
    return marked or folder.name in ("__pycache__", "site-packages", "node_modules")


def _readable(path: Path) -> bool:
    if os.path.isdir(path):
        return os.access(path, os.R_OK | os.X_OK)
    return os.path.isfile(path) and os.access(path, os.R_OK)


def import_root(file: Path) -> Path:
    """The folder of the file, or the one above its outermost package."""
    return next((up for up in file.parents if not (up / "__init__.py").exists()), file.parent)


@dataclass(frozen=True)
class _Outline:
    calls: set[str]  # by its module-level code
    definitions: dict[str, set[str]]  # what each function, class or alias calls
    acts_at: int | None  # the first line that does


class Reader:
    """Parses each file once, so it serves one look through a project."""

    def __init__(self, imports: Imports) -> None:
        self._imports = imports
        self._outline = functools.cache(_outline)

    def declares(self, file: Path) -> bool:
        """Whether its module-level code calls a maker."""
        if bundled.holds(file):  # our own helpers have a folder, which saves the parsing
            return not bundled.is_helper(file)
        if not self._imports.lead_to_boundcheck(file):
            return False
        definitions: dict[str, set[str]] = defaultdict(set)
        for helper in filter(self._imports.lead_to_boundcheck, self._imports.reached(file)):
            for name, calls in self._outline(helper).definitions.items():
                definitions[name] |= calls
        definitions |= self._outline(file).definitions
        makers = set(_MAKERS)
        while new := {name for name, calls in definitions.items() if calls & makers} - makers:
            makers |= new
        return not makers.isdisjoint(self._outline(file).calls)

    def script(self, file: Path, folder: Path) -> PassedOver | None:
        """For a file that calls no maker: whether importing it would run a script of the folder."""
        for run in self._imports.reached(file):
            if run.name == "__init__.py" or not run.is_relative_to(folder):
                continue
            line = self._outline(run).acts_at
            if line and not self.declares(run) and run.resolve() not in loaded_modules():
                script = "it is a script" if run == file else f"it imports the script {run.name}"
                return PassedOver(file, f"{script}, to judge by line {line}", _GUARD)
        return None


def _outline(file: Path) -> _Outline:
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source(file))
    except (SyntaxError, ValueError, RecursionError):  # importing it runs nothing, and shows why
        return _Outline(set(re.findall(r"\w+", source(file).decode(errors="replace"))), {}, None)
    definitions: dict[str, set[str]] = defaultdict(set)
    for node in ast.walk(tree):
        match node:
            case ast.FunctionDef(name) | ast.ClassDef(name):
                definitions[name] |= _calls_in(ast.walk(node))
            case ast.alias(original, str(name)):
                definitions[name].add(original)
            case ast.Assign([ast.Name(name)], ast.Lambda() | ast.Call() as value):
                if isinstance(value, ast.Lambda) or _name(value.func) == "partial":
                    definitions[name] |= _calls_in(ast.walk(value))
    on_import = list(_on_import(tree))
    acting = [
        node.lineno for node in on_import if isinstance(node, ast.stmt | ast.Call) and _acts(node)
    ]
    return _Outline(_calls_in(on_import), dict(definitions), min(acting, default=None))


def _on_import(tree: ast.Module) -> Iterator[ast.AST]:
    waiting: list[ast.AST] = [tree]
    while waiting:
        match node := waiting.pop():
            case ast.If(ast.Compare(ast.Name("__name__"), [ast.Eq()], [ast.Constant("__main__")])):
                waiting += node.orelse
            case ast.FunctionDef() | ast.AsyncFunctionDef():
                waiting += node.decorator_list
            case _:
                waiting += ast.iter_child_nodes(node)
        yield node


def _calls_in(nodes: Iterable[ast.AST]) -> set[str]:
    return {call for node in nodes for call in _calls(node)}


def _calls(node: ast.AST) -> list[str]:
    """The last part of each name that this node calls."""
    match node:
        case ast.Call(function, arguments, keywords):
            given = arguments[:1] if _name(function) in ("map", "starmap", "partial") else []
            return [*map(_name, [function, *given]), *(f"{word.arg}=" for word in keywords)]
        case ast.ClassDef():
            return list(map(_name, [*node.bases, *node.decorator_list]))
        case ast.FunctionDef():
            return list(map(_name, node.decorator_list))
    return []


def _acts(node: ast.AST) -> bool:
    """Whether it is there for its effect."""
    match node:
        case ast.Expr(ast.Call(ast.Attribute(attr=name))):
            return name not in _PREPARING
        case ast.Expr(value):
            return not isinstance(value, ast.Constant)
        case ast.Call(ast.Name("open"), [_, ast.Constant(str(mode)), *_]):
            return "r" not in mode
    return isinstance(node, ast.Raise | ast.While)


def _name(node: ast.AST) -> str:
    return node.attr if isinstance(node, ast.Attribute) else getattr(node, "id", "")
