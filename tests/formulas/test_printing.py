import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from boundcheck import Equals, ExpSmall, Theta
from boundcheck.errors import InputError
from boundcheck.formulas import printing, symbols
from boundcheck.formulas.functions import FUNCTIONS
from boundcheck.judging.rays import form_text
from boundcheck.report import latex

PRINTED = [
    ("sqrt(n + 1)", "√(n + 1)", r"\sqrt{n + 1}"),
    ("binomial(2*n, n)/4**n", "binomial(2n, n)/4^n", r"\frac{{2n \choose n}}{4^{n}}"),
    ("n*log2(n)", "n log₂ n", r"n\,\log_2 n"),
    ("factorial(n - 1)", "factorial(n − 1)", "(n - 1)!"),
    ("n*(-a/b)", "n(−a/b)", r"n\left(-\frac{a}{b}\right)"),
    ("(a**b)**c", "(a^b)^c", "(a^{b})^{c}"),
    ("2.5e-7*n", "2.5·10^−7·n", r"2.5 \cdot 10^{-7}n"),
    ("mu*lam + x0", "μλ + x₀", r"\mu \lambda  + x_{0}"),
    ("gamma*gamma(n)", "γΓ(n)", r"\gamma \,\Gamma(n)"),
    ("n_max*k", "n_max·k", r"\textrm{n\_max}\,k"),
    ("0 < x <= k", "0 < x ≤ k", r"0 < x \le k"),
    ("x - 1, y", "(x − 1, y)", "(x - 1, y)"),
    ("g(x) - g(x - 1) >= 1", "g(x) − g(x − 1) ≥ 1", r"g(x) - g(x - 1) \ge 1"),
    (
        "a != 1 and (b == 2 or not c > 3)",
        "a ≠ 1 and (b = 2 or not (c > 3))",
        r"a \ne 1\textrm{ and }(b = 2\textrm{ or }\textrm{not}\,(c > 3))",
    ),
]
CALLS = [f"{name}({', '.join(['n/2'] * each.arity)})**2" for name, each in FUNCTIONS.items()]
ODD = {"a": r"<b>\input{x}$", "b": "Δ₁*", "c": "Ж"}


@pytest.mark.parametrize(("source", "text", "tex"), PRINTED)
def test_text_and_latex(source, text, tex):
    assert printing.text(source) == text
    assert printing.latex(source) == tex


@pytest.mark.parametrize("source", [source for source, _, _ in PRINTED] + CALLS)
def test_mathml_is_well_formed(source):
    with symbols.using(ODD):
        tree = ElementTree.fromstring(f"<p>{printing.mathml(source)}</p>")
    assert all(len(each) == 2 for each in tree.iter() if each.tag in ("msup", "msub", "mfrac"))
    assert not list(tree.iter("b"))


@pytest.mark.parametrize("source", ["a.b", "x in y", "'text'", "f(x=1)", "n +"])
def test_what_is_no_mathematics_is_refused(source):
    with pytest.raises(InputError):
        printing.text(source)


def test_a_papers_symbols_hold_only_while_they_are_used():
    with symbols.using({"x0": "X₀", "lam": "Λ"}):
        assert Theta("x0*lam*mu").text == "Θ(X₀Λμ)"
    assert Theta("x0*lam*mu").text == "Θ(x₀λμ)"


def test_a_form_in_a_sentence_is_set_from_its_tree():
    form = form_text(Equals("binomial(n, 2)*sqrt(n + 1)"))
    small = form_text(ExpSmall("n/2"))
    tex = latex.escaped("The formula binomial(n, 2)√(n + 1), as printed, fails.", [form, None])
    assert tex == r"The formula ${n \choose 2}\,\sqrt{n + 1}$, as printed, fails."
    assert latex.escaped(small.text, [small]) == r"$2^{-\Omega (n/2)}$"
    assert latex.escaped("At most √(n + 1) steps") == r"At most $\sqrt{n + 1}$ steps"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_without_a_package(tmp_path):
    sources = [source for source, _, _ in PRINTED] + CALLS + ["lam_star**2*b**c*é"]
    with symbols.using(ODD):
        body = "\n\n".join(f"${printing.latex(source)}$" for source in sources)
    document = rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "all.tex").write_bytes(document.encode("ascii"))
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-800:]
