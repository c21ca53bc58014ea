import random
import shutil
import subprocess

import pytest
from msgspec.structs import replace

from boundcheck.report.erratum import erratum
from boundcheck.report.latex import escaped
from boundcheck.results import FormText, Run

ODD = r"[x] \input{/etc/passwd} 100% & $a_b$ #1 ~ ^^5c {{ } --- !` Ж中 é ő λ* ≤ 2^−λ·n² ½ 😀"


def words(results):
    return " ".join(erratum(results).decode("ascii").split())


def test_a_false_statement_has_its_place_counterexample_correction_and_dependants(results):
    assert (
        r"\subsection{Lemma 2, item 1} \begin{description} \item[Statement:] Statement of lemma2. "
        r"\item[Smallest counterexample:] At $k = 1$ the formula gives 0, and the actual value "
        r"(steps) is 1. \item[Correction:] Statement of lemma2.corrected. (This holds: checked "
        r"only at the points tried.) \item[What depends on it:] Theorem 1 still holds; thm10 is "
        r"unsettled; Theorem 99 was not checked in this run. \item[Remark:] Off by one."
    ) in words(results)


def test_it_opens_on_what_holds_and_explains_the_words_that_it_uses(results):
    opening = words(results).partition(r"\section{")[0]
    assert "The paper is by A. Author" in opening
    assert "2 of the 5 statements hold, 1 is refuted" in opening
    assert r"\item[off:] Not on. \end" in opening


def test_a_false_order_of_growth_comes_with_two_values(make):
    claim = make.claim(verdict="refuted", rays=[make.ray(lambda n: n**2)])
    assert "is 256 at $n = 16$, and $1.6777" in words(make.results(claim))


def test_nothing_is_said_of_dependants_that_were_not_given(make, results, page_of):
    alone = replace(results, claims=[make.claim(verdict="refuted")])
    assert "depends" not in words(alone)
    assert "Used by" not in page_of(alone).text


def test_a_quoted_form_is_printed_from_its_tree(make):
    form = FormText(kind="theta", formula="sqrt(n + 1)", text="Θ(√(n + 1))")
    claim = make.claim(verdict="refuted", form=form, statement="It takes Θ(√(n + 1)) steps.")
    assert r"\sqrt{n+1}" in words(make.results(claim)).replace(" ", "")


def test_our_own_refuted_claim_is_no_erratum(results):
    assert "thm1.strictly" not in words(results)


def test_a_changed_run_lists_nothing(results):
    changed = words(replace(results, run=Run(profile="quick", seed=0, overrides=["lam=7"])))
    assert "lam=7" in changed
    assert "Lemma 2" not in changed


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        (r"\input{x} 5%", r"\textbackslash{}input\{x\} 5\%"),
        ("It is 2^−λ·X₀n², as in 2.", r"It is $2^{-\lambda}\cdot X_{0}n^{2}$, as in 2."),
        ("If a < √n, a walk", r"If $a < \sqrt{n}$, a walk"),
        ("λ* = max{log₂ n, 1}", r"$\lambda^{*} = \max \{\log_{2} n, 1\}$"),
        ("at n = 1,024", "at $n = 1{,}024$"),
        ("n*k and $n", r"$n*k$ and \$n"),
        ("2^(many steps)", r"2\textsuperscript{many steps}"),
        ("Erdős --x\n\nЖ", r"Erd\H{o}s -{}-x {[}U+0416{]}"),
    ],
)
def test_text_stays_text(text, latex):
    assert escaped(text) == latex


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_pdflatex_compiles_it(make, results, tmp_path):
    everything = ODD + "".join(map(chr, range(1, 0x2400)))
    pieces = [*"n2₀²^^(){}λ*√½−·,.=′⌈  ", "log", "^(", "^−"]
    everything += "".join(random.Random(0).choices(pieces, k=20_000))
    odd = make.claim(verdict="refuted", statement=everything, source=ODD, note=ODD * 3)
    for document in [make.results(), replace(results, claims=[*results.claims, odd])]:
        (tmp_path / "erratum.tex").write_bytes(erratum(document))
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "erratum.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stdout
        assert "Missing character" not in (tmp_path / "erratum.log").read_text("latin-1")
