"""Lets a Matplotlib arrow follow any line."""

from typing import Any

import numpy as np
from matplotlib.patches import ConnectionStyle
from matplotlib.path import Path

from ._routes import Points


class Along(ConnectionStyle.Arc3):
    def __init__(self, ax: Any, points: Points) -> None:
        super().__init__()
        self._ax, self._points = ax, np.c_[points.real, points.imag]

    def connect(self, posA: Any, posB: Any) -> Path:
        codes = [Path.MOVETO, *[Path.LINETO] * (len(self._points) - 1)]
        return Path(self._ax.transData.transform(self._points), codes)
