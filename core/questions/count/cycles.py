"""The logicals of weight d and d + 1 of a sector that is a graph, counted as walks.

A closed walk with a non-zero label holds a cycle with one, which has d edges or more, and anything more adds two.
So up to d + 1 such walks are the irreducible logicals. Each is counted at the first source that it passes, in both
directions.
"""

from collections import deque
from collections.abc import Iterator
from functools import cached_property

from ...algebra.arrays import supports
from ...codes.sector import Sector
from ...methods.settings import Settings
from ...methods.shortest_cycle.method import ShortestCycle
from .trellis import Trellis

DIRECTIONS = 2


class Cycles(ShortestCycle):
    def __init__(self, sector: Sector, settings: Settings) -> None:
        super().__init__("shortest-cycle", sector, settings)

    @cached_property
    def sources(self) -> dict[int, int]:
        """An end of each edge that has a label, the boundary first, each with its turn."""
        ends = {max(pair) for pair, label in zip(self.ends.tolist(), self._labels, strict=True) if label}
        return {vertex: turn for turn, vertex in enumerate(sorted(ends, reverse=True))}

    def trellis(self, source: int, weight: int) -> Trellis:
        """A state is a vertex with the label of the way to it."""
        labels, nearest = self._labels, self._nearest(source, weight)

        def moves(step: int, state: tuple[int, int]) -> Iterator[tuple[int, tuple[int, int]]]:
            for edge, vertex in self._edges[state[0]]:
                label = state[1] ^ labels[edge]
                if any(other != label and depth < weight - step for other, depth in nearest.get(vertex, {}).items()):
                    yield edge, (vertex, label)

        return Trellis([(source, 0)], weight, moves)

    def _nearest(self, source: int, weight: int) -> dict[int, dict[int, int]]:
        """For each vertex on a short enough closed walk, the two labels that reach it soonest, and how soon."""
        turn, nearest, waiting = self.sources[source], {source: {0: 0}}, deque([(source, 0, 1)])
        while waiting:
            here, label, depth = waiting.popleft()
            for edge, vertex in self._edges[here]:
                known, new = nearest.get(vertex, {}), label ^ self._labels[edge]
                is_near = depth + next(iter(known.values()), depth) <= weight
                if is_near and len(known) < 2 and new not in known and self.sources.get(vertex, turn) >= turn:
                    nearest[vertex] = known | {new: depth}
                    waiting.append((vertex, new, depth + 1))
        return nearest

    @cached_property
    def _edges(self) -> list[list[tuple[int, int]]]:
        edges: list[list[tuple[int, int]]] = [[] for _ in range(self._checks.shape[0] + 1)]
        for edge, (a, b) in enumerate(self.ends.tolist()):
            if a != b:
                edges[a].append((edge, b))
                edges[b].append((edge, a))
        return edges

    @cached_property
    def _labels(self) -> list[int]:
        """Shifted at each vertex so that a spanning forest has none, which leaves few sources.

        Where every word counts, each edge outside the forest is a logical's label of its own.
        """
        logicals, boundary = self.sector.logicals, len(self._edges) - 1
        given = [0] * self.sector.n
        if logicals is not None:
            given = [sum(1 << row for row in rows) for rows in supports(logicals.T.tocsr())]
        shift, forest = {boundary: 0}, set()
        for root in range(boundary):
            waiting = deque([] if root in shift else [root])
            shift.setdefault(root, 0)
            while waiting:
                for edge, vertex in self._edges[here := waiting.popleft()]:
                    if vertex not in shift:
                        shift[vertex] = shift[here] ^ given[edge]
                        forest.add(edge)
                        waiting.append(vertex)
        if logicals is None:
            for bit, edge in enumerate(set(range(self.sector.n)) - forest):
                given[edge] = 1 << bit
        return [label ^ shift[a] ^ shift[b] for label, (a, b) in zip(given, self.ends.tolist(), strict=True)]
