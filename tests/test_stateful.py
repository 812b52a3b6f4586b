"""Any mix of changes, what-ifs and copies, with labels and fractions, against recomputation after each step."""

import math
import pickle
from fractions import Fraction

import incgraph as ig
import naive
import networkx as nx
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)
from test_properties import MAXIMISED, all_questions, small_edges

ids = st.lists(st.integers(0, 99), min_size=1, max_size=4)
bounds = st.sampled_from([0, 0, 0, 0, 0.5, 1])

PLAN = {"shortage": {"b": 9, 7: 2}, "surplus": 1, "throughput": {"b": 3, 7: 2}}


class Changes(RuleBasedStateMachine):
    def __init__(self, engine):
        super().__init__()
        self.graph, self.edges, self.next_id = ig.IncrementalGraph(engine=engine, max_history=4), {}, 0
        self.arguments, self.open, self.solutions = {}, [], []
        self.lower = {}

    def present(self, picks):
        return list(dict.fromkeys(list(self.edges)[pick % len(self.edges)] for pick in picks))

    @initialize(questions=all_questions, rows=st.lists(small_edges, min_size=6, max_size=12))
    def start(self, questions, rows):
        self.arguments |= questions
        for name, arguments in questions.items():
            for goal in ({}, {"threshold": 4.5}):
                getattr(self.graph, f"watch_{name}")(**arguments, **goal)
        for goal in ({}, {"threshold": 4.5}):
            self.graph.watch_min_cost_flow(**questions["min_cost_flow"], **PLAN, **goal)
        self.insert(rows, 0)

    @rule(rows=st.lists(small_edges, min_size=1, max_size=3), lower=bounds)
    def insert(self, rows, lower):
        column = [min(lower, rows[0][2])] + [0] * (len(rows) - 1)
        self.graph.insert_edges(rows, lower=column)
        self.lower = self.lower | dict(enumerate(column, self.next_id))
        self.edges |= dict(enumerate(rows, self.next_id))
        self.next_id += len(rows)

    @precondition(lambda self: self.edges)
    @rule(picks=ids)
    def remove(self, picks):
        chosen = self.present(picks)
        self.graph.remove_edges(chosen)
        self.edges = {id: row for id, row in self.edges.items() if id not in chosen}

    @precondition(lambda self: self.edges)
    @rule(picks=ids, new=small_edges, lower=bounds)
    def update(self, picks, new, lower):
        chosen, lower = self.present(picks), min(lower, new[2])
        self.graph.update_edges(chosen, capacity=new[2], weight=[new[3]] * len(chosen), lower=lower)
        self.lower = self.lower | dict.fromkeys(chosen, lower)
        self.edges |= {id: (*self.edges[id][:2], *new[2:]) for id in chosen}

    @rule(vertex=st.sampled_from([(1, 2), 2.5]))
    def remove_vertex(self, vertex):
        if vertex in self.graph:
            self.graph.remove_vertex(vertex)
            self.edges = {id: row for id, row in self.edges.items() if vertex not in row[:2]}

    @rule(amount=st.sampled_from([0, 1, 2, -1, 6]))
    def set_demands(self, amount):
        self.arguments["min_cost_flow"] = {"demands": {"a": -1 - amount, "b": 1, 7: amount}}
        for watch in self.graph.watches[:2] + self.graph.watches[-2:]:
            watch.set_demands(**self.arguments["min_cost_flow"])

    def seen(self):
        statuses = [(watch.value, watch.reached_at) for watch in self.graph.watches]
        return repr((self.graph.vertices(), self.graph.history, statuses))

    @rule()
    def enter_what_if(self):
        model = dict(self.edges), self.lower, self.next_id, dict(self.arguments)
        self.open.append((self.graph.what_if(), self.seen(), *model))
        self.open[-1][0].__enter__()

    @precondition(lambda self: self.open)
    @rule()
    def leave_what_if(self):
        context, seen, self.edges, self.lower, self.next_id, self.arguments = self.open.pop()
        context.__exit__(None, None, None)
        assert self.seen() == seen

    @rule()
    def go_on_with_a_copy(self):
        seen, self.graph, self.open = self.seen(), pickle.loads(pickle.dumps(self.graph)), []
        assert self.seen() == seen

    def optimum(self, watch):
        rows, arguments = naive.exactly(self.edges.values()), self.arguments[watch.problem]
        if watch.problem != "min_cost_flow":
            return getattr(naive, watch.problem)(rows, **arguments)
        parts = PLAN if watch in self.graph.watches[-2:] else {"shortage": {}, "surplus": math.inf, "throughput": {}}
        return naive.plan(rows, [Fraction(self.lower[id]) for id in self.edges], **arguments, **parts)

    @invariant()
    def agrees_with_recomputation(self):
        graph, rows = self.graph, list(self.edges.values())
        assert (graph.edge_ids(), list(graph.edges()), graph.next_edge_id) == (list(self.edges), rows, self.next_id)
        model = nx.DiGraph(row[:2] for row in rows)
        model.add_nodes_from(graph.vertices())
        assert set(map(frozenset, graph.components())) == set(map(frozenset, nx.strongly_connected_components(model)))
        for exact, alarm in zip(graph.watches[::2], graph.watches[1::2], strict=True):
            best = self.optimum(exact)
            assert exact.value == (None if best is None else float(best))
            assert alarm.reached == (best is not None and (best >= 4.5 if exact.problem in MAXIMISED else best <= 4.5))
            if best is not None and math.isfinite(best):
                self.solutions.append(exact.solution())

    def teardown(self):
        assert all(solution.verify() for solution in self.solutions)


@pytest.mark.filterwarnings("ignore:a max flow takes no notice", "ignore:.* has lost its last edge")
def test_any_mix_of_changes(engine):
    run_state_machine_as_test(lambda: Changes(engine), settings=settings(max_examples=25, stateful_step_count=30))
