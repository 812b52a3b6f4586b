"""What build tools, NetworkX and transport research write. Warnings are errors here."""

import io
import math
from decimal import Decimal

import incgraph as ig
import networkx as nx
import numpy as np
import pytest
from inputs import RING, filled, pairs, read


@pytest.mark.parametrize(
    "text",
    [
        "a -> b;\nb -> a;\n",
        "a\t->\tb\nb\t->\ta\n",
        "a → b\nb → a\n",
        "a->b\nb->a\n",
        "a->b; b->a\n",
        "a --> b\na <- b  # uses\n",
        "// imports\na => b => a\n",
        "- a -> b\n* b -> a\n",
        "• a -> b\n• b -> a\n",
        '"a" -> "b" [label="x -> y", color=red];\nb -> {a}\n',
        "a: b\nb: a\n",
        "a -> b: calls, twice\nb-->a : answers; or not\n",
        "a:b\nb:a\n",
        "a: [b]\nb: ['a']\n",
        "CC := cc\n.PHONY: a\n\n# rules\na: \\\n  b\n\t$(CC) -o a: b\n\nb:: | a ; touch b\na: CC = gcc\n",
        "a b {}\nb a {'colour': 'red, or {green}', 'via': [(1, 2), {}]}\n",
        "a,b,{}\nb,a,{}\n",
        'digraph deps {\n  node [shape=box];\n  "a" -> b [label="x -> y"]; // uses\n  b -> a\n}\n',
        "strict digraph { subgraph cluster_0 { a -> b -> a } a -> b }",
        '/* made\nby a tool */\n#line 1\nDiGraph "G"\n{ rankdir=LR; a:p:n -> "b":q [penwidth=2][x]\nb\n->\n<a> }',
        'digraph { a [label=<<b>x; y</b>> width=3]; "" + "a" -> "\\\nb" -> a }',
    ],
)
def test_a_ring(text):
    assert pairs(text) == RING and not read(text).isolated


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("digraph { {a b} -> subgraph s { c -> d } }", ["cd", "ac", "ad", "bc", "bd"]),
        ("digraph { a, b -> c, d }", ["ac", "ad", "bc", "bd"]),
        ("graph { a -- b -- b }", ["ab", "ba", "bb"]),
        ('digraph { "node" -> "say \\"x\\"" -> lib-c.so }', [("node", 'say "x"'), ('say "x"', "lib-c.so")]),
        ("a -> b, c\nc <-> d\n", ["ab", "ac", "cd", "dc"]),
        ("New York -> Los Angeles\nf(a, b) -> p->q\n", [("New York", "Los Angeles"), ("f(a, b)", "p->q")]),
        ("1: mix -> end\ngo -> 1: mix\n", [("1: mix", "end"), ("go", "1: mix")]),
        ("u -> v\nv -> u\n", ["uv", "vu"]),
        ("New York -> York\nYork -> Leeds\n", [("New York", "York"), ("York", "Leeds")]),
        ("-1 -> 2\n2 -> -1\n", [(-1, 2), (2, -1)]),
        ("x y: a, b\nmy\\ file: C:\\src\\a.c\n", ["xa", "ya", "xb", "yb", ("my file", "C:\\src\\a.c")]),
        ("1: 2 3\n", [(1, 2), (1, 3)]),
        ("(0, 0) (0, 1)\n", [("(0, 0)", "(0, 1)")]),
        # These are tables, as ever.
        ("from -> to\na -> b\n", ["ab"]),
        ('src -> dst cost\n"a b" -> c 5\n', [("a b", "c")]),
        ("cn=a cn=b\n" * 30, [("cn=a", "cn=b")] * 30),
        ("http://a?x=1 http://b?y=2\n", [("http://a?x=1", "http://b?y=2")]),
        ("graph theory\n", [("graph", "theory")]),
        ("host:80 host:81\n:app :lib\n", [("host:80", "host:81"), (":app", ":lib")]),
        ("p->x q->y\n", [("p->x", "q->y")]),
        ("from,to,note\na,b,see: x -> y\n", ["ab"]),
    ],
)
def test_edges(text, expected):
    assert pairs(text) == [tuple(edge) for edge in expected]


@pytest.mark.parametrize("text", ["digraph { c; a; a -> b }", "c\na -> b\n", "c:\na: b\nb:\n"])
def test_vertices_without_edges_are_kept(text):
    assert filled(read(text)).vertices() == ["a", "b", "c"]
    assert pairs(text, source=1, target=0) == [("b", "a")]


def test_attributes_go_by_the_rules_for_columns():
    text = "digraph { edge [capacity_mw=5]; a -> b [weight=2, t=9] { edge [weight=3] b -> c [t=8] } c -> a [t=7] }"
    assert list(read(text, order_by="t")) == [("c", "a", 5, 1), ("b", "c", 5, 3), ("a", "b", 5, 2)]
    assert list(read("a -> b [label=7]\n", weight="label")) == list(read("a → b 7\n", weight=2)) == [("a", "b", 1, 7)]


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
def test_networkx_with_its_defaults(delimiter):
    graph = nx.DiGraph(
        [("a", (0, 1), {"weight": np.float64(0.5), "length": 9}), ((0, 1), "c'", {"capacity": Decimal(4)})]
    )
    nx.write_edgelist(graph, file := io.BytesIO(), delimiter=delimiter)
    assert list(read(file.getvalue())) == [("a", "(0, 1)", math.inf, 0.5), ("(0, 1)", "c'", 4, 1)]


ROADS = """<NUMBER OF ZONES> 2\t\t
<FIRST THRU NODE> 1
<NUMBER OF LINKS> 2
<END OF METADATA>

~ \tInit node \tTerm node \tCapacity \tLength \tFree Flow Time (min) \t;
\t1\t2\t900.125\t6\t4.5\t;
\t2\t1\t800\t7\t5;
"""


def test_tntp():
    assert list(read(ROADS)) == list(read(ROADS.replace("\t", " "))) == [(1, 2, 900.125, 6), (2, 1, 800, 7)]
    for name in ("free_flow_time", "Free Flow Time (min)", 4):
        assert read(ROADS, weight=name).weight.tolist() == [4.5, 5]
    assert read(ROADS).unread == ("Free Flow Time (min)",)


@pytest.mark.parametrize(
    "text",
    [
        ROADS.replace("\t4.5\t", "\t\t"),
        ROADS.replace("\t7\t5;", "\t7\t;"),
        ROADS.replace("\t800\t", "\t\t800\t\t"),
        ROADS.replace(";\n\t2", "; 2"),
        ROADS.replace("5;", "5; ~ the way back"),
        ROADS.replace("<NUMBER OF ZONES> 2", "<SOURCE> a survey"),
        ROADS.replace("Capacity \tLength", "Length \tCapacity")
        .replace("900.125\t6", "6\t900.125")
        .replace("800\t7", "7\t800"),
    ],
    ids=["gap", "short", "aligned", "one line", "comment", "other metadata", "other order"],
)
def test_tntp_by_its_definition(text):
    assert list(read(text)) == [(1, 2, 900.125, 6), (2, 1, 800, 7)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("digraph { a -> b [label=7] }", "weight='label'"),
        ("digraph { a -> b; b -> c [cap=2] }", "some edges have no 'cap'"),
        ("digraph { a -> b } digraph { }", "a second graph"),
        ("a -> b: 5\n", "weight='label'"),
        ("a -> b: x -> c\n", "is read as a caption"),
        ("a b {'km': 3}\n", "weight='km'"),
        ("a b {}\n#c d {}\n", "skipped as a comment"),
        ("a -> b\nb -> a c\n", "'a c' is read as one label"),
        ("1. a -> b\n2. b -> a\n", "'1. a' is read as one label"),
        ("[INFO] a -> b\n[INFO] b -> a\n", "is read as one label"),
        ("dep: a -> b\ndep: b -> a\n", "'dep: a' is read as one label"),
        ("a -> b.\nb -> a.\n", "'b.' is read as one label"),
        ("a -5-> b\nb -6-> a\n", "'a -5' is read as one label"),
        ("a --uses--> b\nb --uses--> a\n", "is read as one label"),
        ("a -.-> b\nb --> a\n", "is read as one label"),
        ("a -> b:calls\nb -> a:answers\n", "is read as one label"),
        ("(a)-[:USES]->(b)\n(b)-[:USES]->(a)\n", "is read as one label"),
        ("Who needs whom\na -> b\n", "skipped as a title"),
        (ROADS.replace("NODE> 1", "NODE> 2"), "zones"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_left_out_is_named(text, message):
    with pytest.warns(UserWarning, match=message):
        read(text)


MANY = " ".join(map(str, range(1200)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("digraph {\na -> b\n", "line 2: the file ends before its graph does"),
        ('digraph { a -> "b }', "inside a string"),
        ("digraph {\na -- b }", "line 2: DOT does not allow '--'"),
        ("digraph { a -> b [weight=x] }", "the weight must be a number"),
        ("digraph { a -> b [cost=1]\nb -> c [weight=1] }", "line 2: both 'cost' and 'weight'"),
        ("digraph {" + "{" * 101, "nested deeper than the limit of 100"),
        (f"digraph {{ {{{MANY}}} -> {{{MANY}}} }}", "more edges than the limit"),
        (f"a: b\n{MANY}: {MANY}\n", "more edges than the limit"),
        ("Loading 3 packages\ndigraph { a -> b }\n", "DOT below other text"),
        ("graph TD\nA --> B\n", "Mermaid"),
        ("#x.py\n# GMT Mon\n# \na b c\n", "adjacency list"),
        ("a -> b\nb ->\n", "line 2: a label is missing"),
        ("New York Boston {}\n", "line 1: expected two labels"),
        ("a b {'x': " + "[" * 101 + "]" * 101 + "}\n", "nested deeper than the limit"),
        (ROADS[: ROADS.rindex("\t2\t1")], "ends after 1 of its 2 links"),
        (ROADS.replace("\t800\t", "\t\t"), "line 8: the capacity is missing"),
        (ROADS.replace("\t900.125\t", "\t\t"), "line 7: the capacity is missing"),
        (ROADS.replace("\t800", "").replace("\t", " "), "line 8: expected 5 cells"),
        (ROADS.replace("\t5;\n", ""), "line 8: expected 5 cells"),
        ("<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 5\n", "a table of trips"),
    ],
    ids=lambda value: value[:20],
)
def test_broken_files(text, message):
    with pytest.raises(ig.FormatError, match=message):
        read(text)


def test_an_attribute_that_no_edge_has():
    with pytest.raises(ig.FormatError, match="no edge has 'km' for weight="):
        read("digraph { a -> b }", weight="km")
