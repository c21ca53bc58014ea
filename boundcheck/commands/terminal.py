"""What the terminal shows: one claim in detail, and the calibration."""

from collections.abc import Mapping, Sequence

from rich.table import Table
from rich.text import Text

from boundcheck.commands import summary
from boundcheck.declaring.claim import Claim
from boundcheck.declaring.parameters import describe
from boundcheck.errors import InputError
from boundcheck.magnitudes import shown
from boundcheck.results import Calibration, ClaimResult, Point, Run
from boundcheck.running.progress import plain_console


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
        "exact values": claim.exact,
        "a Markov chain": claim.chain,
        "Monte Carlo": claim.simulator,
        "logged runs": claim.data is not None,
        "agreement with the exact law": claim.agreement,
        "a counterexample search": claim.search,
    }
    lines = [
        f"{claim.id}: {labelled_statement(claim)}",
        f"Form: {claim.quantity} {claim.form.text}",
        f"Checked by: {', '.join(name for name, route in routes.items() if route)}",
        f"Recorded verdict: {claim.expected}",
    ]
    try:
        lines += [_extent(claim, name, points) for name, points in claim.rays(profile).items()]
    except Exception as error:  # a grid that is a function is the claim's own code
        raise InputError(f"claim {claim.id}: the {profile} grid failed: {error!r}") from error
    if claim.note:
        lines.append(f"Note: {claim.note}")
    return "\n".join(lines)


def labelled_statement(claim: Claim) -> str:
    if claim.ours or claim.proof_step:
        return f"({'ours' if claim.ours else 'proof step'}) {claim.statement}"
    return claim.statement


def _extent(claim: Claim, ray: str, points: Sequence[Mapping]) -> str:
    size = claim.size_name(points[0])
    sizes = [point[size] for point in points]
    return f"  {ray or 'grid'}: {len(points)} points, {size} from {min(sizes)} to {max(sizes)}"


def detail(claim: ClaimResult, run: Run) -> str:
    """The verdict, the numbers behind it, and the command that repeats it."""
    label = ", ".join([claim.label, *summary.marks(claim)])
    lines = [f"{claim.id}: {claim.statement}", f"{label}: {summary.finding(claim)}"]
    for ray in claim.rays:
        lines.append(f"\n{ray.name or 'Grid'}:")
        listed = ray.points[:30]
        lines += [f"  {describe(point.params)}: {_numbers(point)}" for point in listed]
        if len(listed) < len(ray.points):
            lines.append(f"  and {len(ray.points) - len(listed)} more points")
    return "\n".join([*lines, f"\nRepeat it with: {run.command(claim.id)}"])


def _numbers(point: Point) -> str:
    parts = [f"form {shown(point.form)}"]
    if point.infinite or point.exact is not None:
        parts.append("exact ∞" if point.exact is None else f"exact {shown(point.exact)}")
    if found := point.simulated:
        if found.mean is not None and found.low is not None:
            interval = f"[{shown(found.low)}, {'∞' if found.high is None else shown(found.high)}]"
            parts.append(f"simulated {shown(found.mean)} {interval} in {found.runs} runs")
        if found.stuck or found.censored:
            parts.append(f"{found.stuck} stuck and {found.censored} censored of {found.runs} runs")
    return ", ".join(parts)
