"""A claim at other sizes or parameters, as `--sizes` and `--set` ask for it.

A list of points does not say how its parameters are tied, and a value left over from the old grid
could refute a true claim. So whatever seems to follow a changed parameter must be set too. A grid
that knows its ties has a method `rebuilt(profile, sizes, values)`, which gives the new series.
"""

import copy
import dataclasses
import inspect
import itertools
import json
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from boundcheck.declaring.claim import Claim, Search, check_point
from boundcheck.declaring.parameters import Point, identity, signature
from boundcheck.errors import InputError, did_you_mean
from boundcheck.formulas.formula import CONSTANTS, Formula
from boundcheck.magnitudes import is_number

MOST_SIZES = 10_000
# Thousands in groups, as in 1,000: no size is written with a leading zero.
_GROUPED = re.compile(r"\d{1,3}(,\d{3})*,0\d\d\b(,\d{3}\b)*")
_CASES_READ = 500  # of a search, to learn its parameters
Values = Mapping[str, str]
Sizes = tuple[Any, ...] | None


@dataclass(frozen=True)
class Variation:
    """The options as they were given. It is false if there are none."""

    sizes: str | None = None  # 16..4096
    overrides: tuple[str, ...] = ()  # lam=7

    def __bool__(self) -> bool:
        return self.sizes is not None or bool(self.overrides)

    def of(self, claim: Claim, profile: str) -> Claim:
        """The changed claim. What was declared for the old parameters is left out of it."""
        if not self:
            return claim
        sizes = None if self.sizes is None else parse_sizes(self.sizes)
        values = _parse_values(self.overrides)
        try:
            fields = _changed_fields(claim, profile, sizes, values)
            if "grid" in fields:
                kept = _without(values, claim.size_name(next(iter(fields["grid"].values()))[0]))
                fields["grid"] = _ChangedGrid(fields["grid"], claim, kept)
            changed = with_fields(claim, **fields)
            for point in itertools.chain(*changed.rays(profile).values()):
                check_point(changed, point, changed.size_name(point))
        except InputError as error:
            raise InputError(f"claim {claim.id}: {error}") from None
        except Exception as error:  # a grid that is a function is the claim's own code
            raise InputError(f"claim {claim.id}: the {profile} grid failed: {error!r}") from error
        return changed


class UnknownTie(InputError):
    def __init__(self, follower: str, leader: str) -> None:
        super().__init__(
            f"{follower} changes with {leader} in its grid. Say how, by a number or a formula in "
            f"{leader}: --set {follower}=…"
        )
        self.follower = follower


@dataclass(frozen=True)
class _ChangedGrid:
    """It remembers the formulas of `--set`, for the sizes that `--extend` adds."""

    series: Mapping[str, list[Point]]
    declared: Claim
    values: Values

    def __call__(self, profile: str) -> Mapping[str, list[Point]]:
        return self.series

    def rebuilt(self, profile: str, sizes: Sizes, values: Values) -> Mapping[str, list[Point]]:
        return _changed_fields(self.declared, profile, sizes, {**self.values, **values})["grid"]


def with_fields(claim: Claim, **fields: Any) -> Claim:
    changed = copy.copy(claim)  # a subclass may have a constructor of its own
    vars(changed).update(fields)
    return changed


def at_sizes(claim: Claim, profile: str, sizes: Sizes) -> Mapping[str, list[Point]]:
    """The series of a claim that has a grid."""
    return _changed_fields(claim, profile, sizes, {})["grid"]


def parse_sizes(text: str) -> tuple[Any, ...]:
    """Numbers and ranges, between commas. A range doubles, unless it has a step.

    >>> parse_sizes("3, 10..50, 100..300:100")
    (3, 10, 20, 40, 50, 100, 200, 300)
    """
    if grouped := _GROUPED.search(text):
        raise InputError(
            f"--sizes has commas between sizes, and none inside one; "
            f"write {grouped[0]} as {grouped[0].replace(',', '')}"
        )
    try:
        found = itertools.chain.from_iterable(map(_range, text.split(",")))
        sizes = list(itertools.islice(found, MOST_SIZES + 1))
    except InputError as error:
        raise InputError(f"--sizes takes 16..4096, 10..100:5 or 10,20,50: {error}") from None
    if len(sizes) > MOST_SIZES:
        raise InputError(f"--sizes may give up to {MOST_SIZES:,} sizes")
    return tuple(sorted(set(sizes)))


def _range(text: str) -> Iterator[Any]:
    span, has_step, step = text.partition(":")
    first, is_range, last = span.partition("..")
    size, end = number(first, {}), number(last if is_range else first, {})
    gap = number(step, {}) if has_step else None
    if not 0 <= size <= end or (size < end and (size if gap is None else gap) <= 0):
        raise InputError(f"{text.strip()!r} does not run upwards through positive sizes")
    while size < end:
        yield size
        size += size if gap is None else gap
    yield end


def number(text: str, point: Point, kind: type = float) -> Any:
    """A number, or a formula's value at the point. It is an int if whole, and else a `kind`."""
    formula = Formula(text.strip())
    if unknown := [n for n in formula.names if n not in CONSTANTS and not is_number(point.get(n))]:
        raise InputError(f"{text!r} is no number, and {unknown[0]} has no value here")
    value = formula.exact(point)
    if not abs(value) < 1e308:
        raise InputError(f"{text!r} is not below 10^308")
    return int(value) if value == math.floor(value) else kind(value)


def _parse_values(overrides: Sequence[str]) -> Values:
    values = {}
    for override in overrides:
        name, _, text = (part.strip() for part in override.partition("="))
        if not name or not text or name in values:
            raise InputError(f"--set takes NAME=VALUE, once for each name, not {override!r}")
        values[name] = text
    return values


def _changed_fields(claim: Claim, profile: str, sizes: Sizes, values: Values) -> dict[str, Any]:
    if claim.data is not None:
        raise InputError("its runs are logged, so they cannot be repeated with other parameters")
    fields: dict[str, Any] = {"closed_form": None, "derivation": None}
    if values.keys() - {"runs"}:
        fields["agreement"] = None
    if rebuilt := getattr(claim.grid, "rebuilt", None):
        own = {name: text for name, text in values.items() if name != "runs"}
        series = rebuilt(profile, sizes, own)
        if "runs" in values:
            series = _regridded(claim, series, None, {"runs": values["runs"]})
        return fields | {"grid": series, "search": None}
    if series := claim.rays(profile):
        return fields | {"grid": _regridded(claim, series, sizes, values), "search": None}
    return fields | {"search": _search(claim, profile, sizes, values)}


def _regridded(
    claim: Claim, series: Mapping[str, list[Point]], sizes: Sizes, values: Values
) -> dict[str, list[Point]]:
    old = [point for points in series.values() for point in points]
    size, earlier = claim.size_name(old[0]), _earlier_values(claim, old, values)
    if size in values:
        if sizes:
            raise InputError(f"{size} is its size, so give either --sizes or --set {size}=…")
        sizes, values = parse_sizes(values[size]), _without(values, size)
    for name in values.keys() - {"runs"}:
        _check_followers(old, name, size, values)
    changed: dict[str, tuple[str, list[Point]]] = {}  # series that have become equal count once
    for name, points in series.items():
        free = [_without(point, *values) for point in points]
        resized = _resized(free, size, sizes) if sizes else free
        new = list({identity(p): _with(p, values, earlier) for p in resized}.values())
        told = ", ".join(f"{key} = {text}" for key, text in values.items() if key != "runs")
        label = f"{name}, changed to {told}" if name and told else name
        changed.setdefault(identity({"points": new}), (label, new))
    return dict(changed.values())


def _earlier_values(claim: Claim, points: Sequence[Point], values: Values) -> dict[str, list]:
    """Those of each name that is set: in the points, or as a default of the claim's functions."""
    fields = (getattr(claim, f.name) for f in dataclasses.fields(claim) if f.name != "grid")
    known: dict[str, list] = defaultdict(list, {"runs": [0]} if claim.simulator else {})
    for point in points:
        for name, value in point.items():
            known[name].append(value)
    for function in filter(callable, fields):
        for name, parameter in signature(function).items():
            if parameter.default is not parameter.empty and name != "rng":
                known[name].append(parameter.default)
    for name in values:
        if name not in known:
            raise InputError(
                f"it has no parameter {name}; it has {', '.join(known)}.{did_you_mean(name, known)}"
            )
    return {name: known[name] for name in values}


def _check_followers(points: Sequence[Point], name: str, size: str, values: Values) -> None:
    def follows(other: str, leader: str) -> bool:
        pairs = {(identity({"": p.get(leader)}), identity({"": p.get(other)})) for p in points}
        return len(dict(pairs)) == len(pairs) and len({value for _, value in pairs}) > 1

    for other in _without(points[0], size, "runs", *values):
        if follows(other, name) and not follows(other, size):
            raise UnknownTie(other, name)


def _resized(points: Sequence[Point], size: str, sizes: Sequence[Any]) -> list[Point]:
    """A size of the grid keeps its points. A new one gets the settings that every size has."""
    settings: dict[Any, dict[str, Point]] = defaultdict(dict)
    for point in points:
        settings[point[size]][identity(_without(point, size, "runs"))] = point
    common = set.intersection(*map(set, settings.values()))
    resized: list[Point] = []
    for new in sizes:
        if new not in settings and not common:
            others = _without(points[0], size, "runs")
            varying = [k for k in others if len({identity({k: p.get(k)}) for p in points}) > 1]
            raise UnknownTie(next(iter(varying), "another parameter"), size)
        nearest = settings[min(settings, key=lambda old: abs(old - new))]
        resized += [
            {**p, size: new} for key, p in nearest.items() if new in settings or key in common
        ]
    return resized


def _search(claim: Claim, profile: str, sizes: Sizes, values: Values) -> Search:
    """Its cases are objects such as graphs, so sizes only select among them."""
    assert claim.search
    old, grow = claim.search, claim.search.grow
    first = list(itertools.islice(old.cases(profile), _CASES_READ))
    earlier = _earlier_values(claim, first, values)
    alike = [
        p for p in first if identity(_without(p, *values)) == identity(_without(first[0], *values))
    ]
    for name in values:
        taken, by_first = ({identity({name: p.get(name)}) for p in ps} for ps in (first, alike))
        if taken != by_first or name == claim.size_name(first[0]):
            raise InputError(f"{name} is a property of each case of its search, and cannot be set")

    def cases(profile: str) -> Iterator[Point]:
        seen = set()
        for case in old.cases(profile):
            if not sizes or sizes[0] <= case[claim.size_name(case)] <= sizes[-1]:
                new = _with(_without(case, *values), values, earlier)
                if identity(new) not in seen:
                    seen.add(identity(new))
                    yield new

    def grown(choose: Any) -> Point:
        assert grow
        return _with(_without(grow(choose), *values), values, earlier)

    if next(cases(profile), None) is None:
        raise InputError("its search has no case of those sizes")
    return Search(cases=cases, grow=grown if grow and not sizes else None, examples=old.examples)


def _without(point: Point, *names: str) -> dict[str, Any]:
    return {name: value for name, value in point.items() if name not in names}


def _with(point: Point, values: Values, earlier: Mapping[str, list]) -> Point:
    """A formula may use the values that were set before it."""
    for name, text in values.items():
        try:
            point = {**point, name: _value(text, earlier[name], point)}
        except InputError as error:
            raise InputError(f"--set {name}: {error}") from None
    return point


def _value(text: str, earlier: list, point: Point) -> Any:
    """It is of the same kind as the parameter's earlier values."""
    example = next((value for value in earlier if value is not None), 0)
    if isinstance(example, str):
        return text
    if is_number(example):
        value = number(text, point, Fraction if isinstance(example, Fraction) else float)
        return type(example)(value) if isinstance(example, float | Fraction) else value
    if inspect.isfunction(example):
        options = {getattr(function, "__name__", ""): function for function in earlier}
        if text not in options:
            raise InputError(f"it is one of the functions {', '.join(options)}, not {text!r}")
        return options[text]
    kind, wanted = (bool, "true or false") if isinstance(example, bool) else (list, "like [1, 2]")
    try:
        value = json.loads(text.lower() if kind is bool else text)
    except ValueError:
        value = None
    if not isinstance(value, kind):
        raise InputError(f"its value is {wanted}, not {text!r}")
    return value
