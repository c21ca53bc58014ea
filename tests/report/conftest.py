"""Results to render, and a way to read the page that comes of them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from html.parser import HTMLParser
from typing import Any

import pytest

from boundcheck import report
from boundcheck.declaring.paper import Cell, Curve, Frame, Overview, Paper, Row, Storyboard, Table
from boundcheck.results import (
    AgreementCheck,
    Calibration,
    Change,
    ClaimResult,
    Estimate,
    FormText,
    Point,
    Premise,
    Ray,
    Regression,
    Results,
    Run,
    Slope,
    Study,
    Trend,
    Witness,
)

LINEAR = FormText(kind="theta", formula="n", text="Θ(n)")
NOTE = "By Lemma 2.1, (1+λ) RLS needs n² steps on an island."


class Make:
    """Records with every field that a test does not care about filled in."""

    @staticmethod
    def form(kind: str, formula: str = "n") -> FormText:
        return FormText(kind=kind, formula=formula, text=f"{kind} {formula}")

    @staticmethod
    def point(n: float, exact: float | None = None, **fields: Any) -> Point:
        return Point(**{"params": {"n": n}, "size": n, "form": n, "exact": exact} | fields)

    @staticmethod
    def estimate(mean: float | None = None, **fields: Any) -> Estimate:
        ends = {"low": 0.8 * mean, "high": 1.3 * mean} if mean else {}
        return Estimate(**{"runs": 200, "mean": mean, "method": "Catoni"} | ends | fields)

    @staticmethod
    def regression(**fields: Any) -> Regression:
        usual = {"slope": 2.0, "low": 1.9, "high": 2.1, "level": 8.0, "margin": 0.1}
        return Regression(sizes=[16, 64, 256], centre=math.log(64), **usual | fields)

    def ray(self, value: Callable[[int], float] = float, name: str = "", **fields: Any) -> Ray:
        points = [
            self.point(n, value(n), simulated=self.estimate(value(n)) if n < 100 else None)
            for n in (16, 64, 256, 1024, 4096)
        ]
        slope = math.log(value(4096) / value(1024), 4)
        fit = Slope(slope=slope, low=slope - 0.01, high=slope + 0.01)
        usual = {"exponent": fit, "trend": Trend(direction="flat", power=0.0)}
        return Ray(name=name, points=points, **usual | fields)

    def claim(self, name: str = "a", **fields: Any) -> ClaimResult:
        usual = {
            "statement": f"Statement of {name}.",
            "form": LINEAR,
            "quantity": "steps",
            "verdict": "holds",
            "evidence": "numerical",
            "summary": f"Summary of {name}.",
            "alpha": 1e-5,
            "rays": [self.ray()],
        }
        return ClaimResult(id=name, **usual | fields)

    @staticmethod
    def results(*claims: ClaimResult, **fields: Any) -> Results:
        return Results(claims=list(claims), **{"run": Run(profile="quick", seed=7)} | fields)


@dataclass
class Element:
    tag: str
    attributes: dict[str, str | None]
    children: list["Element | str"] = field(default_factory=list)

    @property
    def text(self) -> str:
        return " ".join(self._characters().split())

    def _characters(self) -> str:
        if self.tag in ("style", "script"):
            return ""
        return "".join(c if isinstance(c, str) else c._characters() for c in self.children)

    def all(self, tag: str = "") -> list["Element"]:
        below = [e for child in self.children if isinstance(child, Element) for e in child.all(tag)]
        return [self, *below] if tag in ("", self.tag) else below

    def __getitem__(self, anchor: str) -> "Element":
        (found,) = [element for element in self.all() if element.attributes.get("id") == anchor]
        return found


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open = [Element("document", {})]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th", "tr") and self.open[-1].tag in ("td", "th"):
            self.open.pop()
        if tag == "tr" == self.open[-1].tag:
            self.open.pop()
        element = Element(tag, dict(attrs))
        self.open[-1].children += [" ", element] if tag in ("td", "th", "dt", "dd") else [element]
        if tag not in ("meta", "link", "input", "br"):
            self.open.append(element)

    def handle_endtag(self, tag: str) -> None:
        while self.open.pop().tag != tag:
            pass

    def handle_data(self, data: str) -> None:
        self.open[-1].children.append(data)


@pytest.fixture(scope="session")
def make() -> Make:
    return Make()


@pytest.fixture(scope="session")
def page_of() -> Callable[[Results], Element]:
    def parsed(results: Results) -> Element:
        reader = _Reader()
        reader.feed(report.files(results)["index.html"].decode())
        (document,) = reader.open
        return document

    return parsed


@pytest.fixture(scope="session")
def results(make: Make) -> Results:
    """A small paper with one of everything."""
    shrinking = make.ray(name="toroid", trend=Trend(direction="shrinks", power=-7), sharper=LINEAR)
    grid = [make.point(k, 2 * k - 1.0, form=2 * k - 2, params={"k": k}) for k in range(1, 6)]
    square = Witness(
        params={"n": 4, "edges": [[0, 1], [0, 2], [1, 3], [2, 3]]}, claimed="2", actual="3"
    )
    premise = Premise(id="cell", statement="A premise.", argued=True, met=False)
    claims = [
        make.claim(
            "thm1",
            form=make.form("big-o", "n**3"),
            tightness="tight",
            rays=[
                make.ray(lambda n: n**3, "path", regression=make.regression()),
                make.ray(lambda n: n**2, "star"),
            ],
            agreement=[AgreementCheck(params={"n": 16}, runs=5000, distance=0.01, band=0.04)],
        ),
        make.claim(
            "thm1.strictly",
            ours=True,
            verdict="refuted",
            expected="refuted",
            rays=[],
            tried=120,
            form=make.form("at-most", "diam"),
            counterexample=square,
            worst=square,
        ),
        make.claim("thm10", verdict="inconclusive", evidence="statistical", remedy="More runs."),
        make.claim(
            "lemma2",
            verdict="refuted",
            expected="refuted",
            evidence="exact",
            size="k",
            form=make.form("equals", "2*k - 2"),
            rays=[Ray(name="", points=grid)],
            counterexample=Witness(params={"k": 1}, claimed="0", actual="1"),
            used_by=["thm1", "thm10", "thm99"],
            note="Off by one.",
            source="Lemma 2, item 1",
        ),
        make.claim("lemma2.corrected", ours=True, corrects="lemma2", rests_on=[premise], note=NOTE),
        make.claim("cell", form=make.form("big-o", "n**2"), tightness="loose", rays=[shrinking]),
        make.claim("cell.sharp", ours=True, sharpens="cell", note=NOTE),
        make.claim("broken", verdict="error", evidence=None, rays=[], traceback="In line 3."),
    ]
    frames = [
        Frame("A conflict.", edges=[(0, 1)], marked=[(0, 1)]),
        Frame("A flip.", filled=[0], edges=[(0, 1)]),
        Frame("An edge.", filled=[0, 2], edges=[(0, 1), (1, 2)]),
    ]
    curves = [Curve("cubic", "thm1"), Curve("linear", "cell"), Curve("absent", "thm99")]
    rows = [
        Row("Path", [Cell("O(n³)", ["thm1"]), Cell("O(n^(4/2))", ["cell.sharp", "cell"])]),
        Row("Star", [Cell("Θ(1)", ["thm99"])]),
    ]
    study = Study(
        title="Coverage",
        target="95%",
        passed=True,
        summary="The intervals cover.",
        columns=["method", "covered"],
        rows=[["Catoni", "99%"]],
    )
    run = Run(
        profile="quick",
        seed=7,
        started="2026-01-02T03:04:05+00:00",
        seconds=12.5,
        claim_seconds={"thm1": 1.5},
        versions={"numpy": "2.1"},
        machine={"cores": "2"},
    )
    return Results(
        run=run,
        claims=claims,
        paper=Paper(
            title="On Walks",
            authors="A. Author",
            url="https://example.org/walks",
            sections={"lemma2": "Lemma 2", "thm1": "Theorem 1", "thm99": "Theorem 99"},
            topics={"thm1": "the island model"},
            terms={"off": "Not on.", "unused": "In no finding."},
            overview=Overview("All on paths", curves),
            storyboards=[Storyboard("A walk", [(0, 0), (1, 0), (2, 0)], frames, note="Seed 1.")],
        ),
        tables=[Table(title="Table 2", columns=["RLS", "Tailored"], rows=rows)],
        changes=[
            Change(id="thm10", before="holds", after="inconclusive"),
            Change(id="cell", before=None, after="holds, loose"),
            Change(id="old", before="holds", after=None),
        ],
        calibration=Calibration(run=run, studies=[study]),
    )
