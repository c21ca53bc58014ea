"""The packages that are installed with boundcheck, kept out of the way of a user's own.

`claims` and `simulators` are common names, and Python prefers any package to a folder without
`__init__.py`. So our modules live below this one, as `boundcheck.bundled.simulators.graphs`, and
their imports of each other are sent there. The short name `simulators.graphs` is the user's module
if there is one, and otherwise an alias of ours.
"""

import builtins
import importlib
import importlib.util
import os
import sys
from collections.abc import Iterator, Sequence
from importlib.abc import Loader
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.metadata import EntryPoint
from pathlib import Path
from types import ModuleType
from typing import Any

PACKAGES = ("claims", "simulators")
HOME = Path(__file__).resolve().parents[1]
PREFIX = f"{__name__}."
__path__ = [str(HOME)]


def full_name(name: str) -> str:
    """The name that gives our module, whatever is on the path. Other names stay as they are."""
    return PREFIX + name if name.partition(".")[0] in PACKAGES else name


def holds(file: Path) -> bool:
    return any(file.resolve().is_relative_to(HOME / package) for package in PACKAGES)


def is_helper(file: Path) -> bool:
    """Whether it is a file of ours that declares no claims."""
    claims, file = HOME / "claims", file.resolve()
    declares = file.is_relative_to(claims) and not file.is_relative_to(claims / "support")
    return holds(file) and (file.name == "__init__.py" or not declares)


def load(entry: EntryPoint) -> Any:
    return EntryPoint(entry.name, full_name(entry.value), entry.group).load()


def share(name: str) -> str:
    """Each package calls this as it is imported. Returns the name under which its modules are.

    Under its short name, it gives way to whatever Python would have found without it.
    """
    ours = sys.modules[name]
    if name not in PACKAGES or not holds(Path(str(ours.__file__))):
        return name  # it has its full name, or it is another copy, as in a checkout
    if spec := _spec_without_us(name):
        theirs = importlib.util.module_from_spec(spec)
        if spec.origin and spec.loader:  # a module or package of theirs, later on the path
            sys.modules[name] = theirs
            spec.loader.exec_module(theirs)
            _lend_public_names(theirs)
            return full_name(name)
        ours.__spec__, ours.__loader__, ours.__file__ = spec, spec.loader, None
    ours.__path__ = _Folders(name)  # type: ignore[assignment]
    return full_name(name)


def _lend_public_names(theirs: ModuleType) -> None:
    """So that `from simulators import analyse` works where their module has taken the name."""

    def public(name: str) -> Any:
        ours = importlib.import_module(full_name(theirs.__name__))
        is_ours = name in getattr(ours, "__all__", ())
        if not is_ours or PathFinder.find_spec(name, list(vars(theirs).get("__path__", ()))):
            raise AttributeError(f"module {theirs.__name__!r} has no attribute {name!r}")
        return getattr(ours, name)

    vars(theirs).setdefault("__getattr__", public)


def _foreign_path() -> list[str]:
    """sys.path without the folders that hold a copy of boundcheck."""
    marker = os.path.join("boundcheck", "__init__.py")
    return [entry for entry in sys.path if not os.path.isfile(os.path.join(str(entry), marker))]


def _spec_without_us(name: str) -> ModuleSpec | None:
    later = sys.meta_path[sys.meta_path.index(PathFinder) + 1 :]  # such as editable installs
    found = PathFinder.find_spec(name, _foreign_path())
    return found or next(filter(None, (finder.find_spec(name, None) for finder in later)), None)


class _Folders(Sequence[str]):
    """The user's folders of one name. Like a namespace package's, they follow sys.path."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __iter__(self) -> Iterator[str]:
        spec = _spec_without_us(self.name)
        return iter((spec and spec.submodule_search_locations) or ())

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getitem__(self, index: Any) -> Any:
        return list(iter(self))[index]


class _Finder:
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name.startswith(PREFIX):
            spec = PathFinder.find_spec(name, path)
            if spec and spec.origin and isinstance(spec.loader, SourceFileLoader):
                spec.loader = _Redirecting(name, spec.origin)
            return spec
        if "." not in name or name.partition(".")[0] not in PACKAGES:
            return None
        package = sys.modules.get(name.partition(".")[0])
        if package and getattr(package, "__file__", None) is None:
            _lend_public_names(package)  # pytest's importlib mode makes such a package itself
        found = PathFinder.find_spec(name, path)
        if found is None and isinstance(path, _Folders):
            found = PathFinder.find_spec(name, [str(HOME / path.name)])
        if found is None or not found.origin or not holds(Path(found.origin)):
            return None
        found.loader = _Alias()
        return found


class _Redirecting(SourceFileLoader):
    """Runs a module with an import statement that knows our full names."""

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__builtins__"] = vars(builtins) | {"__import__": _import}
        super().exec_module(module)


def _import(
    name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
) -> ModuleType:
    if level or full_name(name) == name:
        return builtins.__import__(name, globals, locals, fromlist, level)
    module = builtins.__import__(full_name(name), globals, locals, fromlist)
    return module if fromlist else sys.modules[full_name(name.partition(".")[0])]


class _Alias(Loader):
    """Gives the one module for both names, so that classes and compiled kernels exist once."""

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        module = importlib.import_module(full_name(spec.name))
        self.spec = module.__spec__
        return module

    def exec_module(self, module: ModuleType) -> None:
        module.__spec__ = self.spec  # Python has put the alias's there


def go_first() -> None:
    """Other finders, such as pytest's, would load our modules without redirecting their imports."""
    sys.meta_path[:] = [_Finder(), *(f for f in sys.meta_path if not isinstance(f, _Finder))]


go_first()
