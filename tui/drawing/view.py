"""Which part of a layout a rectangle of characters shows, and how large."""

from dataclasses import dataclass, replace

import numpy as np

from ...core.algebra.arrays import Array
from ...core.graph.layout import Layout

_ZOOMS = (1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 3, 4, 6)


@dataclass(frozen=True)
class View:
    width: int
    height: int
    scale: tuple[float, float]
    """Columns and rows to a cell of the layout. Below 1, several positions may share a character."""
    centre: tuple[float, float]

    def project(self, cells: Array) -> Array:
        corner = np.floor(np.array([self.width, self.height]) / 2 - np.multiply(self.centre, self.scale))
        spots: Array = (np.floor(cells * self.scale + 0.5) + corner).astype(np.int64)
        return spots

    def shows(self, spots: Array) -> Array:
        return np.asarray(((spots >= 0) & (spots < (self.width, self.height))).all(axis=-1))

    def zoomed(self, layout: Layout, closer: bool, around: Array) -> "View":
        options = [rows for rows in _ZOOMS if (rows > self.scale[1] if closer else rows < self.scale[1])]
        rows = (min if closer else max)(options, default=self.scale[1])
        return replace(self, scale=(_columns(layout, rows), rows), centre=(float(around[0]), float(around[1])))

    def panned(self, right: int, down: int) -> "View":
        step = (self.width / 4 / self.scale[0], self.height / 4 / self.scale[1])
        return replace(self, centre=(self.centre[0] + right * step[0], self.centre[1] + down * step[1]))


def fitted(layout: Layout, width: int, height: int, cells: Array | None = None) -> View:
    """The largest view that holds these cells, or the whole layout."""
    low, high = (np.zeros(2), np.subtract(layout.size, 1)) if cells is None else (cells.min(axis=0), cells.max(axis=0))
    room = np.maximum(1, np.array([width, height]) - (np.array([5, 3]) if layout.period else np.array([3, 1])))
    most = room / np.maximum(high - low, 0.5)
    most = np.where(
        most < 1, np.maximum(most, np.minimum(1, (np.array([width, height]) - 1) / np.maximum(high - low, 1))), most
    )
    rows = min(float(most[1]), 4.0, float(most[0]) / _columns(layout, 1) * 1.34)
    rows = int(rows) or min(1.0, float(most[1]))
    columns = min(_columns(layout, rows), int(most[0]) or float(most[0]))
    x, y = (low + high) / 2
    return View(width, height, (max(columns, 1e-6), max(rows, 1e-6)), (float(x), float(y)))


def _columns(layout: Layout, rows: float) -> float:
    columns = 2 * rows * min(4.0, max(0.25, layout.unit[0] / layout.unit[1]))
    return max(1, round(columns)) if rows >= 1 or columns >= 1 else columns
