"""Memory, forks and the garbage collector."""

import gc
import os
import subprocess
import sys
import weakref

import incgraph as ig
import pytest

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
