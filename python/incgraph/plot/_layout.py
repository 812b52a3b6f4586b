"""Places a small graph's vertices in columns, so that most edges point to the right."""

from collections.abc import Sequence
from statistics import fmean


def _acyclic_order(successors: list[list[int]], roots: Sequence[int]) -> list[int]:
    """Reverse postorder: only edges that close a cycle point backwards in it."""
    order, seen = [], set()
    for root in roots:
        stack = [] if root in seen else [(root, iter(successors[root]))]
        seen.add(root)
        while stack:
            following = next((vertex for vertex in stack[-1][1] if vertex not in seen), None)
            if following is None:
                order.append(stack.pop()[0])
            else:
                seen.add(following)
                stack.append((following, iter(successors[following])))
    return order[::-1]


def positions(count: int, edges: Sequence[tuple[int, int]]) -> list[tuple[int, float]]:
    """A column and a height for each of the vertices 0..count-1."""
    successors: list[list[int]] = [[] for _ in range(count)]
    neighbours: list[list[int]] = [[] for _ in range(count)]
    for u, v in edges:
        successors[u].append(v)
        neighbours[u].append(v)
        neighbours[v].append(u)
    heads = {v for _, v in edges}
    column, placed = [0] * count, set()
    for u in _acyclic_order(successors, sorted(range(count), key=heads.__contains__)):
        placed.add(u)
        for v in set(successors[u]) - placed:
            column[v] = max(column[v], column[u] + 1)
    columns = [[v for v in range(count) if column[v] == c] for c in range(max(column, default=0) + 1)]
    height = [0.0] * count
    # Sorting each column by the mean height of its vertices' neighbours removes most crossings.
    for sweep, members in enumerate(columns * 5):
        if sweep >= len(columns):
            members.sort(key=lambda v: -fmean(height[w] for w in [*neighbours[v], v]))
        for place, v in enumerate(members):
            height[v] = (len(members) - 1) / 2 - place
    return list(zip(column, height, strict=True))
