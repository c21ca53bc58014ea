"""Which random processes are tried, and the tables of what came of them."""

from collections import defaultdict
from collections.abc import Callable

from scipy.special import bdtrc

from boundcheck.calibration.generated.processes import FAMILIES
from boundcheck.calibration.generated.trials import DOUBLINGS, Draw, Tried
from boundcheck.results import Study

MAIN = "rising"  # the family that the targets speak of
ORDERS = dict.fromkeys(FAMILIES, 80) | {MAIN: 500}  # processes with runs, and as many exact ones
LIMITS = {MAIN: 120, "foreign terms": 40}
MOST_WRONG, MOST_WRONG_ELSEWHERE = 0.01, 0.03
LEAST_RIGHT = {True: 0.7, False: 0.92}  # from runs, and from exact values
LEAST_SETTLED = 0.5
_LEVEL = 0.01  # a target is missed if so small a chance is left that it is met


def cases(share: float = 1) -> list[Draw]:
    """All that the calibration tries, or the first `share` of each kind."""
    return [
        Draw(family, index, simulated, limits)
        for limits, counts in [(False, ORDERS), (True, LIMITS)]
        for family, count in counts.items()
        for simulated in (True, False)
        for index in range(round(share * count))
    ]


def studies(rulings: list[Tried]) -> list[Study]:
    """Of orders of growth, of limits, and of the advice on those left open."""
    return [
        _orders([ruling for ruling in rulings if not ruling.case.limits]),
        _limits([ruling for ruling in rulings if ruling.case.limits]),
        _advice([ruling for ruling in rulings if ruling.after_advice]),
    ]


def _orders(rulings: list[Tried]) -> Study:
    main = _grouped([r for r in rulings if r.case.family == MAIN], lambda r: r.case.simulated)
    others = [r for r in rulings if r.case.family != MAIN]
    passed = not _exceeds(_wrong(others), len(others), MOST_WRONG_ELSEWHERE)
    for simulated, group in main.items():
        passed &= not _exceeds(_wrong(group), len(group), MOST_WRONG)
        passed &= not _exceeds(len(group) - _right(group), len(group), 1 - LEAST_RIGHT[simulated])
    return _table(
        "Random expansions: orders of growth",
        f"Of the {MAIN} family at most {MOST_WRONG:.0%} wrong, with {LEAST_RIGHT[True]:.0%} right "
        f"from runs and {LEAST_RIGHT[False]:.0%} from exact values; of the others together at most "
        f"{MOST_WRONG_ELSEWHERE:.0%} wrong. Each up to sampling error.",
        passed,
        rulings,
        "A false Θ is off by log n or n^¼.",
    )


def _limits(rulings: list[Tried]) -> Study:
    return _table(
        "Random expansions: limits",
        f"At most {MOST_WRONG:.0%} wrong, up to sampling error.",
        not _exceeds(_wrong(rulings), len(rulings), MOST_WRONG),
        rulings,
        "A false constant is off by 2 to 10 tolerances.",
    )


def _table(title: str, target: str, passed: bool, rulings: list[Tried], note: str) -> Study:
    rows = []
    for (family, runs), group in _grouped(
        rulings, lambda r: (r.case.family, r.case.simulated)
    ).items():
        true, false = ([r for r in group if r.is_true == truth] for truth in (True, False))
        counts = [f"{_wrong(claims)} of {len(claims)}" for claims in (true, false)]
        right = f"{_right(group) / len(group):.1%}"
        rows.append([family, "runs" if runs else "exact", *counts, right])
    right_ones, wrong_ones = _right(rulings), _wrong(rulings)
    return Study(
        title=title,
        target=target,
        passed=passed,
        summary=f"Of {len(rulings):,} claims, half of them false, {right_ones:,} were right, "
        f"{len(rulings) - right_ones - wrong_ones:,} inconclusive and {wrong_ones:,} wrong. {note}",
        columns=["Family", "Values", "True, yet refuted", "False, yet holds", "Right, of all"],
        rows=rows,
    )


def _advice(followed: list[Tried]) -> Study:
    def piece(ruling: Tried) -> tuple[str, str]:
        return "limit" if ruling.case.limits else "order", ruling.step.replace("_", " ")

    rows, passed = [], True
    for (kind, remedy), group in sorted(_grouped(followed, piece).items()):
        left_open = sum(r.after_advice == "inconclusive" for r in group)
        wrong = sum(r.is_wrong(r.after_advice) for r in group)
        passed &= not _exceeds(left_open + wrong, len(group), 1 - LEAST_SETTLED)
        rows.append([kind, remedy, *map(str, (len(group), len(group) - left_open - wrong, wrong))])
    right_ones, wrong_ones = (sum(int(row[i]) for row in rows) for i in (3, 4))
    return Study(
        title="Advice on inconclusive claims",
        target=f"Each piece settles {LEAST_SETTLED:.0%} of its claims rightly, up to sampling error.",
        passed=passed,
        summary=f"It was followed for {len(followed):,} of those claims: {right_ones:,} became "
        f"right, and {wrong_ones:,} wrong. For larger sizes, --extend made {DOUBLINGS} doublings.",
        columns=["Claim", "Advice", "Followed", "Then right", "Then wrong"],
        rows=rows,
    )


def _grouped(rulings: list[Tried], key: Callable) -> dict:
    groups = defaultdict(list)
    for ruling in rulings:
        groups[key(ruling)].append(ruling)
    return groups


def _wrong(rulings: list[Tried]) -> int:
    return sum(ruling.is_wrong(ruling.verdict) for ruling in rulings)


def _right(rulings: list[Tried]) -> int:
    return sum(ruling.verdict != "inconclusive" for ruling in rulings) - _wrong(rulings)


def _exceeds(count: int, total: int, rate: float) -> bool:
    """By a one-sided binomial test."""
    return bool(count and bdtrc(count - 1, total, rate) < _LEVEL)
