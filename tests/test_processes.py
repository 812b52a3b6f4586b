"""Memory, forks, permissions and the garbage collector."""

import gc
import os
import struct
import subprocess
import sys
import weakref

import incgraph as ig
import numpy as np
import pytest
from inputs import filled

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs fork and limits on memory")

STARVED = """
import io, resource, incgraph as ig, numpy as np
files = [b"1 2\\n" * 15_000_000, b"".join(b"a%d b%d\\n" % (i, i) for i in range(1_500_000))]
graph, column = ig.IncrementalGraph(), np.broadcast_to(1, 50_000_000)
in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + (150 << 20),) * 2)
calls = [lambda file=file: ig.read(io.BytesIO(file)) for file in files]
calls += [lambda: graph.insert_edges(column, column), lambda: ig.min_cost_flow(column, column, 1, 1, {})]
for call in calls:
    try:
        call()
    except MemoryError:
        print("refused")
print(graph.insert_edge(1, 2), graph.num_edges)
"""

FORKED = """
import os, threading, incgraph as ig
busy, idle, inside, done = ig.IncrementalGraph(), ig.IncrementalGraph(), threading.Event(), threading.Event()
class Slow:
    def __hash__(self):
        inside.set()
        return done.wait()
thread = threading.Thread(target=busy.insert_edge, args=(Slow(), 2))
thread.start()
inside.wait()
if os.fork() == 0:
    try:
        busy.num_edges
    except RuntimeError as error:
        print(idle.num_edges, error, flush=True)
    os._exit(0)
os.wait()
done.set()
thread.join()
print(busy.num_edges)
"""

FORKED_IN_A_PAUSE = """
import gc, os, threading, incgraph as ig
inside, done = threading.Event(), threading.Event()
make = ig.SccMerged.__init__
def wait(*arguments):
    inside.set()
    done.wait()
    make(*arguments)
ig.SccMerged.__init__ = wait
thread = threading.Thread(target=ig.IncrementalGraph().insert_edges, args=([(v, v ^ 1) for v in range(4000)],))
thread.start()
inside.wait()
print(gc.isenabled(), flush=True)
if os.fork() == 0:
    print(gc.isenabled(), flush=True)
    os._exit(0)
os.wait()
done.set()
thread.join()
print(gc.isenabled())
"""


def output_of(program):
    one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    return subprocess.check_output([sys.executable, "-c", program], text=True, timeout=120, env=one_thread).splitlines()


@on_linux
def test_too_little_memory_is_an_error():
    assert output_of(STARVED) == ["refused"] * 4 + ["[] 1"]


@on_linux
def test_a_child_cannot_use_a_graph_that_was_busy_at_the_fork():
    child, parent = output_of(FORKED)
    assert child.startswith("0 this object was in use when the process forked") and parent == "1"


def test_a_static_solution_in_a_reference_cycle_is_freed():
    class Depot:
        pass

    depot = Depot()
    depot.plan = ig.min_cost_flow([depot], ["shop"], 1, 1, {depot: -1, "shop": 1})
    alive = weakref.ref(depot)
    del depot
    gc.collect()
    assert alive() is None


@on_linux
def test_a_fork_never_leaves_the_collector_off():
    assert output_of(FORKED_IN_A_PAUSE) == ["False", "True", "True"]


@pytest.mark.parametrize("wrap", [lambda depot: depot, lambda depot: (1, (depot,))])
def test_a_label_that_holds_its_edges_is_freed(wrap):
    class Depot:
        pass

    depot = Depot()
    edges = depot.edges = filled([(wrap(depot), "shop"), ("shop", "bin")]).edges()
    assert edges.sources.tolist() == [wrap(depot), "shop"] and edges.sources[1] == "shop"
    assert edges.targets[edges.sources == "shop"].tolist() == ["bin"] and list(filled(edges).edges()) == list(edges)
    alive = weakref.ref(depot)
    del depot, edges
    gc.collect()
    assert alive() is None


@pytest.mark.parametrize("first", [1, 2**40, 0.5])
def test_a_batch_is_what_its_arrays_held_at_the_call(first):
    class Meddler:
        """Stands for any Python that runs during a batch."""

        def __index__(self):
            weight.fill(7)
            return 0

    graph, weight = ig.IncrementalGraph(), np.full(3, first)
    graph.insert_edges(range(3), 9, 1, weight, lower=[Meddler()] * 3)
    assert graph.edges().weight.tolist() == [first] * 3 and weight[0] == 7


@on_linux
def test_saving_keeps_an_access_list_and_adds_none(tmp_path):
    # The owner, a user, the group, the mask and all others, each as a tag, permissions and an id.
    entries = [(0x01, 6, -1), (0x02, 4, 4321), (0x04, 0, -1), (0x10, 4, -1), (0x20, 0, -1)]
    rights = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    guarded, plain, name = tmp_path / "guarded", tmp_path / "plain", "system.posix_acl_access"
    guarded.touch()
    plain.touch()
    try:
        os.setxattr(guarded, name, rights)
        os.setxattr(tmp_path, "system.posix_acl_default", rights)
    except OSError:
        pytest.skip("needs access lists")
    for path in (guarded, plain):
        ig.IncrementalGraph().save(path)
    assert os.getxattr(guarded, name) == rights and name not in os.listxattr(plain)
