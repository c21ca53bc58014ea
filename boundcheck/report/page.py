"""`index.html`: one file that needs no network, and no script to be read."""

import base64
import functools
import hashlib
import html
from importlib.resources import files

import jinja2
from markupsafe import Markup

from boundcheck.report import (
    advice,
    counts,
    evidence,
    findings,
    growth,
    headline,
    mathml,
    number_tables,
    paper_tables,
    search,
    slopes,
    standings,
    text,
)
from boundcheck.report.drawing import Drawn
from boundcheck.report.omissions import Part, omitted
from boundcheck.report.plots import figures, strips, witness_graph
from boundcheck.report.plots.figures import Gallery, Illustrated
from boundcheck.report.sections import sections
from boundcheck.results import Results
from boundcheck.wording import changes

MOST_BYTES = 5_000_000  # what can be sent by mail
_STYLES = ("page", "claims", "proofs", "print")
_KINDS: dict[counts.Origin, tuple[str, str]] = {
    "stated": ("statement", "statements"),
    "wider": ("reading without a hypothesis", "readings without a hypothesis"),
    "step": ("step inside a proof", "steps inside proofs"),
    "ours": ("claim of our own", "claims of our own"),
}


def page(results: Results, gallery: Gallery, drawn: list[Drawn]) -> bytes:
    """If it would be too large, what matters least is left to `data.csv` and `figures`."""
    whole = _rendered(results, gallery, drawn, set())
    if len(whole) < MOST_BYTES:
        return whole
    return _rendered(results, gallery, drawn, omitted(results, drawn, len(whole) - MOST_BYTES))


def fragment(entry: Illustrated) -> str:
    template = _templates().get_template("fragment.html")
    return text.printable(template.render(entry=entry, advice=advice.next_step))


def _rendered(results: Results, gallery: Gallery, drawn: list[Drawn], left_out: set[Part]) -> bytes:
    script = _asset("claims.js")
    places = {id(claim): index for index, claim in enumerate(results.claims)}
    grouped = sections(results)
    headings = {id(claim): section.heading for section in grouped for claim in section.claims}
    template = _templates().get_template("page.html")
    content = template.render(
        results=results,
        has_room=lambda claim, part: (claim.id, part) not in left_out,
        run=results.run,
        paper=results.paper,
        rows=standings.rows(results),
        tallies=[(counts.tally(counts.of(results, key)), *names) for key, names in _KINDS.items()],
        everything=counts.tally(results.claims),
        advice=functools.partial(advice.next_step, changed=bool(evidence.changed(results.run))),
        surprises=[claim for claim in results.claims if not claim.as_expected],
        found=findings.findings(results),
        tables=paper_tables.verdict_tables(results),
        shared=gallery.shared,
        storyboards=gallery.storyboards,
        sections=grouped,
        beyond=[section for section in grouped if section.kind == "beyond"],
        heading=lambda claim: headings[id(claim)],
        illustrated=lambda claim: gallery.claims[places[id(claim)]],
        drawn=lambda claim: drawn[places[id(claim)]],
        finding=lambda claim: findings.finding(claim, results),
        by_id={entry.claim.id: entry for entry in gallery.claims},
        style=Markup().join(_asset(f"{name}.css") for name in _STYLES),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    return text.printable(content).encode()


def _rows(rows: list[list[str]]) -> Markup:
    """The body of a table. The page has some 50,000 cells, which a template is slow to fill."""

    @functools.cache
    def cell(words: str) -> str:
        return mathml.prose(words) if "^" in words else html.escape(words)

    return Markup("".join(f"<tr><td>{'<td>'.join(map(cell, row))}" for row in rows))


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
        optimized=False,  # folding constants takes longer than it saves in one rendering
    )
    templates.filters |= {
        "prose": mathml.prose,
        "math": mathml.form,
        "typeset": mathml.expression,
        "relation": mathml.relation,
        "scientific": text.scientific,
        "sentences": text.sentences,
        "status": counts.status,
        "origin": counts.origin,
        "symbol": text.symbol,
        "constants": growth.constants,
        "rows": _rows,
        "exponent": growth.exponent,
        "edges": witness_graph.edges,
        "number": text.number,
        "counted": text.counted,
        "parameters": text.parameters,
        "web_address": text.web_address,
    }
    templates.globals |= {"evidence": evidence, "figures": figures, "number_tables": number_tables}
    templates.globals |= {"headline": headline, "slopes": slopes, "standings": standings}
    templates.globals |= {"further": advice.further, "paper_tables": paper_tables, "search": search}
    templates.globals |= {"changes": changes, "strips": strips}
    return templates
