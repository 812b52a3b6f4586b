"""The graph that users hold."""

import copyreg
import math
import os
import sys
from collections.abc import Hashable, Iterable, Set
from numbers import Integral
from typing import Any, NamedTuple, TypeVar, cast

from . import _columns, _html, _native, _plans
from ._distances import DistanceWatch, watch_class
from ._edge_list import EdgeList
from ._events import Event
from ._files import saving
from ._files.replacing import replace_file
from ._numbers import DECIMALS, MAX_DECIMALS, Default, Number, checked_decimals, rounded, warn_of_zero
from ._plans import ByVertex
from ._progress import Progress, ProgressOption
from ._solutions import Assignment, Matching, MaxFlow, MinCostFlow, Path
from ._text import counted, shown, warn
from ._watch import Watch

GraphType = TypeVar("GraphType", bound="IncrementalGraph")

_MISSING: Any = object()

_TWO_SIDED = ("matching", "assignment")

_UNDIRECTED_MATCHING = (
    "an undirected graph has each edge both ways, so a matching can use each vertex twice and count double; "
    "give each edge once, from one side to the other, as from_networkx(graph, bipartite=True) does"
)

_ONLY_WEIGHTS = ("shortest_path", "distances", *_TWO_SIDED)

_NO_WEIGHTS = (
    "this watch looks only at weights, but the edges have capacities and were never given a weight, so each weighs 1; "
    "an edge is (source, target, capacity, weight), so pass a length or a cost as weight=, or else weight=1"
)


_ONE = Default(1)


class Edge(NamedTuple):
    source: Hashable
    target: Hashable
    capacity: int | float
    weight: int | float


def _checked_limit(max_history: int | None) -> int | None:
    if max_history is None:
        return None
    if isinstance(max_history, bool) or not isinstance(max_history, Integral):
        raise TypeError(f"max_history must be an integer or None, got {shown(max_history)}")
    if max_history < 0:
        raise ValueError(f"max_history must not be negative, got {shown(max_history)}")
    return min(int(max_history), sys.maxsize)


class IncrementalGraph(_native.Graph):
    """A directed graph that reports the moment that a change makes something true.

    Vertices are any hashable labels, created on first mention. Edges get the ids 0, 1, 2... and keep
    them for life. A call that raises on its input changes nothing. In the costs of its methods, n is the
    number of vertices and m that of edges, and the engine is "auto".

    Args:
        engine: "auto" is the fastest exact method. The others are the paper's interior point method:
            "ipm" on an exact search, "ipm-tree" on one spanning tree, and "ipm-hierarchy" on the
            paper's data structure. Only witnesses differ.
        cycles: "report" keeps components and sends their events, "reject" refuses an edge that
            would close a cycle, and "ignore" does neither.
        decimals: The decimal places to which fractions are read, from 0 to 18. Left alone they are 9, and
            fewer with a warning for weights that would not fit beside a large one.
        max_history: How many of the newest events `history` keeps; all by default. An endless stream
            needs a limit.
    """

    def __init__(
        self, *, engine: str = "auto", cycles: str = "report", decimals: int = DECIMALS, max_history: int | None = None
    ) -> None:
        self._configure(engine, cycles, checked_decimals(decimals), _checked_limit(max_history))

    def insert_edges(
        self,
        sources: Any,
        targets: Any = _MISSING,
        capacity: Any = 1,
        weight: Any = _ONE,
        *,
        lower: Any = 0,
        progress: ProgressOption = None,
    ) -> list[Event]:
        """Insert a batch, and return the events that a loop over `insert_edge` would give.

        Columns are sequences or arrays, and scalars broadcast. A single argument is an `EdgeList`, with its
        lower bounds, or an iterable of tuples of `insert_edge`'s arguments. If any row is refused, none is inserted.
        After Ctrl-C the graph holds a prefix of the batch, with its events in `history`.

        `progress` is True for a bar, False for none, or a function of (rows done, rows). By default a
        bar appears after a second, in a terminal or a notebook, if tqdm is installed.

        The components of a batch take O(m log m) at worst, and the watches cost what they do in a loop.

        >>> graph = ig.IncrementalGraph()
        >>> [event.edge for event in graph.insert_edges([1, 2, 3], [2, 3, 1])]
        [2, 2]
        """
        isolated, is_undirected = [], False
        # The columns of an `EdgeList` have names, so it cannot have mistaken one for the other.
        has_weights, weight = weight is not _ONE or isinstance(sources, EdgeList), 1 if weight is _ONE else weight
        if targets is not _MISSING:
            batch = _columns.from_columns(sources, targets, capacity, weight, lower)
        elif isinstance(sources, EdgeList):
            batch = sources._batch(capacity, weight, lower)
            isolated = [vertex for vertex in sources.isolated if vertex not in self]
            is_undirected = sources.undirected
            if is_undirected and any(watch.problem in _TWO_SIDED for watch in self.watches):
                warn(_UNDIRECTED_MATCHING)
        else:
            batch = _columns.from_rows(sources, capacity, weight, lower)
        with Progress(progress, batch[0]) as report:
            events = self._insert_batch(batch, report)
        has_capacities, has_weight_column = (not _columns.is_all_default(column) for column in batch[1][2:4])
        self._mark_numbers(has_capacities, has_weights or has_weight_column)
        if is_undirected:
            self._mark_undirected()
        for vertex in isolated:
            self.add_vertex(vertex)
        return events

    def remove_edges(self, ids: Any, *, progress: ProgressOption = None) -> list[Event]:
        """Remove edges as one change. Its events compare before with after, and name the last id.

        `ids` is a sequence, an array or a set. An id that is not present raises `IndexError`, and one that
        comes twice `ValueError`. After an error or Ctrl-C the change has happened whole or not at all.

        It costs at most what removing them one by one does, and each watch solves only once.
        """
        column = _columns.id_column(sorted(ids) if isinstance(ids, Set) else ids)
        with Progress(progress) as report:
            return self._remove_batch(column, report)

    def remove_vertices(self, vertices: Iterable[Hashable]) -> list[Event]:
        """Remove vertices and all their edges as one change, in the way of `remove_vertex`.

        One that is not present raises `KeyError`, and one that comes twice `ValueError`. Then nothing is removed.

        It costs what `remove_edges` does.
        """
        return self._remove_vertices(_columns.vertex_list("vertices", vertices))

    def update_edges(
        self, ids: Any, *, capacity: Any = None, weight: Any = None, lower: Any = None, progress: ProgressOption = None
    ) -> list[Event]:
        """Give edges new capacities, weights or lower bounds, as one change in the way of `remove_edges`.

        Each is a column with a number for each id, or one number for all. What is left out stays as it is.

        Each watch solves at most once.
        """
        given = {"capacity": capacity, "weight": weight, "lower": lower}
        numbers = {name: _columns.column(name, values) for name, values in given.items() if values is not None}
        is_unordered = isinstance(ids, Set) and all(isinstance(column, tuple) for column in numbers.values())
        column = _columns.id_column(sorted(ids) if is_unordered else ids)
        _columns.row_count({"ids": column, **numbers})
        with Progress(progress) as report:
            return self._update_batch(column, [numbers.get(name) for name in given], report)

    def edge(self, id: int) -> Edge:
        """The edge with this id, as (source, target, capacity, weight). O(log m) at most."""
        return Edge(*self._edge(id))

    def edges(self) -> EdgeList:
        """The edges present, in the order of `edge_ids()`. O(m)."""
        return EdgeList._from_native(self._edges(sys.maxsize))

    def watch_min_cost_flow(
        self,
        demands: ByVertex,
        *,
        shortage: Number | ByVertex = math.inf,
        surplus: Number | ByVertex = math.inf,
        throughput: ByVertex | None = None,
        threshold: Number | None = None,
        epsilon: Number = 0,
    ) -> Watch[MinCostFlow]:
        """Watch the least cost of meeting `demands`: negative at sources, and summing to zero.

        Making a watch costs at most one solve. After that, a change that cannot give it news takes O(1), and any
        other is repaired from the flow that it has. With a `threshold` it reports only when the optimum crosses
        that. With an `epsilon` it may lag behind the optimum by that share. Both save work, and the other watches
        take them too.

        Args:
            shortage: The cost of each unit of a positive demand that is not delivered: one number, or a mapping in
                which a vertex left out has `math.inf`.
            surplus: Likewise for each unit that a source keeps, so at 0 supplies are upper limits. If either is
                given, the demands need not sum to zero.
            throughput: The most that may arrive at each of these vertices along its edges.

        >>> graph = ig.IncrementalGraph(cycles="ignore")
        >>> _ = graph.insert_edges([("s", "t", 3, 1), ("s", "t", 5, 4)])
        >>> graph.watch_min_cost_flow({"s": -4, "t": 4}).solution()
        MinCostFlow(value=7, flow=[3, 1])
        """
        return self._watch("min_cost_flow", _plans.plan(demands, shortage, surplus, throughput), threshold, epsilon)

    def watch_max_flow(
        self,
        source: Hashable,
        target: Hashable,
        *,
        throughput: ByVertex | None = None,
        threshold: Number | None = None,
        epsilon: Number = 0,
    ) -> Watch[MaxFlow]:
        """Watch the greatest flow from `source` to `target`. It takes no notice of lower bounds, and warns of any.

        `throughput` is the most that may arrive at each of these vertices along its edges.

        After the first solve, an edge takes O(1) unless it crosses the minimum cut or loses capacity that is in use.

        >>> graph = ig.IncrementalGraph(cycles="ignore")
        >>> _ = graph.insert_edges([("s", "t", 3, 1), ("s", "t", 5, 4)])
        >>> graph.watch_max_flow("s", "t").value
        8
        """
        return self._watch("max_flow", (source, target, _plans.limits(throughput)), threshold, epsilon)

    def watch_shortest_path(
        self, source: Hashable, target: Hashable, *, threshold: Number | None = None, epsilon: Number = 0
    ) -> Watch[Path]:
        """Watch the least weight of a path. Only a negative cycle on the way makes it unbounded.

        A change takes O(1) unless it could shorten or break the path. Then it searches from both ends of the edge.

        >>> graph = ig.IncrementalGraph(cycles="ignore")
        >>> _ = graph.insert_edges([("s", "t", 3, 1), ("s", "t", 5, 4)])
        >>> graph.watch_shortest_path("s", "t").solution()
        Path(value=1, vertices=('s', 't'), edges=(0,))
        """
        return self._watch("shortest_path", (source, target), threshold, epsilon)

    def watch_matching(self, *, threshold: Number | None = None, epsilon: Number = 0) -> Watch[Matching]:
        """Watch the greatest weight of a matching between sources and targets.

        A change takes O(1) unless it could alter the matching. Then it searches from both ends of the edge.

        >>> graph = ig.IncrementalGraph(cycles="ignore")
        >>> _ = graph.insert_edges([("s", "t", 3, 1), ("s", "t", 5, 4)])
        >>> graph.watch_matching().solution()
        Matching(value=4, edges=(1,), pairs=(('s', 't'),))
        """
        return self._watch("matching", (), threshold, epsilon)

    def watch_assignment(
        self,
        *,
        unassigned: Number = math.inf,
        sources: Iterable[Hashable] = (),
        threshold: Number | None = None,
        epsilon: Number = 0,
    ) -> Watch[Assignment]:
        """Watch the least total weight with which each source gets a target of its own.

        A source is a vertex with an edge out, or one of `sources`, which count until they are removed and are created
        if they are new. It may go without a target, at the cost `unassigned`. An edge from a new source can make the
        value worse. On "auto", the first solve takes one shortest-path search for each source, and a change takes at
        most two for each source that it unsettles.

        >>> jobs = ig.IncrementalGraph(cycles="ignore")
        >>> _ = jobs.insert_edges(["cut", "cut", "weld"], ["ann", "bob", "ann"], weight=[1, 3, 2])
        >>> jobs.watch_assignment().solution()
        Assignment(value=5, edges=(1, 2), pairs=(('cut', 'bob'), ('weld', 'ann')), unassigned=())
        """
        return self._watch("assignment", (unassigned, _columns.vertex_list("sources", sources)), threshold, epsilon)

    def watch_distances(
        self, sources: Iterable[Hashable], *, reverse: bool = False, longest: bool = False
    ) -> DistanceWatch:
        """Watch the distance of every vertex from the nearest of `sources`. Weights may be negative.

        With `reverse` the paths lead to the sources. With `longest` they are the longest paths, which are a schedule's
        earliest starts. A change costs a search among the vertices whose paths it alters.

        >>> roads = ig.IncrementalGraph(cycles="ignore")
        >>> _ = roads.insert_edges(["depot", "mill", "depot"], ["mill", "shop", "shop"], weight=[4, 3, 9])
        >>> times = roads.watch_distances(["depot"])
        >>> times.changes()
        {'depot': 0, 'mill': 4, 'shop': 7}
        >>> _ = roads.remove_edge(0)
        >>> times.changes()
        {'shop': 9, 'mill': None}
        """
        if isinstance(sources, str | bytes) or not isinstance(sources, Iterable):
            raise TypeError(f"sources must be a collection of vertices, such as [{shown(sources)}]")
        return cast(DistanceWatch, self._watch("distances", (list(sources), bool(reverse), bool(longest)), None, 0))

    def _watch(self, problem: str, arguments: tuple[Any, ...], threshold: Number | None, epsilon: Number) -> Watch[Any]:
        rounded("epsilon", epsilon, MAX_DECIMALS)
        limit = None if threshold is None else rounded("threshold", threshold, self.decimals)
        if limit is not None and epsilon != 0:
            raise ValueError(f"give threshold or epsilon, not both: got {shown(threshold)} and {shown(epsilon)}")
        if limit is not None and threshold != 0 == float(limit):
            warn_of_zero(f"threshold {shown(threshold)}", self.decimals)
        if problem in _TWO_SIDED and self._is_undirected and self.num_edges:
            warn(_UNDIRECTED_MATCHING)
        if problem in _ONLY_WEIGHTS and self._lacks_weights():
            warn(_NO_WEIGHTS)
        watch = watch_class(problem)(self, problem, threshold, float(epsilon))
        with Progress(None) as report:
            self._add_watch(watch, problem, arguments, limit, float(epsilon), report)
        return watch

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the vertices, edges, watches and history to a file, which is replaced atomically.

        Labels must be strings, numbers, times or tuples of them; `pickle` takes any.

        It takes time in proportion to the edges and the history.
        """
        replace_file(path, self._to_bytes(saving.write_note))

    @classmethod
    def load(cls: type[GraphType], path: str | os.PathLike[str]) -> GraphType:
        """The graph that `save` wrote. No code from the file is run. Raises `FormatError`.

        It takes linear time, and each watch solves once more when it is next needed.
        """
        graph = cls.__new__(cls)
        saving.restore(graph, saving.read_file(path))
        return graph

    def copy(self: GraphType) -> GraphType:
        """A graph with the same labels, edges and history, and watches of its own.

        It takes linear time, and each watch of the copy solves once more when it is next needed.
        """
        twin = type(self).__new__(type(self))
        saved, decimals, labels, watches, attributes = self.__getstate__()
        moved = [watch and watch._moved_to(twin) for watch in watches]
        twin.__setstate__((saved, decimals, labels, moved, attributes))
        return twin

    __copy__ = copy

    # Pickles outlive releases, so this state keeps its shape.
    def __getstate__(self) -> tuple[Any, ...]:
        parts: list[Any] = []

        def keep(decimals: int, labels: list[Any], watches: list[Watch[Any] | None], marks: int) -> bytes:
            parts.extend((decimals, labels, watches))
            return bytes([marks])

        return (self._to_bytes(keep), *parts, vars(self))

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        saved, decimals, labels, watches, attributes = state
        self._restore(saved, lambda note, _: (decimals, labels, watches, note[0] if note else 0))
        vars(self).update(attributes)

    def __reduce__(self) -> tuple[Any, ...]:
        return copyreg.__newobj__, (type(self),), self.__getstate__()  # type: ignore[attr-defined]

    def _summary(self) -> str:
        sizes = [counted(self.num_vertices, "vertex", "vertices"), counted(self.num_edges, "edge")]
        sizes += [counted(len(self.watches), "watch", "watches")] if self.watches else []
        return f"IncrementalGraph: {', '.join(sizes)}, engine={self.engine!r}, cycles={self.cycles!r}"

    def __repr__(self) -> str:
        return f"<{self._summary()}>"

    def _repr_html_(self) -> str:
        first = EdgeList._from_native(self._edges(_html.MAX_ROWS))
        rows = ((id, *edge) for id, edge in first._by_id())
        edges = _html.table(self._summary(), ("edge", *Edge._fields), rows, self.num_edges)
        return edges + "".join(watch._repr_html_() for watch in self.watches[: _html.MAX_ROWS])


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_native.note_fork)
    os.register_at_fork(after_in_child=_native.resume_collector)
