"""Whether a claim's code is unchanged: a digest of its functions, and of all that they refer to.

Functions count by their bytecode, with the values of their closures, defaults and globals. So a
comment, a bound or another claim may be edited freely. A library's function counts by its name.
Where the reading cannot follow, all the suite's source files stand in, which errs towards a change.
"""

import contextlib
import dis
import functools
import hashlib
import importlib.metadata
import importlib.util
import inspect
import os
import random
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

import numpy as np

from boundcheck import bundled
from boundcheck.declaring.claim import Claim
from boundcheck.declaring.discovery import python_files
from boundcheck.declaring.imports import is_installed
from boundcheck.formulas.formula import Formula
from boundcheck.running import fingerprint

_FUNCTIONS = "simulator", "versus", "exact", "chain", "variance", "tail", "search"
_QUANTITY = "budget", "probability", "quantile", "exceeds"
_BYTECODE = "co_code", "co_consts", "co_names", "co_varnames", "co_freevars", "co_exceptiontable"
_DYNAMIC = {"globals", "eval", "exec", "__import__", "import_module", "modules", "__globals__"}
_ATOMS = type(None), bool, float, complex, str, bytes, range, type(...)
_GENERATORS = random.Random, np.random.RandomState, np.random.Generator  # their state is no code
_OWN, _SIMULATORS = Path(__file__).parents[1], bundled.HOME / "simulators"


def digests(claims: Sequence[Claim], profile: str, source: str | None) -> dict[str, str]:
    """To be taken before any of their code has run, since that may fill caches."""
    readings = {claim.id: _Reading().add(claim) for claim in claims}
    for claim in claims:
        with contextlib.suppress(Exception):  # planning reports a grid that fails
            values = (v for ray in claim.rays(profile).values() for p in ray for v in p.values())
            readings[claim.id].add(set(filter(inspect.isfunction, values)))
    lost = [reading for reading in readings.values() if reading.is_lost]
    files = of_suite(source) if lost else ""
    for reading in lost:
        reading.add(files)
    return {name: reading.hash.hexdigest()[:16] for name, reading in readings.items()}


def of_suite(source: str | None) -> str:
    """Of the source files of a whole suite, and of the unreleased packages that it may use."""
    ours = map(_of_folder, [bundled.HOME / "claims", *_unreleased()])
    return digest(*ours, sorted(fingerprint.user_files(source).values()))


def libraries() -> dict[str, str]:
    """The version of each. That of boundcheck says which source it has."""
    names = (name.rpartition(".")[0].partition("-") for name in fingerprint.installed())
    versions = {name: version for name, _, version in names if version}
    own = f"{versions.get('boundcheck', '')}+{_of_folder(_OWN)[:6]}"
    return versions | {"boundcheck": own, "python": sys.version.split()[0]}


def digest(*values: Any) -> str:
    return hashlib.sha256(ascii(values).encode()).hexdigest()[:16]


@functools.cache
def _of_folder(path: Path) -> str:
    return digest(*map(fingerprint.digest, python_files(path) if path.is_dir() else [path]))


class _Reading:
    def __init__(self) -> None:
        self.hash = hashlib.sha256()
        self.is_lost = False
        self._seen: dict[int, tuple[int, Any]] = {}

    def add(self, item: Any) -> "_Reading":
        kind = type(item)
        if kind in _ATOMS or kind is int:
            self.hash.update(ascii(hex(item) if kind is int else item).encode() + b",")
        elif id(item) in self._seen:
            self.hash.update(b"@%d," % self._seen[id(item)][0])
        else:
            if kind not in (tuple, frozenset, CodeType):  # the compiler shares those as it likes
                self._seen[id(item)] = len(self._seen), item
            self.hash.update(f"{kind.__name__}(".encode())
            try:
                for part in self._parts(item):
                    self.add(part)
            except Exception:  # a lock, an open file, or objects nested too deeply
                self.is_lost = True
            self.hash.update(b")")
        return self

    def _parts(self, item: Any) -> Any:
        kind = type(item)
        if kind in (list, tuple):
            return item
        if kind in (dict, MappingProxyType):
            return item.items()
        if kind in (set, frozenset):
            members = [_Reading().add(member) for member in item]
            self.is_lost |= any(member.is_lost for member in members)
            return sorted(member.hash.digest() for member in members)
        if kind is CodeType:
            return [getattr(item, name) for name in _BYTECODE]
        if isinstance(item, Claim):
            return [getattr(item, name) for name in _FUNCTIONS + _QUANTITY]
        if isinstance(item, Formula):
            return [item.source]
        if isinstance(item, FunctionType):
            return self._of_function(item)
        if isinstance(item, ModuleType):
            return _as_library(vars(item), "") or _members(item)
        if isinstance(item, type):
            home = getattr(sys.modules.get(item.__module__), "__dict__", {"__file__": ""})
            return _as_library(home, item.__qualname__) or [item.__bases__, *_members(item)]
        if isinstance(item, _GENERATORS):
            return []
        if isinstance(item, property):
            return [item.fget, item.fset]
        if hasattr(item, "__wrapped__") and _as_library(vars(sys.modules[kind.__module__]), ""):
            return [item.__wrapped__]  # under a cache, or compiled by Numba
        reduced = item.__reduce_ex__(4)  # as pickle sees it
        if isinstance(reduced, str):
            return [reduced]
        return [list(part) if isinstance(part, Iterator) else part for part in reduced]

    def _of_function(self, function: FunctionType) -> list:
        cells = [cell.cell_contents for cell in function.__closure__ or ()]
        scope = function.__globals__
        if name := _as_library(scope, function.__code__.co_qualname):
            return [name, cells]  # a decorator's wrapper holds the user's function
        codes = list(_nested(function.__code__))
        names = sorted({name for code in codes for name in code.co_names})
        steps = [step for code in codes for step in dis.get_instructions(code)]
        imported = [_imported(step.argval) for step in steps if step.opname == "IMPORT_NAME"]
        self.is_lost |= bool(_DYNAMIC & set(names)) or not all(imported)
        used = [step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")]
        texts = [step.argval for step in steps if type(step.argval) is str]
        environment = map(os.environ.get, texts) if {"environ", "getenv"} & set(names) else ()
        constants = [c if c is not function.__doc__ else None for c in function.__code__.co_consts]
        return [
            function.__code__.replace(co_consts=tuple(constants)),
            (cells, function.__defaults__, function.__kwdefaults__, vars(function)),
            {name: scope[name] for name in used if name in scope and scope[name] is not os.environ},
            [*imported, *environment],
        ]


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _members(owner: ModuleType | type) -> list:
    """Of a module or class, without what Python keeps there for itself."""
    members = [
        (name, value)
        for name, value in sorted(vars(owner).items(), key=lambda pair: pair[0])
        if inspect.isfunction(value) or not name.startswith(("__", "_abc_", "@"))
    ]
    file = Path(vars(owner).get("__file__") or ".py")
    return members if file.suffix in ("", ".py") else [fingerprint.digest(file)]  # it is compiled


def _as_library(module: dict[str, Any], name: str) -> list[str]:
    """What stands for a name in this module, if the module is not the user's."""
    file = module.get("__file__") or next(iter(module.get("__path__", ())), None)
    if file is None:  # built into Python, or else made by exec
        is_built_in = module.get("__name__") in sys.stdlib_module_names
        return [module["__name__"], name] if is_built_in else []
    return [*place, name] if (place := _library_of(file)) else []


@functools.cache
def _library_of(file: str) -> list[str]:
    path = Path(file).resolve()
    if any(map(path.is_relative_to, _unreleased())):
        return [path.stem, *map(_of_folder, _unreleased())]
    is_library = path.is_relative_to(_OWN) or (is_installed(file) and not bundled.holds(path))
    return [path.parent.name if path.stem == "__init__" else path.stem] if is_library else []


@functools.cache
def _unreleased() -> list[Path]:
    """The paper's simulators, and what pip installed from a folder, a repository or a file.

    Their code changes under one version, and is likely the user's own. So they count by their files.
    """
    found = {_SIMULATORS}
    for package in importlib.metadata.distributions():
        is_direct = package.read_text("direct_url.json") and package.name != "boundcheck"
        if is_direct and "conda" not in (package.read_text("INSTALLER") or ""):
            tops = {file.parts[0] for file in package.files or () if file.suffix == ".py"} - {".."}
            found |= {Path(str(package.locate_file(top))).resolve() for top in tops}
    return sorted(found)


def _imported(module: str) -> list[str]:
    """What stands for it, if it is a library."""
    top = module.partition(".")[0]
    if not top or top in bundled.PACKAGES or top in sys.stdlib_module_names:
        return [top] if top in sys.stdlib_module_names else []
    spec = importlib.util.find_spec(top)
    return _library_of(spec.origin) if spec and spec.origin else []
