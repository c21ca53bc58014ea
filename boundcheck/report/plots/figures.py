"""Every picture of a report, drawn once for both the page and the folder `figures`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from boundcheck.report import slopes, text
from boundcheck.report.plots import claim_charts, series_groups, storyboards, witness_graph
from boundcheck.report.plots.chart_svg import plot
from boundcheck.report.plots.storyboards import Strip
from boundcheck.report.plots.svg import Key, Picture
from boundcheck.results import ClaimResult, Ray, Results, Witness

_MOST_FITS = 12  # in one plot
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)  # on Windows


@dataclass(frozen=True)
class Figure:
    """Pictures that stand side by side and share a legend."""

    rays: list[Ray]
    pictures: list[Picture]

    @property
    def keys(self) -> list[Key]:
        by_label: dict[str, Key] = {}
        for key in (key for picture in self.pictures for key in picture.keys):
            by_label.setdefault(key.label, key)
        return list(by_label.values())


@dataclass(frozen=True)
class Illustrated:
    claim: ClaimResult
    slug: str  # safe and unique as a file name and as an anchor
    figures: Sequence[Figure] = ()  # one for each group of series
    counterexample: Picture | None = None
    worst: Picture | None = None


@dataclass(frozen=True)
class SharedPlot:
    title: str
    curves: list[tuple[str, ClaimResult]]
    picture: Picture


@dataclass(frozen=True)
class Gallery:
    claims: list[Illustrated]
    shared: list[SharedPlot]
    storyboards: list[Strip]

    def files(self) -> dict[str, bytes]:
        named = list(self._named())
        stems = text.unique(stem for stem, _, _ in named)
        return {
            f"figures/{stem}.svg": picture.standalone(title)
            for stem, (_, title, picture) in zip(stems, named, strict=True)
        }

    def _named(self) -> Iterator[tuple[str, str, Picture]]:
        for strip in self.storyboards:
            yield "storyboard", strip.title, strip.whole()
        for shared in self.shared:
            yield shared.picture.name, shared.title, shared.picture
        for entry in self.claims:
            for count, figure in enumerate(entry.figures, start=1):
                for picture in figure.pictures:
                    part = f"-{count}" if count > 1 else ""
                    yield f"{entry.slug}-{picture.name}{part}", entry.claim.id, picture
            for picture in filter(None, [entry.counterexample, entry.worst]):
                yield f"{entry.slug}-{picture.name}", entry.claim.id, picture


def gallery(results: Results, drawn: Sequence[Illustrated]) -> Gallery:
    slugs = text.unique(_slug(claim.id) for claim in results.claims)
    if results.run.is_fit:
        bare = [Illustrated(claim, slug) for claim, slug in zip(results.claims, slugs, strict=True)]
        return Gallery(bare, _fits(results), [])
    named = zip(drawn, results.claims, slugs, strict=True)
    claims = [replace(entry, claim=claim, slug=slug) for entry, claim, slug in named]
    boards = results.paper.storyboards if results.paper else []
    return Gallery(claims, _overview(results), list(map(storyboards.draw, boards)))


def _slug(claim_id: str) -> str:
    slug = re.sub(r"[^A-Za-z0-9._+-]|^[.+-]|\.(?=\.)", "_", claim_id[:100]) or "_"
    return f"_{slug}" if _DEVICES.match(slug) else slug


def illustrated(claim: ClaimResult) -> Illustrated:
    figures: list[Figure] = []
    for group in series_groups.groups(claim):
        charts = claim_charts.charts(claim, group)
        # Of the further series, what decides the verdict is enough, unless it is the runs.
        kept = charts[1:] if figures and claim.evidence != "statistical" else charts
        figures.append(Figure(group, list(map(plot, kept))))
    counterexample = _graph("counterexample", claim.counterexample)
    worst = None if claim.worst == claim.counterexample else _graph("worst", claim.worst)
    return Illustrated(claim, "", figures, counterexample, worst)


def opening(claims: Sequence[ClaimResult]) -> tuple[ClaimResult, Figure] | None:
    """One series alone, from the first claim that is refuted, or else that has a regression."""
    drawn = [(claim, ray) for claim in claims if (ray := series_groups.deciding(claim))]
    if not drawn:
        return None
    claim, ray = min(drawn, key=lambda d: (d[0].verdict != "refuted", slopes.shown(d[1]) is None))
    return claim, Figure([ray], list(map(plot, claim_charts.charts(claim, [ray]))))


def _graph(name: str, witness: Witness | None) -> Picture | None:
    return witness_graph.draw(name, witness_graph.edges(witness)) if witness else None


def _overview(results: Results) -> list[SharedPlot]:
    if results.paper is None or (overview := results.paper.overview) is None:
        return []
    drawn = {claim.id: claim for claim in results.claims if claim.rays and claim.rays[0].points}
    curves = [(c.label or c.claim, drawn[c.claim]) for c in overview.curves if c.claim in drawn]
    return [_shared("overview", overview.title, curves)] if curves else []


def _fits(results: Results) -> list[SharedPlot]:
    drawn = [claim for claim in results.claims if claim.rays and claim.rays[0].points]
    curves = [(claim.rays[0].name or claim.statement, claim) for claim in drawn]
    groups = series_groups.evenly(curves, _MOST_FITS)
    return [_shared("fit-value", group[0][1].quantity, group) for group in groups]


def _shared(name: str, title: str, curves: list[tuple[str, ClaimResult]]) -> SharedPlot:
    chart = replace(claim_charts.comparison(curves), name=name)
    return SharedPlot(title, curves, plot(chart, 460, 320))
