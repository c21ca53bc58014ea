"""What the terminal shows: one claim in detail, and the calibration."""

from rich.table import Table
from rich.text import Text

from boundcheck.commands import screen, summary
from boundcheck.declaring.claim import Claim
from boundcheck.declaring.parameters import describe
from boundcheck.errors import InputError
from boundcheck.magnitudes import shown
from boundcheck.measuring.jobs import Plan, Settings, plan
from boundcheck.report.advice import next_step
from boundcheck.results import Calibration, ClaimResult, Point, Run
from boundcheck.running.concluding import warnings
from boundcheck.running.progress import harmless, plain_console
from boundcheck.wording.verdicts import quantity_name


def print_calibration(calibration: Calibration) -> None:
    console = plain_console()
    for study in calibration.studies:
        outcome = Text("passed", "green") if study.passed else Text("FAILED", "bold red")
        console.print(Text(f"{study.title}: ", "bold") + outcome)
        console.print(harmless(f"{study.summary}\nTarget: {study.target}"))
        table = Table(*study.columns, box=None, pad_edge=False)
        for row in study.rows:
            table.add_row(*map(harmless, row))
        console.print(table, "")


def declaration(claim: Claim, profile: str) -> str:
    """What a claim says and how it is checked, without running it."""
    methods = {
        "exact values": claim.exact,
        "a Markov chain": claim.chain,
        "Monte Carlo": claim.simulator,
        "a closed form": claim.closed_form is not None,
        "logged runs": claim.data is not None,
        "agreement with the exact law": claim.agreement,
        "a counterexample search": claim.search,
        "a derivation": claim.derivation,
    }
    lines = [
        f"{claim.id}: {claim.statement}",
        f"Bound: {quantity_name(claim)} {claim.form.text}",
        f"Checked by: {', '.join(name for name, given in methods.items() if given)}",
        f"Expected verdict: {claim.expected}",
    ]
    if claim.ours or claim.proof_step:
        lines.append("It is ours, not the paper's." if claim.ours else "It is a step of a proof.")
    if claim.source:
        lines.append(f"Source: {claim.source}")
    if claim.derivation:
        lines.append(f"Rests on: {', '.join(premise.id for premise in claim.derivation.premises)}")
    try:
        planned = plan(claim, Settings(profile))
    except InputError as error:
        raise InputError(f"claim {claim.id}: {error}") from None
    except Exception as error:  # a grid that is a function is the claim's own code
        raise InputError(f"claim {claim.id}: the {profile} grid failed: {error!r}") from error
    lines += [_extent(planned, name) for name in planned.rays]
    lines += [f"Warning: {line}" for line in warnings(planned)]
    if claim.note:
        lines.append(f"Note: {claim.note}")
    return "\n".join(lines)


def _extent(planned: Plan, ray: str) -> str:
    points = [jobs.point for jobs in planned.rays[ray]]
    size = planned.size or planned.claim.size_name(points[0])
    sizes = [point[size] for point in points]
    return f"  {ray or 'grid'}: {len(points)} points, {size} from {min(sizes)} to {max(sizes)}"


def detail(claim: ClaimResult, run: Run) -> str:
    """The verdict, the numbers behind it, and the command that repeats it."""
    label = ", ".join([claim.label, *summary.marks(claim)])
    lines = [f"{claim.id}: {claim.statement}", f"{label}: {screen.finding(claim)}"]
    lines += filter(None, [*summary.grounds(claim), next_step(claim)])
    for ray in claim.rays:
        lines.append(f"\n{ray.name or 'Grid'}:")
        listed = ray.points[:30]
        lines += [f"  {describe(point.params)}: {_numbers(point)}" for point in listed]
        if len(listed) < len(ray.points):
            lines.append(f"  and {len(ray.points) - len(listed)} more points")
    lines.append(f"\nRepeat it with: {run.command(claim.id, claim.rays)}")
    return harmless("\n".join(lines))


def _numbers(point: Point) -> str:
    parts = [f"bound {shown(point.form)}"]
    if point.infinite or point.exact is not None:
        parts.append("exact ∞" if point.exact is None else f"exact {shown(point.exact)}")
    if found := point.simulated:
        if found.mean is not None and found.low is not None:
            interval = f"[{shown(found.low)}, {'∞' if found.high is None else shown(found.high)}]"
            parts.append(f"simulated {shown(found.mean)} {interval} in {found.runs} runs")
        if found.stuck or found.censored:
            parts.append(f"{found.stuck} stuck and {found.censored} censored of {found.runs} runs")
    return ", ".join(parts) + " (added by --extend)" * point.added
