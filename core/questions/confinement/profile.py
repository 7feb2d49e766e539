"""The confinement profile: for each weight, the fewest checks that a linked cluster can violate, other than none.

It walks over every connected set of G1, with every symbol, from one root of each orbit of the code's symmetries.
"""

import threading
from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array, column_weights, distinct_rows, tidy
from ...codes.sector import Sector, Word
from ...errors import InputError
from ...graph import symmetry
from ...graph.g1 import adjacency, too_dense
from ...limits import MAX_ENTRIES, check_whole
from ...methods.linked_cluster.kernel import LinkedGraph
from ...methods.widths import as_indices
from ...runtime.jit import DONE
from ...runtime.watching import watch
from .kernel import LEAST, Effects, SyndromeWalk, least_syndrome

_SLICE = 500_000
_SYMMETRY_FROM = 4
"""Lighter levels are over before the symmetry would be found."""


class Least(NamedTuple):
    """Both are None at a weight where no cluster has a syndrome."""

    violated: int | None
    example: Word | None


class Confinement:
    """A handle like `Search`. `profile` holds the weights that are complete, from 1."""

    def __init__(self, sector: Sector, max_weight: int) -> None:
        check_whole("The maximum weight", max_weight or 0, 1, 100_000)
        reason = too_dense(sector)
        if sector.symbols * sector.checks.nnz > MAX_ENTRIES:
            reason = "a position has too many symbols"
        if reason:
            raise InputError(f"The confinement cannot be found: {reason}. Use a sparser code, or a smaller field.")
        self.sector, self.max_weight = sector, max_weight
        self.profile: list[Least] = []
        self._halt = threading.Event()

    def run(self) -> list[Least]:
        watch(self._work, self._halt, None)
        return list(self.profile)

    def _work(self) -> None:
        sector, g1 = self.sector, adjacency(self.sector)
        graph, effects = LinkedGraph(as_indices(g1.indptr), as_indices(g1.indices)), _effects(sector)
        orbits = np.arange(sector.n)
        for weight in range(1, self.max_weight + 1):
            # A symmetry keeps the set of rows. That keeps a syndrome's weight only if no check stands twice.
            is_time = weight == _SYMMETRY_FROM and sector.field.m == 1
            if is_time and distinct_rows(sector.checks).nnz == sector.checks.nnz:
                group = symmetry.automorphisms(sector, self._halt.is_set)
                orbits = group.orbits if group else orbits
            least = self._level(graph, effects, orbits, weight) if weight <= sector.n else Least(None, None)
            if self._halt.is_set():
                break
            self.profile.append(least)

    def stop(self) -> None:
        self._halt.set()

    def _level(self, graph: LinkedGraph, effects: Effects, orbits: Array, weight: int) -> Least:
        sector, checks = self.sector, self.sector.incidence.shape[0]
        walk = SyndromeWalk(
            cursor=np.array([0, 0, checks + 1]),
            cluster=np.zeros(weight, np.int64),
            listed=np.zeros(sector.n + 2, np.int32),
            seen=np.zeros(sector.n, np.int8),
            next=np.zeros(weight, np.int64),
            end=np.ones(weight, np.int64),
            symbol=np.zeros(weight, np.int64),
            syndrome=np.zeros(sector.checks.shape[0], np.int64),
            rows_set=np.zeros(checks, np.int64),
            example=np.zeros(weight, np.int64),
        )
        for root in np.unique(orbits).tolist():
            walk.listed[0], walk.seen[root], walk.next[0] = root, 1, 0
            while least_syndrome(graph, effects, walk, weight, _SLICE) != DONE and not self._halt.is_set():
                pass
            if self._halt.is_set():
                return Least(None, None)
            walk.seen[orbits == root] = 1  # every cluster that meets this orbit has had an image walked over
        if walk.cursor[LEAST] > checks:
            return Least(None, None)
        items = (divmod(item, sector.symbols) for item in walk.example.tolist())
        word = tuple(sorted((position, symbol + 1) for position, symbol in items))
        if len(sector.violated(word)) != walk.cursor[LEAST]:
            raise RuntimeError("A cluster has another syndrome than was counted. This is a fault in linkedcluster.")
        return Least(int(walk.cursor[LEAST]), word)


def _effects(sector: Sector) -> Effects:
    columns, heaviest = tidy(sector.on_items(sector.checks).T), int(column_weights(sector.incidence).max())
    lists = map(as_indices, (columns.indptr, columns.indices, columns.data))
    return Effects(sector.p, sector.field.m, sector.symbols, heaviest, *lists)
