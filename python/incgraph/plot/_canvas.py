"""The colours, and new figures."""

from typing import Any

# Okabe and Ito's palette, which survives colour blindness.
BLUE, VERMILION, GREEN = "#0072B2", "#D55E00", "#009E73"
GROUPS = ["#56B4E9", "#E69F00", GREEN, "#CC79A7", "#F0E442", BLUE, VERMILION]
FAINT = "#B0B0B0"


def new_axes(size: tuple[float, float], columns: int = 1) -> Any:
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("plots need Matplotlib: install it, or the extra incgraph[plot]") from error
    return pyplot.subplots(1, columns, figsize=size, layout="constrained")[1]
