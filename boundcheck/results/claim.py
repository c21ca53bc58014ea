"""One claim's stored result: its verdict, and what its author said of it."""

from typing import Literal

from msgspec import Struct

from boundcheck.results.judgement import AgreementCheck, FormText, Judgement, Verdict
from boundcheck.results.proofs import Algebra, ChainText, Drift


class Premise(Struct, frozen=True, kw_only=True):
    """A claim from which a derived bound follows."""

    id: str
    statement: str
    argued: bool  # in words, and held to small cases; otherwise it must be proved by machine
    met: bool
    # As in its own result, which a run that selects the derived bound alone does not store.
    argument: str = ""
    chain: ChainText | None = None
    drifts: list[Drift] = []


class ClaimResult(Judgement, frozen=True, kw_only=True):
    id: str
    statement: str
    form: FormText
    quantity: str  # what is measured
    probability: bool = False
    size: str = "n"  # the parameter that grows
    note: str = ""
    source: str = ""  # where the statement stands in its paper
    ours: bool = False  # not printed in the paper
    proof_step: bool = False  # a step inside one of the paper's proofs, counted apart
    expected: Verdict | Literal["not-refuted"] = "holds"
    corrects: str | None = None  # the id of a refuted claim
    sharpens: str | None = None  # the id of a loose claim
    widens: str | None = None  # the id of a claim that it repeats without an unsaid hypothesis
    used_by: list[str] = []  # ids, or their starts, of results whose proofs use this one
    alpha: float  # the chance that sampling misleads this verdict, unless it is approximate
    agreement: list[AgreementCheck] = []
    rests_on: list[Premise] = []
    algebra: Algebra | None = None  # of a derived bound
    chain: ChainText | None = None  # of a proved claim
    argument: str = ""  # in words
    symbols: dict[str, str] = {}  # the paper's own, for the names in its formulas
    traceback: str = ""  # of an exception in the claim's own code
    fitted: str = ""  # `fit` only: the curve with its constants; "" if no formula follows the data

    @property
    def as_expected(self) -> bool:
        if self.expected == "not-refuted":
            return self.verdict in ("holds", "inconclusive")
        return self.verdict == self.expected
