"""The best tracks through the newest frames of a video, as the cheapest circulation in a sliding window.

A detection is an edge with a reward. A track is a unit of flow from "start", through detections, to "end".
"""

from collections import deque

import incgraph as ig
import numpy as np
from matplotlib import pyplot

WIDTH, FRAMES, PEOPLE = 30, 60, 8
# In pixels, as a link costs its length. A track must gather several rewards to pay for its two ends.
REWARD, END_OF_TRACK, MISSED_FRAME, TOP_SPEED = 25, 60, 8, 20

random = np.random.default_rng(1)
places, speeds = random.uniform(100, 500, (PEOPLE, 2)), random.normal(0, 4, (PEOPLE, 2))


def detect(frame):
    """A detector that misses one person in ten, and sees two who are not there."""
    seen = (places + frame * speeds + random.normal(0, 1, places.shape))[random.random(PEOPLE) < 0.9]
    return {(frame, number): point for number, point in enumerate([*seen, *random.uniform(0, 600, (2, 2))])}


graph, window = ig.IncrementalGraph(cycles="ignore", max_history=0), deque()
graph.insert_edge("end", "start", capacity=np.inf, weight=0)
tracking = graph.watch_min_cost_flow({})

for frame in range(FRAMES):
    detections = detect(frame)
    with graph.transaction():  # One solve for each frame.
        for new, point in detections.items():
            graph.insert_edge("start", (new, "in"), weight=END_OF_TRACK)
            graph.insert_edge((new, "in"), (new, "out"), weight=-REWARD)
            graph.insert_edge((new, "out"), "end", weight=END_OF_TRACK)
            for missed, earlier in enumerate(list(window)[:-4:-1]):
                for old, before in earlier.items():
                    if (apart := round(np.linalg.norm(point - before))) < TOP_SPEED * (1 + missed):
                        graph.insert_edge((old, "out"), (new, "in"), weight=apart + MISSED_FRAME * missed)
        window.append(detections)
        if len(window) > WIDTH:
            graph.remove_vertices([(old, side) for old in window.popleft() for side in ("in", "out")])

points = {name: point for detections in window for name, point in detections.items()}
tracks = []
for _, edges in tracking.solution().paths():
    heads = (graph.edge(edge).target for edge in edges)
    tracks.append(sorted({head[0] for head in heads if head not in ("start", "end")}))
print(f"{len(tracks)} tracks explain {sum(map(len, tracks))} of the {len(points)} detections in the window")

_, ax = pyplot.subplots(figsize=(6, 6), layout="constrained")
ax.scatter(*np.transpose([*points.values()]), s=8, color="silver")
for track in tracks:
    ax.plot(*np.transpose([points[name] for name in track]))
ax.set(aspect="equal", title=f"Tracks through the last {WIDTH} frames", xlabel="pixels")
pyplot.savefig("tracker.png")
print("They are drawn in tracker.png")
