"""Which part of a figure a rectangle of characters shows, and how large."""

from dataclasses import dataclass, replace

import numpy as np

from ...core.algebra.arrays import Array
from ...core.pictures.figure import Figure

_ZOOMS = (1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 3, 4, 6, 8, 12)
_CELL_ASPECT = 2
"""A character is about twice as high as it is wide."""


@dataclass(frozen=True)
class View:
    width: int
    height: int
    scale: tuple[float, float]
    """Columns and rows to a cell of the figure. They are whole numbers where they can be, so faces are even."""
    centre: tuple[float, float]

    @property
    def corner(self) -> Array:
        """Where the figure's origin falls."""
        middle = (np.array([self.width, self.height]) - 1) / 2
        return np.asarray(np.floor(middle - np.multiply(self.centre, self.scale) + 0.501), np.int64)

    def project(self, places: Array) -> Array:
        spots: Array = np.floor(places * self.scale + np.minimum(self.scale, 1) / 2).astype(np.int64) + self.corner
        return spots

    def shows(self, spots: Array) -> Array:
        return np.asarray(((spots >= 0) & (spots < (self.width, self.height))).all(axis=-1))

    def at(self, place: Array) -> "View":
        return replace(self, centre=(float(place[0]), float(place[1])))

    def zoomed(self, figure: Figure, closer: bool) -> "View":
        options = [rows for rows in _ZOOMS if (rows > self.scale[1] if closer else rows < self.scale[1])]
        rows = (min if closer else max)(options, default=self.scale[1])
        columns = true_columns(figure, rows)
        return replace(self, scale=(max(1, round(columns)) if rows >= 1 or columns >= 1 else columns, rows))

    def panned(self, right: int, down: int) -> "View":
        return self.at(self.centre + np.array([right * self.width, down * self.height]) / 4 / self.scale)


def true_columns(figure: Figure, rows: float) -> float:
    """The columns to a cell that keep the figure's proportions."""
    across, down = figure.unit or (1, 1)
    return _CELL_ASPECT * rows * min(4.0, max(0.25, across / down))


def extent(figure: Figure, scale: tuple[float, float]) -> Array:
    """The columns and rows that the figure takes, with its frame, and with room for a badge at either side."""
    if figure.period:
        return np.asarray(np.ceil(np.multiply(figure.period, scale)) + 2, int)
    ends = np.floor(np.array([figure.low, figure.high]) * scale + np.minimum(scale, 1) / 2)
    return np.asarray(ends[1] - ends[0] + (3, 3 if scale[1] >= 4 else 1), int)


def fitted(figure: Figure, width: int, height: int) -> View:
    """The largest view of the whole figure. A lattice keeps its proportions, the more so the larger it is drawn."""
    centre = (figure.low + figure.high) / 2
    room = np.array([width, height]) - ((2, 2) if figure.period else (3, 1))
    most = np.maximum(room, 1) / np.maximum(figure.period or figure.high - figure.low, 1e-3)
    if figure.unit is None:
        return View(width, height, (float(most[0]), float(most[1])), (0, 0)).at(centre)
    for rows in (*range(int(_ZOOMS[-1]), 0, -1), 0.5):
        true = true_columns(figure, rows)
        widest = true + 1 if rows <= 1 else 1.2 * true
        narrowest = true / 2 if rows <= 1 else (0.8 if figure.is_rigid else 0.6) * true
        for columns in range(round(widest), 0, -1):
            if columns >= narrowest and (extent(figure, (columns, rows)) <= (width, height)).all():
                return View(width, height, (columns, rows), (0, 0)).at(centre)
    rows = float(min(most[1], most[0] / true_columns(figure, 1)))
    return View(width, height, (true_columns(figure, rows), rows), (0, 0)).at(centre)
