"""Riders call and are picked up. After each call, only the drivers whose job has changed are told."""

import incgraph as ig
import numpy as np
from matplotlib import pyplot

REACH = 900  # In metres. No driver comes from further away, and a rider who must wait costs as much.
WAITING = 30

random = np.random.default_rng(0)
drivers = {f"driver {number}": place for number, place in enumerate(random.normal(0, 1500, (40, 2)))}
riders = {}
offers = ig.IncrementalGraph(cycles="ignore", max_history=0)
jobs = offers.watch_assignment(unassigned=REACH)

messages = 0
for call in range(300):
    rider, place = f"rider {call}", random.normal(0, 1500, 2)
    riders[rider] = place
    with offers.transaction():  # One solve for the whole call.
        jobs.add_source(rider)  # A rider waits even if no driver is near.
        for driver, stand in drivers.items():
            if (metres := round(np.linalg.norm(stand - place))) < REACH:
                offers.insert_edge(rider, driver, weight=metres)
        if len(riders) > WAITING:
            longest_waiting = next(iter(riders))
            offers.remove_vertex(longest_waiting)
            del riders[longest_waiting]
    news = jobs.changes()
    messages += len(news)

best = jobs.solution()
print(f"300 calls took {messages} messages. Those of the last: {news}")
print(f"{len(best.pairs)} riders have a driver, and {len(best.unassigned)} wait")

_, ax = pyplot.subplots(figsize=(6, 6), layout="constrained")
for rider, driver in best.pairs:
    ax.plot(*np.transpose([riders[rider], drivers[driver]]), color="grey", zorder=0)
ax.scatter(*np.transpose([*drivers.values()]), marker="s", label="drivers")
ax.scatter(*np.transpose([*riders.values()]), label="riders")
ax.set(aspect="equal", title="Who picks up whom", xlabel="metres")
ax.legend()
pyplot.savefig("dispatcher.png")
print("The pairs are drawn in dispatcher.png")
