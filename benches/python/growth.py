"""Time against edges for the three engines and the peers, as the picture in docs/performance.md."""

from functools import partial
from pathlib import Path

import ours
import peers
import workloads
from duels import closed, late_threshold
from feasibility import feasible_first, feasible_from
from matplotlib.figure import Figure
from measuring import LIMITS, agree, fastest

ENGINES = {"auto": "#0072B2", "ipm": "#009E73", "ipm-hierarchy": "#D55E00"}
# A curve ends after the first size that takes this share of the patience, as the next may take twenty times as long.
LAST_SHARE = 1 / 20
PICTURE = Path(__file__).parents[2] / "docs" / "images" / "growth.png"


def _cycles(m, random):
    pairs = closed(workloads.random_dag(m, random))
    return {engine: ours.cycle(pairs, engine) for engine in ENGINES} | {"rustworkx": peers.rustworkx_cycle(pairs)}


def _threshold(m, random):
    edges = feasible_first(workloads.random_network(m, random))
    threshold, lemon = late_threshold(edges), peers.Lemon(edges)
    runs = {engine: ours.following(edges, "min_cost_flow", engine, threshold=threshold) for engine in ENGINES}
    return runs | {
        "OR-Tools, bisecting": peers.ortools_bisection(edges, threshold),
        "LEMON, warm": partial(lemon.after_each_edge, feasible_from(edges)),
    }


def _draw(ax, title, contenders, sizes, random):
    curves = {}
    for m in (m for m in sizes if m <= 2 * LIMITS.large):
        answers = []
        for name, run in contenders(m, random).items():
            if all(seconds < LAST_SHARE * LIMITS.patience for _, seconds in curves.setdefault(name, [])):
                seconds, answer = fastest(run)
                curves[name].append((m, seconds))
                # LEMON follows the optimum, and so answers another question.
                answers += [] if name.startswith("LEMON") else [answer]
        agree(title, *answers)
    for place, (name, points) in enumerate(curves.items()):
        style = (
            {"color": ENGINES[name]} if name in ENGINES else {"color": "#555555", "linestyle": ["--", ":"][place % 2]}
        )
        ax.loglog(*zip(*points, strict=True), marker="o", markersize=3, label=name, **style)
    ax.set(title=title, xlabel="edges", ylabel="seconds")
    ax.grid(alpha=0.3)
    ax.legend(frameon=False)


def main(random, _):
    figure = Figure(figsize=(10, 4), layout="constrained")
    left, right = figure.subplots(1, 2)
    _draw(left, "First cycle, random order", _cycles, [1000 * 4**k for k in range(6)], random)
    _draw(right, "Min-cost flow threshold, random network", _threshold, [500 * 2**k for k in range(9)], random)
    figure.savefig(PICTURE, dpi=100)
    print(f"\nWrote {PICTURE.name}")
