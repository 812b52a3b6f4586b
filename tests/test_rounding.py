"""Rounding never decides in silence. Warnings are errors here."""

import math
import pickle
from decimal import Decimal
from fractions import Fraction
from itertools import permutations

import incgraph as ig
import numpy as np
import pytest
from inputs import filled

FAIR = [("A", "B", 1, -math.log(2)), ("B", "C", 1, -math.log(2)), ("C", "A", 1, math.log(4))]
THIRDS = [("s", "t", Fraction(1, 3), 1)] * 3


@pytest.mark.parametrize("third", [1 / 3, Fraction(1, 3), Decimal(1) / 3, np.float32(1 / 3)])
def test_demands_that_balance_before_rounding(third):
    graph = filled([("p", "a", 9, 3), ("p", "b", 9, 6), ("p", "c", 9, 9)])
    watch = graph.watch_min_cost_flow({"p": -1, "a": third, "b": third, "c": third})
    assert watch.value == pytest.approx(6) and watch.solution().verify()
    watch.set_demands({"p": -2, "a": 2 * third, "b": 2 * third, "c": 2 * third})
    assert watch.value == pytest.approx(12)


@pytest.mark.parametrize("kind", [np.float64, np.float32])
@pytest.mark.parametrize("total", [1, 10**5])
def test_normalised_histograms(kind, total):
    random, bins = np.random.default_rng(1), 40
    for _ in range(10):
        supply, demand = (mass / mass.sum() * total for mass in random.random((2, bins)).astype(kind))
        sources, targets = np.divmod(np.arange(bins**2), bins)
        demands = dict(enumerate([*-supply, *demand]))
        best = ig.min_cost_flow(sources, targets + bins, math.inf, abs(sources - targets), demands)
        assert best.value == pytest.approx(abs(np.cumsum(supply - demand, dtype=float)).sum(), rel=1e-4)


@pytest.mark.parametrize("amounts", [(-1, 0.3333, 0.6666), (-1, 1 / 3, 2 / 3 + 1e-8), (-1e15, 1e15 + 1, 0.0)])
def test_demands_that_do_not_balance(amounts):
    with pytest.raises((ValueError, OverflowError), match="sum to zero"):
        ig.IncrementalGraph().watch_min_cost_flow(dict(enumerate(amounts)))


def test_a_cycle_that_rounding_made_negative(engine):
    graph = filled(FAIR[:2], engine=engine)
    watch = graph.watch_shortest_path("A", "C")
    for copy in (graph.copy(), pickle.loads(pickle.dumps(graph)), graph, graph):
        with copy.what_if(), pytest.warns(RuntimeWarning, match="add a fee to each weight .such as 1e-09") as caught:
            copy.insert_edge("C", "A", weight=Decimal("1.386294361"))
            copy.insert_edge("C", "D")
        assert [warning.filename for warning in caught] == [__file__]
    graph.insert_edge("C", "A", weight=math.log(3.99))
    assert watch.value == -math.inf


def test_a_cut_that_rounding_made_short(engine):
    with pytest.warns(RuntimeWarning, match="slack to each capacity"):
        assert filled(THIRDS, engine=engine).watch_min_cost_flow({"s": -1, "t": 1}).value is None
    graph = ig.IncrementalGraph(engine=engine)
    graph.watch_min_cost_flow({"s": -1, "t": 1}, threshold=5)
    graph.insert_edges(THIRDS[:2])
    with pytest.warns(RuntimeWarning, match="cannot be met"):
        graph.insert_edge(*THIRDS[2])
    assert graph.insert_edge("s", "t", 5)[0].value == 1
    with pytest.warns(RuntimeWarning, match="cannot be met"):
        graph.remove_edge(3)


def test_one_static_solve():
    with pytest.warns(RuntimeWarning, match="cannot be met"), pytest.raises(ig.InfeasibleError):
        ig.min_cost_flow(*map(list, zip(*THIRDS, strict=True)), {"s": -1, "t": 1})
    sources, targets, _, weights = map(list, zip(*FAIR, strict=True))
    with pytest.warns(RuntimeWarning, match="cycle is negative"), pytest.raises(ig.UnboundedError):
        ig.min_cost_flow(sources, targets, math.inf, weights, {})


def test_exact_input_is_never_doubted():
    cents = filled([("a", "b", 0.99, 0.1), ("b", "c", 1, 0.2), ("c", "a", 1, -0.31)], decimals=2)
    assert cents.watch_shortest_path("a", "c").value == -math.inf
    assert cents.watch_min_cost_flow({"a": -1, "b": 1}).value is None


def test_a_fee_keeps_fair_markets_quiet():
    for prices in np.random.default_rng(1).lognormal(0, 3, (50, 6)):
        rates = [(u, v, 1, 1e-9 - math.log(prices[u] / prices[v])) for u, v in permutations(range(6), 2)]
        assert filled(rates).watch_shortest_path(0, 1).value == pytest.approx(math.log(prices[1] / prices[0]), abs=1e-8)
