"""The paper's linked-cluster technique (Section IV).

Finds a lightest logical by testing every connected set of G1, once each, in order of size. That is complete
by Theorem 1: the parts of a word that share no check are words themselves, and one of them is a logical.
A level costs about n·(e·z_eff)^w steps. A binary cluster is tested by its syndrome, any other by its rank.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from ...algebra.arrays import Array
from ...algebra.digits import digits_per_word, inverses, packing_of
from ...graph.g1 import adjacency, too_dense
from ...results.result import Level
from ...runtime.jit import DONE, FOUND
from .. import columns
from ..method import SLICE_NS, Goal, Step, choose
from ..share import DEPTH, Share
from ..tree import TreeMethod, extrapolate
from . import kernel as linked

_EDGE_NS = 50
"""Building an edge of G1. This and the next are rough timings."""
_LEAF_NS, _PARENT_NS = 1, 3
"""A binary cluster, and its share of its parent, which falls as the root of the degree."""
_RANK_TEST_NS, _ROW_NS = 20, 4
"""Any other cluster, and each row that it is reduced by, before one nanosecond for each word of the row."""
_LATE_WEIGHT, _LATE_GROWTH = 4, 1.1
"""From this weight on, counts grow by about this much more than the degree, as on the bicycle codes."""


class LinkedCluster(TreeMethod):
    root: int | None = None
    """If set, only the clusters that hold this position are listed."""

    def refusal(self) -> str | None:
        sector = self.sector
        return too_dense(sector) or self._over_memory(8 * sector.n * sector.width * self._words)

    def count(self, weight: int, history: Sequence[Level]) -> float:
        n, degree = self.sector.n, self._degree
        counts = [(level.weight, float(level.count)) for level in history] or [(1, float(n))]
        growth = degree if weight < _LATE_WEIGHT else degree * _LATE_GROWTH
        return min(choose(n, weight), extrapolate(counts, weight, max(1.0, growth)))

    def cost(self, weight: int, history: Sequence[Level]) -> float:
        count, graph = self.count(weight, history), 0 if history else _EDGE_NS * self.sector.n * self._degree
        if self._test != linked.RANK_TEST:
            return graph + count * (_LEAF_NS + _PARENT_NS / math.sqrt(self._degree + 1))
        scaling = 1 if self.sector.p == 2 else 2 * self.sector.p.bit_length()
        return graph + count * (_RANK_TEST_NS + weight * self.sector.width**2 * (_ROW_NS + self._words * scaling))

    def walk(self, goal: Goal, share: Share) -> Iterator[tuple[Array, Step]]:
        sector, weight, table = self.sector, goal.weight, self._columns
        roots = np.arange(sector.n) if self.root is None else [self.root]
        rows = weight * table.width if table.test == linked.RANK_TEST else 0
        walk = linked.LinkedWalk(
            cursor=np.zeros(4, np.int64),
            cluster=np.zeros(weight, np.int32),
            listed=np.concatenate([roots, np.zeros(sector.n + 1)]).astype(np.int32),
            seen=np.zeros(sector.n, np.int8),
            next=np.zeros(weight + 1, np.int64),
            end=np.full(weight + 1, len(roots), np.int64),
            key=np.zeros(weight + 1, np.uint64),
            rank=np.zeros(weight + 1, np.int64),
            suspect=np.zeros(weight + 1, np.int8),
            basis=np.zeros(rows * table.words, np.uint64),
            pivot_word=np.zeros(rows, np.int64),
            pivot_shift=np.zeros(rows, np.uint64),
        )
        step_cost = _RANK_TEST_NS + self._degree + rows * table.width * table.words * sector.p.bit_length()
        budget = 1 + int(SLICE_NS / step_cost)
        packing, status = packing_of(sector.p), None
        while status != DONE:
            status = linked.grow(self._graph, table, packing, walk, share, budget)
            size = weight if status == FOUND else walk.cursor[DEPTH] + 1
            cluster = walk.cluster[:size].tolist()
            for word in sector.words_on(cluster) if status == FOUND else ():
                is_logical = len(word) == weight and sector.is_logical(word)
                yield walk.cursor, Step(0, word if is_logical else None, cluster)
            yield walk.cursor, Step(0, None, cluster)

    @property
    def _test(self) -> int:
        return linked.SYNDROME_TEST if self.sector.symbols == 1 else linked.RANK_TEST

    @cached_property
    def _degree(self) -> float:
        rows = np.diff(self.sector.incidence.indptr).astype(float)
        return min(self.sector.n - 1, float(rows @ (rows - 1)) / self.sector.n)

    @cached_property
    def _check_words(self) -> int:
        """Enough for the columns of any cluster that a search can reach to stay independent."""
        if self._test != linked.RANK_TEST:
            return 1
        digits = min(self.sector.checks.shape[0], 32 * self.sector.width)
        words = 1 + int(digits // digits_per_word(self.sector.p))
        is_hashed = digits < self.sector.checks.shape[0]
        return words + 1 if is_hashed else words

    @cached_property
    def _words(self) -> int:
        return self._check_words + columns.label_words(self.sector)

    @cached_property
    def _graph(self) -> linked.LinkedGraph:
        g1 = adjacency(self.sector)
        return linked.LinkedGraph(g1.indptr.astype(np.int32), g1.indices.astype(np.int32))

    @cached_property
    def _columns(self) -> linked.LinkedColumns:
        sector = self.sector
        if self._test == linked.COUNT_ONLY:
            hashed = vectors = np.zeros((1, 1), np.uint64)
        else:
            hashed = columns.hashed_columns(sector.checks, sector.p, self._check_words)
            vectors = np.hstack([hashed, columns.label_columns(sector)])
        has_key = np.zeros(int(linked.KEY_MASK) + 1, np.uint8)
        has_key[hashed[:, 0] & linked.KEY_MASK] = 1
        return linked.LinkedColumns(
            self._test, sector.width, vectors.shape[1], hashed.shape[1], vectors.ravel(), has_key, inverses(sector.p)
        )
