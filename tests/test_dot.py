"""DOT, read as Graphviz reads it. Warnings are errors here."""

import random
from collections import Counter

import pygraphviz
import pytest
from inputs import pairs, read

NODES = [
    "a",
    "b",
    "c",
    '"a"',
    "<h>",
    '"c" + "d"',
    '"x\\\ny"',
    '"node"',
    "é\xa0f",
    "_1",
    "-.5",
    "a:p",
    'b:"q":n',
    '"\\""',
]


class Writer:
    """Graphs with every construct that bears on the edges or their weights."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.is_directed, self.is_strict = self.random.random() < 0.7, self.random.random() < 0.3

    def attributes(self):
        weight = self.pick(['""', '"2"', *"3456"])
        keys = [] if self.is_strict else ["[key=k]", f"[key=k weight={weight}]", f"[weight={weight}, key=m]"]
        return self.pick(["", "", f"[weight={weight}]", f"[color=red; weight=9][weight={weight}]", "[]", *keys])

    def operand(self, depth):
        if depth < 3 and self.random.random() < 0.3:
            return self.pick(["", "subgraph ", "subgraph s ", "SubGraph t ", 'subgraph "s"']) + self.body(depth + 1, 3)
        return ", ".join(self.pick(NODES) for _ in range(self.pick([1, 1, 1, 2])))

    def statement(self, depth):
        if self.random.random() < 0.25:
            return self.pick(["edge [weight=7]", "EDGE [weight=8]", 'edge [weight=""]', "node [weight=2]", "rank=same"])
        operands = (self.operand(depth) for _ in range(self.pick([1, 2, 2, 3])))
        return (" -> " if self.is_directed else " -- ").join(operands) + self.attributes()

    def body(self, depth, most):
        ends = [";", "\n", " ", " // a -> z\n", " /* } */ ", "\n# 1\n"]
        return "{" + "".join(self.statement(depth) + self.pick(ends) for _ in range(self.random.randrange(most))) + "}"

    def file(self):
        kind, arrow = ("digraph", "->") if self.is_directed else ("graph", "--")
        return f"{'strict ' * self.is_strict}{kind} {{ u {arrow} v {self.body(0, 9)[1:]}"


def by_graphviz(text):
    graph = pygraphviz.AGraph(string=text)
    edges = [(*edge, int(edge.attr.get("weight") or 1)) for edge in graph.edges()]
    return set(graph.nodes()), edges


def compare(seed, oracle=by_graphviz):
    writer = Writer(seed)
    nodes, expected = oracle(text := writer.file())
    expected += [] if writer.is_directed else [(v, u, weight) for u, v, weight in expected if u != v]
    edges = read(text)
    assert Counter((u, v, weight) for u, v, _, weight in edges) == Counter(expected), text
    assert {*edges.sources, *edges.targets, *edges.isolated} == nodes, text


def test_generated_files_read_as_in_graphviz():
    for seed in range(150):
        compare(seed)


def test_an_edge_that_is_named_again_gets_the_new_numbers():
    text = "strict graph { a -- b [cap=1, t=2]; b -- c [cap=2, t=3]; b -- a [cap=5, t=4] }"
    assert [edge[:3] for edge in read(text, order_by="t")] == [
        ("b", "c", 2),
        ("c", "b", 2),
        ("a", "b", 5),
        ("b", "a", 5),
    ]


@pytest.mark.parametrize("attribute", ["dir=back", "dir=both", "dir=none", "arrowhead=none"])
def test_a_drawing_with_other_directions(attribute):
    text = f"digraph {{ a -> b [{attribute}] }}"
    with pytest.warns(UserWarning, match=f"'{attribute}'.* directed=True"):
        assert pairs(text) == [("a", "b")]
    assert pairs(text, directed=True) == [("a", "b")] and len(read(text, directed=False)) == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("graph { a -- b [dir=forward] }", "leading both ways"),
        ('digraph { edge [style="dashed,invis"] a -> b }', "only serves the layout"),
        ("digraph { a -> b# and so on\n }", "'#' starts a comment"),
        ("digraph { a\xa0->\xa0b }", "a no-break space"),
    ],
)
def test_what_the_author_may_have_meant_otherwise(text, message):
    with pytest.warns(UserWarning, match=message):
        assert pairs(text)[0] == ("a", "b")
