"""`index.html`: one file that needs no network, and no script to be read."""

import base64
import functools
import hashlib
from importlib.resources import files

import jinja2
from markupsafe import Markup

from boundcheck.report import evidence, findings, outline, paper_tables, text, typeset
from boundcheck.report.plots import witness_graph
from boundcheck.report.plots.gallery import Gallery
from boundcheck.results import Results

MOST_BYTES = 5_000_000  # what can be sent by mail


def page(results: Results, gallery: Gallery) -> bytes:
    """If it would be too large, what is folded away is left to `data.csv` and `figures`."""
    whole = _rendered(results, gallery, folds=True)
    return whole if len(whole) < MOST_BYTES else _rendered(results, gallery, folds=False)


def _rendered(results: Results, gallery: Gallery, *, folds: bool) -> bytes:
    script = _asset("filter.js")
    entries = {id(entry.claim): entry for entry in gallery.claims}
    sections = outline.sections(results)
    headings = {id(claim): section.heading for section in sections for claim in section.claims}
    content = (
        _templates()
        .get_template("page.html")
        .render(
            results=results,
            folds=folds,
            run=results.run,
            paper=results.paper,
            printed=outline.tally(outline.printed(results)),
            added=outline.tally(outline.added(results)),
            everything=outline.tally(results.claims),
            surprises=[claim for claim in results.claims if claim.verdict != claim.expected],
            found=findings.findings(results),
            grids=paper_tables.grids(results),
            overview=gallery.overview,
            sections=sections,
            heading=lambda claim: headings[id(claim)],
            illustrated=lambda claim: entries[id(claim)],
            finding=lambda claim: findings.finding(claim, results),
            by_id={entry.claim.id: entry for entry in gallery.claims},
            style=_asset("page.css") + _asset("claims.css") + _asset("print.css"),
            script=script,
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        )
    )
    return text.printable(content).encode()


def _asset(name: str) -> Markup:
    return Markup(files(__package__).joinpath("templates", name).read_text("utf-8"))


@functools.cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {
        "prose": typeset.prose,
        "math": typeset.form,
        "status": outline.status,
        "exponent": paper_tables.exponent,
        "edges": witness_graph.edges,
        "number": text.number,
        "counted": text.counted,
        "parameters": text.parameters,
        "web_address": text.web_address,
    }
    templates.globals["evidence"] = evidence
    return templates
