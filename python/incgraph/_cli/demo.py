"""A short story, told by real events."""

from collections.abc import Iterable
from typing import Any

from .._graph import IncrementalGraph

_IMPORTS = [("app", "api"), ("api", "models"), ("models", "utils"), ("app", "utils"), ("utils", "api")]

_DEMANDS = {"plant": -10, "north": 6, "south": 4}

_ROUTES = [
    ("plant", "north", 6, 9),
    ("plant", "south", 4, 12),
    ("plant", "depot", 8, 2),
    ("depot", "north", 5, 3),
    ("depot", "south", 4, 4),
]


def _insert_aloud(graph: IncrementalGraph, edges: Iterable[tuple[Any, ...]]) -> None:
    for source, target, *numbers in edges:
        print(f"  + {source} -> {target}" + (", up to {} crates at {} each".format(*numbers) if numbers else ""))
        for event in graph.insert_edge(source, target, *numbers):
            print(f"      {event}")


def demo(engine: str) -> None:
    print("Modules import one another, until one import closes a cycle.")
    _insert_aloud(IncrementalGraph(engine=engine), _IMPORTS)

    print("\nA plant owes 6 crates to the north and 4 to the south. Routes open until that costs at most 70.")
    network = IncrementalGraph(engine=engine, cycles="ignore")
    plan = network.watch_min_cost_flow(_DEMANDS, threshold=70)
    _insert_aloud(network, _ROUTES)
    best = plan.solution()
    print(f"\nThe cheapest plan costs {best.value}. Verified by the independent checker: {best.verify()}.")
    for (source, target, *_), crates in zip(_ROUTES, best.flow, strict=True):
        print(f"  {source} -> {target}: {crates}")

    print("\nWhat if a route were closed? Each is tried and put back.")
    cost = network.watch_min_cost_flow(_DEMANDS)
    for id, (source, target, *_) in enumerate(_ROUTES):
        with network.what_if():
            network.remove_edge(id)
            print(f"  - {source} -> {target}: {'no plan is left' if cost.value is None else f'it costs {cost.value}'}")

    print("\nA toll doubles the cost of the route to the depot.")
    for event in network.update_edge("plant", "depot", weight=4):
        print(f"      {event}")
