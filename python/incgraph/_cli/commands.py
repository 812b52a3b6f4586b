"""What each command does. Each returns the exit status."""

from argparse import Namespace
from collections.abc import Callable, Iterator
from itertools import chain

from .._edge_list import EdgeList
from .._errors import InfeasibleError, UnboundedError
from .._events import Event
from .._graph import IncrementalGraph
from .._solutions import Solution
from .._static import min_cost_flow
from .._text import counted
from .batches import batches
from .demo import demo
from .problem import Problem
from .report import Report


def run(arguments: Namespace, report: Report) -> int:
    if arguments.command == "demo":
        demo(arguments.engine)
        return 0
    if arguments.command == "cycles":
        return (_break_cycles if arguments.break_cycles else _cycles)(arguments, report)
    if arguments.command == "distances":
        return _report_optimum(report, lambda: _solve(arguments), with_edges=False)
    if arguments.threshold is not None or arguments.epsilon is not None:
        return _follow(arguments, report)
    return _report_optimum(report, lambda: _solve(arguments), arguments.witness)


def _report_optimum(report: Report, solve: Callable[[], Solution], with_edges: bool) -> int:
    try:
        report.solution(solve(), with_edges)
    except (InfeasibleError, UnboundedError) as error:
        report.failure(error)
        return 1
    return 0


def _cycles(arguments: Namespace, report: Report) -> int:
    graph = IncrementalGraph(engine=arguments.engine)
    for edges in batches(arguments, as_they_come=True):
        events = graph.insert_edges(EdgeList(edges.sources, edges.targets, isolated=edges.isolated))
        report.events(events[:1] if arguments.check else events)
        if events and arguments.check:
            return 1
    outcome = counted(graph.num_components, "component") if graph.has_cycle else "no cycle"
    report.say(f"{counted(graph.num_edges, 'edge')}, {counted(graph.num_vertices, 'vertex', 'vertices')}, {outcome}")
    return 0


def _break_cycles(arguments: Namespace, report: Report) -> int:
    [edges] = batches(arguments, as_they_come=False)
    graph = IncrementalGraph(cycles="ignore")
    graph.insert_edges(edges.sources, edges.targets)
    feedback = graph.feedback_edges()
    for edge in feedback:
        source, target = graph.edge(edge)[:2]
        report.say(f"edge {edge}: {source!r} -> {target!r}", "FeedbackEdge", edge=edge, source=source, target=target)
    outcome = f"no cycle without {'this one' if len(feedback) == 1 else f'these {len(feedback):,}'}"
    report.say(f"{counted(graph.num_edges, 'edge')}, {outcome if feedback else 'no cycle'}")
    return int(arguments.check and bool(feedback))


def _solve(arguments: Namespace) -> Solution:
    [edges] = batches(arguments, as_they_come=False)
    problem = Problem(arguments, edges)
    problem.note(edges)
    problem.check_vertices()
    if arguments.command == "flow":
        return min_cost_flow(
            edges, problem.demands, **problem.slack, engine=arguments.engine, decimals=arguments.decimals
        )
    _insert(arguments, problem.graph, edges)
    solution: Solution = problem.watch().solution()
    return solution


def _follow(arguments: Namespace, report: Report) -> int:
    coming: Iterator[EdgeList] = batches(arguments, as_they_come=True)
    first = next(coming)
    problem = Problem(arguments, first)
    if arguments.file != "-":
        problem.note(first)
        problem.check_vertices()
    watch = problem.watch(threshold=arguments.threshold, epsilon=arguments.epsilon or 0)
    if watch.reached:
        report.say(
            f"before any edge: ThresholdReached: value {watch.value}", "ThresholdReached", edge=None, value=watch.value
        )
    for edges in chain([first], coming):
        if (edges.demands, edges.source, edges.target) != (first.demands, first.source, first.target):
            raise ValueError("in a pipe, the node lines of a DIMACS file must come before its arcs")
        problem.note(edges)
        report.events(_insert(arguments, problem.graph, edges))
    problem.check_vertices()
    if arguments.threshold is None:
        outcome = "no solution" if watch.value is None else f"value {watch.value}"
    else:
        outcome = "threshold reached" if watch.reached else "threshold not reached"
    report.say(f"{counted(problem.graph.num_edges, 'edge')}, {outcome}")
    if arguments.witness:
        _report_optimum(report, watch.solution, with_edges=True)
    return 0


def _insert(arguments: Namespace, graph: IncrementalGraph, edges: EdgeList) -> list[Event]:
    if arguments.command == "maxflow" and edges._has_lower_bounds():
        raise ValueError("the file has lower bounds, which only flow can honour; pass --lower none")
    return graph.insert_edges(edges, lower=edges.lower if arguments.command == "flow" else None)
