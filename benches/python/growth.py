"""How the four engines grow on a threshold: the table and the picture of docs/algorithm.md."""

from pathlib import Path

import numpy as np
import ours
import workloads
from duels import late_threshold
from feasibility import feasible_first
from matplotlib.figure import Figure
from measuring import LIMITS, agree, fastest, print_table

ENGINES = {"auto": "#0072B2", "ipm": "#009E73", "ipm-tree": "#CC79A7", "ipm-hierarchy": "#D55E00"}
SHAPES = {
    "random": workloads.random_network,
    "grid": workloads.grid_network,
    "ladder": workloads.ladder_network,
    "narrow ladder": workloads.narrow_ladder_network,
}
COUNTERS = {"steps": "ipm_steps", "refreshed edges": "refreshed_edges", "rounds": "ipm_rounds"}
MEASURES = ["µs", *COUNTERS]
SIZES = [1000 * 2**k for k in range(8)]
# Every engine runs up to this size, at which the table compares them.
COMMON_SIZE = 16_000
# Beyond it, a curve ends with the first size that takes this share of the patience.
LAST_SHARE = 1 / 25
PICTURE = Path(__file__).parents[2] / "docs" / "images" / "growth.png"


def _stream(shape, size, random):
    """The edges and the threshold. A ladder meets it only with its last rung."""
    edges = SHAPES[shape](size, random)
    if "ladder" in shape:
        return edges, ours.static_flow(edges)()
    edges = feasible_first(edges)
    return edges, late_threshold(edges)


def _measure(edges, threshold, engine):
    """The seconds, the edge that meets the threshold, and each measure for one edge."""
    rows = list(edges)

    def run():
        graph, watch = ours.watched(edges, "min_cost_flow", engine, threshold=threshold)
        for row in rows:
            graph.insert_edge(*row)
        return watch.reached_at, graph.stats()

    seconds, (reached_at, stats) = fastest(run)
    return seconds, reached_at, np.array([1e6 * seconds, *(stats[name] for name in COUNTERS.values())]) / len(rows)


def _curves(shape, random):
    """For each engine, the measures at each size."""
    curves, running = {engine: {} for engine in ENGINES}, dict.fromkeys(ENGINES, 0.0)
    for size in SIZES:
        edges, threshold = _stream(shape, size, random)
        answers = []
        for engine, seconds in running.items():
            if size <= COMMON_SIZE or (seconds < LAST_SHARE * LIMITS.patience and size <= LIMITS.large):
                running[engine], reached_at, curves[engine][size] = _measure(edges, threshold, engine)
                answers.append(reached_at)
        if answers:
            agree(shape, *answers)
    return curves


def _cell(curve, column):
    """A measure at the common size, and the exponent of its total by least squares."""
    sizes, each = np.array(list(curve)), np.array([measures[column] for measures in curve.values()])
    if not each.all():
        return ""
    exponent = np.polyfit(np.log(sizes), np.log(each * sizes), 1)[0]
    return f"{float(f'{curve[COMMON_SIZE][column]:.2g}'):,g} ({exponent:.1f})"


def _draw(results):
    figure = Figure(figsize=(11, 9), layout="constrained")
    axes = figure.subplots(len(MEASURES), len(SHAPES), sharex=True, sharey="row")
    for panels, (shape, curves) in zip(axes.T, results.items(), strict=True):
        panels[0].set_title(shape)
        panels[-1].set_xlabel("edges")
        for column, ax in enumerate(panels):
            ax.grid(alpha=0.3)
            for engine, curve in curves.items():
                each = [measures[column] for measures in curve.values()]
                if all(each):
                    ax.loglog(list(curve), each, marker="o", markersize=3, color=ENGINES[engine], label=engine)
    for ax, measure in zip(axes[:, 0], MEASURES, strict=True):
        ax.set_ylabel(f"{measure} for each edge")
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False)
    figure.savefig(PICTURE, dpi=90)


def main(random, _):
    results = {shape: _curves(shape, random) for shape in SHAPES}
    rows = (
        (shape, engine, max(curve), *(_cell(curve, column) for column in range(len(MEASURES))))
        for shape, curves in results.items()
        for engine, curve in curves.items()
    )
    print_table(("network", "engine", "edges, up to", *MEASURES), rows)
    _draw(results)
    print(f"\nWrote {PICTURE.name}")
