"""What the terminal shows: progress, the summary of a run, and one claim in detail."""

from collections import Counter
from collections.abc import Mapping, Sequence

from rich.table import Table
from rich.text import Text

from boundcheck.declaring.claim import Claim
from boundcheck.declaring.parameters import describe
from boundcheck.errors import InputError
from boundcheck.results import Calibration, ClaimResult, Point, Results, Run
from boundcheck.running.progress import plain_console

_STYLES = {"holds": "green", "refuted": "red", "inconclusive": "yellow", "error": "bold red"}


def closing_lines(results: Results) -> list[str]:
    """The counts, and any changes since the baseline."""
    counts = Counter(claim.verdict for claim in results.claims)
    loose = sum(claim.tightness == "loose" for claim in results.claims)
    unexpected = sum(claim.verdict != claim.expected for claim in results.claims)
    lines = [
        f"{len(results.claims)} checked: {counts['holds']} hold ({loose} loose), "
        f"{counts['refuted']} refuted, {counts['inconclusive']} inconclusive, "
        f"{counts['error']} in error. Not as recorded: {unexpected or 'none'}."
    ]
    if results.changes is not None:
        lines.append(f"Changes since the baseline: {len(results.changes) or 'none'}")
    for change in results.changes or ():
        lines.append(f"  {change.id}: {change.before or 'added'} → {change.after or 'gone'}")
    return lines


def print_summary(results: Results) -> None:
    console, table = plain_console(), Table(box=None, pad_edge=False)
    table.add_column("claim", overflow="fold", min_width=max(len(c.id) for c in results.claims))
    table.add_column("verdict", min_width=12)
    table.add_column("finding", overflow="fold")
    for claim in results.claims:
        recorded = " (as recorded)" if claim.verdict == claim.expected == "refuted" else ""
        finding = claim.summary + (f" To settle it: {claim.remedy}" if claim.remedy else "")
        table.add_row(claim.id, Text(claim.label + recorded, _STYLES[claim.verdict]), finding)
    console.print(table)
    console.print("", *closing_lines(results), sep="\n", soft_wrap=True)


def print_calibration(calibration: Calibration) -> None:
    console = plain_console()
    for study in calibration.studies:
        outcome = Text("passed", "green") if study.passed else Text("FAILED", "bold red")
        console.print(Text(f"{study.title}: ", "bold") + outcome)
        console.print(f"{study.summary}\nTarget: {study.target}")
        table = Table(*study.columns, box=None, pad_edge=False)
        for row in study.rows:
            table.add_row(*row)
        console.print(table, "")


def declaration(claim: Claim, profile: str) -> str:
    """What a claim says and how it is checked, without running it."""
    routes = {
        "exact values": claim.exact, "a Markov chain": claim.chain, "Monte Carlo": claim.simulator,
        "agreement with the exact law": claim.agreement, "a counterexample search": claim.search,
    }  # fmt: skip
    lines = [
        f"{claim.id}{' (ours)' * claim.ours}: {claim.statement}",
        f"Form: {claim.quantity} {claim.form.text}",
        f"Checked by: {', '.join(name for name, route in routes.items() if route)}",
        f"Recorded verdict: {claim.expected}",
    ]
    try:
        lines += [_extent(claim, name, points) for name, points in claim.rays(profile).items()]
    except Exception as error:  # a grid that is a function is the claim's own code
        raise InputError(f"claim {claim.id}: the {profile} grid failed: {error!r}") from error
    return "\n".join(lines + [f"Note: {claim.note}"] * bool(claim.note))


def _extent(claim: Claim, ray: str, points: Sequence[Mapping]) -> str:
    size = claim.size_name(points[0])
    sizes = [point[size] for point in points]
    return f"  {ray or 'grid'}: {len(points)} points, {size} from {min(sizes)} to {max(sizes)}"


def detail(claim: ClaimResult, run: Run) -> str:
    """The verdict, the numbers behind it, and the command that repeats it."""
    lines = [f"{claim.id}: {claim.statement}", f"{claim.label}: {claim.summary}"]
    if claim.remedy:
        lines.append(f"To settle it: {claim.remedy}")
    for ray in claim.rays:
        lines.append(f"\n{ray.name or 'Grid'}:")
        shown = ray.points[:30]
        lines += [f"  {describe(point.params)}: {_numbers(point)}" for point in shown]
        if len(shown) < len(ray.points):
            lines.append(f"  and {len(ray.points) - len(shown)} more points")
    return "\n".join([*lines, f"\nRepeat it with: {run.command(claim.id)}"])


def _numbers(point: Point) -> str:
    parts = [f"form {point.form:.6g}"]
    if point.infinite or point.exact is not None:
        parts.append("exact ∞" if point.exact is None else f"exact {point.exact:.6g}")
    if found := point.simulated:
        if found.stuck or found.censored:
            parts.append(f"{found.stuck} stuck and {found.censored} censored of {found.runs} runs")
        else:
            high = "∞" if found.high is None else f"{found.high:.6g}"
            parts.append(
                f"simulated {found.mean:.6g} [{found.low:.6g}, {high}] in {found.runs} runs"
            )
    return ", ".join(parts)
