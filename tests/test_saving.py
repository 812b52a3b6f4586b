import copy
import math
import os
import pickle
import zlib
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import incgraph as ig
import numpy as np
import pytest

FIXTURES = Path(__file__).parent / "fixtures"


def story(engine="auto"):
    """Every kind of watch, event and label. The version 1 fixtures hold this graph."""
    graph = ig.IncrementalGraph(engine=engine, decimals=4)
    graph.watch_min_cost_flow({"plant": -2, ("shop", 1): 2}, threshold=Decimal("9.5"))
    graph.watch_max_flow("plant", ("shop", 1), epsilon=0.25)
    graph.watch_shortest_path(7, 2.5)
    graph.watch_matching().close()
    graph.add_vertex(10**30)
    graph.insert_edges(
        [("plant", ("shop", 1), 2, 6), (7, 2.5, math.inf, 1), (2.5, 7, 0, -2), (True, "Zürich", 3, 0.125)]
    )
    return graph


def changed_story(engine="auto"):
    """The same with every kind of change and event after it. The version 2 fixtures hold this graph."""
    graph = story(engine)
    graph.insert_edges([("plant", "depot", 2, 1), ("depot", ("shop", 1), 2, 1), ("depot", "plant", 1, 1)])
    graph.update_edge(2, weight=3)
    graph.remove_vertex("depot")
    graph.remove_edge(2)
    graph.watches[0].set_demands({"plant": -1, ("shop", 1): 1})
    graph.remove_vertex(True)
    graph.add_vertex("depot")
    return graph


def dated_story(engine="auto"):
    """The same with assignments, times as labels and a rounded number. The version 3 fixtures hold this graph."""
    graph = changed_story(engine)
    graph.watch_assignment(unassigned=2.5)
    graph.watch_assignment(threshold=7)
    graph.insert_edges(
        [(date(2024, 2, 29), timedelta(hours=1), 1, 1 / 3), (datetime(2024, 3, 1, 9), timedelta(hours=1))]
    )
    return graph


def planned(graph):
    """Adds lower bounds, slack and throughputs. The version 4 fixtures hold those of version 3 after this."""
    graph.watches[1].close()
    graph.watch_max_flow("plant", "yard", throughput={"yard": 1.5}).close()
    graph.watch_min_cost_flow({"plant": -9, "yard": 4}, shortage={"yard": 20}, surplus=0.5, throughput={"yard": 3})
    graph.insert_edges("plant", "yard", 5, [2, 30], lower=[0, 0.25])
    return graph


def seen(graph):
    watches = [(repr(w), w.threshold, w.value, w.reached, w.reached_at) for w in graph.watches]
    settings = graph.engine, graph.cycles, graph.decimals, graph.max_history, graph.edge_ids(), graph.next_edge_id
    return repr(
        (
            settings,
            graph.vertices(),
            list(graph.edges()),
            graph.edges().lower,
            graph.history,
            graph.num_components,
            watches,
        )
    )


def through_file(graph, folder):
    graph.save(folder / "graph")
    return ig.IncrementalGraph.load(folder / "graph")


@pytest.fixture(params=["file", "pickle", "deepcopy", "copy"])
def duplicate(request, tmp_path):
    return {
        "file": lambda graph: through_file(graph, tmp_path),
        "pickle": lambda graph: pickle.loads(pickle.dumps(graph)),
        "deepcopy": copy.deepcopy,
        "copy": copy.copy,
    }[request.param]


def test_a_copy_is_the_same_and_goes_on_alone(duplicate, engine):
    graph = story(engine)
    twin, before = duplicate(graph), seen(graph)
    assert seen(twin) == before
    reached, improved = twin.insert_edge("plant", ("shop", 1), 5, 1)
    assert (reached.watch, improved.watch) == tuple(twin.watches[:2])
    assert [watch.solution().value for watch in twin.watches[:2]] == [2, 7]
    assert seen(graph) == before


def test_a_copy_of_a_rejecting_graph_rejects(duplicate, engine):
    graph = ig.IncrementalGraph(engine=engine, cycles="reject")
    graph.insert_edges([(1, 2), (2, 3)])
    with pytest.raises(ig.CycleError):
        duplicate(graph).insert_edge(3, 1)


def test_version_1_opens():
    loaded = ig.IncrementalGraph.load(FIXTURES / "version-1.incgraph")
    for graph in (loaded, pickle.loads((FIXTURES / "version-1.pickle").read_bytes())):
        assert seen(graph) == seen(story())
        assert graph.insert_edge("plant", ("shop", 1), 5, 1)[0] == ig.ThresholdReached(4, graph.watches[0], 2)


def test_version_2_opens():
    loaded = ig.IncrementalGraph.load(FIXTURES / "version-2.incgraph")
    for graph in (loaded, pickle.loads((FIXTURES / "version-2.pickle").read_bytes())):
        assert seen(graph) == seen(changed_story())
        assert graph.update_edge(0, weight=10) == [ig.ThresholdLost(0, graph.watches[0])]


def test_version_3_opens():
    loaded = ig.IncrementalGraph.load(FIXTURES / "version-3.incgraph")
    for graph in (loaded, pickle.loads((FIXTURES / "version-3.pickle").read_bytes())):
        assert seen(graph) == seen(dated_story())
        assert graph.watches[-2].solution().unassigned == ("plant", datetime(2024, 3, 1, 9))


def test_version_4_opens():
    loaded = ig.IncrementalGraph.load(FIXTURES / "version-4.incgraph")
    for graph in (loaded, pickle.loads((FIXTURES / "version-4.pickle").read_bytes())):
        assert seen(graph) == seen(planned(ig.IncrementalGraph.load(FIXTURES / "version-3.incgraph")))
        best = graph.watches[-1].solution()
        assert (best.value, best.shortage, best.surplus) == (36, {"yard": 1}, {"plant": 6})


def test_a_plan_is_copied_whole(duplicate, engine):
    graph = planned(dated_story(engine))
    twin = duplicate(graph)
    assert seen(twin) == seen(graph) and twin.watches[-1].solution().used == graph.watches[-1].solution().used


def test_a_copy_inside_a_transaction_is_up_to_date(duplicate):
    graph = ig.IncrementalGraph()
    narrow = graph.watch_max_flow("s", "t", throughput={"t": 2})
    with graph.transaction():
        graph.insert_edge("s", "t", 5)
        assert (narrow.value, duplicate(graph).watches[0].value) == (0, 2)


def test_a_graph_of_version_1_takes_changes(duplicate):
    graph, expected = ig.IncrementalGraph.load(FIXTURES / "version-1.incgraph"), story()
    for twin in (graph, expected):
        twin.remove_vertex("Zürich")
        twin.remove_edge(2)
    assert seen(duplicate(graph)) == seen(expected)


def test_a_changed_graph_is_copied_whole(duplicate, engine):
    assert seen(duplicate(changed_story(engine))) == seen(changed_story(engine))


def test_a_file_without_the_python_note_opens(tmp_path):
    """That is what Rust's `to_bytes` writes."""
    graph = ig.IncrementalGraph()
    graph.watch_max_flow(1, 2, threshold=1.5)
    graph.insert_edge(1, 2)
    (tmp_path / "graph").write_bytes(graph._to_bytes(lambda *_: b"a note of the caller's own"))
    [event] = ig.IncrementalGraph.load(tmp_path / "graph").insert_edge(1, 2)
    assert (event.watch.threshold, event.value) == (1.5, 2)


def test_labels_keep_their_types(tmp_path):
    labels = [
        "",
        "\ud83d\ude00",
        -(2**63),
        2**20_000,
        math.inf,
        1j,
        Decimal("0.1"),
        Fraction(1, 3),
        (),
        ((False,), 2.0),
    ]
    graph = ig.IncrementalGraph()
    graph.insert_edge(np.float64(5), (np.int64(1), "x"))
    graph.insert_edges(labels, labels[::-1])
    loaded = through_file(graph, tmp_path).vertices()
    assert loaded == graph.vertices()
    assert [type(label) for label in loaded] == [type(label) for label in graph.vertices()]


@dataclass(eq=False)
class Task:
    graph: ig.IncrementalGraph


class Planner(ig.IncrementalGraph):
    def __init__(self, goal):
        super().__init__()
        self.plan = self.watch_max_flow(0, 1, threshold=goal)


def test_other_labels_are_refused_by_name_and_pickled(tmp_path):
    graph = ig.IncrementalGraph()
    graph.insert_edge(("job", Task(graph)), None)
    with pytest.raises(TypeError, match=r"\('job', .* holds a Task"):
        graph.save(tmp_path / "graph")
    assert not list(tmp_path.iterdir())
    twin = pickle.loads(pickle.dumps(graph))
    assert twin.edge(0).source[1].graph is twin


def test_a_pickled_watch_belongs_to_the_pickled_graph():
    planner = Planner(1)
    watch, twin = pickle.loads(pickle.dumps((planner.plan, planner)))
    assert twin.insert_edge(0, 1)[0].watch is watch is twin.plan
    assert not planner.plan.reached


def test_every_damage_is_noticed(tmp_path):
    saved = (FIXTURES / "version-1.incgraph").read_bytes()
    flipped = [saved[:at] + bytes([saved[at] ^ 1]) + saved[at + 1 :] for at in range(len(saved))]
    for damaged in [*flipped, *(saved[:at] for at in range(len(saved))), saved + b"\0", pickle.dumps(story())]:
        (tmp_path / "graph").write_bytes(damaged)
        with pytest.raises(ig.FormatError):
            ig.IncrementalGraph.load(tmp_path / "graph")


@pytest.mark.parametrize("version", [1, 2, 3, 4])
def test_a_forged_checksum_gets_no_further(tmp_path, version):
    saved, refused = (FIXTURES / f"version-{version}.incgraph").read_bytes()[:-4], 0
    for at in range(20, len(saved)):
        for byte in b'\x00\x7f\xff1["':
            forged = saved[:at] + bytes([byte]) + saved[at + 1 :]
            (tmp_path / "graph").write_bytes(forged + zlib.crc32(forged).to_bytes(4, "little"))
            try:
                seen(ig.IncrementalGraph.load(tmp_path / "graph"))
            except ig.FormatError:
                refused += 1
    assert refused > len(saved)


def test_a_later_version_is_named(tmp_path):
    saved = bytearray((FIXTURES / "version-1.incgraph").read_bytes())
    saved[8] = 99
    (tmp_path / "graph").write_bytes(saved)
    with pytest.raises(ig.FormatError, match=r"version 99.* later release"):
        ig.IncrementalGraph.load(tmp_path / "graph")


def test_a_failed_save_keeps_the_old_file(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "graph").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        story().save(tmp_path / "graph")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.skipif(os.name != "posix", reason="links and modes")
def test_saving_keeps_a_link_and_the_mode(tmp_path):
    (tmp_path / "real").touch(mode=0o600)
    (tmp_path / "graph").symlink_to("real")
    assert through_file(story(), tmp_path).num_edges == 4
    assert (tmp_path / "graph").is_symlink() and (tmp_path / "real").stat().st_mode & 0o777 == 0o600


@pytest.mark.skipif(not hasattr(os, "getgroups"), reason="needs POSIX groups")
def test_save_keeps_the_group_and_syncs_the_folder(tmp_path, monkeypatch):
    path, synced = tmp_path / "graph", []
    path.touch()
    group = 4321 if os.geteuid() == 0 else max([os.getegid(), *os.getgroups()])
    os.chown(path, -1, group)
    monkeypatch.setattr(os, "fsync", lambda descriptor: synced.append(os.fstat(descriptor).st_ino))
    ig.IncrementalGraph().save(path)
    assert path.stat().st_gid == group and synced == [path.stat().st_ino, tmp_path.stat().st_ino]
