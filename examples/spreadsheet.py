"""A sheet that recalculates only the cells that an edit makes stale, and refuses a circular formula."""

import inspect

import incgraph as ig
from matplotlib import pyplot

references = ig.IncrementalGraph(cycles="reject")
formulas, values = {}, {}


def inputs(formula):
    """A formula is a function whose parameters are the names of other cells."""
    return list(inspect.signature(formula).parameters)


def edit(cell, formula):
    """Returns the cells that were recalculated."""
    with references.transaction():  # If the new references close a cycle, the old ones come back.
        references.add_vertex(cell)
        for old in references.predecessors(cell):
            references.remove_edge(old, cell)
        references.insert_edges(inputs(formula), cell)
    formulas[cell] = formula
    stale = references.topological_order(start=[cell])
    for name in stale:
        values[name] = formulas[name](*(values[other] for other in inputs(formulas[name])))
    return stale


edit("price", lambda: 40)
edit("count", lambda: 3)
edit("rate", lambda: 0.2)
edit("net", lambda price, count: price * count)
edit("postage", lambda count: 2 + count)
edit("tax", lambda net, rate: net * rate)
edit("total", lambda net, tax, postage: net + tax + postage)
print("The total is", values["total"])

stale = edit("price", lambda: 50)
print(f"A new price recalculates {', '.join(stale)}. The total is {values['total']}")
try:
    edit("net", lambda total, tax: total - tax)
except ig.CycleError as error:
    print("Refused:", error)

ax = ig.plot.graph(references, [id for id in references.edge_ids() if references.edge(id).source in stale])
ax.set_title("What a new price makes stale")
pyplot.savefig("spreadsheet.png")
print("The references are drawn in spreadsheet.png")
