"""The sentences with which the page and the erratum open: whether the results hold, and how far."""

from boundcheck.report import counts, evidence, standings, text
from boundcheck.report.sections import THEOREMS, declared, sections
from boundcheck.report.standings import Standing
from boundcheck.results import Results

# Said of one and of several.
_OUTCOMES = {
    "holds": ("holds", "hold"),
    "refuted": ("is refuted", "are refuted"),
    "inconclusive": ("is inconclusive", "are inconclusive"),
    "error": ("could not be checked", "could not be checked"),
    "absent": ("was not checked", "were not checked"),
}


def verdict(results: Results) -> str:
    words = _of_theorems(theorems) if (theorems := _theorems(results)) else _of_claims(results)
    if evidence.changed(results.run):
        words = f"with these changes, {words}"
    return f"{words[0].upper()}{words[1:]}."


def reach(results: Results) -> str:
    theorems = _theorems(results)
    derived = sum(standing.is_derived for standing in theorems)
    follow = "for all sizes, given lemmas that we argue in words"
    if derived and derived == len(theorems):
        return f"Each follows {follow}."
    if derived:
        return f"{text.counted(derived, 'follows', 'follow')} {follow}."
    holding = (claim for claim in results.claims if claim.verdict == "holds")
    if all(map(standings.reaches_all_sizes, holding)):
        return ""
    return "“Holds” means at the sizes tried, unless it is said to be for all sizes."


def _theorems(results: Results) -> list[Standing]:
    """None, unless each has claims and the whole suite was run as it is written."""
    run, paper = results.run, results.paper
    if not paper or run.selection or evidence.changed(run):
        return []
    present = {section.start for section in sections(results)}
    absent = [section for section in declared(paper) if section.start not in present]
    # Before format 3 a selection was not stored, and shows only in the sections that it lacks.
    if any(section.is_theorem or results.format < 3 for section in absent):
        return []
    theorems = [row for row in standings.rows(results) if row.section.is_theorem]
    return theorems if len(theorems) > 1 else []


def _of_theorems(theorems: list[Standing]) -> str:
    kinds = {standing.section.kind for standing in theorems}
    names = text.listed([plural for kind, plural in THEOREMS.items() if kind in kinds])
    outcomes = [row.verdict.status if row.verdict else "absent" for row in theorems]
    bounds_only = any(row.holds and row.false_clauses for row in theorems)
    return _shares(outcomes, names, bounds_only=bounds_only)


def _of_claims(results: Results) -> str:
    stated = counts.of(results, "stated")
    claims, noun = (stated, "statement") if stated else (results.claims, "claim")
    if len(claims) == 1:
        return f"the {noun} {_OUTCOMES[claims[0].verdict][0]}"
    return _shares([c.verdict for c in claims], f"{noun}s") if claims else "nothing was checked"


def _shares(outcomes: list[str], nouns: str, *, bounds_only: bool = False) -> str:
    """A reader takes what is not said to hold for false, so every other outcome is named."""
    total = len(outcomes)
    found = {name: outcomes.count(name) for name in _OUTCOMES if name in outcomes}
    if list(found) == ["holds", "refuted"]:
        del found["refuted"]
    (first, count), *others = found.items()
    everything = f"both {nouns}" if total == 2 else f"all {total} {nouns}"
    subject = everything if count == total else f"{count} of the {total} {nouns}"
    opening = f"{subject} {_OUTCOMES[first][count > 1]}"
    rest = [f"{number} {_OUTCOMES[name][number > 1]}" for name, number in others]
    return text.listed([f"the bounds of {subject} hold" if bounds_only else opening, *rest])
