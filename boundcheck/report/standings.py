"""The first screen's rows: whether each result holds, and what runs, exact values and proof say."""

from collections.abc import Sequence
from dataclasses import dataclass

from boundcheck.report import counts, evidence, text
from boundcheck.report.counts import origin
from boundcheck.report.sections import Section, sections, under
from boundcheck.results import ClaimResult, Results

_MOST_ROWS = 30  # of single claims; the list of all claims serves a larger suite


@dataclass(frozen=True)
class Testimony:
    """One cell of a row."""

    status: str  # a verdict, or "" if this is none
    words: str
    detail: str
    claim: ClaimResult  # the one that it links to


@dataclass(frozen=True)
class Standing:
    """A section of the paper, or one claim of a suite that has no sections."""

    section: Section
    false_clauses: Sequence[ClaimResult] = ()  # they stand in it, and are not its bounds

    @property
    def stated(self) -> list[ClaimResult]:
        stated = (claim for claim in self.section.claims if origin(claim) == "stated")
        return [claim for claim in stated if claim not in self.false_clauses]

    @property
    def parts(self) -> list[ClaimResult]:
        """What the result says: the first claim for each of its places, such as its sentences."""
        by_place: dict[str, ClaimResult] = {}
        for claim in self.stated:
            if not claim.source or self.section.is_place_of(claim):
                by_place.setdefault(claim.source.partition(";")[0] or claim.id, claim)
        # In this order "first sentence" is before "second sentence", and "item 1" before "item 2".
        return [by_place[place] for place in sorted(by_place)] or self.stated

    @property
    def support(self) -> list[ClaimResult]:
        """Our own claims for it. One that is meant to fail only shows where the result ends."""
        ours = (claim for claim in self.section.claims if claim.ours and not claim.proof_step)
        return [claim for claim in ours if claim.expected != "refuted"]

    @property
    def holds(self) -> bool:
        return bool(self.stated) and all(claim.verdict == "holds" for claim in self.stated)

    @property
    def doubts(self) -> list[ClaimResult]:
        return [claim for claim in self.support if not claim.as_expected]

    @property
    def bounds(self) -> list[str]:
        forms = list(
            dict.fromkeys(
                map(evidence.bound, self.parts if self.section.is_theorem else self.stated)
            )
        )
        return forms if len(forms) <= 2 else [text.counted(len(self.stated), "statement")]

    @property
    def quantity(self) -> str:
        """That which it bounds, if there is only one."""
        first, *others = {claim.quantity for claim in self.stated} or {""}
        return "" if others else first

    @property
    def sampled(self) -> list[ClaimResult]:
        """The claims that runs decide."""
        own = self.support if self.section.is_numbered else []
        return [claim for claim in [*self.stated, *own] if claim.evidence == "statistical"]

    @property
    def computed(self) -> list[ClaimResult]:
        return [claim for claim in self.stated if claim.evidence in ("exact", "numerical")]

    @property
    def argued(self) -> list[ClaimResult]:
        """The claims that reach all sizes, or were meant to."""
        return [c for c in [*self.stated, *self.support] if c.rests_on or reaches_all_sizes(c)]

    @property
    def is_derived(self) -> bool:
        derived = [claim for claim in self.argued if claim.rests_on]
        return self.holds and bool(derived) and all(map(reaches_all_sizes, derived))

    @property
    def verdict(self) -> Testimony | None:
        claims = self.section.claims
        loose = sum(counts.status(claim) == "loose" for claim in self.stated)
        wider = len({c.widens for c in claims if origin(c) == "wider" and c.verdict == "refuted"})
        remarks = [f"{loose} not tight" if self.stated[1:] else "not tight"] if loose else []
        remarks += [f"{text.counted(wider, 'needs', 'need')} a hypothesis"] if wider else []
        return _worst(self.stated, ", ".join(remarks)) if self.stated else None

    @property
    def runs(self) -> Testimony | None:
        if self.sampled:
            return _worst(self.sampled, _runs(self.sampled))
        beside = [claim for claim in self.computed if _runs([claim])]
        if missing := list(filter(evidence.runs_miss, beside)):
            return Testimony("error", "miss the exact values", _runs(missing), missing[0])
        if beside and all(claim.verdict in ("holds", "refuted") for claim in beside):
            return Testimony("", "match the exact values", _runs(beside), beside[0])
        return None

    @property
    def exact(self) -> Testimony | None:
        claims = self.computed
        sizes = [(c.size, p.size) for c in claims for ray in c.rays for p in ray.points]
        searched = text.counted(sum(claim.tried or 0 for claim in claims), "case")
        return _worst(claims, _reach(sizes) or searched) if claims else None

    @property
    def proof(self) -> Testimony | None:
        derived = [claim for claim in self.argued if claim.rests_on]
        if lost := [claim for claim in derived if not reaches_all_sizes(claim)]:
            return Testimony("inconclusive", "not derived", why_not_derived(lost[0]), lost[0])
        if derived and self.section.is_theorem:
            first, *more = (claim.form.text for claim in derived)
            bounds = f"{first}, and {len(more)} more" if more[1:] else ", ".join([first, *more])
            return Testimony("holds", "derived", bounds, derived[0])
        if not self.argued:
            return None
        scopes = [claim.scope for claim in self.argued]
        if self.stated and all(claim in self.argued for claim in self.stated):
            return Testimony("holds", "derived" if derived else "proved", "", self.argued[0])
        reached = (scope for scope in ("proved", "derived") if scope in scopes)
        parts = (f"{text.counted(scopes.count(scope), 'claim')} {scope}" for scope in reached)
        return Testimony("", "in part", ", ".join(parts), self.argued[0])


def reaches_all_sizes(claim: ClaimResult) -> bool:
    return claim.verdict == "holds" and claim.scope in ("derived", "proved")


def why_not_derived(claim: ClaimResult) -> str:
    if not all(premise.met for premise in claim.rests_on):
        return "a premise did not pass"
    causes = {"refuted": "the bound is refuted", "error": "its check failed"}
    return causes.get(claim.verdict, "its premises are not shown to give it")


def of_section(section: Section, results: Results) -> Standing:
    false = (claim for claim in counts.of(results, "stated") if claim.verdict == "refuted")
    elsewhere = (claim for claim in false if not under(claim.id, section.start))
    # One that is filed here, with the whole result as its source, counts against the result.
    parts = (c for c in elsewhere if c.source != section.heading or c not in section.claims)
    return Standing(section, list(filter(section.is_place_of, parts)))


def rows(results: Results) -> list[Standing]:
    """Theorems first."""
    grouped = sections(results)
    if any(section.heading for section in grouped):
        standings = (of_section(section, results) for section in grouped)
        kept = [s for s in standings if s.stated or s.false_clauses or _is_supported(s)]
        return sorted(kept, key=lambda standing: not standing.section.is_theorem)
    stated = counts.of(results, "stated")
    if len(stated) > _MOST_ROWS:
        return []
    return [Standing(Section(c.source or c.id, [c], topic=c.statement)) for c in stated]


def _is_supported(standing: Standing) -> bool:
    return bool(standing.support) and standing.section.is_numbered


def _worst(claims: Sequence[ClaimResult], detail: str) -> Testimony:
    worst = min(claims, key=lambda claim: counts.WORST_FIRST.index(counts.status(claim)))
    alike = sum(claim.verdict == worst.verdict for claim in claims)
    words = worst.verdict if alike == len(claims) else f"{alike} of {len(claims)} {worst.verdict}"
    return Testimony(worst.verdict, words, detail, worst)


def _runs(claims: Sequence[ClaimResult]) -> str:
    points = [(claim.size, p) for claim in claims for ray in claim.rays for p in ray.points]
    runs = sum(point.simulated.runs for _, point in points if point.simulated)
    reach = _reach([(name, point.size) for name, point in points if point.simulated])
    return f"{text.counted(runs, 'run')}, {reach}" if runs else ""


def _reach(sizes: Sequence[tuple[str, float]]) -> str:
    largest: dict[str, float] = {}
    for name, size in sizes:
        largest[name] = max(size, largest.get(name, size))
    reaches = (f"{text.symbol(name)}\u00a0≤\u00a0{text.number(n)}" for name, n in largest.items())
    return ", ".join(reaches)
