"""A supply plan that follows the news, and tells the carriers only what differs."""

import incgraph as ig
from matplotlib import pyplot

# From, to, pallets a week, and the cost of one.
LANES = [
    ("Leeds mill", "North depot", 60, 2),
    ("Leeds mill", "South depot", 30, 6),
    ("Dover mill", "South depot", 50, 2),
    ("Dover mill", "London", 20, 5),
    ("North depot", "York", 40, 1),
    ("North depot", "Derby", 30, 3),
    ("South depot", "Derby", 30, 4),
    ("South depot", "London", 50, 1),
]
DEMANDS = {"Leeds mill": -70, "Dover mill": -60, "York": 25, "Derby": 30, "London": 50}

network = ig.IncrementalGraph(cycles="ignore")
network.insert_edges(LANES)
network.update_edge("South depot", "Derby", lower=5)  # A contract.
# A mill may make less than it can. A pallet that is not delivered costs 40, and a depot can handle only so many.
plan = network.watch_min_cost_flow(DEMANDS, surplus=0, shortage=40, throughput={"South depot": 45})


def report(news):
    print(f"{news}: the plan costs {plan.value}")
    for lane, pallets in plan.changes().items():
        print("  {} to {}: {}".format(*LANES[lane][:2], pallets))
    for town, pallets in plan.solution().shortage.items():
        print(f"  {town} is short of {pallets}")


report("Monday")
network.update_edge("North depot", "Derby", weight=9)
report("A toll on the way to Derby")
plan.set_demands(DEMANDS | {"London": 70})
report("London orders more")

ig.plot.graph(network, plan.solution())
pyplot.savefig("supply_plan.png")
print("The plan is drawn in supply_plan.png")
