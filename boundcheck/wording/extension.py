"""A result at added sizes, with the sentences that say what they showed."""

from msgspec.structs import replace

from boundcheck.judging.extension import Extension, Obstacle
from boundcheck.judging.findings import Advice
from boundcheck.results import ClaimResult
from boundcheck.wording.numbers import shown_size


def extended_result(last: ClaimResult, extension: Extension, declared: ClaimResult) -> ClaimResult:
    """`last` is the result at the largest sizes, and `declared` that on the claim's own grid."""
    size, sizes = last.size, extension.sizes
    top = f"{size} = {shown_size(sizes[-1])}" if sizes else ""
    opening = closing = ""
    if extension.unconfirmed:
        said = f"With sizes added up to {top} the rule gives “{extension.unconfirmed}”"
        last = replace(
            last,
            verdict="inconclusive",
            tightness=None,
            counterexample=None,
            holds_from=None,
            resolution="",
            summary=f"{said}, which counts only once the next size agrees. On the declared grid "
            f"the verdict was “{declared.label}”: {declared.summary}",
            remedy="One more size, which a longer --extend may reach.",
            steps=[Advice.LARGER_SIZES.value, Advice.EXTEND.value],
        )
    elif extension.turned_at is not None:
        verb = "settled" if declared.verdict == "inconclusive" else "turned"
        opening = (
            f"Added sizes {verb} the verdict at {size} = {shown_size(extension.turned_at)}; on "
            f"the declared grid it was “{declared.label}”."
        )
    if sizes and not extension.unconfirmed:
        closing = f"Sizes were added up to {top}."
    if extension.turned_at is not None and last.verdict == "refuted":
        closing += " Check that the statement's hypotheses cover them."
    if extension.obstacle and Advice.EXTEND.value in last.steps:
        remedy = "Larger sizes, which --extend can add once the cause that stopped it is mended."
        last = replace(last, remedy=remedy)
    obstacle = _obstacle(extension.obstacle, size) if extension.obstacle else ""
    return replace(last, summary=" ".join(filter(None, [opening, last.summary, closing, obstacle])))


def _obstacle(obstacle: Obstacle, size: str) -> str:
    where, name = f"{size} = {shown_size(obstacle.size)}", obstacle.detail
    if obstacle.kind == "tie":
        return (
            f"The grid was not extended, since it does not say how {name} follows {size}. Give "
            f"the rule as a formula, with --set {name}=…; or leave {name} out of the grid, and "
            f"compute it from {size} in the functions and the bound."
        )
    causes = {
        "failure": f"{where if obstacle.size else 'the next size'} failed, and is left out. "
        + obstacle.detail,
        "float-range": f"the value at {where} is of another kind than any on the grid, as when a "
        "float overflows or becomes 0. If it is right, put that size on the grid.",
        "stalled": f"the values rose all along the grid and no longer do at {where}, as when a "
        "function reads past the end of a table. If they are right, put that size on the grid.",
        "too-few-runs": f"the values at {where} are too uncertain to test the bound.",
        "not-listed": f"--added-sizes does not name the next size, {where}.",
    }
    return f"The extension ended, as {causes[obstacle.kind]}"
