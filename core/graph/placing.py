"""Choosing a code's layout: its own coordinates, a torus of symmetries, a lattice, or as G1 pulls it."""

import math
from itertools import chain

import numpy as np

from ..algebra.arrays import Array, stack
from ..codes.code import Code
from . import embedding, translations
from .faces import faces_of, positions_of
from .layout import Layout, Plane
from .space import is_solid
from .tiling import tilings

_MOST_CELLS_EACH = 30
_PLANES_ASPECT = 1.3
"""How many planes stand across for each one down."""
_MOST_EMBEDDED = 20_000
"""A larger error model with no coordinates has its errors in rows, in their order."""


def layout_of(code: Code) -> Layout:
    if code.coordinates is not None:
        if is_solid(code):
            return _in_planes(code.coordinates[:, :3].round(4))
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


def _in_planes(points: Array) -> Layout:
    """A framed plane for each value of z, or for each slab where the planes would be nearly empty."""
    heights, plane = np.unique(points[:, 2], return_inverse=True)
    if len(heights) * len(np.unique(points[:, :2], axis=0)) > _MOST_CELLS_EACH * len(points):
        slabs = min(len(heights), math.ceil(len(points) ** (1 / 3)))
        plane = plane * slabs // len(heights)
    # A place is the same in every plane. Positions of one plane that share a point take places in turn.
    spot = np.unique(np.column_stack([points[:, :2], plane]), axis=0, return_inverse=True)[1].ravel()
    order, turn = np.argsort(spot, kind="stable"), np.empty_like(spot)
    turn[order] = np.arange(len(spot)) - np.searchsorted(spot[order], spot[order])
    places, place = np.unique(np.column_stack([points[:, :2], turn]), axis=0, return_inverse=True)
    flat, count = from_coordinates(places[:, :2], None), plane.max() + 1
    rows = max(1, round(math.sqrt(count / _PLANES_ASPECT)))
    pitch = np.array(flat.size) + np.maximum((3, 2), np.array(flat.size) // 4)  # so that an overview keeps them apart
    corners = np.column_stack(np.divmod(np.arange(count), math.ceil(count / rows))[::-1]) * pitch
    planes = []
    for number, corner in enumerate(corners):
        own = points[plane == number, 2]
        label = f"z = {own.min():g}" + (f" to {own.max():g}" if np.ptp(own) else "")
        planes.append(Plane(label, corner - 1, corner + flat.size))
    cells = flat.cells[place.ravel()] + corners[plane]
    return Layout(cells, "coordinates", flat.unit, planes=tuple(planes), plane=plane)


def _flattened(points: Array) -> Array:
    """A third coordinate, such as a detector's round, puts its planes side by side."""
    points = np.pad(points, [(0, 0), (0, 2)])
    plane, layer = points[:, :2], np.unique(points[:, 2].round(1), return_inverse=True)[1]
    step = np.diff(np.unique(plane)).min(initial=1)
    rows, columns = np.divmod(layer, int(np.ceil(np.sqrt(layer.max() + 1))))
    flat: Array = plane + np.column_stack([columns, rows]) * (plane.max(axis=0) + 2 * step)
    return flat
