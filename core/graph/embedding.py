"""Recovering a shape from the checks alone: distances in G1 become distances in the plane, then grid cells."""

import numpy as np
from scipy import sparse
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import ConvexHull, KDTree, QhullError

from ..algebra.arrays import Array, Matrix, entry_rows, row_weights, tidy
from .g1 import components

_PIVOTS, _ALL_PAIRS, _ASSIGNED = 40, 400, 1200


def embed(incidence: Matrix) -> Array:
    """Points whose distances follow those of the graph, by pivot MDS (Brandes and Pich) and stress majorisation."""
    n = incidence.shape[1]
    if n < 3:
        return np.column_stack([np.arange(n), np.zeros(n)])
    graph = _lengths(incidence)
    rows: list[Array] = []
    pivots, nearest = [0], np.full(n, np.inf)
    while len(rows) < (n if n <= _ALL_PAIRS else _PIVOTS):
        rows.append(dijkstra(graph, directed=False, indices=pivots[-1]))
        nearest = np.minimum(nearest, rows[-1])
        pivots.append(int(nearest.argmax()))
    distances = np.array(rows).T
    squares = distances**2 - (distances**2).mean(axis=0)
    left, scales, _ = np.linalg.svd(squares - squares.mean(axis=1, keepdims=True), full_matrices=False)
    points: Array = left[:, :2] * np.sqrt(scales[:2]) + np.random.default_rng(0).normal(0, 1e-6, (n, 2))
    if n <= _ALL_PAIRS:
        points = _relaxed(points, distances[:, np.argsort(pivots[:-1])])
    turns = np.exp(1j * np.radians(np.arange(0, 90, 0.5)))
    plane = points @ [1, 1j]
    upright = plane * min(turns, key=lambda turn: float(np.ptp((plane * turn).real) * np.ptp((plane * turn).imag)))
    points = np.column_stack([upright.real, upright.imag])
    return points if np.ptp(upright.real) >= np.ptp(upright.imag) else points[:, ::-1]


def snap(points: Array) -> Array:
    """Different grid cells near these points, on a grid about as dense as they are."""
    n, points = len(points), points - points.min(axis=0)
    extent = np.maximum(points.max(axis=0), 1e-9)
    try:
        hull = ConvexHull(points / extent.max())
        area, rim = hull.volume, hull.area
    except (QhullError, ValueError):  # all on one line
        area, rim = 0.0, 2.0
    # By Pick's theorem, a grid of density s has about area·s² + rim·s/2 + 1 points in the hull.
    density = 2 * (n - 1) / (rim / 2 + np.sqrt(rim**2 / 4 + 4 * area * (n - 1)))
    shape = np.round(extent / extent.max() * density).astype(int) + 1
    while shape.prod() < n:
        shape[np.argmax(extent / shape)] += 1
    if n > _ASSIGNED:  # columns of equal height, each in order
        height = min(int(shape[1]), -(-n // int(shape[0])))
        column = np.argsort(np.argsort(points[:, 0], kind="stable")) // height
        return np.column_stack(np.divmod(np.argsort(np.lexsort((points[:, 1], column))), height))
    grid = np.indices(shape).reshape(2, -1).T
    costs = ((points[:, None] / extent * (shape - 1) - grid) ** 2).sum(axis=2)
    cells: Array = grid[linear_sum_assignment(costs)[1]]
    cells -= cells.min(axis=0)
    return cells


def closest_pair(points: Array) -> float:
    return float(KDTree(points).query(points, 2)[0][:, 1].min())


def mean_reach(incidence: Matrix, cells: Array) -> float:
    """How far a position lies from the first of its check, on average."""
    first = incidence.indices[incidence.indptr[entry_rows(incidence)]]
    return float(np.linalg.norm(cells[incidence.indices] - cells[first], axis=1).mean()) if incidence.nnz else 0.0


def _lengths(incidence: Matrix) -> Matrix:
    """G1, with an edge the shorter the more checks share it, and a long edge from each component to the next."""
    weights = row_weights(incidence)
    light = incidence[np.flatnonzero(weights <= max(8, np.sqrt(4e6 / max(1, len(weights)))))]
    shared = sparse.triu(tidy(light.T @ light), 1).tocoo()
    firsts = np.unique(components(light))
    rows, columns = np.append(shared.row, firsts[:-1]), np.append(shared.col, firsts[1:])
    lengths = np.append(shared.data**-0.5, np.full(len(firsts) - 1, 2.0))
    return sparse.csr_array((lengths, (rows.astype(np.int32), columns.astype(np.int32))), shape=shared.shape)


def _relaxed(points: Array, distances: Array) -> Array:
    weights = np.where(distances > 0, np.maximum(distances, 1e-9) ** -2.0, 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights, hermitian=True)
    for _ in range(60):
        plane = points @ [1, 1j]
        pulls = weights * distances / np.maximum(abs(plane[:, None] - plane), 1e-9)
        points = inverse @ (pulls.sum(axis=1)[:, None] * points - pulls @ points)
    return points
