"""A watch's value as its graph changes, and the interior point method as it converges."""

import math
from typing import Any

from .._events import Improved, ThresholdLost, ThresholdReached, Unbounded, Worsened
from .._watch import Watch
from ._canvas import BLUE, FAINT, GREEN, VERMILION, new_axes

_QUANTITIES = {
    "min_cost_flow": "cost",
    "max_flow": "flow",
    "shortest_path": "length",
    "matching": "weight",
    "assignment": "cost",
}


def _finish(ax: Any, xlabel: str, ylabel: str) -> None:
    ax.set(xlabel=xlabel, ylabel=ylabel)
    ax.xaxis.get_major_locator().set_params(integer=True)
    ax.spines[["top", "right"]].set_visible(False)
    if ax.get_legend_handles_labels()[0]:
        ax.legend(frameon=False)


def values(watch: Watch[Any], *, ax: Any = None) -> Any:
    """Plot how a watch's value has moved, with its threshold; return the axes.

    If the graph has only grown, the curve is the optimum against edge ids. It comes from replaying the
    edges with exact tracking, which can take longer than the watch itself did.

    Any other change leaves nothing to replay. The curve is then the watch's own reports in `history`, one
    step for each, with a gap wherever it had no finite value. An assignment is always drawn in this way.
    """
    if watch.problem == "distances":
        raise ValueError("the events of a watch of distances have no values to plot; see plot.graph")
    only_improves = watch._graph._has_only_grown and watch.problem != "assignment"
    return (_draw_optima if only_improves else _draw_reports)(watch, ax)


def _draw_threshold(watch: Watch[Any], ax: Any) -> None:
    if watch.threshold is not None:
        ax.axhline(float(watch.threshold), color=VERMILION, linestyle="--", label=f"threshold {watch.threshold}")


def _draw_reports(watch: Watch[Any], ax: Any) -> Any:
    graph, history = watch._graph, watch._graph.history
    kinds = Improved | Worsened | Unbounded | ThresholdReached | ThresholdLost
    reports = [getattr(event, "value", None) for event in history if isinstance(event, kinds) and event.watch is watch]
    if graph.max_history is None or len(history) < graph.max_history:
        reports.insert(0, graph._initial_value(watch._index))
    # New demands move the value without an event.
    heights = [math.nan if value is None or math.isinf(value) else float(value) for value in [*reports, watch.value]]
    ax = new_axes((6.4, 3.6)) if ax is None else ax
    steps, marker = range(len(heights)), "o" if len(heights) <= 60 else None
    ax.step(steps, heights, where="post", color=BLUE, marker=marker, markersize=3, label="value")
    for step in steps[:-1] if marker else ():
        if math.isnan(heights[step]):
            ax.axvspan(step, step + 1, color=FAINT, alpha=0.25, linewidth=0)
    _draw_threshold(watch, ax)
    _finish(ax, "report", _QUANTITIES[watch.problem])
    return ax


def _draw_optima(watch: Watch[Any], ax: Any) -> Any:
    graph = watch._graph
    optima = [(count - 1, value) for count, value in graph._optima(watch._index)]
    ax = new_axes((6.4, 3.6)) if ax is None else ax
    end = graph.num_edges - 1
    if optima and math.isinf(optima[-1][1]):
        end = optima.pop()[0]
        ax.axvline(end, color="black", linestyle=":", label=f"unbounded from edge {end}")
    if optima:
        ax.step(*zip(*optima, (end, optima[-1][1]), strict=True), where="post", color=BLUE, label="optimum")
    reports = [(e.edge, e.value) for e in graph.history if isinstance(e, Improved) and e.watch is watch]
    if watch.epsilon and reports:
        ax.plot(*zip(*reports, strict=True), "o", color=GREEN, markersize=4, label=f"reported, epsilon={watch.epsilon}")
    _draw_threshold(watch, ax)
    if watch.reached_at is not None:
        met = [value for edge, value in optima if edge <= watch.reached_at][-1:]
        ax.plot([watch.reached_at] * len(met), met, "o", color=VERMILION, label=f"reached at edge {watch.reached_at}")
    _finish(ax, "edge", _QUANTITIES[watch.problem])
    return ax


def convergence(watch: Watch[Any], *, axes: Any = None) -> Any:
    """Plot `watch.trace()`: the potential, the two bounds, and the gap between them.

    Takes and returns three Matplotlib axes.

    It costs one whole solve by the interior point method.
    """
    trace = watch.trace()
    step, primal, dual = trace["step"], trace["primal"], trace["dual"]
    axes = new_axes((11, 3.3), columns=3) if axes is None else axes
    potential, bounds, gap = axes
    potential.plot(step, trace["potential"], color=GREEN)
    bounds.plot(step, primal, color=BLUE, label="fractional flow")
    bounds.plot(step, dual, color=VERMILION, label="proven bound")
    if len(step) and (reach := 1.1 * abs(primal[0] - dual[-1])):
        # The first bounds are far off, and would flatten all else.
        bounds.set_ylim(dual[-1] - reach, dual[-1] + reach)
    is_open = primal != dual
    gap.plot(step[is_open], abs(primal - dual)[is_open], color="black")
    if is_open.any():
        gap.set_yscale("log")
    for ax, ylabel in zip(axes, ("potential", _QUANTITIES[watch.problem], "gap between the bounds"), strict=True):
        _finish(ax, "step", ylabel)
    return axes
