"""incgraph on each task. As with the peers, a function prepares and returns what is timed."""

import incgraph as ig


def cycle(pairs, engine="auto"):
    def run():
        graph = ig.IncrementalGraph(engine=engine)
        insert = graph.insert_edge
        for tail, head in pairs:
            if insert(tail, head):
                return graph.num_edges - 1

    return run


def components(edges):
    def run():
        graph = ig.IncrementalGraph()
        graph.insert_edges(edges)
        return graph.num_components

    return run


def static_flow(edges):
    return lambda: ig.min_cost_flow(edges.sources, edges.targets, edges.capacity, edges.weight, edges.demands).value


def watch(graph, edges, problem, **goal):
    """A watch for the problem that the edges pose."""
    arguments = {"min_cost_flow": [edges.demands], "matching": []}.get(problem, [edges.source, edges.target])
    return getattr(graph, f"watch_{problem}")(*arguments, **goal)


def solved_once(edges, problem):
    graph = ig.IncrementalGraph(cycles="ignore")
    graph.insert_edges(edges)
    return watch(graph, edges, problem).value


def watched(edges, problem, engine="auto", **goal):
    """An empty graph, and its watch."""
    graph = ig.IncrementalGraph(engine=engine, cycles="ignore")
    return graph, watch(graph, edges, problem, **goal)


def following(edges, problem, engine="auto", *, as_batch=False, **goal):
    """The last value, or the edge that meets a threshold."""
    rows = [] if as_batch else list(edges)

    def run():
        graph, question = watched(edges, problem, engine, **goal)
        if as_batch:
            graph.insert_edges(edges)
        insert = graph.insert_edge
        for row in rows:
            insert(*row)
        return question.reached_at if "threshold" in goal else question.value

    return run
