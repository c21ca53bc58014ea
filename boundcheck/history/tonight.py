"""One run with a history: what it takes from earlier nights, and what it adds to them."""

import itertools
import json
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from msgspec.structs import replace

from boundcheck.declaring.claim import Claim
from boundcheck.declaring.holding import and_premises
from boundcheck.declaring.variation import Variation
from boundcheck.errors import InputError
from boundcheck.history import changes, code, entries, store
from boundcheck.history.entries import Addition
from boundcheck.history.store import Entry, Gathered, Night, Track
from boundcheck.measuring import inputs
from boundcheck.measuring.earlier import Earlier
from boundcheck.measuring.jobs import Measurement, Settings, as_measured, plan
from boundcheck.results import Calibration, ClaimResult, Results
from boundcheck.results.nights import Compared, Nights

BOOST = 4  # on the nightly runs that decide verdicts, in the time that a reused calibration saves
SHOWN_NIGHTS = 100


class Tonight:
    """It only reads, until `save`. Whoever saves must hold `store.locked` from the start.

    Attributes:
        seed: The one given, or else the least that the history has not seen.
        earlier: After `prepare`, what each claim's plan needs.
    """

    def __init__(
        self,
        folder: Path,
        profile: str,
        seed: int | None = None,
        variation: Variation | None = None,
        calibration: Calibration | None = None,
    ) -> None:
        self._folder, self._profile, self._history = folder, profile, store.read(folder)
        varied = variation or Variation()
        self._name = " ".join(filter(None, [profile, varied.sizes, *varied.overrides]))
        self._track = self._history.tracks.get(self._name, Track())
        nights = [night for track in self._history.tracks.values() for night in track.nights]
        seen = {night.run.seed for night in nights}
        self.seed = next(s for s in itertools.count() if s not in seen) if seed is None else seed
        self._calibrated = calibration.run.started if calibration else ""
        self._calibration_reused = any(self._calibrated == n.calibrated != "" for n in nights)
        saves_time = self._calibration_reused and calibration == self._history.calibration
        self._boost = BOOST if saves_time and profile == "nightly" else 1
        self._libraries = code.libraries()
        self._valid: dict[str, Gathered] = {}  # what still holds of each claim's
        self.earlier: dict[str, Earlier] = {}
        self._reusable: dict[str, Measurement] = {}

    def require_suite(self, source: str | None, ids: Collection[str]) -> None:
        tracks = self._history.tracks.values()
        suites = [night.run.suite for track in tracks for night in track.nights]
        if suites and source not in suites and not any(t.entries.keys() & ids for t in tracks):
            raise InputError(
                f"{self._folder} is the history of {suites[-1] or 'the built-in suite'}, which has "
                "none of these claims; name another folder"
            )

    def prepare(self, claims: Sequence[Claim], source: str | None) -> None:
        """To be called before any of the claims' code has run."""
        every = list({claim.id: claim for claim in and_premises(claims)}.values())
        digests = code.digests(every, self._profile, source)
        libraries = code.digest(sorted(self._libraries.items()))
        for claim in every:
            entry = self._entry(claim.id)
            valid = entries.still_valid(claim, entry.gathered, digests[claim.id], libraries)
            self._valid[claim.id] = valid
            self.earlier[claim.id] = entries.earlier(claim, entry, valid, self.seed, self._boost)
            self._reusable |= json.loads(valid.exact)

    def at_hand(self, finished: Mapping[str, Measurement]) -> dict[str, Measurement]:
        """What is reusable; and of a broken run's jobs, those that were made for a history."""
        usable = {
            k: m for k, m in finished.items() if "read" in m and inputs.are_current(inputs.of(m))
        }
        return usable | self._reusable

    def _entry(self, claim_id: str) -> Entry:
        return self._track.entries.get(claim_id, Entry())

    def addition(
        self,
        claim: Claim,
        settings: Settings,
        result: ClaimResult,
        measurements: Mapping[str, Measurement],
    ) -> Addition:
        done = None
        if result.rays or result.tried is not None:  # else its code failed
            done = as_measured(plan(claim, settings, self.earlier[claim.id]), measurements)
        old, valid = self._entry(claim.id), self._valid[claim.id]
        return entries.addition(old, valid, result, done, measurements)

    def added_to(
        self,
        results: Results,
        additions: Sequence[Addition],
        left_out: Collection[str] | None = None,
    ) -> Results:
        """The results with the changes and the nights.

        Args:
            results: Tonight's.
            additions: One for each of its claims.
            left_out: The suite's other claims, if they are known. Any that is neither is gone.
        """
        run, track = replace(results.run, claim_seconds={}), self._track
        ran = {addition.result.id: addition for addition in additions}
        lost = [
            entry.result
            for name, entry in track.entries.items()
            if left_out is not None and entry.result and name not in ran and name not in left_out
            if track.nights[entry.night].run.suite == run.suite
        ]
        found = [change for claim in results.claims for change in ran[claim.id].changes]
        found += map(changes.gone, lost)
        compared = self._compared(ran)
        is_news = found or compared.code_changed or compared.libraries
        repeated = not is_news and all(self.seed in self._entry(n).gathered.seeds for n in ran)
        night = Night(run=run, libraries=self._libraries, calibrated=self._calibrated)
        nights = track.nights if repeated else [*track.nights, night]
        kept = track.entries | {c.id: replace(self._entry(c.id), result=None) for c in lost}
        # A file that one claim has read may serve another from a cache, so it counts for all.
        read = {pair for addition in additions for pair in addition.read}
        kept |= {name: entries.recorded(ran[name], nights, read) for name in ran}
        self._track = Track(nights=nights, entries=kept)
        shown = range(len(nights))[-SHOWN_NIGHTS:]
        summary = Nights(
            count=len(nights),
            dates=[nights[index].run.started[:10] for index in shown],
            repeated=repeated,
            calibration_reused=self._calibration_reused,
            strips={name: entries.strip(ran[name], kept[name], shown, self.seed) for name in ran},
        )
        found = found if compared.run else []
        return replace(results, changes=found, compared=compared, nights=summary)

    def _compared(self, ran: Mapping[str, Addition]) -> Compared:
        track, first = self._track, Compared(path=str(self._folder), is_history=True)
        if not track.nights:
            return first
        indices = [entry.night for entry in map(self._entry, ran) if entry.result]
        last = max(indices, default=len(track.nights) - 1)
        recoded = [name for name in ran if ran[name].recoded]
        return replace(
            first,
            run=track.nights[last].run,
            older=sum(index < last for index in indices),
            code_changed=bool(recoded),
            recoded=recoded,
            libraries=changes.differing(track.nights[last].libraries, self._libraries),
        )

    def save(self) -> None:
        """After the report is written, so that no change goes unreported."""
        tracks = self._history.tracks | {self._name: self._track}
        store.write(self._folder, replace(self._history, format=store.FORMAT, tracks=tracks))
