"""`erratum.tex`: each false statement's place, counterexample, correction and dependants."""

import textwrap
from collections.abc import Sequence

from boundcheck.report import evidence, headline, text
from boundcheck.report.findings import Followup, findings
from boundcheck.report.latex import escaped
from boundcheck.report.plots.series_groups import deciding
from boundcheck.report.plots.witness_graph import edges
from boundcheck.report.point_values import best
from boundcheck.report.sections import sections
from boundcheck.results import ClaimResult, FormText, Results

_PREAMBLE = r"""% Written by boundcheck. Compile it with pdflatex.
\documentclass[a4paper]{article}
\addtolength{\textwidth}{3cm}\addtolength{\oddsidemargin}{-1.5cm}
\addtolength{\textheight}{3cm}\addtolength{\topmargin}{-1.5cm}
\setlength{\parindent}{0pt}\setlength{\parskip}{3pt}
\raggedright
\begin{document}"""


def erratum(results: Results) -> bytes:
    paper, run, found = results.paper, results.run, findings(results)
    title = f"Errata for “{paper.title}”" if paper else "Errata"
    blocks = [rf"\section*{{{escaped(title)}}}"]
    if paper and (paper.authors or paper.url):
        facts = {"is by": paper.authors, "is at": paper.url}
        known = " and ".join(f"{verb} {fact}" for verb, fact in facts.items() if fact)
        blocks.append(escaped(f"The paper {known}."))
    parts = {
        "False statements": found.refuted,
        "Statements that need a further hypothesis": found.left_out,
        "False steps inside proofs": found.false_steps,
    }
    if changed := evidence.changed(run):
        parts = {}
        opening = (
            f"This run changed the claims ({changed}), perhaps beyond their hypotheses, "
            "so what it refutes is not listed as an error."
        )
    elif any(parts.values()):
        opening = f"{headline.verdict(results)} {headline.reach(results)}"
        opening += " What follows was found with boundcheck."
        opening += " The statements are given in our words." if paper else ""
        opening += " A counterexample is the smallest of those that were tried."
    else:
        opening = "No statement that was checked is refuted."
    if run.selection:
        opening += " Only a selection of the claims was checked."
    if run.not_imported:
        files = text.counted(
            len(run.not_imported), "file of the suite was", "files of the suite were"
        )
        opening += f" {files} not imported, so no claim there was checked."
    if found.unsettled:
        opening += f" {text.counted(len(found.unsettled), 'claim was', 'claims were')} not settled."
    blocks.append(escaped(opening))
    if any(parts.values()) and (terms := found.terms(paper)):
        blocks.append(_described([*terms.items()]))
    headings = {c.id: section.heading for section in sections(results) for c in section.claims}
    for heading, items in parts.items():
        blocks += [rf"\section{{{heading}}}"] if items else []
        blocks += [_entry(item, headings[item.claim.id], results) for item in items]
    lines = "\n\n".join(blocks).split("\n")
    body = (
        textwrap.fill(line, 100, break_long_words=False, break_on_hyphens=False) for line in lines
    )
    return "\n".join([_PREAMBLE, "", *body, "", r"\end{document}", ""]).encode("ascii")


def _entry(found: Followup, heading: str, results: Results) -> str:
    claim = found.claim
    items = [("Statement", claim.statement), _refutation(claim)]
    items += [
        ("Correction", f"{repair.statement} {_support(repair)}")
        for repair in found.repairs
        if repair.corrects == claim.id
    ]
    if claim.suggested and not found.corrected:
        guess = f"{claim.quantity} {claim.suggested.text}"
        items.append(
            ("Suggested correction", f"{guess}. It fits the exact values; it is no proof.")
        )
    if narrower := next((other for other in results.claims if other.id == claim.widens), None):
        items.append(("With the hypothesis", f"{narrower.statement} {_support(narrower)}"))
    if found.dependants:
        users = dict.fromkeys(user.title + user.predicate for user in found.dependants)
        items.append(("What depends on it", "; ".join(users) + "."))
    items += [("Remark", claim.note)] if claim.note else []
    items.append(("Checked as", claim.id))
    quoted = [claim, *found.repairs, *filter(None, [narrower])]
    forms = [claim.suggested, *found.fits, *(other.form for other in quoted)]
    title = rf"\subsection{{{escaped(claim.source or heading or claim.id)}}}"
    return f"{title}\n{_described(items, forms)}"


def _described(items: list[tuple[str, str]], forms: Sequence[FormText | None] = ()) -> str:
    lines = (rf"\item[{escaped(label)}:] {escaped(words, forms)}" for label, words in items)
    return "\n".join([r"\begin{description}", *lines, r"\end{description}"])


def _refutation(claim: ClaimResult) -> tuple[str, str]:
    is_sampled = claim.evidence == "statistical"
    sampling = f" The evidence is {evidence.kind(claim)}." if is_sampled else ""
    if (case := claim.counterexample) is None:
        scope = f"This is {evidence.scope(claim)}."
        return "Evidence", f"{text.scientific(claim.summary)} {_ends(claim)} {scope}{sampling}"
    words = f"At {text.parameters(case.params)} the" if text.parameters(case.params) else "The"
    words += f" {evidence.noun(claim)} gives {text.scientific(case.claimed)}, and the actual value"
    words += f" ({claim.quantity}) is {text.scientific(case.actual)}."
    if pairs := edges(case):
        words += f" The edges, in order, are {', '.join(f'{u}–{v}' for u, v in pairs)}."
    return "Smallest counterexample", words + sampling


def _ends(claim: ClaimResult) -> str:
    """No one case refutes an order of growth, so this gives two that can be worked out."""
    ray = deciding(claim)
    points = (
        sorted((p for p in ray.points if best(p) is not None), key=lambda p: p.size) if ray else []
    )
    if len(points) < 2:
        return ""
    first, last = (
        f"{text.number(best(point))} at {text.symbol(claim.size)} = {text.parameter(point.size)}"
        for point in (points[0], points[-1])
    )
    return f"The value ({claim.quantity}) is {first}, and {last}."


def _support(claim: ClaimResult) -> str:
    if claim.verdict != "holds":
        return f"(Its own verdict is: {claim.verdict}.)"
    return f"(This holds: {evidence.scope(claim)}.)"
