"""Where each position is drawn."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..algebra.arrays import Array, Matrix, entry_rows
from ..codes.gluing import Gluing

_ASIDE_COST = 2.5
"""How much worse a step to the side is than one ahead. Above 1, a chequered lattice is crossed in a line."""


class Plane(NamedTuple):
    label: str
    low: Array
    high: Array
    """Two corners of its frame, in cells."""


@dataclass(frozen=True, eq=False)
class Layout:
    """Different whole-number points, one for each position. x runs right and y down."""

    cells: Array
    source: str
    """`coordinates`, `symmetry`, `blocks` or `graph`."""
    unit: tuple[float, float] = (1.0, 1.0)
    """The width and height of a cell."""
    period: tuple[int, int] | None = None
    blocks: Array | None = None
    """The circulant block of each position, where the symmetry has shown it."""
    twist: tuple[int, int] = (0, 0)
    planes: tuple[Plane, ...] = ()
    """Of a code with three coordinates, from the lowest. They stand side by side."""
    plane: Array | None = None
    """The number of each position's plane."""

    @cached_property
    def gluing(self) -> Gluing | None:
        return Gluing(self.period, self.twist) if self.period else None

    @cached_property
    def size(self) -> tuple[int, int]:
        width, height = self.period or self.cells.max(axis=0) + 1
        return int(width), int(height)

    @property
    def points(self) -> Array:
        return self.cells * self.unit

    def towards(self, origin: Array, cells: Array) -> Array:
        """The steps from `origin` to some cells, round the torus where that is shorter."""
        steps: Array = cells - origin
        return self.gluing.shortest(steps) if self.gluing else steps

    def wrapped(self, places: Array) -> Array:
        return self.gluing.wrapped(places) if self.gluing else places

    def centres(self, incidence: Matrix) -> Array:
        """The middle of each row's positions."""
        rows, count = entry_rows(incidence), np.maximum(1, np.diff(incidence.indptr))[:, None]
        anchors = np.zeros((incidence.shape[0], 2))
        anchors[rows] = self.cells[incidence.indices]
        for _ in range(2):  # on a torus, the mean depends on where one stands
            steps = np.zeros_like(anchors)
            np.add.at(steps, rows, self.towards(anchors[rows], self.cells[incidence.indices]))
            anchors += steps / count
        return self.wrapped(anchors)

    def occupied(self, cells: Array) -> Array:
        """Whether a position stands on each of these cells."""
        cells = self.wrapped(cells)
        is_inside = ((cells >= 0) & (cells < self.size)).all(axis=-1)
        keys = cells @ (self.size[1], 1)
        nearest = np.minimum(np.searchsorted(self._keys, keys), len(self._keys) - 1)
        return np.asarray(is_inside & (self._keys[nearest] == keys))

    def neighbour(self, position: int, right: int, down: int) -> int:
        """The position that an arrow leads to: straight on if one lies there, round a torus, and not past an edge."""
        steps = self.towards(self.cells[position], self.cells)
        if self.gluing and not (right and down):
            steps[steps @ (right, down) < 0] += (right, down) @ self.gluing.turns
        ahead = steps @ (right, down)
        if right and down:  # a step to the other sublattice
            costs = np.linalg.norm(steps * self.unit, axis=1) - 1e-3 * ahead
            is_possible = steps.all(axis=1)
        else:
            ahead, aside = ahead * self.unit[abs(down)], abs(steps[:, abs(right)]) * self.unit[abs(right)]
            costs = ahead + _ASIDE_COST * aside
            is_possible = (ahead > 0) & (aside <= 1.01 * ahead)
        return int(np.where(is_possible, costs, np.inf).argmin()) if is_possible.any() else position

    @cached_property
    def _keys(self) -> Array:
        return np.sort(self.cells @ (self.size[1], 1))
