"""How fast `read` is, on random edges, eight for each vertex."""

import gzip
import io
import warnings

import incgraph as ig
import workloads
from measuring import LIMITS, agree, fastest, print_table

EDGES = 2 * LIMITS.large

FORMS = {
    "edge list": ("", "{0} {1}"),
    "edge list, gzipped": ("", "{0} {1}"),
    "CSV with two numbers": ("source,target,capacity,weight", "{0},{1},{2},{3}.25"),
    "CSV with text labels": ("source,target,weight", "user{0},user{1},{3}"),
    "NetworkX's edge list": ("", "{0} {1} {{'weight': {3}}}"),
    "DOT": ("digraph {", '"user{0}" -> "user{1}";'),
    "DIMACS": (f"p min {EDGES} {EDGES}", "a {0} {1} 0 {2} {3}"),
    "Matrix Market": (f"%%MatrixMarket matrix coordinate real general\n{EDGES} {EDGES} {EDGES}", "{0} {1} {4}"),
}


def main(random, _):
    # A random network has some parallel edges.
    warnings.filterwarnings("ignore", ".* comes twice")
    edges = [
        (u + 1, v + 1, capacity, weight, 1 / weight)
        for u, v, capacity, weight in workloads.random_network(EDGES, random)
    ]

    def row(name, header, line):
        content = "\n".join([header, *(line.format(*edge) for edge in edges), "}" * header.count("{")]).encode()
        content = gzip.compress(content, 6) if name.endswith("gzipped") else content
        seconds, count = fastest(lambda: len(ig.read(io.BytesIO(content))))
        agree(name, count, EDGES)
        return name, EDGES / seconds / 1e6

    print_table(
        (f"file of {EDGES:,} edges", "million edges a second"), (row(name, *form) for name, form in FORMS.items())
    )
