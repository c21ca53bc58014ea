"""The claims that a module holds: under a name, or inside whatever a name stands for.

pytest asks this of test modules too. So the contents of objects are read through the garbage
collector, which runs none of their code.
"""

import gc
import itertools
import sys
from collections import deque
from collections.abc import Iterable, Iterator, MappingView
from pathlib import Path
from types import CodeType, FrameType, FunctionType, GeneratorType, MappingProxyType, ModuleType
from typing import Any

from boundcheck.declaring.claim import Claim
from boundcheck.declaring.discovery import shown
from boundcheck.declaring.imports import loaded_modules
from boundcheck.declaring.paper import Paper, Table
from boundcheck.errors import InputError

Declared = Claim | Paper | Table
MOST_YIELDED = 10_000  # by one generator
_NESTED_OBJECTS = 2  # containers nest without limit, but a logger's attributes lead everywhere
_MOST_FOLLOWED = 2000  # objects, from an iterator towards a claim
_CONTAINERS = list, tuple, set, frozenset, dict, deque, MappingView, MappingProxyType
_CLOSED = int, float, str, bytes, ModuleType, FunctionType, FrameType
_yielded: dict[int, tuple[Iterator, list]] = {}  # an iterator can be read only once


def held(module: ModuleType, but_for: Iterable[Any] = ()) -> list[Declared]:
    passed_over = {id(vars(module).get("__builtins__")), *map(id, but_for)}
    return inside(value for value in vars(module).values() if id(value) not in passed_over)


def inside(values: Iterable[Any]) -> list[Declared]:
    """Our own records, such as a loaded suite, declare nothing."""
    found: list[Declared] = []
    seen: dict[int, Any] = {}
    members = list(values)
    for depth in range(_NESTED_OBJECTS, -1, -1):
        objects = _unpacked(members, seen)
        kinds = set(map(type, objects))
        declared = {kind for kind in kinds if issubclass(kind, Claim | Paper | Table)}
        found += [item for item in objects if type(item) in declared]
        others = {k for k in kinds - declared if not str(k.__module__).startswith("boundcheck.")}
        members = _members([item for item in objects if type(item) in others]) if depth else []
    return found


def _unpacked(level: list, seen: dict[int, Any]) -> list:
    """The new objects in these containers. A level at a time is quick for millions of records."""
    objects = []
    while level:
        kinds = {kind for kind in set(map(type, level)) if not issubclass(kind, _CLOSED)}
        containers = {kind for kind in kinds if issubclass(kind, _CONTAINERS)}
        new = {id(item): item for item in level if type(item) in kinds and id(item) not in seen}
        seen |= new
        objects += [item for item in new.values() if type(item) not in containers]
        level = gc.get_referents(*(item for item in new.values() if type(item) in containers))
    return objects


def and_premises(claims: Iterable[Claim]) -> Iterator[Claim]:
    """Each claim after those from which it is derived."""
    for claim in claims:
        yield from and_premises(claim.derivation.premises if claim.derivation else ())
        yield claim


def lost(module: ModuleType, declared: Iterable[Declared]) -> list[str]:
    """A line, if the module's code made claims other than these."""
    kept = set(and_premises(item for item in declared if isinstance(item, Claim)))
    ids = {claim_id for claim_id, claim in _made(module) if claim not in kept}
    twins = ids & {claim.id for claim in kept}
    line = (
        f"{shown(Path(str(module.__file__)))} makes claims that no module-level name holds, as when "
        f"a name is assigned twice. They are not checked: {', '.join(sorted(ids))}."
    )
    if twins:
        line += f" The verdict under {', '.join(sorted(twins))} is of another claim with that id."
    return [line] if ids else []


def unborrowed(module: ModuleType, declared: list[Declared], folders: list[Path]) -> list[Declared]:
    """Without the claims that other files of these folders made.

    A file that imports those under another name of their module would hold second copies.
    """
    files = loaded_modules().items() if declared else ()
    others = {other for file, other in files if any(map(file.is_relative_to, folders))} - {module}
    borrowed = {id(claim) for other in others for _, claim in _made(other)}
    return [item for item in declared if id(item) not in borrowed]


def _made(module: ModuleType) -> list[tuple[str, Claim | None]]:
    """The id of each claim that its code made, and the claim unless that is gone."""
    return [(claim_id, claim()) for claim_id, claim in vars(module).get("__claims_made__", ())]


def _members(objects: list) -> list:
    array = getattr(sys.modules.get("numpy"), "ndarray", None)
    iterators = {kind for kind in set(map(type, objects)) if issubclass(kind, Iterator)}
    members = gc.get_referents(*(item for item in objects if type(item) not in iterators))
    for item in objects:
        if type(item) in iterators:
            members += _yielded_by(item)
        elif type(item) is array and item.dtype == object:
            members += item.ravel().tolist()
    return members


def _yielded_by(item: Iterator) -> list:
    if id(item) not in _yielded and _leads_to_claims(item):
        members = list(itertools.islice(item, MOST_YIELDED + 1))
        if len(members) > MOST_YIELDED:
            raise InputError(f"a generator of claims does not end after {MOST_YIELDED:,} items")
        _yielded[id(item)] = item, members
    return _yielded.get(id(item), (item, []))[1]


def _leads_to_claims(iterator: Iterator) -> bool:
    """Reading any other would take values from the code that it is meant for."""
    waiting, seen = deque([iterator]), dict[int, Any]()
    while waiting and len(seen) < _MOST_FOLLOWED:
        item: Any = waiting.popleft()
        kind = type(item)
        if issubclass(item if issubclass(kind, type) else kind, Claim):
            return True
        if id(item) in seen or issubclass(kind, int | float | str | ModuleType | FrameType):
            continue
        seen[id(item)] = item
        if kind is FunctionType:
            waiting += _named(item.__code__, item.__globals__)
            waiting += [item.__closure__, item.__defaults__, item.__kwdefaults__]
        elif kind is not GeneratorType:
            waiting += gc.get_referents(item)
        elif frame := item.gi_frame:
            waiting += [*_named(item.gi_code, frame.f_globals), *frame.f_locals.values()]
    return False


def _named(code: CodeType, scope: dict[str, Any]) -> Iterator[Any]:
    """What its names may stand for: globals, and the attributes of modules."""
    for name in code.co_names:
        yield (value := scope.get(name, sys.modules.get(name)))
        if type(value) is ModuleType:
            names = (
                {"Claim": Claim} if value.__name__ == "boundcheck" else vars(value)
            )  # it is lazy
            yield from map(names.get, code.co_names)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _named(constant, scope)
