"""Terminals and demands, from the options or else from the file."""

import math
from argparse import Namespace
from collections.abc import Hashable
from typing import Any

from .._edge_list import EdgeList
from .._errors import FormatError
from .._files.reading import Reading
from .._graph import IncrementalGraph
from .._text import shown, warn
from .._watch import Watch
from .batches import note_unread


class Problem:
    """The problem that the options and the file pose together."""

    def __init__(self, arguments: Namespace, edges: EdgeList) -> None:
        self.graph = IncrementalGraph(engine=arguments.engine, cycles="ignore", decimals=arguments.decimals)
        self._command = arguments.command
        self._unassigned = getattr(arguments, "unassigned", None)
        self.demands: dict[Hashable, Any] = {}
        # The keywords `shortage` and `surplus`, as far as they are given.
        self.slack: dict[str, Any] = {}
        self._ends: list[Hashable] = []
        # The vertices that options name and no edge has had yet. They are probably misspelt.
        self._unseen: list[Hashable] = []
        if self._command == "flow":
            for vertex, amount in [*_demands_in(arguments).items(), *arguments.demand]:
                if vertex in self.demands:
                    raise ValueError(f"the demand of {shown(vertex)} is given twice")
                self.demands[vertex] = amount
            self._unseen = [vertex for vertex, amount in self.demands.items() if amount]
            if not self.demands and edges.demands is None:
                warn("there are no demands, so this is the cheapest circulation; give them with --demand or --demands")
            self.demands = self.demands or edges.demands or {}
            given = {"shortage": arguments.shortage, "surplus": arguments.surplus}
            self.slack = {name: self._costs(name, costs) for name, costs in given.items() if costs}
        elif self._command == "distances":
            if not arguments.source and edges.source is None:
                raise ValueError("distances needs --source VERTEX")
            self._ends, self._unseen = arguments.source or [edges.source], arguments.source
            self._orientation = {"reverse": arguments.reverse, "longest": arguments.longest}
        elif self._command in ("maxflow", "path"):
            for name in ("source", "target"):
                end, own = getattr(arguments, name), getattr(edges, name)
                if end is None and own is None:
                    raise ValueError(f"{self._command} needs --{name} VERTEX")
                self._ends.append(own if end is None else end)
                self._unseen += [] if end is None else [end]

    def _costs(self, name: str, given: list[tuple[Hashable, Any]]) -> Any:
        costs = dict(given)
        if len(costs) < len(given):
            raise ValueError(f"--{name} gives a cost twice")
        otherwise = costs.pop(None, math.inf)
        for vertex in costs:
            if vertex not in self.demands:
                raise ValueError(f"--{name} names {shown(vertex)}, which has no demand")
        return dict.fromkeys(self.demands, otherwise) | costs if costs else otherwise

    def note(self, edges: EdgeList) -> None:
        if self._unseen:
            seen = {*edges.sources.tolist(), *edges.targets.tolist(), *edges.isolated}
            self._unseen = [vertex for vertex in self._unseen if vertex not in seen]

    def check_vertices(self) -> None:
        if self._unseen:
            raise ValueError(f"no edge of the input has the vertex {shown(self._unseen[0])}")

    def watch(self, **goal: Any) -> Watch[Any]:
        if self._command == "flow":
            return self.graph.watch_min_cost_flow(self.demands, **self.slack, **goal)
        if self._command == "distances":
            return self.graph.watch_distances(self._ends, **self._orientation)
        if self._command == "matching":
            return self.graph.watch_matching(**goal)
        if self._unassigned is not None:
            return self.graph.watch_assignment(unassigned=self._unassigned, **goal)
        source, target = self._ends
        if self._command == "maxflow":
            return self.graph.watch_max_flow(source, target, **goal)
        return self.graph.watch_shortest_path(source, target, **goal)


def _demands_in(arguments: Namespace) -> dict[Hashable, Any]:
    path = arguments.demands
    if path is None:
        return {}
    options = {name: getattr(arguments, f"read_{name}") for name in ("delimiter", "decimal", "comment", "encoding")}
    reading = Reading(**options, of_demands=True, warn=lambda message: warn(f"{path}: {message}"))
    try:
        for _ in reading.feed(path):
            pass
        demands: dict[Hashable, Any] = reading.take(all_text=False)["demands"]
    except FormatError as error:
        raise ValueError(f"{path}: {error}") from None
    note_unread(arguments, reading.parser.unread, f"{path}: ")
    return demands
