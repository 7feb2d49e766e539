"""Where each position is drawn: on its own coordinates, on a torus of symmetries, or as G1 pulls it."""

from dataclasses import dataclass

import numpy as np

from ..algebra.arrays import Array, Matrix, entry_rows, stack
from ..codes.code import Code


@dataclass(frozen=True, eq=False)
class Layout:
    """Different whole-number points, one for each position. x runs right and y down."""

    cells: Array
    source: str
    """`coordinates`, `symmetry`, `blocks` or `graph`."""
    unit: tuple[float, float] = (1.0, 1.0)
    """The width and height of a cell."""
    period: tuple[int, int] | None = None

    @property
    def size(self) -> tuple[int, int]:
        width, height = self.period or self.cells.max(axis=0) + 1
        return int(width), int(height)

    @property
    def points(self) -> Array:
        return self.cells * self.unit

    def towards(self, origin: Array, cells: Array) -> Array:
        """The steps from `origin` to some cells, round the torus where that is shorter."""
        steps: Array = cells - origin
        return steps - np.round(steps / self.period).astype(int) * self.period if self.period else steps

    def centres(self, incidence: Matrix) -> Array:
        """The middle of each row's positions."""
        rows, count = entry_rows(incidence), np.maximum(1, np.diff(incidence.indptr))[:, None]
        anchors = np.zeros((incidence.shape[0], 2))
        anchors[rows] = self.cells[incidence.indices]
        for _ in range(2):  # on a torus, the mean depends on where one stands
            steps = np.zeros_like(anchors)
            np.add.at(steps, rows, self.towards(anchors[rows], self.cells[incidence.indices]))
            anchors += steps / count
        return (anchors + 0.5) % self.period - 0.5 if self.period else anchors


def layout_of(code: Code) -> Layout:
    if code.coordinates is not None:
        return _from_coordinates(code.coordinates, code.period)
    from . import embedding, translations

    # Gauge generators are local where the stabilizers of a subsystem code are not.
    incidence = stack(
        abs(m[:, : code.n]) + abs(m[:, -code.n :]) for role, m in code.matrices.items() if role != "L"
    ).sign()
    torus = translations.torus(code.first_sector, incidence)
    if torus and torus.blocks <= 4:
        return Layout(torus.interleaved(), "symmetry", period=torus.period)
    cells = embedding.snap(embedding.embed(incidence))
    if torus and torus.cells >= 7 and embedding.mean_reach(incidence, cells) > 3:
        return Layout(torus.patches(), "blocks")
    return Layout(cells, "graph")


def _from_coordinates(coordinates: Array, period: tuple[float, float] | None) -> Layout:
    points = _flattened(coordinates - coordinates.min(axis=0)).round(4)
    gaps = [np.diff(np.unique(axis)) for axis in points.T]
    unit = np.array([gap.min() if len(gap) else max(g.min(initial=1) for g in gaps) for gap in gaps])
    spots, spot, sharing = np.unique(points, axis=0, return_inverse=True, return_counts=True)
    side = int(np.ceil(np.sqrt(sharing.max())))

    def is_sparse(unit: Array) -> bool:
        return bool((points.max(axis=0) / unit + 1).prod() * side**2 > 24 * len(points))

    if len(spots) > 1 and is_sparse(unit):  # on no grid, so take one that just keeps the closest two apart
        from .embedding import closest_pair, snap

        if is_sparse(unit := np.full(2, closest_pair(spots) / 1.42)):
            return Layout(snap(points), "coordinates")
    cells = np.floor(points / unit + 0.500001).astype(np.int64)
    # Positions on one point share its cell, and two stand diagonally, as the layers of a bicycle code do.
    order = np.argsort(spot.ravel(), kind="stable")
    turn = np.empty_like(order)
    turn[order] = np.arange(len(order)) - np.repeat(np.cumsum(sharing) - sharing, sharing)
    cells = cells * side + np.column_stack([turn % side, (turn + turn // side) % side])
    across, down = unit / side
    wraps = (round(period[0] / across), round(period[1] / down)) if period else None
    fits = wraps and (cells.max(axis=0) < wraps).all() and wraps[0] * wraps[1] <= 100 * len(cells)
    return Layout(cells, "coordinates", (float(across), float(down)), wraps if fits else None)


def _flattened(points: Array) -> Array:
    """A third coordinate, such as a detector's round, puts its planes side by side."""
    points = np.pad(points, [(0, 0), (0, 2)])
    plane, layer = points[:, :2], np.unique(points[:, 2].round(1), return_inverse=True)[1]
    step = np.diff(np.unique(plane)).min(initial=1)
    rows, columns = np.divmod(layer, int(np.ceil(np.sqrt(layer.max() + 1))))
    flat: Array = plane + np.column_stack([columns, rows]) * (plane.max(axis=0) + 2 * step)
    return flat
