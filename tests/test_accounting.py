"""Every part of a table is read or accounted for, in files and in data frames. Warnings are errors here."""

import incgraph as ig
import networkx as nx
import pandas as pd
import polars as pl
import pytest
from inputs import RING, ends, filled, pairs, read, through_pandas, through_polars_as_text


@pytest.fixture(params=[read, through_pandas, through_polars_as_text])
def load(request):
    return request.param


def test_unread_columns_are_listed_and_shown(load):
    edges = load("id,from,to,cost,<b>,capacity\n1,a,b,2,red,3\n", capacity=False)
    assert edges.unread == ("id", "<b>", "capacity") and load("from,to,cost\na,b,2\n").unread == ()
    assert repr(edges) == "<EdgeList: 1 edge, unread: 'id', '<b>', 'capacity'>"
    assert "&lt;b&gt;" in edges._repr_html_()


@pytest.mark.parametrize(
    ("text", "unread"),
    [
        ("1 2 5 x\n", (2, 3)),
        (",from,to,,\n0,a,b,,\n", (0,)),
        ("from,to,\n" + "a,b,\n" * 300 + "a,b,x\n", (2,)),
        (
            "digraph { rankdir=LR; a [shape=box]; a:n -> b [key=k, color=red, weight=2] }",
            ("rankdir", "shape", "port", "color", "weight"),
        ),
        ("a -> b: calls\n", ("label",)),
        ("a b {'id': 1, 'name': 'x'}\n", ("id", "name")),
        ("p sp 2 1\na 1 2 7\n", ("weight",)),
        ("%%MatrixMarket matrix array real general\n1 1\n7\n", ("weight",)),
    ],
    ids=range(8),
)
def test_every_format_lists_what_it_leaves(text, unread):
    assert read(text, weight=False).unread == unread


def test_networkx_lists_what_it_leaves():
    graph = nx.DiGraph([(1, 2, {"weight": 2, "name": "x", "lower": 1})])
    graph.add_node(1, colour="red")
    with pytest.warns(UserWarning, match="pass lower='lower'"):
        assert ig.from_networkx(graph).unread == ("name", "lower", "colour")
    assert ig.from_networkx(graph, lower="lower").unread == ("name", "colour")
    assert ig.from_networkx(graph, lower=False).lower is None


@pytest.mark.parametrize(
    ("name", "harmless", "telling"),
    [
        ("Type", "Directed", "Undirected"),
        ("edge_type", "toll", "two-way"),
        ("oneway", "yes", "no"),
        ("one_way", "1", "-1"),
        ("isDirected", "True", "False"),
        ("bidirectional", "0", "1"),
        ("Direction", "forward", "both"),
        ("dir", "->", "<-"),
        ("travel direction", "northbound", "reverse"),
        ("is_two_way_street", "no", "yes"),
        ("directed_edge", "true", "false"),
        ("Direction of travel", "ahead", "both"),
        ("wind_direction", "NW", "both"),
        ("reverse_cost", "", "6"),
        ("CapacityBack", "", "6"),
        ("rcost", "", "6"),
        ("return_km", "", "6"),
    ],
)
def test_signs_of_another_direction(load, name, harmless, telling):
    clean = f"from,to,cost,{name}\n" + f"a,b,2,{harmless}\n" * 1000
    assert len(load(clean)) == 1000
    text = f"{clean}b,c,3,{telling}\na,b,2,{harmless}\n"
    with pytest.warns(UserWarning, match=f"'{name}' .* directed=True") as caught:
        load(text)
    assert len(caught) == 1 and len(load(text, directed=True)) == 1002


@pytest.mark.parametrize(
    "text",
    ["a b undirected\n", "# Undirected graph: roads\na b\n", "% sym unweighted\na b\n", "a b {'oneway': False}\n"],
)
def test_other_ways_to_say_both_ways(text):
    with pytest.warns(UserWarning, match="directed=False"):
        assert pairs(text) == [("a", "b")]
    assert pairs(text, directed=False) == RING


def test_each_row_both_ways(load):
    edges = load("from,to,cost,t\nb,c,3,2\nc,c,4,3\na,b,2,1\n", directed=False, order_by="t")
    assert [(u, v, weight) for u, v, _, weight in edges] == [
        ("a", "b", 2),
        ("b", "a", 2),
        ("b", "c", 3),
        ("c", "b", 3),
        ("c", "c", 4),
    ]
    with pytest.warns(UserWarning, match="each edge both ways"):
        filled(edges).watch_matching()
    assert ends(through_pandas("from,to\n1,2\n", directed=False)) == [(1, 2), (2, 1)]
    with pytest.raises(TypeError, match="directed must be"):
        load("from,to\na,b\n", directed="no")


@pytest.mark.parametrize(
    "text", ["graph { 2 -- 1 }", "2 <-> 1\n", "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n"]
)
def test_a_format_that_is_undirected_itself(text):
    assert pairs(text) == pairs(text, directed=False) == [(2, 1), (1, 2)] and read(text).undirected
    assert pairs(text, directed=True) == [(2, 1)] and not read(text, directed=True).undirected


@pytest.mark.parametrize(
    "name",
    [
        *("min", "min_flow", "MinVolume", "minflow", "Minimum (t)", "flow_min", "lb", "lower_limit", "at least"),
        *("low", "committed", "qmin", "tons_min", "agreed_minimum"),
    ],
)
def test_a_minimum_under_another_name(load, name):
    text = f"from,to,cost,{name}\na,b,3,0\n"
    assert load(text).lower is None
    with pytest.warns(UserWarning, match="could be a lower bound; pass lower=") as caught:
        load(text := text + "b,c,3,2\n")
    assert len(caught) == 1 and load(text, lower=False).lower is None
    assert list(load(text, lower=name, capacity=False).lower) == [0, 2]


@pytest.mark.parametrize(
    "name",
    [
        "time_min",
        "min_price",
        "minutes",
        "mine",
        "load_lb",
        "return_code",
        "revenue",
        "admin",
        "mutual_friends",
        "round_trip_ms",
    ],
)
def test_names_that_only_look_like_a_clue(load, name):
    assert load(f"from,to,capacity,cost,{name}\na,b,5,3,1\n").unread == (name,)


@pytest.mark.parametrize(
    ("cell", "separator"), [("b,c", ","), ("b; c", ";"), ("b|c", "|"), ("['b', 'c']", ","), ("b c", " "), ("b+c", "+")]
)
def test_lists_in_cells(load, cell, separator):
    text = f'from,to,cost\na,"{cell}",2\nb,a,3\nc,a,3\n'
    with pytest.warns(UserWarning, match=f"looks like a list .* split='\\{separator}'"):
        assert len(load(text)) == 3
    assert len(load(text, split="")) == 3
    assert list(load(text, split=separator))[:3] == [("a", "b", 1, 2), ("a", "c", 1, 2), ("b", "a", 1, 3)]


def test_words_between_blanks_need_only_one_vertex(load):
    with pytest.warns(UserWarning, match="'test docs' looks like a list"):
        load("from,to\nbuild,test docs\ntest,build\n")
    assert len(load("from,to\nsugar,brown sugar\nsugar cane,sugar\nsugar cane,rum\nrum,sugar cane\n")) == 4


@pytest.mark.parametrize(
    "rows", ["chief,-,0\nclerk,chief,1\n", "clerk,chief,1\nchief,NULL,0\n", "Subtotal,-,5\na,b,1\n"]
)
def test_a_mark_for_a_gap_among_words(rows):
    with pytest.warns(UserWarning, match="is read as a vertex; if it marks a gap"):
        assert len(read("from,to,cost\n" + rows)) == 2


def test_lists_of_other_kinds():
    with pytest.warns(UserWarning, match="'2;3' looks like a list"):
        read("from,to\n1,2;3\n2,1\n")
    with pytest.warns(UserWarning, match="'2;3' looks like a list"):
        ig.from_dataframe(pd.DataFrame({"from": [1, 2], "to": ["2;3", "x"]}))
    with pytest.warns(UserWarning, match="explode its column"):
        ig.from_dataframe(pl.DataFrame({"from": ["a", "b"], "to": [["b", "c"], ["a"]]}))
    assert through_pandas("from,to\na,[]\nb,c\n", split=",").isolated == ["a"]
    many = " ".join(map(str, range(999)))
    with pytest.raises(ig.FormatError, match="line 2: the lists give more edges"):
        read(f"from,to\n{many},{many}\n", split=" ")


@pytest.mark.parametrize(
    "rows",
    [
        '"Doe, Jane","Roe, Rick",1\n"Roe, Rick",Ann,1\n',
        'Paris,"Paris, Texas",1\n"Paris, Texas",Dallas,1\n',
        "York,New York,1\nYork,src/York,1\n",
        '"(a, b)",a,1\n',
        "a,b,1\nb,c,2\na,c,3\n",
        "a,b,1\nc,d,2\ne,f,3\n",
        "price,net,1\nnet,total,2\ntax,total,9\n",
    ],
)
def test_rows_that_are_neither_lists_nor_totals(load, rows):
    assert len(load("from,to,cost\n" + rows)) == rows.count("\n")


@pytest.mark.parametrize(
    "last", ["Total,-,9", "Grand total,3 lanes,9", "SUM,SUM,9.1", "*,*,9", "All,All,9", "Yhteensä,kaikki,9"]
)
def test_a_row_of_totals(load, last):
    text = f"from,to,cost\na,b,2\nb,c,3\nc,a,4\n{last}\n"
    with pytest.warns(UserWarning, match="seems to hold totals.* footer=True"):
        assert len(load(text)) == 4
    assert len(load(text, footer=False)) == 4 and list(load(text, footer=True).weight) == [2, 3, 4]


def test_rows_without_a_target():
    for header in ("employee,manager\n", ""):
        with pytest.warns(UserWarning, match="3 rows have no target") as caught:
            edges = read(header + "chief,\nclerk,chief\nhermit,\nguest,\n", header=bool(header))
        assert (ends(edges), edges.isolated, len(caught)) == ([("clerk", "chief")], ["hermit", "guest"], 1)
    with pytest.raises(ig.FormatError, match=r"line 3: the target is missing; .* footer=True"):
        read(text := "from,to,cost\na,b,2\nTotal,,2\n")
    assert pairs(text, footer=True) == [("a", "b")]


@pytest.mark.parametrize(
    "text",
    [
        " x | y | cost\n---+---+------\n a | b |    2\n b | a |    3\n(2 rows)\n\n",
        "x|y|cost\n-+-+----\na|b|   2\nb|a|   3\n(2 rows)\n",
        "db> select *;\n+---+---+------+\n| x | y | cost |\n+---+---+------+\n"
        "| a | b | 2 |\n| b | a | 3 |\n+---+---+------+\n2 rows in set (0.00 sec)\n",
        "# Lanes\n\n| x | y | cost |\n|-|:-|-:|\n| a | b | 2 |\n| b | a | 3\n",
        "x | y | cost\n:-: | - | -\na | b | 2\nb | a | 3\n",
        "| x | y | cost |\n|---+---+---|\n| a | b | 2 |\n| b | a | 3 |\n",
        "+---+---+---+\n| x | y | cost |\n+===+===+===+\n| a | b | 2 |\n+---+---+---+\n| b | a | 3 |\n+---+---+---+\n",
        "┌───┬───┬──────┐\n│ x │ y │ cost │\n├───┼───┼──────┤\n│ a │ b │ 2 │\n│ b │ a │ 3 │\n└───┴───┴──────┘\n",
    ],
    ids=["psql", "psql bare", "mysql", "markdown", "markdown bare", "org", "grid", "box"],
)
def test_borders_are_no_part_of_a_table(text):
    edges = read(text, source=0, target=1)
    assert (list(edges), edges.unread) == ([("a", "b", 1, 2), ("b", "a", 1, 3)], ())


def test_cells_between_borders():
    assert pairs("| from | to |\n|---|---|\n| a\\|x | #1 |\n| - | - |\n") == [("a|x", "#1"), ("-", "-")]
    assert pairs("+---+---+\n| 1 | 2 |\n| 2 | 1 |\n+---+---+\n") == [(1, 2), (2, 1)]
    for text, message in [
        ("Lanes | May\n\n| x | y |\n|-|-|\n| a | b |\n", "skipped as a title"),
        ("+---+---+\n| x | y |\n+---+---+\n| a | NULL |\n| b | a |\n", "1 row has no target"),
        (" x | y\n---+---\n a | b\n(2 rows)\n", "line 4: this counts 2 rows"),
        (" x | y\n---+---\n a | b\n(2 Zeilen)\n", "line 4: this counts 2 rows"),
        (str(pl.DataFrame({"from": ["a"], "to": ["b"]})), "only one can be a header"),
        ("┌───┬───┐\n│ from │ to │\n│ text │ text │\n├───┼───┤\n│ a │ b │\n", "only one can be a header"),
    ]:
        with pytest.warns(UserWarning, match=message):
            read(text)


def test_ends_in_an_index():
    rows = pd.DataFrame({"source": ["a", "b"], "target": ["b", "a"], "cost": [2, 3], "note": "x"})
    for frame in (rows.set_index("source"), rows.set_index(["target", "source"]), rows.set_index("source", drop=False)):
        edges = ig.from_dataframe(frame)
        assert (ends(edges), list(edges.weight), edges.unread) == (RING, [2, 3], ("note",))
    assert ends(ig.from_dataframe(rows.set_index(["source", "target"])[["cost"]].rename_axis([None, None]))) == RING
    assert ig.from_dataframe(rows.rename_axis("row")).unread == ("note", "row")
