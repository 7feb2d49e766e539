"""Clusters of bare positions, on which the rank test finds the symbols. A step costs the same over every field."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from ...algebra.arrays import Array, column_weights
from ...codes.sector import Word
from ...results.result import Level
from ...runtime.jit import DONE, FOUND
from ..columns import label_columns, label_words
from ..method import Goal, Step, choose
from ..share import DEPTH, Share
from . import item_tables
from .branch import Branch, Images, Overlaps, Tanner
from .ranks import Elimination, Entries, explore_by_rank
from .symbols import BySymbols, empty_branch

_CLUSTER_NS, _ENTRY_NS = 400, 12
"""Entering a cluster, and each position of each check of the one that joins. Rough timings of the kernel."""
_WITH_X_AND_Z = 3
"""So many times dearer is a cluster there, where each has its rank test."""


class ByPositions(BySymbols):
    slack = 0
    """How much heavier than the distance its words may be."""

    def refusal(self) -> str | None:
        sector = self.sector
        return self._over_memory(8 * sector.n * sector.width * label_words(sector) + 24 * sector.checks.nnz)

    def cost(self, weight: int, history: Sequence[Level]) -> float:
        return self.count(weight, history) * self.step_cost

    def count(self, weight: int, history: Sequence[Level]) -> float:
        return min(self._most(weight), super().count(weight, history))

    def rehearsed_count(self, weight: int, history: Sequence[Level]) -> float:
        return min(self._most(weight), super().rehearsed_count(weight, history))

    def _most(self, weight: int) -> float:
        """Each set is met once, and as a rule the last position only if it makes a word."""
        return sum(choose(self.sector.n, size) for size in range(1, min(max(3, weight), 100)))

    def _explore(self, goal: Goal, share: Share) -> Iterator[tuple[int, Branch, Step]]:
        for status, branch, work in self.slices(goal, share):
            cluster = branch.cluster[: branch.cursor[DEPTH]].tolist()
            if status != FOUND:
                yield status, branch, Step(0, None, cluster)
            elif goal.listing and self.dimension(work, len(cluster)) > 1:
                for word in self.sector.words_on(cluster):
                    yield status, branch, Step(0, word if self.sector.is_logical(word) else None, cluster)
            else:
                yield status, branch, Step(0, self.word(work, cluster), cluster)

    def slices(self, goal: Goal, share: Share) -> Iterator[tuple[int, Branch, Elimination]]:
        code, (roots, images), entries = self._tanner, self._roots, self._entries
        branch = empty_branch(code, self._overlaps, images, roots, goal.weight, self.sector.n)
        columns, checks = goal.weight * entries.columns, len(branch.violated)
        rows = min(checks, goal.weight * code.heaviest_column)
        work = Elimination(
            stride=rows + columns,
            row_of=np.full(checks, -1, np.int32),
            rows=np.zeros(rows, np.int32),
            costs=np.zeros(rows, np.int32),
            vectors=np.zeros((min(rows, columns) + 2) * (rows + columns), np.uint8),
            pivots=np.zeros(columns + 2, np.int32),
            word=np.zeros(columns + 1, np.int32),
            listed=np.zeros(self.sector.n, np.uint8),
        )
        rules, status = self._rules_for(goal), None
        while status != DONE:
            status = explore_by_rank(code, self._overlaps, images, rules, branch, share, entries, work, self.budget)
            yield status, branch, work

    def dimension(self, work: Elimination, size: int) -> int:
        """Over GF(q), of the words on a cluster that has been found."""
        return int(work.word[size * self._entries.columns])

    def word(self, work: Elimination, cluster: list[int]) -> Word:
        columns = self._entries.columns
        symbols = work.word[: len(cluster) * columns].reshape(-1, columns) @ self.sector.field.q ** np.arange(columns)
        return tuple(sorted(pair for pair in zip(cluster, symbols.tolist(), strict=True) if pair[1]))

    @property
    def _symbols(self) -> int:
        return 1

    @cached_property
    def step_cost(self) -> float:
        cost = _CLUSTER_NS + _ENTRY_NS * float(column_weights(self.sector.incidence).mean()) * self._row_weight
        return cost if self.sector.width == self.sector.field.m else _WITH_X_AND_Z * cost

    @cached_property
    def _tanner(self) -> Tanner:
        return item_tables.bare_tanner(self.sector)

    @cached_property
    def _overlaps(self) -> Overlaps:
        return item_tables.bare_overlaps(self.sector, self._rules, self.slack)

    @cached_property
    def _roots(self) -> tuple[Array, Images]:
        logicals, labelled = self.sector.logicals, None
        if logicals is not None:
            labelled = column_weights(logicals).reshape(self.sector.n, -1).sum(axis=1) > 0
        return item_tables.roots_and_images(self._tanner, self._group, self._rules, labelled)

    @cached_property
    def _entries(self) -> Entries:
        sector, code, field = self.sector, self._tanner, self.sector.field
        columns, labels = sector.width // field.m, label_columns(sector)
        firsts = np.repeat(np.arange(sector.n), np.diff(code.item_start)) * columns
        values = [sector.field_checks[code.checks, firsts + column] for column in range(columns if len(firsts) else 0)]
        return Entries(
            q=field.q,
            digits=field.m,
            columns=columns,
            values=np.array(values, np.uint8).T.ravel(),
            plus=field.sums.astype(np.uint8).ravel(),
            times=field.products.astype(np.uint8).ravel(),
            minus=field.negatives.astype(np.uint8),
            inverse=field.inverses.astype(np.uint8),
            label_words=labels.shape[1],
            labels=labels.ravel(),
            ends_at_words=columns == 1 and not self.slack,
        )
