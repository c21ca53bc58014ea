from boundcheck import AtMost, Claim, Search
from boundcheck.calibration.in_process import check
from boundcheck.measuring.jobs import Settings


def searched(grow):
    search = Search(cases=lambda profile: [{"n": 1}], grow=grow, examples=20)
    claim = Claim(id="c", statement="", form=AtMost("100"), exact=lambda n: n, search=search)
    return check(claim, Settings())


def test_a_case_of_very_many_choices_is_tried():
    def grow(choose):
        return {"n": sum(choose(256) >= 0 for _ in range(2000 if choose(2) else 1))}

    found = searched(grow)
    assert (found.verdict, found.counterexample.params) == ("refuted", {"n": 2000})


def test_a_choice_among_nothing_is_an_error():
    assert "at least 1" in searched(lambda choose: {"n": choose(0)}).summary
