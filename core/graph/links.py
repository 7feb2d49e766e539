"""Which edges of G1 to draw among some positions, and where to cut a torus so that few of them are cut."""

from itertools import combinations, pairwise

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from ..algebra.arrays import Array, row_support, row_weights
from ..codes.sector import Sector
from .layout import Layout

Link = tuple[int, int]
Shift = tuple[int, int]

_MOST_IN_A_CLIQUE = 24
"""Past this, the members of one check are joined in a chain, and not each with each."""
_SHIFTS_TRIED = 8
"""Along each axis: those that cut the fewest edges."""


class Links:
    """The edges of G1 among some positions."""

    def __init__(self, sector: Sector, layout: Layout, positions: list[int]) -> None:
        self.layout, self.positions, self.cells = layout, positions, layout.cells[positions]
        members = sector.incidence[:, positions]
        is_on_two = row_weights(members.T.tocsr()) <= 2
        edges: set[Link] = set()
        self.strings: set[Link] = set()
        """The edges of strings, whose positions have two checks each. They may close a loop."""
        for row in np.flatnonzero(row_weights(members) > 1).tolist():
            clique = row_support(members, row)
            edges.update(combinations(clique, 2) if len(clique) <= _MOST_IN_A_CLIQUE else pairwise(clique))
            if len(clique) == 2 and is_on_two[clique].all():
                self.strings.add((clique[0], clique[1]))
        self.ends = np.array(sorted(edges), int).reshape(-1, 2)
        self.steps = layout.towards(self.cells[self.ends[:, 0]], self.cells[self.ends[:, 1]])
        self.lengths = np.linalg.norm(self.steps * layout.unit, axis=1)

    def drawn(self, shift: Shift, close_loops: bool) -> list[Link]:
        """A shortest spanning tree of each cluster, off the seam where it can be: what is connected looks so."""
        kept = {(a, b) for a, b in self.ends[self._tree(self._cut(shift))].tolist()}
        if close_loops:
            kept |= self.strings
        return sorted((self.positions[a], self.positions[b]) for a, b in kept)

    def best_shift(self) -> Shift:
        """The shift of a torus with which the tree crosses the seam least, and is then shortest and most central."""
        if not self.layout.gluing or not self.positions:
            return 0, 0
        shifts: list[Shift] = [(0, 0)]
        for axis in self.layout.gluing.axes:
            shifts = [further for shift in shifts for further in self._good_shifts(shift, axis)]
        return min(shifts, key=self._badness)

    def _badness(self, shift: Shift) -> tuple[int, float, int]:
        cut = self._cut(shift)
        tree = self._tree(cut)
        margins = _margins(self.layout.wrapped(self.cells + shift).T, np.array(self.layout.size))
        return int(cut[tree].sum()), round(float(self.lengths[tree].sum()), 6), -int(margins.sum())

    def _good_shifts(self, start: Shift, axis: int) -> list[Shift]:
        """Those that go on from `start` along an axis. Of the shifts that cut the same edges, just the most central."""
        side = self.layout.size[axis]
        moved = (self.layout.wrapped(self.cells + start)[:, axis] + np.arange(side)[:, None]) % side
        reached = moved[:, self.ends[:, 0]] + self.steps[:, axis]
        cuts = (reached < 0) | (reached >= side)
        best: dict[bytes, Shift] = {}
        for more in np.lexsort((-_margins(moved, side), cuts.sum(axis=1))).tolist():
            best.setdefault(cuts[more].tobytes(), (start[0], more) if axis else (more, start[1]))
        return list(best.values())[:_SHIFTS_TRIED]

    def _cut(self, shift: Shift) -> Array:
        reached = self.layout.wrapped(self.cells[self.ends[:, 0]] + shift) + self.steps
        return np.asarray((self.layout.wrapped(reached) != reached).any(axis=1))

    def _tree(self, cut: Array) -> list[int]:
        """The numbers of its edges, by Kruskal's rule."""
        joined, tree = DisjointSet(range(len(self.positions))), []
        order = np.lexsort((self.lengths, cut))
        for edge, (a, b) in zip(order.tolist(), self.ends[order].tolist(), strict=True):
            if joined.merge(a, b):
                tree.append(edge)
        return tree


def _margins(rows: Array, side: Array | int) -> Array:
    """How near each row of coordinates comes to the seam."""
    return np.asarray(np.minimum(rows.min(axis=1), side - 1 - rows.max(axis=1)))
