"""A code with three coordinates: which faces of its box are glued, and the shape that some positions make in it.

All of it is read from the checks and the coordinates, at a cost of one sort of the checks' entries for each axis.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ..algebra.arrays import Array, Matrix, entry_rows, row_support, row_weights
from ..codes.code import Code
from ..codes.sector import Sector

Tile = tuple[int, Array, Array]
"""A position with u and v. The corners lie at ±u ± v from it."""

_DIGITS = 4
"""Coordinates that agree to so many places are the same."""
_CLOSE = 10.0 ** (1 - _DIGITS)


class Shape(NamedTuple):
    """Its parts are steps from a position, so they hold wherever a torus is cut."""

    name: str
    """`string`, `membrane`, or empty if it is neither."""
    arms: list[tuple[int, Array]]
    """Lines from a position: to one of its checks, or half of the way to a position that shares one."""
    tiles: list[Tile]
    reaches_checks: bool = False
    """Whether the arms end at checks."""


def is_solid(code: Code) -> bool:
    """The third coordinate of an error model is time, which has pictures of its own."""
    points = code.coordinates
    if points is None or points.shape[1] < 3 or code.origins or code.kind == "detector-model":
        return False
    return bool(np.ptp(points[:, :3], axis=0).min() > _CLOSE)


class Space:
    def __init__(self, code: Code) -> None:
        assert code.coordinates is not None
        self.points: Array = (code.coordinates[:, :3] - code.coordinates[:, :3].min(axis=0)).round(_DIGITS)
        self.gaps = np.array([np.diff(np.unique(axis)).min() for axis in self.points.T])
        self.sides = self.points.max(axis=0)
        checks = [sector.incidence for sector in code.sectors.values()]
        around = self.sides + self.gaps
        self.glued = np.array([_wraps(checks, self.points[:, axis], around[axis]) for axis in range(3)])
        self.sides = np.where(self.glued, around, self.sides)
        self.centres = {name: self._centres(sector.incidence) for name, sector in code.sectors.items()}
        self.cells = self._cells()
        """How many cells of a cubic lattice lie along each side. None if no sector's checks stand on one."""

    def towards(self, origin: Array, points: Array) -> Array:
        """The steps to some points, through glued faces where that is shorter."""
        steps = points - origin
        return np.asarray(steps - self.glued * np.round(steps / self.sides) * self.sides)

    def wrapped(self, points: Array) -> Array:
        return np.where(self.glued, (points + _CLOSE) % self.sides - _CLOSE, points)

    def shape(self, sector: Sector, positions: list[int]) -> Shape:
        """A membrane is tiles that meet side to side at each check. In a string no position has three neighbours."""
        by_position = sector.incidence[:, positions].T.tocsr()
        checks = {position: row_support(by_position, row) for row, position in enumerate(positions)}
        steps = {p: self.towards(self.points[p], self.centres[sector.name][rows]) for p, rows in checks.items()}
        if tiles := _tiles(checks, steps):
            return Shape("membrane", [], tiles)
        members: dict[int, list[int]] = defaultdict(list)
        for position, rows in checks.items():
            for row in rows:
                members[row].append(position)
        links, is_thin = self._links(list(members.values()))
        name = "string" if is_thin and len(links) == len(positions) - 1 > 0 else ""
        if all(len(np.unique(own.round(_DIGITS), axis=0)) <= 2 for own in steps.values()):
            return Shape(name, [(position, step) for position, own in steps.items() for step in own], [], True)
        halves = [(a, b, self.towards(self.points[a], self.points[b]) / 2) for a, b in links]
        return Shape(name, [arm for a, b, half in halves for arm in ((a, half), (b, -half))], [])

    def _links(self, groups: list[list[int]]) -> tuple[list[tuple[int, int]], bool]:
        """A short spanning forest of the positions that share checks, and whether each has two neighbours at most."""
        from scipy.cluster.hierarchy import DisjointSet

        pairs = {(a, b) for group in groups for index, a in enumerate(group) for b in group[index + 1 : index + 4]}
        ends = np.array(sorted(pairs), int).reshape(-1, 2)
        lengths = np.linalg.norm(self.towards(self.points[ends[:, 0]], self.points[ends[:, 1]]), axis=1)
        joined = DisjointSet(ends.ravel().tolist())
        links = [(a, b) for a, b in ends[np.argsort(lengths, kind="stable")].tolist() if joined.merge(a, b)]
        return links, bool(np.bincount(ends.ravel()).max(initial=0) <= 2)

    def _centres(self, checks: Matrix) -> Array:
        rows, weights, members = entry_rows(checks), row_weights(checks), self.points[checks.indices]
        turns = np.exp(2j * np.pi * members / self.sides)
        rough = np.angle(_sums(rows, turns.real, len(weights)) + 1j * _sums(rows, turns.imag, len(weights)))
        centres = rough * self.sides / (2 * np.pi)
        centres += _sums(rows, self.towards(centres[rows], members), len(weights)) / np.maximum(1, weights)[:, None]
        # A check that a boundary has cut short belongs where the whole one would stand.
        on_grid, is_whole = np.round(centres / self.gaps) * self.gaps, weights == weights.max(initial=0)
        if np.allclose(centres[is_whole], on_grid[is_whole], atol=_CLOSE):
            centres = on_grid
        return self.wrapped(centres).round(_DIGITS)

    def _cells(self) -> Array | None:
        for centres in sorted(self.centres.values(), key=len):
            lines = [np.unique(axis) for axis in centres.T]
            if min(map(len, lines)) > 1 and np.prod([float(len(own)) for own in lines]) == len(centres):
                return np.asarray(np.round(self.sides / [np.diff(own).max() for own in lines]), int)
        return None


def _sums(rows: Array, values: Array, count: int) -> Array:
    return np.column_stack([np.bincount(rows, axis, count) for axis in values.T]).astype(float)


def _wraps(matrices: list[Matrix], axis: Array, period: float) -> bool:
    """Whether some check lies at both ends of an axis, and every check is short once those ends are glued."""
    longest = longest_glued = 0.0
    for checks in filter(lambda checks: checks.nnz, matrices):
        values = axis[checks.indices]
        values = values[np.lexsort((values, entry_rows(checks)))]
        bounds = np.unique(checks.indptr)
        firsts, lasts = bounds[:-1], bounds[1:] - 1
        spans, gaps = values[lasts] - values[firsts], np.diff(values, append=0)
        gaps[lasts] = period - spans
        longest = max(longest, spans.max())
        longest_glued = max(longest_glued, period - np.maximum.reduceat(gaps, firsts).min())
    return longest_glued < longest - _CLOSE and longest_glued < period / 2 + _CLOSE


def _tiles(checks: dict[int, list[int]], steps: dict[int, Array]) -> list[Tile]:
    """Each position's checks must lie at ±u and ±v, and the tiles on one check must have the same side there."""
    tiles, sides = [], dict[int, tuple[float, ...]]()
    for position, rows in checks.items():
        ways = [max(tuple(step), tuple(-step)) for step in steps[position].round(_DIGITS)]
        if len(set(ways)) != 2:
            return []
        u, v = sorted(set(ways))
        if not np.cross(u, v).any():
            return []
        for row, way in zip(rows, ways, strict=True):
            side = v if way == u else u
            if sides.setdefault(row, side) != side:
                return []
        tiles.append((position, np.array(u), np.array(v)))
    has_an_inside = sum(map(len, checks.values())) >= 2 * len(checks) + 1  # or it is a string that keeps bending
    return tiles if has_an_inside else []
