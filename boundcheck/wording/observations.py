"""What the measuring has to say about a claim."""

from boundcheck.declaring.forms import Form
from boundcheck.judging.observations import Overflow, PooledRuns, Searched, overflow_cause
from boundcheck.wording.sentences import sentence


@sentence.register
def _overflow(fact: Overflow, form: Form, size: str) -> str:
    return f"Points were left out: {overflow_cause(fact.point)}."


@sentence.register
def _pooled(fact: PooledRuns, form: Form, size: str) -> str:
    return f"The runs of {fact.nights:,} nights are pooled, {fact.runs:,} in all."


@sentence.register
def _searched(fact: Searched, form: Form, size: str) -> str:
    parts = [
        (fact.in_all, "With other nights' random cases, {:,} have been tried, repeats included."),
        (fact.again, "Counterexamples from earlier nights that were tried again: {:,}."),
        (fact.untried, "Earlier counterexamples that its code no longer takes: {:,}."),
    ]
    return " ".join(words.format(count) for count, words in parts if count)
