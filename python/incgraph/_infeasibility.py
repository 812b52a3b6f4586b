"""Says why a problem has no solution, in that problem's own terms. The native module calls these.

`rest` is the vertices outside the cut if they are fewer, and `isolated` those that the problem names and no edge has.
"""

from collections.abc import Hashable
from typing import TypeAlias

from ._errors import InfeasibleError
from ._text import shown

Vertices: TypeAlias = tuple[Hashable, ...]


def _named(vertices: Vertices) -> str:
    return shown(vertices[0] if len(vertices) == 1 else vertices)


def _hint(isolated: Vertices) -> str:
    return f"; {_named(isolated)} {'has' if len(isolated) == 1 else 'have'} no edge at all" if isolated else ""


def of_flow(
    cut: Vertices, rest: Vertices | None, isolated: Vertices, shortfall: int | float, bottlenecks: Vertices
) -> InfeasibleError:
    if not cut and bottlenecks:
        reason = f"the lower bounds on the edges into {_named(bottlenecks)} exceed the throughput"
    elif not cut:
        reason = f"the demands that must be met exceed the supplies by {shortfall}; see shortage="
    elif rest == ():
        reason = f"the supplies that must leave exceed the demands by {shortfall}; see surplus="
    else:
        reason = f"too little can leave {_named(cut)}" if rest is None else f"too little can reach {_named(rest)}"
        reason += f", by {shortfall}"
        reason += f", within the throughput of {_named(bottlenecks)}" if bottlenecks else ""
    return InfeasibleError(cut, shortfall, reason + _hint(isolated))


def of_path(
    cut: Vertices, rest: Vertices | None, isolated: Vertices, source: Hashable, target: Hashable
) -> InfeasibleError:
    side = f"no edge leaves {_named(cut)}" if rest is None else f"no edge enters {_named(rest)}"
    return InfeasibleError(
        cut, None, f"no path leads from {shown(source)} to {shown(target)}, as {side}{_hint(isolated)}"
    )


def of_assignment(cut: Vertices) -> InfeasibleError:
    return InfeasibleError(cut, None, f"the sources {shown(cut)} have too few targets among them")


def of_distance(cut: Vertices, vertex: Hashable) -> InfeasibleError:
    return InfeasibleError(cut, None, f"no path joins {shown(vertex)} and a source")
