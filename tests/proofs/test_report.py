"""A proof is stored whole, and the page and the SMT-LIB file come from what is stored."""

import html
import re

import pytest
from msgspec.structs import replace

from boundcheck import AtMost, BigO, report
from boundcheck.proofs.smtlib import script
from boundcheck.results import Results, Run, encode, read

COUPON, BOUND = "n*(1 + ln(x))", AtMost("n*(1 + ln(n))")


@pytest.fixture
def files(tmp_path):
    def from_disk(*claims):
        path = tmp_path / "results.json"
        path.write_bytes(encode(Results(run=Run(profile="quick", seed=1), claims=list(claims))))
        return {name: data.decode() for name, data in report.files(read(path, Results)).items()}

    return from_disk


def words(page):
    return re.sub(r"\s", "", html.unescape(re.sub(r"<[^>]*>", "", page)))


def test_a_users_proof_is_on_the_page_and_in_a_file(levels, judged, files):
    chain = levels("x/n", COUPON, meanings={"x": "the <b>missing</b> coupons", "k": "unused"})
    written = files(judged(chain, BOUND))
    page = words(written["index.html"])
    shown = ["0≤x≤n", "the<b>missing</b>coupons", "g(x)=n(1+lnx)", "g(x)≥1", "g(n)≤n(1+lnn)"]
    assert [part for part in shown if part not in page] == []
    assert "unused" not in page and "proofs/own.smt2" in page
    head = written["proofs/own.smt2"].partition("(set-logic")[0]
    assert "ln(a)" in head and "Not covered" in head and "large sizes" not in head


def test_a_file_says_that_it_leaves_out_the_step_to_large_sizes(levels, judged):
    assert "large sizes" in script(judged(levels("x/n", COUPON), BigO("n*log(n)")))


def test_a_claim_that_is_not_proved_has_no_proof(levels, judged, files):
    written = files(judged(levels("x/n", f"0.99*{COUPON}"), BOUND))
    assert not any(name.startswith("proofs/") for name in written)
    assert 'class="proof"' not in written["index.html"]


def test_a_statement_stays_a_comment(levels, judged):
    plain = judged(levels("x/n", COUPON), BOUND)
    awkward = replace(plain, statement="Two\n(assert false)\rlines\u2028(exit)")
    code = [re.sub(r"(?m)^;.*\n", "", script(result)) for result in (plain, awkward)]
    assert code[0] == code[1] and "\r" not in script(awkward)


def test_a_stored_chain_that_cannot_be_read_leaves_the_report(levels, judged, files):
    result = judged(levels("x/n", COUPON), BOUND)
    written = files(replace(result, chain=replace(result.chain, target="x is 0 )")))
    assert "cannot be stated" in written["proofs/own.smt2"]
    assert "check-sat" not in written["proofs/own.smt2"] and "xis0)" in words(written["index.html"])
