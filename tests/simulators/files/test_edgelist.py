import io

import networkx as nx
import numpy as np
import pytest

from simulators import read
from simulators.files import numeric_edges


def parse(text, **options):
    (named,) = read(io.BytesIO(text.encode()), **options)
    return named


def edges(text, **options):
    named = parse(text, **options)
    return [(named.label(u), named.label(v)) for u, v in named.graph.edges.tolist()]


@pytest.mark.parametrize(
    "text",
    [
        "A B\nB C",
        "  A \t B \n\n B  C\n",
        "A\tB\nB\tC\n",
        "A\t\tB\nB\t\tC\n",
        "A, B\nB ,C,\n,,\n",
        "A|B\nB|C\n",
        "A;B;1,5\nB;C;2,5\n",
        "A B 1,5\nB C 2,5\n",
        '"A" , "B"\n"B","C"\n',
        "sep=;\nA;B\nB;C\n",
        "# remark\n% remark\nA B # one, two\n# remark\nB C\n",
        "Source,Target,Type\nA,B,Directed\nB,C,Directed\n",
        "Id,Target,Source\n0,B,A\n1,C,B\n",
        "u,v\nA,B\nB,C\n",
        "person,friend,years\nA,B,3\nB,C,4\n",
        ",0,1\n0,A,B\n1,B,C\n",
        '"from" "to"\n"1" "A" "B"\n"2" "B" "C"\n',
        '"V1" "V2"\n"1" "A" "B"\n"2" "B" "C"\n',
        '"","V1","V2"\n"1","A","B"\n"2","B","C"\n',
        'Friends,,\n,,\nfrom,to,note\nA,B,"two\nlines"\nB,C,\n',
        "Friends, exported in May\nsource;target\nA;B\nB;C\n",
        "source,target\nA,B\nsource,target\nB,C\n",
        "A B {'weight': 1, 'colour': 'red'}\nB C {}\n",
        "A B\nB A\nA B\nB C\n\x1a",
    ],
)
def test_spellings_of_one_list(text):
    assert edges(text) == [("A", "B"), ("B", "C")]


@pytest.mark.parametrize(
    "top", ["user,item", "Roads, 2024\nuser,item", "Roads\n\nnode1,node2", "#source,target"]
)
def test_words_above_numbers_are_no_edges(top):
    assert edges(f"{top}\n1,2\n2,3\n3,4\n") == [("1", "2"), ("2", "3"), ("3", "4")]


def test_names_stay_as_written():
    assert edges('C# a#1\n"New York" C#\n') == [("C#", "a#1"), ("New York", "C#")]
    assert edges('"Smith, J",Apt # 3\nApt # 3,NA\n') == [("Smith, J", "Apt # 3"), ("Apt # 3", "NA")]
    assert edges("#a b\nb #c\n", comments=False) == [("#a", "b"), ("b", "#c")]
    assert parse("7 1\n07 1\n").graph.n == 3


def test_networkx_tuples_are_names():
    grid = nx.grid_2d_graph(2, 3)
    assert edges("\n".join(nx.generate_edgelist(grid))) == [(str(u), str(v)) for u, v in grid.edges]


def test_numbers_ascend_and_other_names_come_as_they_appear():
    assert parse("10 9\n9 2\n").names == ["2", "9", "10"]
    assert parse("10.0 9.0\n9.0 2.0\n").names == ["2.0", "9.0", "10.0"]
    assert parse("z y\ny x\n").names == ["z", "y", "x"]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("1 2\n2 1\n1 2\n", "merged 2 repeated or reversed edges"),
        ("1 2 0.5\n2 3 1\n", "ignored weights or other columns on 2 lines"),
        ("Roads\nfrom,to\n1,2\n", "skipped line 1 as a heading: 'Roads'"),
        ("from,to\n1,2\n", "skipped line 1 as a header"),
        ("1 2\n#2 3\n3 4\n", "comments among the edges, the first on line 2"),
        ("1,2\n2,3\nTotal,5\n", "line 3: read 'Total' as a name"),
        ("1 2\n2 01\n", "'01' and '1' are two vertices"),
        ("4 3\n1 2\n2 3\n3 4\n", "if it is the size, give --header"),
        ("a b\nc d\n", "if it is a header, give --header"),
        ("0,1\n10,20\n11,20\n", "pandas' header, give --header"),
        ("plant,bee\n1,2\n2,3\n", "--two-mode"),
        ("0 3 4\n1 3 5\n2 4 5\n", "--format adjlist"),
        ("3 1 2\n4 5 1\n2 2 7\n", "--format biadjacency"),
        ("3 1 2 7 4\n4 5 1 2 2\n", "--format biadjacency"),
        ("0 6\n0 0\n4 6\n", "--format biadjacency"),
        ("1 pp 7\n2 pd 7\n2 pp 8\n", "--format sif"),
        ("a,x,1\na,y,0\n", "even if its weight is 0"),
        ("Id,Label\n1,a\n2,b\n3,c\n", "a table of vertices"),
        ("Zo\u00eb a\nZoe\u0308 b\n", "merged 1 name"),
        ("# Nodes: 3 Edges: 5\n1 2\n", "declares 5 edges, but 1 are listed"),
    ],
)
def test_whatever_is_merged_dropped_or_doubtful_is_said(text, note):
    assert note in "\n".join(parse(text).notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# remark\n1 2\n\n3\n4 5\n", "line 4: expected two vertices"),
        ("a,b\n,c\n", "line 2: expected two vertices"),
        ('a,b\nb,"c\nc,d\n', "line 2: a quote"),
        ("Boston Salem\nNew York Boston\n", "line 2: cannot tell"),
        ("a,b\nb,c\nSmith, J,b\n", "line 3: cannot tell"),
        ("1 2 3 4\n2 5\n3 5\n", "line 1: cannot tell"),
        ("a,#b\n#b,c\n", "line 2: .* --no-comments"),
        ("person,film\nann,Heat\nbob,Heat\n", "line 1: .* --header or --no-header"),
        ("start,end\nstart,a\n", "--header or --no-header"),
        ("id,a,b\n1,2,3\n2,3,4\n", "line 1: .* --columns 2,3"),
        ("source,weight\na,1\nb,2\n", "line 1: the second column holds weights"),
        ("1,2\n2E+00,3\n", "line 2: .* one vertex or two"),
        ("1,2\n#N/A,3\n", "line 2: .* spreadsheet's error"),
        ("source,target\n", "no edges"),
        ("# Nodes: 1000000000000 Edges: 1\n1 2\n", "line 1: .* past the limit"),
        ("% bip\n% 1 1000000000000 1\n1 1\n", "line 2: .* past the limit"),
    ],
)
def test_a_malformed_or_ambiguous_list_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        parse(text)


@pytest.mark.parametrize(
    ("text", "other"),
    [
        ("p;x;y\nq;x;z\nr;y;z\n", "--format adjlist"),
        ("1 2 3\n2 1\n3 1\n", "--format adjlist"),
        ("a: b\nb: c\n", "--format adjlist"),
        ("p\tpp\tx\nq\tpp\ty\n", "--format sif"),
        ("p pp x\nq pp y\n", "--format sif"),
        ("1 -- 2\n2 -- 3\n", "--format sif"),
        ("1 0\n1 1\n0 1\n", "--format biadjacency"),
        ("3 1 2 7 4 1 5\n4 5 1 2 2 8 3\n", "--format biadjacency"),
        ("3 3 2 7 4\n4 5 1 2 2\n", "--format biadjacency"),
        ("length,width,kind\n5.1,3.5,a\n4.9,3.2,b\n", "--format biadjacency"),
        ("(0, 1)\n(1, 2)\n", "brackets"),
        ("name,age,city\nAnn,30,Rome\nBob,31,Oslo\nCy,32,Rome\n", "no vertex occurs twice"),
    ],
)
def test_another_kind_of_table_is_read_as_edges_only_on_request(text, other):
    with pytest.raises(ValueError, match=f"--columns 1,2.*{other}|{other}.*--columns 1,2"):
        parse(text)
    assert parse(text, columns=("1", "2")).graph.m > 0


def test_options_settle_an_ambiguity():
    text = "person,film\nann,Heat\n"
    assert edges(text, header=True) == [("ann", "Heat")]
    assert len(edges(text, header=False)) == 2
    assert edges(text, columns=("film", "person")) == [("Heat", "ann")]
    assert edges("a likes b\nb likes c\n", columns=("1", "3")) == [("a", "b"), ("b", "c")]
    assert edges("a b:c\n", delimiter=":") == [("a b", "c")]


def test_the_sides_of_a_two_mode_list_are_named_separately():
    body, expected = "1 1\n1 2\n", [("left:1", "right:1"), ("left:1", "right:2")]
    assert edges("% bip unweighted\n" + body) == edges(body, two_mode=True) == expected
    assert parse("% sym unweighted\n" + body).loops == [0]


def test_konect_declares_isolated_vertices():
    assert parse("% sym unweighted\n% 1 4 4\n1 3\n").names == ["1", "2", "3", "4"]
    assert parse("% bip unweighted\n% 1 2 3\n1 3\n").graph.n == 5


@pytest.mark.parametrize("two_mode", [False, True])
@pytest.mark.parametrize("row", ["{} {}\n", "{}, {},1.5\n\n", " {}\t{}\t-1\t7 \n", "{}00000;{}\n"])
def test_the_fast_path_reads_what_the_general_one_does(row, two_mode, monkeypatch):
    pairs = np.random.default_rng(0).integers(1, 40, size=(300, 2))
    text = "# remark\n" + "".join(row.format(*pair) for pair in pairs)
    monkeypatch.setattr(numeric_edges, "BLOCK", 100)
    calls, numbered = [], numeric_edges.numbered
    monkeypatch.setattr(
        numeric_edges, "numbered", lambda values: calls.append(1) or numbered(values)
    )
    quick = parse(text, two_mode=two_mode)
    monkeypatch.setattr(numeric_edges, "numbers", lambda *_: None)
    general = parse(text, two_mode=two_mode)
    assert len(calls) == 1 + two_mode
    assert (quick.names, quick.notes, quick.loops) == (general.names, general.notes, general.loops)
    assert np.array_equal(quick.graph.edges, general.graph.edges)
