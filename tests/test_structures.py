"""The paper's structures from Python. Their invariants are tested in the core crate."""

import math

import incgraph as ig
import numpy as np
import pytest
from incgraph import structures


@pytest.mark.parametrize("oracle", ["exact", "hierarchy"])
def test_min_ratio_cycle(oracle):
    cycles = structures.MinRatioCycle(3, oracle=oracle)
    ids = [cycles.insert_edge(0, 1, 1, 5), cycles.insert_edge(1, 2, 1, -2)]
    assert cycles.best_cycle() is None
    ids.append(cycles.insert_edge(0, 2, 2, 3))
    assert cycles.best_cycle() is None
    cycles.update_edge(ids[2], 2, 1)
    best = cycles.best_cycle()
    assert (best.ratio, dict(zip(best.edges, best.signs, strict=True))) == (-0.5, {0: -1, 1: -1, 2: 1})
    loop = cycles.insert_edge(1, 1, 1e-9, 1e12)
    assert cycles.best_cycle()[1:] == ((loop,), (-1,))


def test_a_split_takes_its_edges_and_both_ends_of_a_loop():
    spanner = structures.Spanner(3)
    a, b, c, loop = (spanner.insert_edge(u, v, 1) for u, v in [(0, 1), (1, 2), (0, 2), (1, 1)])
    assert (spanner.edges(), spanner.embedding(c)) == ([a, b], [a, b])
    assert spanner.split_vertex(1, np.array([b, loop])) == 3
    assert (spanner.edges(), spanner.embedding(loop)) == ([a, b, c], [])
    with pytest.raises(ValueError, match="edge 2 does not touch vertex 1"):
        spanner.split_vertex(1, [a, c])
    assert spanner.split_vertex(0, []) == 4


def test_a_cover_counts_decimal_lengths_as_written():
    cover = structures.NeighborhoodCover(3, 0.3)
    edge = cover.insert_edge(0, 1, 0.1 + 0.2)
    assert cover.clusters() == [[0, 1], [2]]
    cover.delete_edge(edge)
    assert sorted(cover.clusters()) == [[0], [1], [2]]


def test_link_cut_forest():
    forest = structures.LinkCutForest(4, epsilon=2)
    first, second = forest.insert_edge(0, 1, 1, 3), forest.insert_edge(2, 1, 4, 1)
    forest.add_flow(0, 2, 0.25)
    assert forest.detect() == []
    forest.add_flow(2, 0, 0.5)
    assert (forest.detect(), forest.detect(), forest.path_sums(2, 0)) == ([second], [], (5, -2))
    assert (forest.flow(first), forest.absolute_flow(first)) == (-0.25, 0.75)
    with pytest.raises(ValueError, match="already connected"):
        forest.insert_edge(0, 2)
    forest.delete_edge(first)
    with pytest.raises(ValueError, match="not connected"):
        forest.add_flow(0, 2, 1)


@pytest.mark.parametrize(
    ("make", "rest"),
    [
        (structures.MinRatioCycle, [1]),
        (structures.LinkCutForest, [1]),
        (structures.Spanner, []),
        (lambda n: structures.NeighborhoodCover(n, 2), []),
    ],
)
def test_bad_input_changes_nothing(make, rest):
    structure = make(3)
    for edge, message in [
        ((0, 3, 1), "vertex 3"),
        ((-1, 0, 1), "-1"),
        ((0, 1, 0), "length"),
        ((0, 1, math.nan), "length"),
    ]:
        with pytest.raises(ValueError, match=message):
            structure.insert_edge(*edge, *rest)
    with pytest.raises(OverflowError, match="length"):
        structure.insert_edge(0, 1, 1e300, *rest)
    assert structure.insert_edge(0, 1, 1, *rest) == 0
    structure.delete_edge(0)
    for stale in (0, 1, -1, 2**40):
        with pytest.raises(IndexError, match=f"no edge {stale}"):
            structure.delete_edge(stale)
    with pytest.raises(OverflowError, match="n must be at most"):
        make(10**12)


def test_every_part_lies_on_the_engines_path():
    rows = np.random.default_rng(0).integers([0, 0, 1, 1], [250, 250, 20, 100], (2000, 4))
    graphs = [ig.IncrementalGraph(engine=engine, cycles="ignore") for engine in ("auto", "ipm-hierarchy")]
    for graph in graphs:
        graph.watch_min_cost_flow({0: -15, 1: 15}, threshold=2500)
        graph.insert_edges(rows)
    assert graphs[0].watches[0].reached_at == graphs[1].watches[0].reached_at is not None
    stats = graphs[1].stats()
    assert stats["hierarchy_steps"] + stats["hierarchy_misses"] == stats["ipm_steps"]
    # Only long cycles are worth the flat forest: here, along two trunks to a shop.
    trunks, plenty = ig.IncrementalGraph(engine="ipm-hierarchy", cycles="ignore"), 100_000
    trunks.insert_edges([(0 if head == 401 else head - 1, head, plenty, 1) for head in range(1, 801)])
    trunks.insert_edges([(400, "shop", plenty // 4, 1000), (800, "shop", plenty, 2000)])
    trunks.insert_edges([(400, "shop", 50, 1 + 17 * edge % 900) for edge in range(300)])
    trunks.watch_min_cost_flow({0: -plenty // 2, "shop": plenty // 2})
    # Components change few lengths at a time, so that the covers are repaired and not made anew.
    cycles = ig.IncrementalGraph(engine="ipm-hierarchy")
    cycles.insert_edges(rows[:, :2])
    idle = {name for name, count in stats.items() if count + trunks.stats()[name] + cycles.stats()[name] == 0}
    idle -= {"hierarchy_misses", "ipm_restarts"}
    assert idle == {
        "search_steps",
        "simplex_pivots",
        "augmentations",
        "ascent_steps",
        "warm_solves",
        "bulk_solves",
        "solver_hand_overs",
        "offline_switches",
        "abandoned_repairs",
    }
