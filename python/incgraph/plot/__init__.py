"""Pictures of graphs and watches. They need Matplotlib, which the extra `incgraph[plot]` brings with PyGraphviz."""

from ._curves import convergence, values
from ._drawing import graph

__all__ = ["convergence", "graph", "values"]
