"""The distance of a binary sector in which no position has more than two checks.

Checks are then vertices and positions are edges, with one more vertex for the boundary, and a lightest
logical is a shortest cycle with a non-zero label. It has an edge on which L is not zero, so it passes
through one of the sources below. The breadth-first tree of that source splits it into fundamental cycles
that are no longer, and one of those has a non-zero label. The cost is at most n² steps, whatever d is.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from ...algebra.arrays import Array, Matrix, column_weights, distinct_rows, from_entries
from ...results.result import Level
from .. import columns
from ..method import Goal, LevelMethod, Plan, Step
from .kernel import CycleGraph, CycleTree, close_cycle

_VERTEX_NS = 20
"""Visiting a vertex: a rough timing."""
_SHARE_VISITED = 1 / 8
"""Of all pairs of source and vertex. A guess: few vertices are sources, and a tree ends at half the best weight."""
_VERTICES_PER_UNIT = 500_000


class ShortestCycle(LevelMethod):
    takes_shortcuts = True
    is_polynomial = True
    lists_all = False
    by_levels = False

    def refusal(self) -> str | None:
        if self.sector.symbols > 1:
            return "it takes binary classical codes and qubit CSS codes only"
        if self._heaviest > 2:
            return f"it needs at most two checks on each position, and one has {self._heaviest}"
        return self._over_memory(16 * self.sector.n * columns.label_words(self.sector))

    def count(self, weight: int, history: Sequence[Level]) -> float:
        return float(self._checks.shape[0] + 1) ** 2 * _SHARE_VISITED

    def cost(self, weight: int, history: Sequence[Level]) -> float:
        return _VERTEX_NS * self.count(weight, history)

    def plan(self, goal: Goal, history: Sequence[Level]) -> Plan:
        covers = min(goal.limit, self.settings.max_weight or goal.limit)
        sources = max(1, _VERTICES_PER_UNIT // self._graph.vertices)
        return Plan(goal, -(-len(self._sources) // sources), covers, sources, digest=int(self._sources.sum()))

    def work(self, plan: Plan, unit: int) -> Iterator[Step]:
        graph, limit, count = self._graph, plan.covers, 0
        distance, parent, queue = np.empty((3, graph.vertices), np.int32)
        tree = CycleTree(distance, parent, np.empty(graph.vertices * graph.words, np.uint64), queue)
        for source in self._sources[unit * plan.cut : (unit + 1) * plan.cut].tolist():
            edge, end, seen = close_cycle(graph, tree, source, limit)
            count += seen
            if edge < 0:
                yield Step(count)
                continue
            cycle = {edge}
            for vertex in (end, graph.ends[edge] - end):
                while vertex != source:
                    cycle ^= {int(parent[vertex])}
                    vertex = graph.ends[parent[vertex]] - vertex
            limit = len(cycle) - 1
            yield Step(count, tuple((position, 1) for position in sorted(cycle)))

    @cached_property
    def _checks(self) -> Matrix:
        return distinct_rows(self.sector.checks)

    @cached_property
    def _heaviest(self) -> int:
        return int(column_weights(self._checks).max())

    @cached_property
    def ends(self) -> Array:
        by_column = self._checks.T.tocsr()
        ends = np.full((self.sector.n, 2), self._checks.shape[0])
        for side in range(2):
            has = np.diff(by_column.indptr) > side
            ends[has, side] = by_column.indices[by_column.indptr[:-1][has] + side]
        return ends

    @cached_property
    def _graph(self) -> CycleGraph:
        n, vertices, labels = self.sector.n, self._checks.shape[0] + 1, columns.label_columns(self.sector)
        edges = from_entries(self.ends, np.arange(n)[:, None], 1, (vertices, n))
        lists = (array.astype(np.int32) for array in (edges.indptr, edges.indices, self.ends.sum(axis=1)))
        start, listed, sums = lists
        return CycleGraph(vertices, start, listed, sums, labels.shape[1], labels.ravel())

    @cached_property
    def _sources(self) -> Array:
        """One end of each labelled edge: the boundary, where it is one."""
        logicals = self.sector.logicals
        return np.unique(self.ends[:, 1] if logicals is None else self.ends[logicals.indices, 1])
