"""How a bound for all sizes follows from other claims of its suite."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from boundcheck.declaring.conditions import Condition
from boundcheck.declaring.forms import Form
from boundcheck.errors import InputError

AVERAGE = "W"
AnyClaim: TypeAlias = Any  # a Claim, whose module imports this one


@dataclass(frozen=True, kw_only=True, eq=False)
class Derivation:
    """A quantity that is made of many walks, with a proved bound for each kind of walk.

    The premises are claims at module level, and every run that checks the result checks them too.
    Each is an identity or an inequality. See docs/derivation.md.

    Args:
        total: The lemma that gives the quantity. In its formula, W is the average of the walks' means.
        proved: The kinds of walk. Each must be proved by machine for all its parameters.
        where: For a letter in those formulas, the lemma that bounds it. They are put in one after
            the other. If the letter differs from walk to walk, the lemma bounds its average.
        argued: Further lemmas. These, `total` and `where` are argued in words.
        given: The domain, as a linear condition. The names in it are whole numbers.
        hence: A weaker bound, as the source states it. That it follows is proved too.
        gives: The source's statement in words, for the report.

    >>> from boundcheck import AtMost, Claim
    >>> grid = [{"n": 2, "W": 1}]
    >>> phases = Claim(id="phases", statement="", grid=grid, exact=lambda n: n, form=AtMost("n*W"))
    >>> [premise.id for premise in Derivation(total=phases, given="n >= 1").premises]
    ['phases']
    """

    total: AnyClaim
    proved: Sequence[AnyClaim] = ()
    where: Mapping[str, AnyClaim] = field(default_factory=dict)
    argued: Sequence[AnyClaim] = ()
    given: str = "True"
    hence: Form | None = None
    gives: str = ""

    def __post_init__(self) -> None:
        Condition(self.given)
        if self.hence and not is_exact(self.hence):
            raise InputError("hence must be an identity or an inequality for all sizes")
        for premise in (self.total, *self.proved, *self.where.values(), *self.argued):
            form = getattr(premise, "form", None)
            if form is None:
                raise InputError(f"the premises of a derivation are claims, not {premise!r}")
            if not is_exact(form):
                raise InputError(
                    f"the premise {premise.id} must be an identity or an inequality for all sizes"
                )

    @property
    def lemmas(self) -> list[AnyClaim]:
        """The premises that are argued in words."""
        return list(dict.fromkeys([*self.argued, self.total, *self.where.values()]))

    @property
    def premises(self) -> list[AnyClaim]:
        return [*self.proved, *self.lemmas]


def is_exact(form: Form) -> bool:
    """Whether it compares the quantity with its formula at every size, and allows no error."""
    return form.meaning.is_pointwise and not form.within and not form.eventually
