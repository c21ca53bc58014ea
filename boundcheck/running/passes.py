"""From claims to results: plan them, settle them, extend them, and derive what rests on others."""

import random
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from boundcheck.declaring.claim import Claim
from boundcheck.declaring.holding import and_premises
from boundcheck.errors import InputError
from boundcheck.judging.extension import is_final
from boundcheck.measuring.earlier import Earlier
from boundcheck.measuring.jobs import Plan, Settings, plan
from boundcheck.results import ClaimResult
from boundcheck.running.concluding import failed, warnings
from boundcheck.running.confined import wall_seconds
from boundcheck.running.extension import extend
from boundcheck.running.stages import Measurements, Outcome, Perform, Step, settle
from boundcheck.wording.derived import with_premises


def _derive(
    current: Plan, _: Measurements, result: ClaimResult, premises: Mapping[str, ClaimResult]
) -> Outcome:
    return Outcome(with_premises(current.claim, result, premises))


@dataclass(frozen=True)
class Judge:
    """How the claims of one run are judged."""

    settings: Settings
    perform: Perform
    earlier: Mapping[str, Earlier] = field(default_factory=dict)  # by claim
    warn: Callable[[str], None] = lambda line: None  # of what the plans show, before any job

    def all(self, claims: Sequence[Claim], results: dict[str, ClaimResult]) -> list[ClaimResult]:
        """Adds to `results` those of the claims and their premises that it lacks."""
        new = {claim.id: claim for claim in and_premises(claims) if claim.id not in results}
        plans = {}
        for claim in new.values():
            try:
                plans[claim.id] = self._plan(claim)
            except InputError as error:
                results[claim.id] = failed(claim, self.settings.alpha, str(error))
        for last, result in settle(list(plans.values()), self.perform):
            plans[last.claim.id], results[last.claim.id] = last, result
        self._extend_all(list(plans.values()), results)
        self._derive_all([last for last in plans.values() if last.claim.derivation], results)
        return [results[claim.id] for claim in claims]

    def _plan(self, claim: Claim) -> Plan:
        try:
            planned = plan(claim, self.settings, self.earlier.get(claim.id))
        except InputError:
            raise
        except Exception as error:  # a grid that is a function is the claim's own code
            raise InputError(f"the grid failed: {error!r}") from None
        for line in warnings(planned):
            self.warn(line)
        return planned

    def _extend_all(self, plans: list[Plan], results: dict[str, ClaimResult]) -> None:
        """Open claims go first. The seed orders the rest, so a deadline cuts off others each night."""
        extent = self.settings.extend
        if not (extent and extent.seconds):
            return
        wanted = [
            last
            for last in plans
            if last.rays and last.claim.data is None and not last.claim.derivation
        ]
        random.Random(self.settings.seed).shuffle(wanted)
        wanted.sort(key=lambda last: results[last.claim.id].verdict != "inconclusive")
        steps = [
            Step(last, extend, (result,), result, wall_seconds(extent.seconds))
            for last in wanted
            if not is_final(result := results[last.claim.id])
        ]
        for step, outcome in self.perform(steps):
            results[step.plan.claim.id] = outcome.result

    def _derive_all(self, plans: list[Plan], results: dict[str, ClaimResult]) -> None:
        """A derived claim may be a premise too, and then goes first."""
        waiting = {last.claim.id: last for last in plans}
        while waiting:
            steps = []
            for name, last in waiting.items():
                assert last.claim.derivation
                premises = {claim.id: results[claim.id] for claim in last.claim.derivation.premises}
                if not premises.keys() & waiting.keys():
                    steps.append(Step(last, _derive, (results[name], premises)))
            for step, outcome in self.perform(steps):
                results[step.plan.claim.id] = outcome.result
                del waiting[step.plan.claim.id]
