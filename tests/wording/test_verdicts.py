import pytest

from boundcheck.judging.findings import Advice, Fact
from boundcheck.wording import verdicts
from boundcheck.wording.remedies import advice


def test_every_kind_of_fact_has_its_wording():
    unworded = verdicts.sentence.dispatch(object)
    kinds = Fact.__subclasses__()
    assert kinds
    assert [kind for kind in kinds if verdicts.sentence.dispatch(kind) is unworded] == []


@pytest.mark.parametrize("step", Advice)
def test_every_step_is_a_sentence(step):
    assert advice(step, 100).endswith(".")
