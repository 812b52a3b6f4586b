"""Which closed street would slow the ambulances most? Each closure is tried, and undone, in a `what_if`."""

import incgraph as ig
import numpy as np
from matplotlib import pyplot
from matplotlib.collections import LineCollection

SIDE, RIVER, BRIDGES = 30, 14, (4, 15, 26)
STATIONS = [(5, 5), (8, 24)]

# A town on a grid, with a river that has three bridges.
corners = [(x, y) for x in range(SIDE) for y in range(SIDE)]
streets = [((x, y), (x, y + 1)) for x, y in corners if y + 1 < SIDE]
streets += [((x, y), (x + 1, y)) for x, y in corners if x + 1 < SIDE and (x != RIVER or y in BRIDGES)]
seconds = np.random.default_rng(0).integers(10, 40, len(streets))

roads = ig.IncrementalGraph(cycles="ignore")
roads.insert_edges(streets, weight=seconds)
roads.insert_edges([(v, u) for u, v in streets], weight=seconds)
times = roads.watch_distances(STATIONS)
usual, delays = times.value, {}

for one, other in streets:
    with roads.what_if():
        roads.remove_edges(roads.edges_between(one, other) + roads.edges_between(other, one))
        delays[one, other] = (times.value - usual) / len(corners) if times.num_reachable == len(corners) else np.inf

worst = sorted(delays, key=delays.get, reverse=True)[:3]
print(f"An ambulance takes {usual / len(corners):.0f} s on average. Of {len(streets)} closures, the worst are:")
for one, other in worst:
    print(f"  {one} to {other}: {delays[one, other]:.1f} s more")

_, ax = pyplot.subplots(figsize=(7, 6), layout="constrained")
ax.add_collection(LineCollection(streets, color="silver", linewidth=0.6, zorder=0))
dots = ax.scatter(*np.transpose(corners), c=times.distances(corners), s=22)
ax.add_collection(LineCollection(worst, color="red", linewidth=4, label="worst closures"))
ax.scatter(*np.transpose(STATIONS), marker="P", s=140, color="white", edgecolor="black", label="stations")
ax.set(aspect="equal", xticks=[], yticks=[])
ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
pyplot.colorbar(dots, label="seconds from a station")
pyplot.savefig("road_closures.png")
print("The times are drawn in road_closures.png")
