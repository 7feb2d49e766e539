"""The graph G1 of a sector: two positions are joined if some check acts on both."""

import numpy as np

from ..algebra.arrays import Array, Matrix, classes, column_weights, entry_rows, row_weights, tidy
from ..codes.sector import Sector

_MOST_EDGES = 40_000_000


def too_dense(sector: Sector) -> str | None:
    """Why G1 cannot be built, if it cannot."""
    rows = row_weights(sector.incidence).astype(float)
    if min(rows @ rows, sector.n**2) <= _MOST_EDGES:
        return None
    return f"its checks are so heavy that G1 may have more than {_MOST_EDGES // 2:,} edges"


def adjacency(sector: Sector) -> Matrix:
    """Entry (a, b) is the number of checks that two positions share."""
    shared = sector.incidence.T.tocsr() @ sector.incidence
    shared.data[entry_rows(shared) == shared.indices] = 0
    return tidy(shared)


def degree_bound(sector: Sector) -> int:
    """The paper's z = (ℓ − 1)·j."""
    heaviest_row = int(row_weights(sector.incidence).max(initial=1))
    return max(0, heaviest_row - 1) * int(column_weights(sector.incidence).max())


def components(incidence: Matrix) -> Array:
    """For each position, the first position of its component."""
    return classes(incidence.shape[1], incidence.indices, incidence.indices[incidence.indptr[entry_rows(incidence)]])


def checks_on(sector: Sector, position: int) -> list[int]:
    checks: list[int] = sector.incidence[:, [position]].nonzero()[0].tolist()
    return checks


def neighbours(sector: Sector, positions: Array) -> Array:
    """The positions that share a check with any of these, which are among them unless they have no check."""
    marked = np.zeros(sector.n)
    marked[positions] = 1
    return np.flatnonzero((sector.incidence @ marked) @ sector.incidence)


def shells(sector: Sector, position: int, radius: int = 3) -> list[list[int]]:
    """The positions at distance 1, 2, … from one."""
    reached, found = np.array([position]), []
    for _ in range(radius):
        shell = np.setdiff1d(neighbours(sector, reached), reached)
        found.append(shell.tolist())
        reached = np.union1d(reached, shell)
    return found


def links(sector: Sector, positions: list[int]) -> list[tuple[int, int]]:
    """The edges of G1 among these positions."""
    columns = sector.incidence[:, positions]
    shared = (columns.T @ columns).tocoo()
    return sorted((positions[a], positions[b]) for a, b in zip(shared.row, shared.col, strict=True) if a < b)
