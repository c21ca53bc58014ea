"""Which paper this is, and how its report is laid out."""

from boundcheck import Curve, Overview, Paper
from claims.beyond.figure import stuck
from claims.support import figure

BEYOND = {
    "beyond.colours": "Does it work with more colours?",
    "beyond.topology": "Which migration topologies keep Theorem 11?",
    "beyond.offspring": "What do offspring give generic RLS?",
    "beyond.ea": "Does the (1+1) EA gain too?",
}

paper = Paper(
    title="More Effective Randomized Search Heuristics for Graph Coloring Through Dynamic Optimization",
    authors="Jakob Bossek, Frank Neumann, Pan Peng and Dirk Sudholt",
    url="https://arxiv.org/abs/2005.13825",
    sections={
        "thm1": "Theorem 1",
        "lemma2": "Lemma 2",
        "thm3": "Theorem 3",
        "thm4": "Theorem 4",
        "cor5": "Corollary 5",
        "thm6": "Theorem 6",
        "thm7": "Theorem 7",
        "cor8": "Corollary 8",
        "thm9": "Theorem 9",
        "thm10": "Theorem 10",
        "thm11": "Theorem 11",
        "lemma12": "Lemma 12",
        "derivation": "Walks and lemmas behind the derived bounds (ours)",
        "table1": "Table 1",
        "table2": "Table 2",
        "law": "The law behind the loose cells (ours)",
        "prose": "Statements in the text",
        **BEYOND,
    },
    kinds={f"thm{number}": "theorem" for number in (1, 3, 4, 6, 7, 9, 10, 11)}
    | {"cor5": "corollary", "cor8": "corollary", "lemma2": "lemma", "lemma12": "lemma"}
    | dict.fromkeys(BEYOND, "beyond"),
    topics={
        "thm1": "generic RLS, any traversal",
        "lemma2": "one random walk",
        "thm3": "generic RLS on paths",
        "thm4": "generic RLS on depth-k stars",
        "cor5": "tailored RLS, any traversal",
        "thm6": "stuck in worst or random order",
        "thm7": "generic RLS under BFS",
        "cor8": "tailored RLS under BFS",
        "thm9": "offspring populations",
        "thm10": "offspring on paths",
        "thm11": "the island model",
        "lemma12": "the first of several walks",
        "table1": "the summary by insertion order",
        "table2": "graph classes",
    },
    terms={
        "thread": "The path on which a conflict walks. It extends the new edge through vertices of "
        "degree 2, and is open if it ends in a leaf, and otherwise blocked.",
        "evaluations": "Time, as we read the paper. An insertion costs one generation before any "
        "repair. With λ offspring or islands a generation costs λ, and otherwise 1.",
        "arm": "One of the paths that meet in the centre of a depth-k star.",
        "K(a, b)": "The complete bipartite graph with sides of a and b vertices.",
        "bfs, bfs-tree": "BFS that inserts an edge that closes a cycle when it meets it, or only "
        "after its whole tree. The paper can be read either way.",
        "dfs, dfs-scan": "DFS that inserts such an edge on its way back, or when it meets it.",
        "order “traversal”": "A random order that keeps the graph connected.",
        "sorted, rotated, shuffled": "The order in which a search takes a vertex's neighbours: "
        "ascending, ascending from a place that differs by vertex, or at random.",
        "degeneracy order": "Vertex by vertex, each with its edges to earlier ones, so that the most "
        "edges back are as few as possible.",
    },
    symbols={"x0": "X₀"},
    overview=Overview(
        "The four algorithms on paths",
        [
            Curve("generic RLS", "table2.path.rls-bfs"),
            Curve("tailored RLS", "table2.path.tailored"),
            Curve("(1+λ*) RLS", "table2.path.offspring"),
            Curve("three islands", "table2.path.islands"),
        ],
    ),
    storyboards=[figure.absorbed(), figure.trapped(), *stuck()],
)
