"""Puts a layout on Matplotlib axes, and shrinks its text and lines if the axes are too small for it."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ._canvas import VERMILION, new_axes
from ._layout import INCH, Layout
from ._routes import Pair, Points, caption_places

_FONT_SIZE = 10
_INK, _EDGE, _IMPLIED = "#444444", "#7A8591", "#D9DEE4"
# In inches. A figure of its own grows with the drawing, up to what a page or a screen can still show.
_LARGEST_FIGURE = 20
# Text gets no smaller than this share of its size, even if boxes then overlap.
_LEAST_SCALE = 0.4


def box_size(text: str) -> complex:
    """A letter of the default font is on average 0.6 times as wide as the font is high."""
    lines = text.split("\n")
    return _FONT_SIZE * complex(0.6 * max(map(len, lines)) + 1, 1.2 * len(lines) + 0.6)


class Painter:
    def __init__(self, layout: Layout, boxes: Points, ax: Any, title: str) -> None:
        corners = [layout.places - boxes / 2, layout.places + boxes / 2] if len(boxes) else [np.zeros(1, complex)]
        covered = np.concatenate([*corners, *layout.routes])
        low = complex(covered.real.min() - 8, covered.imag.min() - 8)
        high = complex(covered.real.max() + 8, covered.imag.max() + 8)
        inches = np.array([(high - low).real, (high - low).imag]) / INCH
        if ax is None:
            width, height = inches * min(1, _LARGEST_FIGURE / inches.max())
            ax = new_axes((max(width + 0.1, len(title) / 9, 1), height + 0.4))
            room = np.array([width, height])
        else:
            room = ax.get_position(original=True).transformed(ax.figure.transSubfigure).size / ax.figure.dpi
        low, high = low * layout.unit, high * layout.unit
        ax.set(xlim=(low.real, high.real), ylim=(low.imag, high.imag), aspect="equal", title=title)
        ax.set_axis_off()
        self.ax, self._layout, self._scale = ax, layout, float(np.clip((room / inches).min(), _LEAST_SCALE, 1))
        self._boxes: list[Any] = []

    def _text(self, at: complex, text: str, size: float, **style: Any) -> Any:
        at *= self._layout.unit
        as_typed = {"ha": "center", "va": "center", "parse_math": False, "usetex": False}
        return self.ax.text(at.real, at.imag, text, fontsize=size * self._scale, **as_typed, **style)

    def vertices(self, texts: Sequence[str], colours: Sequence[str]) -> None:
        """They are drawn first, as an edge can be clipped only by a box that has been placed."""
        for at, text, colour in zip(self._layout.places, texts, colours, strict=True):
            box = {"boxstyle": "round,pad=0.35", "facecolor": colour, "edgecolor": _INK, "linewidth": 0.8 * self._scale}
            self._boxes.append(self._text(at, text, _FONT_SIZE, bbox=box, zorder=0.5).get_bbox_patch())

    def edges(self, pairs: Sequence[Pair], is_picked: Sequence[bool]) -> None:
        from ._connection import Along  # Matplotlib is imported only when something is drawn.

        for row, ((u, v), route) in enumerate(zip(pairs, self._layout.routes, strict=True)):
            points = route * self._layout.unit
            colour, width, layer = (VERMILION, 1 + self._scale, 2) if is_picked[row] else (_EDGE, self._scale, 1)
            arrow = {"connectionstyle": Along(self.ax, points), "mutation_scale": 10 * self._scale, "shrinkA": 0}
            if row in self._layout.implied:
                layer, arrow = 0, arrow | {"arrowstyle": "-", "color": _IMPLIED, "linewidth": width / 2}
            else:
                arrow |= {"arrowstyle": "-|>", "color": colour, "linewidth": width}
                arrow |= {"patchA": self._boxes[u], "patchB": self._boxes[v], "shrinkB": 1}
            start, end = ((at.real, at.imag) for at in points[[0, -1]])
            self.ax.annotate("", end, start, arrowprops=arrow, zorder=layer).set_in_layout(False)

    def captions(self, texts: Mapping[int, str], is_picked: Sequence[bool]) -> None:
        backing = {"boxstyle": "round,pad=0.1", "facecolor": "white", "edgecolor": "none"}
        places = caption_places([self._layout.routes[row] for row in texts])
        for (row, text), at in zip(texts.items(), places, strict=True):
            self._text(at, text, _FONT_SIZE - 1, color=VERMILION if is_picked[row] else _INK, bbox=backing)
