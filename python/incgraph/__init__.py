"""Insert, remove and update the edges of a directed graph, and hear the moment that something becomes true."""

from . import plot, structures
from ._distances import DistanceWatch
from ._edge_list import EdgeList
from ._errors import CycleError, FormatError, IncGraphError, InfeasibleError, UnboundedError, VerificationError
from ._events import (
    CycleDetected,
    CyclesCleared,
    DistancesChanged,
    Event,
    Improved,
    SccMerged,
    SccSplit,
    ThresholdLost,
    ThresholdReached,
    Unbounded,
    Worsened,
)
from ._files.reading import read
from ._graph import Edge, IncrementalGraph
from ._interop.frames import from_dataframe
from ._interop.matrices import from_scipy
from ._interop.networkx import from_networkx, to_networkx
from ._interop.tables import to_dataframe
from ._matrix import assign
from ._native import VERSION as _VERSION
from ._solutions import Assignment, Distances, Matching, MaxFlow, MinCostFlow, Path
from ._static import min_cost_flow
from ._watch import Watch

__version__ = _VERSION

__all__ = [
    "Assignment",
    "CycleDetected",
    "CycleError",
    "CyclesCleared",
    "DistanceWatch",
    "Distances",
    "DistancesChanged",
    "Edge",
    "EdgeList",
    "Event",
    "FormatError",
    "Improved",
    "IncGraphError",
    "IncrementalGraph",
    "InfeasibleError",
    "Matching",
    "MaxFlow",
    "MinCostFlow",
    "Path",
    "SccMerged",
    "SccSplit",
    "ThresholdLost",
    "ThresholdReached",
    "Unbounded",
    "UnboundedError",
    "VerificationError",
    "Watch",
    "Worsened",
    "assign",
    "from_dataframe",
    "from_networkx",
    "from_scipy",
    "min_cost_flow",
    "plot",
    "read",
    "structures",
    "to_dataframe",
    "to_networkx",
]

# Tracebacks and pickles should name the public module, which will not move.
for _name in set(__all__) - {"plot", "structures"}:
    globals()[_name].__module__ = __name__
