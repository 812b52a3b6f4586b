"""Lower bounds, shortage, surplus and throughput."""

import math
import pickle
import random
from collections import Counter

import incgraph as ig
import naive
import pytest
from incgraph import plot
from matplotlib.figure import Figure


def lanes(**options):
    graph = ig.IncrementalGraph(cycles="ignore", **options)
    graph.insert_edges(["mill", "mill", "depot"], ["shop", "depot", "shop"], [2, 9, 9], [7, 1, 2], lower=[1, 0, 0])
    return graph


def seen(graph):
    return repr((graph.vertices(), list(graph.edges()), graph.edges().lower, [w.value for w in graph.watches]))


def test_a_plan_prices_what_it_leaves_unmet(engine):
    options = {"surplus": 0.5, "shortage": {"shop": 50}, "throughput": {"depot": 5, "shop": math.inf}}
    graph, demands = lanes(engine=engine), {"mill": -20, "shop": 8}
    plan = graph.watch_min_cost_flow(demands, **options)
    for best in (plan.solution(), ig.min_cost_flow(graph.edges(), demands, engine=engine, **options)):
        assert (best.value, best.shortage, best.surplus) == (85.5, {"shop": 1}, {"mill": 13})
        assert (best.used, best.paths()) == ({0: 2, 1: 5, 2: 5}, [(2, (0,)), (5, (1, 2))])
        copy = pickle.loads(pickle.dumps(best))
        assert (copy.shortage, copy.used) == (best.shortage, best.used) and best.verify()
        best.shortage.clear()
        with pytest.raises(ig.VerificationError, match="shortage"):
            best.verify()
    plan.set_demands({"mill": -3, "shop": 4})
    assert (plan.value, plan.solution().shortage, plan.solution().surplus) == (63, {"shop": 1}, {})
    assert plan.trace()["primal"][-1] == pytest.approx(63, abs=1)
    with pytest.raises(ValueError, match="names it"):
        graph.remove_vertex("depot")


def test_a_lower_bound_wakes_a_watch_that_had_nothing_more_to_say(engine):
    graph = ig.IncrementalGraph(engine=engine, cycles="ignore")
    budget = graph.watch_min_cost_flow({"s": -2, "t": 2}, threshold=5)
    graph.insert_edge("s", "t", 2, 2)
    events = graph.insert_edges("s", "t", 2, [9, 9, -9, -20], lower=[0, 1, 0, 0])
    assert (events, budget.value) == ([ig.ThresholdLost(2, budget), ig.ThresholdReached(3, budget, 0)], 0)
    budget.close()
    endless = graph.watch_min_cost_flow({"s": -2, "t": 2})
    graph.insert_edge("s", "s", math.inf, -1)
    assert graph.insert_edge("s", "t", lower=1) == []
    assert graph.insert_edge("s", "nowhere", lower=1) == [ig.Worsened(7, endless, None)]


@pytest.mark.parametrize("seed", range(12))
def test_a_batch_gives_the_events_of_a_loop(engine, seed):
    draw = random.Random(seed).randrange
    rows = [(draw(5), draw(5), 1 + draw(6), draw(12) - 1) for _ in range(30)]
    lower = [int(draw(6) == 0) for _ in rows]
    graph, plan = ig.IncrementalGraph(engine=engine, cycles="ignore"), ({0: -7, 1: 5}, {1: 20}, 1, {2: 3})
    keywords = dict(zip(("demands", "shortage", "surplus", "throughput"), plan, strict=True))
    exact, alarm = (graph.watch_min_cost_flow(**keywords, **goal) for goal in ({}, {"threshold": 50}))
    events, value, reached = graph.insert_edges(rows, lower=lower), 107, False
    for count in range(1, len(rows) + 1):
        for event in (event for event in events if event.edge == count - 1):
            value = event.value if event.watch is exact else value
            reached = isinstance(event, ig.ThresholdReached) if event.watch is alarm else reached
        best = naive.plan(rows[:count], lower[:count], *plan)
        assert (value, reached) == (best, best is not None and best <= 50)


@pytest.mark.parametrize("seed", range(12))
def test_a_max_flow_keeps_to_its_throughputs(engine, seed):
    draw = random.Random(seed).randrange
    rows, limits = [(draw(6), draw(6), draw(9), 1) for _ in range(24)], {v: draw(12) for v in (0, 1, 2, 3)}
    graph = ig.IncrementalGraph(engine=engine, cycles="ignore")
    watch = graph.watch_max_flow(0, 1, throughput=limits)
    graph.insert_edges(rows)
    split = [(u, ("entry", v) if v in limits else v, *numbers) for u, v, *numbers in rows]
    best = watch.solution()
    assert best.value == naive.max_flow(split + [(("entry", v), v, most, 0) for v, most in limits.items()], 0, 1)
    assert best.verify() and best.cut == graph.copy().watch_max_flow(0, 1, throughput=limits).solution().cut


@pytest.mark.parametrize("seed", range(20))
def test_paths_are_simple_and_add_up_to_the_flow(seed):
    draw = random.Random(seed).randrange
    rows = [(draw(9), draw(9), draw(9), draw(9) - 4) for _ in range(40)]
    best = ig.min_cost_flow(*zip(*rows, strict=True), {0: -9, 1: -4, 2: 6, 3: 7}, shortage=9, surplus=9)
    carried, are_cycles = Counter(), []
    for amount, ids in best.paths():
        tails, heads = ([rows[id][end] for id in ids] for end in (0, 1))
        are_cycles.append(heads[-1] == tails[0])
        assert amount > 0 and tails[1:] == heads[:-1] and len(set(tails)) == len(set(heads)) == len(ids)
        assert are_cycles[-1] or (tails[0] in (0, 1) and heads[-1] in (2, 3))
        carried.update(dict.fromkeys(ids, amount))
    assert carried == best.used and are_cycles == sorted(are_cycles)


def test_a_tie_in_the_shortage_survives_a_what_if(engine):
    graph = ig.IncrementalGraph(engine=engine)
    graph.insert_edges("mill", ["a", "b", "c"], 5)
    plan = graph.watch_min_cost_flow({"mill": -5, "a": 5, "b": 5, "c": 5}, shortage=9)
    [(used, _)] = plan.changes().items()
    with graph.what_if():
        graph.remove_edge(used)
        assert plan.changes()[used] == 0
    assert plan.changes() == {}
    graph.update_edge((used + 1) % 3, lower=5)
    assert plan.changes() == {used: 0, (used + 1) % 3: 5}


@pytest.mark.parametrize(
    ("error", "words", "call"),
    [
        (ValueError, "lower must not be negative", lambda graph: graph.insert_edge("x", "y", lower=-1)),
        (ValueError, "lower must be finite", lambda graph: graph.insert_edge("x", "y", math.inf, lower=math.inf)),
        (ValueError, "row 1: lower 2 exceeds", lambda graph: graph.insert_edges([("x", "y")] * 2, lower=[0.5, 2])),
        (ValueError, "lower has 1", lambda graph: graph.insert_edges([("x", "y")] * 2, lower=[1])),
        (ValueError, "lower 9 exceeds", lambda graph: graph.insert_edges(ig.EdgeList(["x"], ["y"], 5, lower=[9]))),
        (ValueError, "lower 1 exceeds capacity 0.5", lambda graph: graph.update_edge(0, capacity=0.5)),
        (ValueError, "row 1: lower 3 exceeds", lambda graph: graph.update_edges([1, 0], lower=3)),
        (ValueError, "lower must not be nan", lambda graph: graph.update_edge(0, lower=math.nan)),
        (ValueError, "shortage must not be nan", lambda graph: graph.watch_min_cost_flow({}, shortage={"x": math.nan})),
        (ValueError, "surplus must not be -inf", lambda graph: graph.watch_min_cost_flow({}, surplus=-math.inf)),
        (TypeError, "surplus", lambda graph: graph.watch_min_cost_flow({}, surplus="free")),
        (ValueError, "throughput must not be neg", lambda graph: graph.watch_min_cost_flow({}, throughput={"x": -1})),
        (TypeError, "throughput must map", lambda graph: graph.watch_max_flow("x", "y", throughput=5)),
        (ValueError, "surplus=.*shortage=", lambda graph: graph.watch_min_cost_flow({"x": 1}, throughput={"x": 1})),
        (TypeError, "needs demands", lambda graph: ig.min_cost_flow([0], [1], 1, 1)),
    ],
)
def test_bad_input_changes_nothing(engine, error, words, call):
    graph = lanes(engine=engine)
    graph.watch_min_cost_flow({"mill": -3, "shop": 3})
    before = seen(graph)
    with pytest.raises(error, match=words):
        call(graph)
    assert seen(graph) == before and graph.watches[0].solution().verify()


@pytest.mark.parametrize(
    ("demands", "options", "shortfall", "words"),
    [
        ({"mill": -12, "depot": 2, "shop": 10}, {}, 1, "too little can leave 'mill', by 1"),
        ({"mill": -9, "shop": 8, "shpo": 1}, {}, 1, "can reach 'shpo', by 1; 'shpo' has no edge at all"),
        ({"mill": -9, "shop": 8}, {"surplus": 0, "throughput": {"depot": 5.5}}, 0.5, "the throughput of 'depot'"),
        ({"mill": -5, "shop": 3}, {"shortage": 1}, 2, "exceed the demands by 2; see surplus="),
        ({"mill": -3, "shop": 5}, {"surplus": 1}, 2, "exceed the supplies by 2; see shortage="),
        ({"mill": -3, "shop": 3}, {"surplus": 0, "shortage": 0, "throughput": {"shop": 0}}, 1, "'shop'"),
    ],
)
def test_an_infeasible_plan_says_why(engine, demands, options, shortfall, words):
    graph = lanes(engine=engine)
    watch = graph.watch_min_cost_flow(demands, **options)
    for ask in (watch.solution, watch.changes, lambda: ig.min_cost_flow(graph.edges(), demands, **options)):
        with pytest.raises(ig.InfeasibleError, match=words) as caught:
            ask()
        copy = pickle.loads(pickle.dumps(caught.value))
        assert (copy.shortfall, str(copy)) == (shortfall, str(caught.value))


def test_other_problems_fail_in_their_own_terms():
    with pytest.raises(ig.InfeasibleError, match=r"no path leads from 'mill' to 'shpo'.*'shpo' has no edge") as caught:
        lanes().watch_shortest_path("mill", "shpo").solution()
    assert caught.value.shortfall is None
    graph = ig.IncrementalGraph()
    graph.insert_edges(["ann", "bob"], "early")
    with pytest.raises(ig.InfeasibleError, match=r"sources .* too few targets"):
        graph.watch_assignment().solution()


def test_a_max_flow_warns_that_it_ignores_lower_bounds():
    graph = lanes()
    with pytest.warns(UserWarning, match="lower bounds"):
        most = graph.watch_max_flow("depot", "shop")
    for change in (
        lambda: graph.insert_edge("shop", "depot", lower=1),
        lambda: graph.insert_edges([("shop", "depot")], lower=1),
        lambda: graph.update_edge(1, lower=1),
        lambda: graph.update_edges([1], lower=[2]),
    ):
        with pytest.warns(UserWarning, match="lower bounds"):
            change()
    assert most.value == 9 and most.solution().verify()


def test_lower_bounds_that_a_graph_cannot_hold_are_left_out_of_a_list():
    backwards = ig.EdgeList([0, 0], [1, 1], 5, [1, 4], lower=[0, -2], demands={0: -1, 1: 1})
    assert ig.min_cost_flow(backwards).flow.tolist() == [3, -2]
    graph, bounded = ig.IncrementalGraph(), ig.EdgeList([0], [1], 5, lower=[3])
    for edges, numbers in [(backwards, {}), (bounded, {"capacity": 2}), (ig.EdgeList([0], [1], lower=[3]), {})]:
        with pytest.warns(UserWarning, match="left out"):
            graph.insert_edges(edges, **numbers)
    assert graph.edges().lower is None
    graph.insert_edges(bounded)
    assert graph.edges().lower.tolist() == [0, 0, 0, 0, 3]


def test_tables_and_pictures_show_lower_bounds():
    graph = lanes()
    best = graph.watch_min_cost_flow({"mill": -3, "shop": 3}).solution()
    assert ig.to_dataframe(graph)["lower"].tolist() == [1, 0, 0]
    assert ig.from_networkx(ig.to_networkx(graph), lower="lower").lower == [1, 0, 0]
    for highlight, caption in [(None, "≥1"), (best, "1/2 ≥1")]:
        axes = Figure().add_subplot()
        assert caption in [text.get_text() for text in plot.graph(graph, highlight, ax=axes).texts]
    graph.update_edge(0, lower=0)
    assert "lower" not in ig.to_dataframe(graph) and ig.to_dataframe(best)["lower"].tolist() == [1, 0, 0]


def test_a_plan_that_is_short_only_by_rounding_warns():
    graph = ig.IncrementalGraph()
    graph.insert_edges("mill", ["shop"] * 3, 1 / 3)
    with pytest.warns(RuntimeWarning, match="round"):
        graph.watch_min_cost_flow({"mill": -5, "shop": 1}, surplus=0)
