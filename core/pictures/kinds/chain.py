"""Some errors of a model with the detectors that they flip, as a small graph that needs no coordinates."""

import math
from functools import lru_cache

import numpy as np

from ...algebra.arrays import Array
from ...codes.code import Code
from ..figure import Figure, Line, Mark, Node, around
from .alone import arranged

MATCHED = Mark("■", "first", "detector flipped, and flipped back")
_FIRED = Mark("▲", "alarm", "detector that fires")
_MOST_SPACED = 150
_SPACED_GRID, _PACKED_ROWS = (17, 13), (13, 30)


@lru_cache(maxsize=2)
def figures(code: Code, support: tuple[int, ...], mark: Mark) -> list[Figure]:
    """Each has a point of a grid to itself. The later figures are packed tighter, and the last have no numbers."""
    points, edges = arranged(code.first_sector, support)
    flips = np.diff(code.first_sector.incidence[:, list(support)].indptr)
    signs = [(mark, str(error)) for error in support]
    signs += [(_FIRED if flips[row] % 2 else MATCHED, f"D{row}") for row in np.flatnonzero(flips)]
    grids = [_spaced(points)] if len(points) <= _MOST_SPACED else []
    grids += [_packed(points, min(rows, math.isqrt(2 * len(points)))) for rows in _PACKED_ROWS]
    found = []
    for is_numbered in (True, False):
        for places in grids:
            figure = around(places)
            if is_numbered:  # room for the numbers at either side
                figure.low, figure.high = figure.low - (0.6, 0), figure.high + np.array([0.6, 0])
            figure.title, figure.faults = "Faults and detectors", dict(zip(support, places, strict=False))
            figure.lines = [Line(places[a], places[b], "muted") for a, b in edges]
            for place, (own, number) in zip(places, signs, strict=True):
                figure.nodes.append(Node(place, own, number if is_numbered else ""))
            found.append(figure)
    return found


def _spaced(points: Array) -> Array:
    """As near as can be to where they were. A few keep to every other column, for their numbers' sake."""
    from scipy.optimize import linear_sum_assignment
    from scipy.spatial.distance import cdist

    grid = np.indices(_SPACED_GRID).reshape(2, -1).T.astype(float)
    if 4 * len(points) < len(grid):
        grid = grid[grid[:, 0] % 2 == 0]
    wanted = (points - points.min(axis=0)) / max(1e-9, np.ptp(points, axis=0).max()) * grid.max(axis=0)
    return np.asarray(grid[linear_sum_assignment(cdist(wanted, grid, "sqeuclidean"))[1]])


def _packed(points: Array, rows: int) -> Array:
    """In full rows, from top to bottom."""
    places = np.zeros((len(points), 2))
    for y, row in enumerate(np.array_split(np.argsort(points[:, 1]), rows)):
        for x, index in enumerate(row[np.argsort(points[row, 0])]):
            places[index] = x, y
    return places
