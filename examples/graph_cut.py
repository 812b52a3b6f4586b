"""Cut the bright objects out of a noisy picture, and take one back with a stroke of the brush."""

import incgraph as ig
import numpy as np
from matplotlib import pyplot

SIDE, SMOOTHNESS, SURE = 128, 14, 1000

y, x = np.indices((SIDE, SIDE))
truth = (np.hypot(x - 45, y - 50) < 30) | (np.hypot(x - 98, y - 95) < 17)
picture = np.where(truth, 1, -1) + np.random.default_rng(0).normal(0, 1.1, truth.shape)

grid = np.arange(picture.size).reshape(picture.shape)
pixels, OBJECT, BACKGROUND = grid.ravel(), -1, -2
brightness = (10 * picture.ravel()).round()
graph = ig.IncrementalGraph(cycles="ignore")
# Each pixel is pulled to both sides. These edges come first, so a pixel's number is the id of its pull to the back.
graph.insert_edges(pixels, BACKGROUND, capacity=np.maximum(-brightness, 0))
graph.insert_edges(OBJECT, pixels, capacity=np.maximum(brightness, 0))
for ones, others in (grid[:-1], grid[1:]), (grid[:, :-1], grid[:, 1:]):
    graph.insert_edges(ones.ravel(), others.ravel(), capacity=SMOOTHNESS)
    graph.insert_edges(others.ravel(), ones.ravel(), capacity=SMOOTHNESS)

cut = graph.watch_max_flow(OBJECT, BACKGROUND)
first = cut.solution().in_cut(pixels).reshape(picture.shape)
print(
    f"The cut has {(first == truth).mean():.1%} of the pixels right, a threshold {((picture > 0) == truth).mean():.1%}"
)

stroke = np.hypot(x - 98, y - 95) < 16
graph.update_edges(grid[stroke], capacity=SURE)  # The watch repairs its flow around the stroke.
second = cut.solution().in_cut(pixels).reshape(picture.shape)
print(f"The stroke moves {(first != second).sum()} pixels to the background")

_, axes = pyplot.subplots(1, 3, figsize=(9, 3.3), layout="constrained")
for ax, image, title in zip(axes, (picture, first, second), ("picture", "cut", "after the stroke"), strict=True):
    ax.imshow(image, cmap="gray")
    ax.set(title=title, xticks=[], yticks=[])
axes[2].contour(stroke, [0.5], colors="orange")
pyplot.savefig("graph_cut.png")
print("Both cuts are drawn in graph_cut.png")
