"""Each of the ten results with an explicit constant, and the premises from which it follows."""

from collections.abc import Sequence
from functools import partial

from boundcheck import AtLeast, AtMost, Claim, Equals
from boundcheck.declaring.derivation import Derivation
from boundcheck.declaring.forms import Form
from claims.derived import lemmas, walks
from claims.derived.arguments import setting
from claims.support import routes, stuck
from claims.support.classes import ERRATIC, FROM_A_LEAF, PATH_MIDDLE, VARIED
from claims.support.grids import (
    LAMBDA_STAR,
    POPULATIONS,
    TRAVERSALS,
    across,
    along,
    fixed,
    logarithmic,
)
from simulators.option_names import BREADTH_FIRST

CONNECTED = "n >= 2 and m >= n - 1"
A_PATH = "n >= 2 and m == n - 1"
RLS, POPULATION = "lam == 1", "lam >= 1"


def summed(
    kinds: Sequence[Claim],
    *domain: str,
    gives: str,
    hence: Form | None = None,
    total: Claim = lemmas.SUM,
    **where: Claim,
) -> Derivation:
    """The sum over the joining edges, whose walks are of these kinds and have d edges each."""
    given = " and ".join([*domain, "d >= 1"])
    argued = [lemmas.STEPS, lemmas.SUM]
    return Derivation(
        total=total, proved=kinds, where=where, argued=argued, given=given, hence=hence, gives=gives
    )


def trapped(total: Claim, *argued: Claim, **where: Claim) -> Derivation:
    """The chance of finishing. The walks only show that a conflict outside a trap goes."""
    return Derivation(
        total=total,
        proved=walks.GENERIC,
        where=where,
        argued=[lemmas.STEPS, lemmas.SUM, lemmas.TRAPS, *argued],
        given="n >= 4 and d >= 1",
        gives="RLS never finishes with probability 1 − 2^−Ω(n)",
    )


runtime = partial(
    Claim,
    exact=routes.of_point(routes.mean),
    simulator=routes.simulator(routes.sample),
    runs=400,
    variance=routes.of_point(routes.variance),
    quantity=routes.EVALUATIONS,
    ours=True,
)
finishing = partial(
    Claim,
    exact=stuck.finishing,
    simulator=stuck.finishes,
    probability=True,
    quantity=stuck.CHANCE,
    argument=setting("Generic RLS", "Traps"),
    ours=True,
)
generic = partial(runtime, argument=setting("Generic RLS"))
tailored = partial(runtime, argument=setting("Tailored RLS"))
offspring = partial(runtime, argument=setting("Tailored (1+λ) RLS"))
islands = partial(runtime, argument=setting("Islands"))
any_traversal = partial(across, [*VARIED, *ERRATIC], ["dfs", "traversal", "dfs-scan"])
any_bfs = partial(across, [*VARIED, *ERRATIC], BREADTH_FIRST)
ISLANDS = fixed(3) | fixed(4) | logarithmic(1, least=3)
ALWAYS = "in expectation, on every connected bipartite graph"

THM1 = generic(
    id="thm1.derived",
    source="Theorem 1",
    statement=f"Generic RLS needs at most m + n(n − 1)ℓ/2 evaluations {ALWAYS} and under every "
    "traversal.",
    grid=any_traversal("rls"),
    form=AtMost("m + n*(n - 1)*ell/2"),
    derivation=summed(
        walks.GENERIC,
        CONNECTED,
        RLS,
        "ell >= 1",
        d=lemmas.THREAD,
        hence=AtMost("2*n**2*ell + m"),
        gives="at most 2n²ℓ + m",
    ),
)

THM3 = generic(
    id="thm3.derived",
    source="Theorem 3",
    statement="On a path, generic RLS needs exactly m + n²(n − 1)/8 evaluations in expectation, "
    "under every traversal.",
    grid=along([PATH_MIDDLE], TRAVERSALS, "rls"),
    form=Equals("m + n**2*(n - 1)/8"),
    derivation=summed(
        [walks.GENERIC.open],
        A_PATH,
        RLS,
        d=lemmas.PATH_THREADS,
        hence=AtLeast("n**3/16"),
        gives="Ω(n³)",
    ),
)

THM4 = generic(
    id="thm4.derived",
    source="Theorem 4",
    statement="On a depth-k star, generic RLS needs at least m + n(n − 1)(k + 1)/8 evaluations in "
    "expectation, under every traversal.",
    grid=across(FROM_A_LEAF, TRAVERSALS, "rls"),
    form=AtLeast("m + n*(n - 1)*(k + 1)/8"),
    derivation=summed(
        walks.GENERIC,
        CONNECTED,
        "k >= 1",
        RLS,
        d=lemmas.STAR_THREADS,
        hence=AtLeast("k*n**2/16"),
        gives="Ω(kn²)",
    ),
)

COR5 = tailored(
    id="cor5.derived",
    source="Corollary 5",
    statement=f"Tailored RLS needs at most m + (n − 1)ℓ evaluations {ALWAYS} and under every "
    "traversal.",
    grid=any_traversal("tailored"),
    form=AtMost("m + (n - 1)*ell"),
    derivation=summed(
        walks.TAILORED,
        CONNECTED,
        RLS,
        "ell >= 1",
        d=lemmas.THREAD,
        hence=AtMost("ell*n + m"),
        gives="O(ℓn + m)",
    ),
)

THM6 = [
    finishing(
        id="thm6.derived",
        source="Theorem 6, first sentence",
        statement="On Theorem 6's tree in the worst order, RLS finishes with probability exactly "
        "2·2^(−(n−1)/3).",
        grid=stuck.trees("rls", stuck.WORST),
        form=Equals("2*2**(-(n - 1)/3)"),
        derivation=trapped(lemmas.TRAPS, t=lemmas.WORST_TRAPS),
    ),
    finishing(
        id="thm6.derived.random",
        source="Theorem 6, second sentence",
        statement="On Theorem 6's tree in a random order, RLS finishes with probability at most "
        "4(5/6)^((n−1)/3).",
        grid=stuck.trees("rls", stuck.RANDOM),
        form=AtMost("4*(5/6)**((n - 1)/3)"),
        derivation=trapped(lemmas.RANDOM_ORDER, lemmas.RANDOM_TRAPS),
    ),
]

THM7 = generic(
    id="thm7.derived",
    source="Theorem 7",
    statement=f"Under BFS, generic RLS needs at most m + n(n − 1)·diam evaluations {ALWAYS}.",
    grid=any_bfs("rls"),
    form=AtMost("m + n*(n - 1)*diam"),
    derivation=summed(
        walks.GENERIC,
        CONNECTED,
        RLS,
        "diam >= 1",
        d=lemmas.BFS_THREAD,
        hence=AtMost("diam*n**2 + m"),
        gives="O(diam·n² + m)",
    ),
)

COR8 = tailored(
    id="cor8.derived",
    source="Corollary 8",
    statement=f"Under BFS, tailored RLS needs at most m + 2(n − 1)·diam evaluations {ALWAYS}, "
    "complete or not.",
    grid=any_bfs("tailored"),
    form=AtMost("m + 2*(n - 1)*diam"),
    derivation=summed(
        walks.TAILORED,
        CONNECTED,
        RLS,
        "diam >= 1",
        d=lemmas.BFS_THREAD,
        hence=AtMost("2*(diam*n + m)"),
        gives="O(diam·n + m)",
    ),
)

THM9 = [
    offspring(
        id="thm9.derived",
        source="Theorem 9, second sentence",
        statement="Tailored (1+λ) RLS needs at most λ(m + (n − 1)/2 + 2^(1−λ)(n − 1)ℓ) evaluations "
        f"{ALWAYS} and under every traversal.",
        grid=any_traversal("offspring", POPULATIONS),
        form=AtMost("lam*(m + (n - 1)/2 + 2**(1 - lam)*(n - 1)*ell)"),
        derivation=summed(
            walks.OFFSPRING,
            CONNECTED,
            POPULATION,
            "ell >= 1",
            d=lemmas.THREAD,
            hence=AtMost("2*(lam*m + lam*2**-lam*ell*n)"),
            gives="O(λm + λ·2^−λ·Ln), with L = ℓ",
        ),
    ),
    offspring(
        id="thm9.derived.bfs",
        source="Theorem 9, second sentence",
        statement="Under BFS, tailored (1+λ) RLS needs at most λ(m + (n − 1)/2 + 2^(2−λ)(n − 1)·diam) "
        f"evaluations {ALWAYS}.",
        grid=any_bfs("offspring", POPULATIONS),
        form=AtMost("lam*(m + (n - 1)/2 + 2**(2 - lam)*(n - 1)*diam)"),
        derivation=summed(
            walks.OFFSPRING,
            CONNECTED,
            POPULATION,
            "diam >= 1",
            d=lemmas.BFS_THREAD,
            hence=AtMost("4*(lam*m + lam*2**-lam*diam*n)"),
            gives="O(λm + λ·2^−λ·Ln), with L = diam",
        ),
    ),
    offspring(
        id="thm9.derived.lambda-star",
        source="Theorem 9, last sentence",
        statement="With λ = max{⌈log₂(ℓn/m)⌉, 1}, tailored (1+λ) RLS needs at most 3.5·λm "
        f"evaluations {ALWAYS} and under every traversal.",
        grid=any_traversal("offspring", LAMBDA_STAR),
        form=AtMost("3.5*lam*m"),
        derivation=summed(
            walks.OFFSPRING,
            CONNECTED,
            POPULATION,
            d=lemmas.THREAD,
            ell=lemmas.LAMBDA_STAR,
            gives="O(λ*·m), with L = ℓ",
        ),
    ),
    offspring(
        id="thm9.derived.lambda-star.bfs",
        source="Theorem 9, last sentence",
        statement="Under BFS and with λ = max{⌈log₂(diam·n/m)⌉, 1}, tailored (1+λ) RLS needs at most "
        f"5.5·λm evaluations {ALWAYS}.",
        grid=any_bfs("offspring", LAMBDA_STAR),
        form=AtMost("5.5*lam*m"),
        derivation=summed(
            walks.OFFSPRING,
            CONNECTED,
            POPULATION,
            d=lemmas.BFS_THREAD,
            diam=lemmas.LAMBDA_STAR,
            gives="O(λ*·m), with L = diam",
        ),
    ),
]

THM10 = offspring(
    id="thm10.derived",
    source="Theorem 10",
    statement="On a path, tailored (1+λ) RLS needs at least λ(3m/2 + 2^−λ·m(m − 1)/4) evaluations in "
    "expectation, under every traversal.",
    grid=along([PATH_MIDDLE], ["traversal"], "offspring", POPULATIONS),
    form=AtLeast("lam*(3*m/2 + 2**-lam*m*(m - 1)/4)"),
    derivation=summed(
        [walks.OFFSPRING.open],
        A_PATH,
        POPULATION,
        d=lemmas.PATH_THREADS,
        hence=AtLeast("(lam*m + lam*2**-lam*n**2)/16"),
        gives="Ω(λm + λ·2^−λ·n²)",
    ),
)

THM11 = [
    islands(
        id="thm11.derived",
        source="Theorem 11",
        statement=f"With λ ≥ 3 islands, at most λ(m + n − 1) evaluations are needed {ALWAYS} and "
        "under every traversal.",
        grid=any_traversal("islands", ISLANDS),
        form=AtMost("lam*(m + n - 1)"),
        derivation=summed(
            walks.ISLANDS,
            CONNECTED,
            "lam >= 3",
            total=lemmas.MORE_ISLANDS,
            hence=AtMost("2*lam*m"),
            gives="O(λm)",
        ),
    ),
    islands(
        id="thm11.derived.lower",
        source="Theorem 11",
        statement=f"With λ islands, at least λm evaluations are needed {ALWAYS} and under every "
        "traversal.",
        grid=any_traversal("islands", ISLANDS),
        form=AtLeast("lam*m"),
        derivation=Derivation(
            total=lemmas.SUM, given=f"{CONNECTED} and {POPULATION}", gives="Ω(λm)"
        ),
    ),
]
