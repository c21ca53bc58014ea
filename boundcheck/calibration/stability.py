"""False alarms: no verdict or tightness may depend on the seed."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from boundcheck.declaring.claim import Claim
from boundcheck.measuring.jobs import Settings
from boundcheck.results import Study
from boundcheck.running.runner import Runner


def study(
    runner: Runner,
    claims: Sequence[Claim],
    settings: Settings,
    seeds: int,
    progress: Callable[[int, int], None],
) -> Study:
    labels = {claim.id: Counter[str]() for claim in claims}
    for offset in range(seeds):
        progress(offset, seeds)
        for result in runner.run(claims, replace(settings, seed=settings.seed + offset)):
            labels[result.id][result.label] += 1
    changed = {name: seen for name, seen in labels.items() if len(seen) > 1}
    steady = Counter(next(iter(seen)) for seen in labels.values() if len(seen) == 1)
    return Study(
        title="False alarms",
        target="No verdict or tightness changes with the seed.",
        passed=not changed,
        summary=f"Over {seeds} seeds of the quick profile, {len(changed)} of {len(claims)} "
        "claims changed.",
        columns=["Claims", "Outcome"],
        rows=[[str(count), f"{label}, with every seed"] for label, count in steady.most_common()]
        + [
            [name, "; ".join(f"{label} × {n}" for label, n in seen.items())]
            for name, seen in changed.items()
        ],
    )
