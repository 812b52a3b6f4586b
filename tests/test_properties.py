"""Every engine against recomputation after every insertion."""

import math

import incgraph as ig
import naive
import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

QUESTIONS = {
    "min_cost_flow": {"demands": {"a": -3, "b": 1, 7: 2}},
    "max_flow": {"source": "a", "target": "b"},
    "shortest_path": {"source": "a", "target": "b"},
    "matching": {},
    "assignment": {"unassigned": math.inf},
}
MAXIMISED = {"max_flow", "matching"}

all_questions = st.sampled_from([QUESTIONS, QUESTIONS | {"assignment": {"unassigned": 3}}])
vertices = st.sampled_from(["a", "b", 7, (1, 2), 2.5])
small_edges = st.tuples(
    vertices,
    vertices,
    st.sampled_from([1, 2, 5, 0, 0.5, 2.125, math.inf]),
    st.integers(-2, 12) | st.sampled_from([0.1, 3.75, -0.3]),
)


def edges_up_to(largest, smallest):
    numbers = st.sampled_from([largest, largest - smallest, largest // 3, smallest, 1])
    edge = st.tuples(vertices, vertices, numbers | st.just(math.inf), numbers | numbers.map(lambda x: -x))
    return st.lists(edge, min_size=6, max_size=14)


def follow_all_problems(engine, questions, edges, epsilon=0):
    graph = ig.IncrementalGraph(engine=engine, cycles="ignore")
    watches = {name: getattr(graph, f"watch_{name}")(**args, epsilon=epsilon) for name, args in questions.items()}
    for count, edge in enumerate(edges, 1):
        before = [watch.value for watch in graph.watches]
        events = graph.insert_edge(*edge)
        changed = [watch for watch, old in zip(graph.watches, before, strict=True) if watch.value != old]
        assert [event.watch for event in events if event.watch in changed] == changed
        for name, watch in watches.items():
            best = getattr(naive, name)(naive.exactly(edges[:count]), **questions[name])
            if best is None or abs(best) == math.inf:
                assert watch.value == best
                with pytest.raises(ig.InfeasibleError if best is None else ig.UnboundedError):
                    watch.solution()
                continue
            solution = watch.solution()
            best = best if isinstance(solution.value, int) else float(best)
            assert solution.value == best and solution.verify()
            assert abs(watch.value - best) <= epsilon * min(abs(watch.value), abs(best)) * (1 + 1e-12)


@given(all_questions, st.lists(small_edges, min_size=6, max_size=16), st.sampled_from([0, 0.5]))
def test_values_follow_the_optima(engine, questions, edges, epsilon):
    follow_all_problems(engine, questions, edges, epsilon)


@given(all_questions, edges_up_to(10**18, 1) | edges_up_to(10**12, 1) | edges_up_to(10**6, 1e-9))
def test_the_edges_of_the_default_range(questions, edges):
    follow_all_problems("auto", questions, edges)


@given(all_questions, edges_up_to(10**11, 1) | edges_up_to(100, 1e-9))
def test_the_edges_of_the_interior_point_range(engine, questions, edges):
    follow_all_problems(engine, questions, edges)


@given(all_questions, st.lists(small_edges, min_size=6, max_size=16), st.sampled_from(list(QUESTIONS)), st.data())
def test_a_threshold_is_reached_and_lost_at_the_first_possible_edge(engine, questions, edges, name, data):
    sign = -1 if name in MAXIMISED else 1
    optima = [getattr(naive, name)(naive.exactly(edges[:n]), **questions[name]) for n in range(len(edges) + 1)]
    threshold = data.draw(st.sampled_from([x for x in optima if x is not None] + [0.25, math.inf, -math.inf]))
    met = [x is not None and sign * x <= sign * threshold for x in optima]
    turns = [edge for edge in range(len(edges)) if met[edge] != met[edge + 1]]
    graph = ig.IncrementalGraph(engine=engine, cycles="ignore")
    watch = getattr(graph, f"watch_{name}")(**questions[name], threshold=threshold)
    split = data.draw(st.integers(0, len(edges)))
    events = graph.insert_edges(edges[:split]) + [event for edge in edges[split:] for event in graph.insert_edge(*edge)]
    expected = [(ig.ThresholdLost if met[edge] else ig.ThresholdReached, edge) for edge in turns]
    assert [(type(event), event.edge) for event in events] == expected
    assert watch.reached == met[-1] and events == graph.history


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), max_size=30), st.sampled_from(["report", "ignore"]))
def test_components_follow_networkx(engine, pairs, cycles):
    graph, model = ig.IncrementalGraph(engine=engine, cycles=cycles), nx.DiGraph()
    for pair in pairs:
        graph.insert_edge(*pair)
        model.add_edge(*pair)
        assert sorted(map(sorted, graph.components())) == sorted(map(sorted, nx.strongly_connected_components(model)))
        assert graph.has_cycle != nx.is_directed_acyclic_graph(model)
    assert ig.IncrementalGraph(engine=engine, cycles=cycles).insert_edges(pairs) == graph.history
