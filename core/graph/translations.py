"""Finding the torus of a circulant code: two commuting symmetries that move every position as a shift does."""

from dataclasses import dataclass
from math import isqrt

import numpy as np

from ..algebra.arrays import Array, Matrix
from ..codes.sector import Sector
from .symmetry import automorphisms

_CANDIDATES = 24
_PATIENCE = 1.5
"""Seconds. A torus's symmetry takes a tenth of that, and a picture is not worth a longer wait."""
_CORNERS = np.array([(0, 0), (1, 1), (1, 0), (0, 1)])


@dataclass(frozen=True, eq=False)
class Torus:
    """Position i lies in block `block[i]`, in the cell `cell[i]`."""

    block: Array
    cell: Array
    wraps: bool

    @property
    def blocks(self) -> int:
        return int(self.block.max()) + 1

    @property
    def cells(self) -> int:
        return len(self.block) // self.blocks

    @property
    def period(self) -> tuple[int, int] | None:
        width, height = (self.cell.max(axis=0) + 1) * min(2, self.blocks)
        return (int(width), int(height)) if self.wraps else None

    def interleaved(self) -> Array:
        cells: Array = self.cell * min(2, self.blocks) + _CORNERS[self.block]
        return cells

    def patches(self) -> Array:
        rows, columns = np.divmod(self.block, isqrt(self.blocks - 1) + 1)
        cells: Array = np.column_stack([columns, rows]) * (self.cell.max(axis=0) + 2) + self.cell
        return cells


def torus(sector: Sector, incidence: Matrix) -> Torus | None:
    """Of the tori with the fewest blocks, the one on which the checks are most compact."""
    if (group := automorphisms(sector, seconds=_PATIENCE)) is None:
        return None
    elements = group.elements[(group.elements != np.arange(sector.n)).all(axis=1)]
    # A shift moves every position a short way, where a turn or a reflection moves some far.
    probes = np.arange(0, sector.n, -(-sector.n // 24))
    joined = incidence[:, probes].T.toarray() @ incidence
    closeness = np.sign(joined) + np.sign((incidence @ joined.T).T @ incidence) + joined / 100
    scores, near = (closeness[np.arange(len(probes)), elements[:, probes]].sum(axis=1), np.flatnonzero(joined[0]))
    by_closeness = elements[np.argsort(-scores, kind="stable")[: 16 * _CANDIDATES]]
    shifts = [(order, shift) for shift in by_closeness if (order := _order(shift))]
    longest = max((order for order, _ in shifts), default=0)
    chosen = shifts[:_CANDIDATES] + [pair for pair in shifts[_CANDIDATES:] if pair[0] == longest][: _CANDIDATES // 2]
    shapes = []
    for order, across in chosen:
        shapes.append((order, 1, across, across))
        row = set(_walk(across, np.array(0), order).tolist())
        for height, down in chosen:
            if np.array_equal(across[down], down[across]):
                rows = next(t for t, at in enumerate(_walk(down, np.array(0), height + 1).tolist()) if t and at in row)
                if 1 < rows <= order:
                    shapes.append((order, rows, across, down))
    for cells in sorted({width * height for width, height, _, _ in shapes}, reverse=True):
        most = 60 if sector.n <= 4 * cells else 1
        fitting = [shape for shape in shapes if shape[0] * shape[1] == cells][:most]
        if found := [result for shape in fitting if (result := _arranged(*shape, near))]:
            return min(found, key=lambda result: result[0])[1]
    return None


def _order(shift: Array) -> int:
    """The length of a permutation's cycles if all have the same length, and otherwise 0."""
    start, power, order = np.arange(len(shift)), shift, 1
    while (power != start).all():
        power, order = shift[power], order + 1
    return order if (power == start).all() else 0


def _walk(shift: Array, start: Array, steps: int) -> Array:
    path = [start]
    while len(path) < steps:
        path.append(shift[path[-1]])
    return np.array(path)


def _arranged(width: int, height: int, across: Array, down: Array, near: Array) -> tuple[float, Torus] | None:
    """The torus of two shifts, and how far the positions `near` position 0 lie from it there."""
    n, count = len(across), width * height
    block, cell = np.full(n, -1), np.zeros((n, 2), np.int64)
    side = isqrt(count - 1) + 1  # a single ring is cut into rows
    spots = np.column_stack(np.divmod(np.arange(count), width if height > 1 else side)[::-1])
    back, up = np.argsort(across), np.argsort(down)
    middle = count // 2 if height == 1 else height // 2 * width + width // 2
    total, number = 0.0, 0
    while (free := np.flatnonzero(block < 0)).size:
        best = None
        centres = []
        if n <= 4 * count:
            most = 4 if number else 1
            centres = list(near[block[near] < 0][:most])
        for centre in centres or free[:1]:
            corner = _walk(up, _walk(back, np.array(centre), middle % width + 1)[-1], middle // width + 1)[-1]
            members = _walk(across, _walk(down, corner, height), width).T.ravel()
            if len(set(members.tolist())) < count:
                return None
            steps = 2 * (spots[np.isin(members, near)] - spots[middle]) + _CORNERS[number % 4]
            length = float(np.linalg.norm(steps, axis=1).sum()) / len(steps) if len(steps) else 1e3
            if best is None or length < best[0]:
                best = length, members, len(steps)
        assert best
        block[best[1]], cell[best[1]] = number, spots
        total, number = total + best[0] * best[2], number + 1
    return total + 0.1 * width / (height if height > 1 else side), Torus(block, cell, height > 1)
