"""The degrees and the local structure of G1. What would take too long on a large code is bounded, not guessed."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from itertools import islice
from typing import Any

import numpy as np
from scipy import sparse

from ..algebra.arrays import Array, Matrix, column_weights, row_weights
from ..codes.sector import Sector
from ..runtime import progress
from . import g1

_BUDGET = 4e8
"""Word operations that one statistic may take."""


@dataclass(frozen=True)
class Statistics:
    degrees: dict[int, int]
    degree_bound: int
    row_weights: dict[int, int]
    column_weights: dict[int, int]
    edges: int
    components: int
    clustering: float | None
    """The mean share of a position's pairs of neighbours that are joined. None if G1 is too dense to count."""
    diameter: int | None
    """Of the widest component. None where only `diameter_bounds` is known."""
    diameter_bounds: tuple[int, int]
    girth: int | None
    """Of the Tanner graph. None if it has no cycle, or none shorter than `girth_at_least`."""
    girth_at_least: int | None
    local_structures: int
    """Positions are alike if they agree in their checks' weights, their triangles and their shells' sizes."""
    structure: Array
    """Which of those each position has, the commonest first."""

    def to_json(self) -> dict[str, Any]:
        record = asdict(self) | {"diameter_bounds": list(self.diameter_bounds)}
        del record["structure"]
        return {
            key: {str(k): v for k, v in value.items()} if isinstance(value, dict) else value
            for key, value in record.items()
        }


def statistics(sector: Sector) -> Statistics:
    incidence = sector.incidence
    balls = _balls(incidence)
    degrees, rows, columns = balls[0] - 1, row_weights(incidence), column_weights(incidence)
    marks, clustering = [columns, rows @ incidence, rows**2 @ incidence, *balls], None
    if not g1.too_dense(sector) and (degrees**2.0).sum() <= 2 * _BUDGET:
        triangles = _triangles(g1.adjacency(sector).sign())
        clustering = float(np.mean(triangles / np.maximum(1, degrees * (degrees - 1) / 2)))
        marks.append(triangles)
    _, kinds, sizes = np.unique(np.column_stack(marks), axis=0, return_inverse=True, return_counts=True)
    label = g1.components(incidence)
    low, high = _diameter(incidence, label)
    girth, at_least = _girth(incidence, len(np.unique(label)))
    return Statistics(
        degrees=_histogram(degrees),
        degree_bound=g1.degree_bound(sector),
        row_weights=_histogram(rows),
        column_weights=_histogram(columns),
        edges=int(degrees.sum()) // 2,
        components=len(np.unique(label)),
        clustering=clustering,
        diameter=low if low == high else None,
        diameter_bounds=(low, high),
        girth=girth,
        girth_at_least=at_least,
        local_structures=len(sizes),
        structure=np.argsort(np.argsort(-sizes, kind="stable"))[kinds.ravel()],
    )


def _balls(incidence: Matrix) -> Array:
    """How many positions lie within one step of each, and within two and three if that is quick to count."""
    n, rows = incidence.shape[1], row_weights(incidence).astype(float)
    bitwise_cost = incidence.nnz * n / 16
    radius = 3 if bitwise_cost < 10 * _BUDGET else 1
    if radius == 1 and rows @ rows < bitwise_cost / 4:
        by_column = incidence.T.tocsr()
        blocks = (row_weights(by_column[start : start + 1024] @ incidence) for start in range(0, n, 1024))
        return np.concatenate(list(blocks)).clip(1)[None]
    balls = np.zeros((radius, n), np.int64)
    for block in range(0, n, 1024):
        for ball, reach in zip(balls, _reaches(incidence, block), strict=False):
            ball += np.bitwise_count(reach).sum(axis=1, dtype=np.int64)
    return balls


def _histogram(values: Array) -> dict[int, int]:
    return dict(zip(*(part.tolist() for part in np.unique(values, return_counts=True)), strict=True))


def _reaches(incidence: Matrix, first: int) -> Iterator[Array]:
    """Breadth-first search from 1024 positions at once: bit s of row i says that source s has reached position i."""
    n, by_column = incidence.shape[1], incidence.T.tocsr()
    sources = np.arange(min(1024, n - first))
    reach = np.zeros((n, len(sources) // 64 + 1), np.uint64)
    reach[first + sources, sources // 64] = np.uint64(1) << (sources % 64).astype(np.uint64)
    while True:
        progress.check()
        reach = reach | _gather(by_column, _gather(incidence, reach))
        yield reach


def _gather(matrix: Matrix, bits: Array) -> Array:
    result, used = np.zeros((matrix.shape[0], bits.shape[1]), np.uint64), np.flatnonzero(row_weights(matrix))
    if len(used):
        result[used] = np.bitwise_or.reduceat(bits[matrix.indices], matrix.indptr[used])
    return result


def _triangles(adjacency: Matrix) -> Array:
    blocks = (adjacency[start : start + 256] for start in range(0, adjacency.shape[0], 256))
    return np.concatenate([(block @ adjacency).multiply(block).sum(axis=1) // 2 for block in blocks])


def _tanner(incidence: Matrix) -> Matrix:
    """Positions first, then checks."""
    return sparse.block_array([[None, incidence.T], [incidence, None]], format="csr")


def _diameter(incidence: Matrix, label: Array) -> tuple[int, int]:
    from scipy.sparse.csgraph import dijkstra

    tanner, n, sources = _tanner(incidence), len(label), np.unique(label)
    tanner.indices, tanner.indptr = tanner.indices.astype(np.int32), tanner.indptr.astype(np.int32)
    low, high = 0, n - 1
    for _ in range(2):  # from any position of each component, and then from the one farthest from it
        steps = dijkstra(tanner, unweighted=True, indices=sources, min_only=True)[:n] // 2
        low, high = max(low, int(steps.max())), min(high, 2 * int(steps.max()))
        order = np.argsort(-steps, kind="stable")
        sources = order[np.unique(label[order], return_index=True)[1]]
    if low == high or (incidence.nnz + n) * n / 32 * low > _BUDGET:
        return low, high
    for block in range(0, n, 1024):
        before = None
        for steps_taken, reach in enumerate(islice(_reaches(incidence, block), low - 1, None), low):
            if before is not None and np.array_equal(reach, before):
                low = steps_taken - 1
                break
            before = reach
    return low, low


def _girth(incidence: Matrix, components: int) -> tuple[int | None, int | None]:
    """A cycle of length 2t shows as two paths of length t between the same two vertices."""
    n = incidence.shape[1]
    if incidence.nnz == n + np.count_nonzero(row_weights(incidence)) - components:
        return None, None
    tanner, girth, work = _tanner(incidence), 10**9, 0.0
    fanout = row_weights(tanner)
    for block in range(0, n, 2048):
        layer, length = tanner[block : min(n, block + 2048)], 1
        before = sparse.eye_array(*layer.shape, k=block, dtype=np.int64)
        while layer.nnz and 2 * (length + 1) < girth:
            if (work := work + 1e4 + fanout[layer.indices].sum()) > _BUDGET / 4:
                return None, 4 if block else 2 * length + 2
            progress.check()
            paths, length = layer @ tanner, length + 1
            before, layer = layer, paths - paths.multiply(before)
            if layer.nnz and layer.data.max() > 1:
                girth = 2 * length
    return girth, girth
