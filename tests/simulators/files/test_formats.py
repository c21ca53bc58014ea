import io

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from simulators import NotBipartiteError, read
from simulators.analysis.oddcycle import require_colourable
from simulators.files.objects import from_networkx

BANNER = "%%MatrixMarket matrix coordinate pattern general\n"


def parse(data, **options):
    (named,) = read(io.BytesIO(data if isinstance(data, bytes) else data.encode()), **options)
    return named


def edge_set(named):
    return {frozenset(map(named.name, edge)) for edge in named.graph.edges.tolist()}


def graphml(body, top=""):
    return f"{top}<graphml>\n<graph>\n{body}\n</graph></graphml>"


@pytest.mark.parametrize("kind", ["edge", "edges", "col"])
def test_dimacs_keeps_isolated_vertices_and_merges_edges_listed_twice(kind):
    named = parse(f"c remark\np {kind} 5 3\ne 1 2\ne 2 1\n\ne 3 2\n")
    assert (named.graph.n, edge_set(named)) == (5, {frozenset({1, 2}), frozenset({2, 3})})
    assert named.notes == ("merged 1 repeated or reversed edge",)


def test_dimacs_says_when_edges_are_missing():
    assert "declares 9 edges, but 1" in parse("p edge 2 9\ne 1 2\n").notes[0]


@pytest.mark.parametrize("layout", [np.asarray, scipy.sparse.coo_array])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
def test_a_square_matrix_is_an_adjacency_matrix(symmetry, layout):
    lower = np.tril(np.random.default_rng(0).integers(3, size=(7, 7)), -1)
    matrix = {"skew-symmetric": lower - lower.T, "hermitian": 1j * (lower - lower.T)}.get(
        symmetry, lower + lower.T
    )
    scipy.io.mmwrite(file := io.BytesIO(), layout(matrix), symmetry=symmetry)
    assert edge_set(parse(file.getvalue())) == set(map(frozenset, np.argwhere(lower) + 1))


def test_a_rectangular_matrix_has_two_sides():
    named = parse(BANNER[1:] + "% remark\n2 3 2\n1 1\n2 1 ")
    assert (named.graph.n, named.loops) == (5, [])
    assert edge_set(named) == {frozenset({("left", i), ("right", 1)}) for i in (1, 2)}


def test_a_symmetric_two_mode_matrix_has_both_triangles():
    text = BANNER.replace("general", "symmetric") + "2 2 2\n1 1\n2 1\n"
    assert parse(text, two_mode=True).graph.m == 3


def test_a_stored_zero_is_no_edge():
    named = parse(BANNER.replace("pattern", "real") + "2 2 2\n1 1 0.0\n1 2 -3\n")
    assert (named.graph.m, named.loops) == (1, [])
    assert "dropped 1 stored zero" in named.notes


def test_graphml_as_networkx_writes_it():
    graph = nx.MultiDiGraph([("a&b", "Zoë"), ("Zoë", "a&b"), ("c", "Zoë", {"weight": 2})])
    graph.add_node("alone")
    nx.write_graphml(graph, file := io.BytesIO(), encoding="iso-8859-1")
    named = parse(file.getvalue())
    assert (named.names, edge_set(named)) == (list(graph), set(map(frozenset, graph.edges())))
    assert "ignored edge directions" in named.notes


def test_graphml_keeps_the_order_of_nodes_and_of_edges():
    body = '<edge source="c" target="b"/><edge source="a" target="b"/><node id="a"/><node id="b"/>'
    named = parse(graphml(body, '\n<?xml version="1.0"?>'))
    assert (named.names, named.graph.edges.tolist()) == (["a", "b", "c"], [[2, 1], [0, 1]])


@pytest.mark.parametrize("header", [False, True])
@pytest.mark.parametrize("write", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_graph6_and_sparse6_as_networkx_writes_them(write, header):
    sizes = [1, 2, 3, 4, 5, 8, 16, 17, 62, 63, 64]  # padding is special at powers of two
    graphs = [nx.gnp_random_graph(n, 2 / n, seed=seed) for n in sizes for seed in range(8)]
    data = b"".join(write(graph, header=header) for graph in graphs)
    for graph, named in zip(graphs, read(io.BytesIO(data)), strict=True):
        assert (named.graph.n, named.loops) == (len(graph), [])
        assert edge_set(named) == set(map(frozenset, graph.edges))


@pytest.mark.parametrize(
    "text",
    [
        "c remark\np tw 5 3\n1 3\n2 3\nc remark\n2 4\n",
        "p ocr 2 3 3\n1 3\n2 3\n2 4\n",
        "p sp 5 3\na 1 3 7\na 2 3 7\na 2 4 7\n",
        "% METIS\n5 3\n3\n3 4\n1 2\n2\n\n",
        "5 3 11\n9 3 7\n9 3 7 4 7\n9 1 7 2 7\n9 2 7\n9\n",
        BANNER.replace("pattern", "unsigned-integer") + "5 5 3\n1 3 1\n2 3 1\n2 4 7\n",
        '*Vertices 5\n*Arcs\n1 3 1 c Blue\n*Edges :2 "kin"\n2 3\n2 4\n',
        "% remark\n*Network a\n*vertices 5 2\n*matrix\n1 0 0\n2.5 -1 0.0\n",
        "*Vertices 5\n*Edgeslist\n1 3\n2 3 4\n*Partition p\n*Vertices 5\n1\n",
    ],
)
def test_spellings_of_one_numbered_graph(text):
    named = parse(text)
    assert (named.graph.n, named.graph.edges.tolist()) == (5, [[0, 2], [1, 2], [1, 3]])


@pytest.mark.parametrize("write", [nx.generate_gml, nx.generate_pajek])
def test_gml_and_pajek_as_networkx_writes_them(write):
    graph = nx.MultiDiGraph([("a & b", "Zoë"), ("Zoë", "a & b"), ("c]", "Zoë", {"weight": 2})])
    graph.add_node("alone")
    named = parse("\n".join(write(graph)))
    assert (named.names, edge_set(named)) == (list(graph), set(map(frozenset, graph.edges())))


def test_vertices_of_one_label_stay_apart():
    nodes = 'node [ id 7 label "a" graphics [ id 1 ] ] node [id 8 label "a"] node [ id 9 ]'
    named = parse(f'Creator "x"\ngraph\n[\n# remark\nedge [ source 9 target 8 ]\n{nodes}\n]')
    assert (named.names, named.graph.edges.tolist()) == (["a (7)", "a (8)", "9"], [[2, 1]])
    named = parse('*Vertices 3 1\n1 "a"\n2 a 0.5 0.5\n*Edges\n1 3\n')
    assert list(map(named.label, range(3))) == ["left:a (1)", "right:a (2)", "right:3"]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("p x y\nq x\nz\n", "g.adjlist"),
        ("p: x, y\nq: x\nz:\n", "g.adjlist"),
        ("p -> x y\nq -> x\nz\n", "g.adjlist"),
        ("p\tbinds to\tx\ty\nq\tpp\tx\nz\n", "g.sif"),
    ],
)
def test_lists_of_neighbours(text, name, tmp_path):
    (tmp_path / name).write_text(text)
    (named,) = read(tmp_path / name)
    assert (named.graph.n, edge_set(named)) == (5, set(map(frozenset, ["px", "py", "qx"])))


def test_sif_needs_the_kind_of_edge():
    with pytest.raises(ValueError, match="line 1: SIF"):
        parse("a b\n", format="sif")


def test_metis_needs_each_edge_from_both_ends():
    assert parse("4 4\n2 4\n1 3\n2 4\n1 3\n").graph.m == 4
    assert parse("4 3\n1 2\n2 3\n", format="edges").graph.m == 3
    with pytest.raises(ValueError, match="line 4"):
        parse("3 2\n2\n1\n1\n", format="metis")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("&C?_??\n", "digraph6"),
        ("digraph\n{\n a -> b\n}", "DOT"),
        ('{"nodes": []}', "JSON"),
        ("[0 1; 1 0]", "printed array"),
        (str(scipy.sparse.eye_array(3).tocsr()), "SciPy"),
        ("  (0, 1)\t1\n  (1, 0)\t1\n", "SciPy"),
        ("DL n=3\ndata:\n1 2\n", "UCINET"),
        ('<?xml version="1.0"?><gexf/>', "GEXF"),
        ("1 A\n2 B\n#\n1 2\n", "Trivial Graph"),
    ],
)
def test_a_format_that_is_not_read_is_named(text, name):
    with pytest.raises(ValueError, match=f"looks like .*{name}"):
        parse(text)


def test_the_example_of_the_sparse6_specification():
    assert parse(":Fa@x^").graph.edges.tolist() == [[0, 1], [0, 2], [1, 2], [5, 6]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p edge 1000000000000 1\n", "line 1: .* past the limit"),
        ("p edge 2 1000000000000\n", "line 1: .* past the limit"),
        ("p edge 2 1\ne 0 1\n", "line 2: expected vertices from 1 to 2"),
        ("p edge 2 1\ne 1 x\n", "line 2: expected 'e U V'"),
        ("p cnf 2 1\n1 2 0\n", "line 1: expected 'p edge"),
        ("c remark\ne 1 2\n", "line 2: expected 'p edge"),
        (BANNER + "1000000000000 2 1\n", "line 2: .* past the limit"),
        ("%%MatrixMarket matrix array real general\n99999 99999\n", "line 2: .* past the limit"),
        (BANNER, "line 2: expected the size"),
        (BANNER + "2 2 1\n1 2.7\n", "line 3: expected 'ROW COLUMN'"),
        (BANNER + "2 2 1\n1 3\n", "line 3: expected a row from 1 to 2"),
        (BANNER + "2 2 2\n1 2\n", "ends after 1 of 2"),
        (BANNER + "2 2 1\n1 2\n2 1\n", "line 4: more entries"),
        (graphml("&a;", '<!DOCTYPE g [<!ENTITY a "aa">]>'), "line 1: the entity 'a' is refused"),
        (graphml('<edge source="a"/>'), "line 3: this edge has no target"),
        (graphml("<node id=a/>"), "line 3: malformed XML"),
        (graphml("<hyperedge/>"), "line 3: a hyperedge"),
        (graphml("<a>" * 300), "nested past the limit"),
        ('<graphml><graph parse.nodes="1000000000000"/></graphml>', "past the limit"),
        ("<graphml/>", "no graph"),
        ("graph [\n node [ id 1 ]\n", "ends inside"),
        ("graph [\n edge [ source 1 ]\n]", "line 2: this edge has no target"),
        ('graph [\n node [ id 1\n label "a ]\n]', "line 3: expected a key"),
        ("*Vertices 1000000000000\n", "line 1: .* past the limit"),
        ("*Vertices 2\n*Edges\n0 1\n", "line 3: expected vertices from 1 to 2"),
        ("*Vertices 4 2\n*Matrix\n1 0\n1\n", "ends early, in its row 2"),
        ("*Vertices 2 1\n*Matrix\n0 1\n1 0\n", "line 3: expected a matrix"),
        ('<?xml version="1.0"?><svg/>', "not GraphML"),
        (":~~~~~~~~\n", "line 1: .* past the limit"),
        ("~~~~~~~~\n", "line 1: .* past the limit"),
        ("Ch\nDh\n", "line 2: graph6 with 5 vertices"),
        (">>graph6<<Ch\nC!\n", "line 2: expected graph6"),
    ],
)
def test_a_malformed_or_huge_file_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        parse(text)


def test_options_of_another_format_are_refused():
    with pytest.raises(ValueError, match="two-mode"):
        parse("p edge 2 1\ne 1 2\n", two_mode=True)


def test_the_evidence_is_a_real_odd_cycle():
    for seed in range(100):
        graph = nx.relabel_nodes(nx.gnm_random_graph(30, 24, seed=seed), "v{}".format)
        if nx.is_bipartite(graph):
            require_colourable(from_networkx(graph), 2)
            continue
        with pytest.raises(NotBipartiteError) as caught:
            require_colourable(from_networkx(graph), 2)
        cycle = caught.value.cycle
        assert len(set(cycle)) == len(cycle)
        assert len(cycle) % 2 == 1
        assert nx.is_path(graph, [*cycle, cycle[0]])
        assert f"{nx.number_connected_components(graph)} component" in str(caught.value)


@pytest.mark.parametrize(
    "text",
    [
        '*Vertices 3\n1 "a"\n2 "south\nand islands"\n3 "c"\n*Edges\n1 2\n',
        'graph [\nnode [ id 1 ]\nnode [ id 2 label "a ]\nnode [ id 3 label "b" ]\n]',
    ],
)
def test_an_open_quote_is_named_with_its_line(text):
    with pytest.raises(ValueError, match=r"line 3: .*quote"):
        list(read(io.BytesIO(text.encode())))
