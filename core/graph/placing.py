"""Choosing a code's layout: its own coordinates, a torus of symmetries, a lattice, or as G1 pulls it."""

import math
from itertools import chain

import numpy as np

from ..algebra.arrays import Array, stack
from ..codes.code import Code
from . import embedding, translations
from .faces import faces_of, positions_of
from .layout import Layout
from .tiling import tilings

_MOST_CELLS_EACH = 30
_MOST_EMBEDDED = 20_000
"""A larger error model with no coordinates has its errors in rows, in their order."""


def layout_of(code: Code) -> Layout:
    if code.coordinates is not None:
        if code.twisted:  # a recipe's, whose coordinates are cells already
            cells = code.coordinates.astype(np.int64)
            return Layout(cells, "coordinates", period=code.twisted.period, twist=code.twisted.twist)
        return from_coordinates(code.coordinates, code.period)
    if code.first_sector.is_wide and code.n > _MOST_EMBEDDED:
        rows, columns = np.divmod(np.arange(code.n), math.isqrt(code.n))
        return Layout(np.column_stack([columns, rows]), "graph")
    # Gauge generators are local where the stabilizers of a subsystem code are not.
    incidence = stack(positions_of(matrix, code.n) for role, matrix in code.matrices.items() if role != "L")
    torus = translations.torus(code.first_sector, incidence)
    on_torus = None
    if torus and torus.blocks <= 4:
        on_torus = Layout(torus.interleaved(), "symmetry", period=torus.period, blocks=torus.block)
    for layout in filter(None, chain([on_torus], tilings(incidence))):
        if faces_of(code, layout):
            return layout
    if on_torus:
        return on_torus
    points = embedding.embed(incidence)
    on_grid = Layout(embedding.snap(points), "graph")
    if not faces_of(code, on_grid) and (free := _off_the_grid(points)) and faces_of(code, free):
        return free
    if torus and torus.cells >= 7 and embedding.mean_reach(incidence, on_grid.cells) > 3:
        return Layout(torus.patches(), "blocks", blocks=torus.block)
    return on_grid


def _off_the_grid(points: Array) -> Layout | None:
    """Cells so fine that each position stays about where it was put, unless that takes too many."""
    if len(points) < 4:
        return None
    length = embedding.closest_pair(points) / 1.5
    if np.ptp(points, axis=0).prod() >= _MOST_CELLS_EACH * len(points) * length**2:
        return None
    return Layout(np.round((points - points.min(axis=0)) / length).astype(np.int64), "graph")


def from_coordinates(coordinates: Array, period: tuple[float, float] | None) -> Layout:
    points = _flattened(coordinates - coordinates.min(axis=0)).round(4)
    gaps = [np.diff(np.unique(axis)) for axis in points.T]
    unit = np.array([gap.min() if len(gap) else max(g.min(initial=1) for g in gaps) for gap in gaps])
    spots, spot, sharing = np.unique(points, axis=0, return_inverse=True, return_counts=True)
    side = int(np.ceil(np.sqrt(sharing.max())))

    def is_sparse(unit: Array) -> bool:
        return bool((points.max(axis=0) / unit + 1).prod() * side**2 > 24 * len(points))

    if len(spots) > 1 and is_sparse(unit):  # on no grid, so take one that just keeps the closest two apart
        unit = np.full(2, embedding.closest_pair(spots) / 1.42)
        if is_sparse(unit):
            return Layout(embedding.snap(points), "coordinates")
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
