"""What a column's heading says about it. The first role whose words match is taken."""

import keyword
import re
from collections.abc import Sequence
from typing import Literal

from boundcheck.errors import InputError, did_you_mean
from boundcheck.formulas.formula import CONSTANTS
from boundcheck.tables.messages import quoted
from boundcheck.tables.table import is_unnamed

Role = Literal[
    "tally", "failure", "success", "status", "budget", "spread", "size", "label", "outcome", "cost",
    "parameter", "unknown",
]  # fmt: skip

_OUT = r"hit|reached|exceeded|exhausted|over|out"
LIMIT = r"budget|limit|cutoff|cap"
_SIZE_OF = r"problem|input|instance|graph|array|string|parameter"
_SOLVED = r"success(es|ful)?|solved|finished"
FAILED = r"fail(ed|ures?)?|timeouts?|censored|unsolved"
_SHARE = r"rate|ratio|fraction|share|percent(age)?|pct|prob(ability)?|count|n|num|number of"
RUNS = r"((n|num|number of|total) ?)?(runs|reps|repetitions|trials|samples)"
_INDEX = r"i|id|idx|index|row|no|nr|#"
_STATISTIC = r"mean|average|avg|median|min(imum)?"
_COST = (
    r"f?evals?|evaluations?|nfev|n?fes?|gens?|generations?|iters?|iterations?|steps?|rounds?|"
    r"comparisons?|swaps?|op(eration)?s|calls|queries|moves|flips|cycles|cost|count|work|"
    r"(run|wall|cpu|hitting)?times?|wall|cpu|elapsed|duration|sec(ond)?s?|[mnu]s|millis\w*|ert"
)


def _any_word(words: str) -> str:
    return rf"(.* )?({words})( .*)?"


def _setting(words: str) -> str:
    """With no other word than these: `Method B` and `(1+λ) EA` head an algorithm's timings."""
    before = r"param(eter)?|mutation|crossover|learning|offspring|parent|graph|input|test"
    return rf"(({before}) )?({words})( ?(name|id|info|size|value|type))?"


# Each is matched against the whole heading, in lower case and with a space between its words.
_ROLES: list[tuple[Role, str]] = [
    ("tally", rf"({_SHARE}) ({_SOLVED}|{FAILED})|({_SOLVED}|{FAILED}) ({_SHARE}|runs)"),
    ("tally", r"successes|failures|timeouts"),
    ("failure", _any_word(rf"({_OUT}) (of )?({LIMIT}|max)|({LIMIT}) ({_OUT})")),
    ("failure", _any_word(r"(right )?censor\w*|cens|timed? ?out|fail(ed|ure)?|aborted|killed|dnf")),
    ("failure", _any_word(r"truncated|capped|crashed|(un|not )(solved|finished|success\w*|found)")),
    ("success", _any_word(r"success\w*|succeeded|solved|found|reached|finished|converged")),
    ("success", _any_word(r"completed?|done|ok|hit|event|optimal|is opt(imum)?")),
    ("status", _any_word(r"status|state|result|outcome|termination|reason|(exit|return) ?code")),
    ("budget", _any_word(rf"{LIMIT}|timelimit|max(imum)? ?({_COST})")),
    ("spread", _any_word(r"sd|se|sem|std\w*|var|variance|ci|iqr|q\d+|min|max|low(er)?|upper|high")),
    ("spread", RUNS),
    ("size", rf"(({_SIZE_OF}) ?)?(size|length|dim(ension)?s?)( n)?|(parameter )?n"),
    ("size", r"((n|num|number of) ?)?(bits|nodes|vertices|var(iable)?s|items|elements|cities)"),
    (
        "label",
        r"(random |rng )?(run|rep|repeat|repetition|replicat\w+|trial|sample)( ?(id|no|nr))?",
    ),
    ("label", rf"(run|rep|trial) (number|num|index|idx)|x|iid|fold|{_INDEX}"),
    ("label", _any_word(r"seeds?|uuid|job|task|pid|host(name)?|machine|worker|node|date(time)?")),
    (
        "label",
        _any_word(r"time ?stamp|start(ed)? (at|time)|end(ed)? (at|time)|comments?|notes?|remarks?"),
    ),
    ("outcome", _any_word(r"fitness|best|final|objective|optimum|error|memory|rss|restarts")),
    ("cost", rf"t|value|y|mean|average|avg|median|{_any_word(_COST)}"),
    ("parameter", _setting(r"alg(o|orithm)?|method|solver|variant|strategy|operator|model")),
    ("parameter", _setting(r"config(uration)?|function|fid|problem|benchmark|family|class")),
    ("parameter", _setting(r"type|order|target|rate|pop(ulation)?")),
    ("parameter", _setting(r"lam(bda)?|λ|mu|μ|alpha|beta|chi|rho|eps(ilon)?")),
    ("parameter", r"[cdkmpq]|p ?[cm]|offspring|islands|threads|degree|density"),
]
_SPELLINGS = {"lam": ("lambda", "λ"), "mu": ("μ", "µ"), "eta": ("η",), "ell": ("ℓ", "l")}


def words(heading: str) -> str:
    """`bestFitness`, `best.fitness` and `Best fitness` read the same."""
    apart = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)
    return " ".join(re.findall(r"[^\W_]+|^#$", apart.lower()))


def role(heading: str) -> Role:
    name = "index" if is_unnamed(heading) else words(heading)
    return next((role for role, pattern in _ROLES if re.fullmatch(pattern, name)), "unknown")


def mentions_cost(heading: str) -> bool:
    """Also `evaluations to optimum` and `time found`, whose other words suggest another role."""
    return role(heading) == "cost" or (
        role(heading) in ("success", "outcome")
        and bool(re.fullmatch(_any_word(_COST), words(heading)))
    )


def mentions_size(heading: str) -> bool:
    """Also `List size (MB)`, which may as well be a parameter's heading."""
    return bool(re.fullmatch(_any_word("sizes?|length"), words(heading)))


def is_index(heading: str) -> bool:
    """Such a column may number the rows, or hold the sizes."""
    return is_unnamed(heading) or bool(re.fullmatch(_INDEX, words(heading)))


def is_statistic(heading: str) -> bool:
    """Whether it sums up several runs, as `mean_steps` does."""
    return bool(re.search(rf"\b({_STATISTIC})\b", words(heading)))


def names_only_a_cost(heading: str) -> bool:
    """As `mean time (ms)` does, but not `Quicksort time`."""
    word = rf"{_COST}|{_STATISTIC}|t|y|value|total|num|n|number|of|in|to|optimum|real|user|sys\w*"
    return all(re.fullmatch(word, part) for part in words(heading).split())


def for_name(name: str, headings: list[str]) -> str | None:
    """The heading that a formula's parameter stands for, such as `lambda` for lam."""
    if name in headings:
        return name
    spellings = [words(spelling) for spelling in (name, *_SPELLINGS.get(name, ()))]
    return next((heading for heading in headings if words(heading) in spellings), None)


def in_formulas(
    source: str, headings: list[str], size: str, needed: Sequence[str], given: str | None
) -> tuple[str, dict[str, str]]:
    """The size's name in formulas, and the name of each other column that the formula uses."""
    found = {name: for_name(name, headings) for name in needed}
    if "n" in found and found["n"] is None and size not in found.values():
        found["n"] = size
    for name, heading in found.items():
        if heading is None:
            raise InputError(
                f"{source}: the formula needs {name}, but the columns are "
                f"{', '.join(map(quoted, headings))}.{did_you_mean(name, headings)}"
            )
    named = {heading: name for name, heading in found.items() if heading}
    is_name = size.isidentifier() and not keyword.iskeyword(size) and size not in CONSTANTS
    keeps_name = (len(size) == 1 and given != "n") or "n" in headings
    default = size if is_name and keeps_name else "size" if "n" in headings else "n"
    return named.pop(size, default), named
