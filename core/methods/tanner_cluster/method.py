"""The irreducible-cluster search for Tanner codes, with the checks of each local code taken as one.

It is complete for the same reasons, and keeps rules 1 (siblings), 6 (orbits) and 11 (labelled roots). Its bound reads
from tables how many positions each local code still needs. On quantum Tanner codes a level costs 2.8 times the last.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from ...algebra.arrays import Array, column_weights, distinct_rows, row_weights
from ...graph.symmetry import Group
from ...results.result import Level
from ...runtime.jit import DONE, FOUND
from ..columns import label_words
from ..irreducible_cluster import item_tables
from ..irreducible_cluster.branch import Rules
from ..method import SLICE_NS, Goal, Step
from ..share import DEPTH, Share
from ..tree import TreeMethod, extrapolate
from . import tables
from .blocks import MOST_POSITIONS, Block, find_blocks
from .kernel import Growth, LocalCodes, Roots, grow

_CLUSTER_NS, _POSITION_NS = 50, 1.1
"""Entering a cluster, and what each position of the code adds to that."""
_SETUP_NS, _PAIR_NS = 2e7, 3000
"""Before the first level: the tables, and finding the blocks, for each two checks on a position."""
_FIRST_GROWTH, _GROWTH = 1.5, 2.8
"""Guesses at the growth for one weight: a hopeful one, so that `auto` tries a level, and then the usual one."""
_MOST_PAIRS, _CHECKS_PER_BLOCK = 500_000, 2.5
"""With smaller blocks, the bound is weaker than that of irreducible-cluster."""


class TannerCluster(TreeMethod):
    takes_shortcuts = True
    uses_symmetry = True

    def refusal(self) -> str | None:
        if self.sector.symbols != 1:
            return "it takes binary codes, and sectors of CSS codes on qubits"
        if self._pairs > _MOST_PAIRS:
            return "it has too many checks on its positions to seek local codes among them"
        if not self._blocks:
            return f"it finds no two layers of local codes, each of several checks on up to {MOST_POSITIONS} positions"
        return self._over_memory(tables.table_bytes(self._blocks) + 8 * self.sector.n * label_words(self.sector))

    def use_symmetry(self, group: Group, since: int) -> None:
        super().use_symmetry(group, since)
        self.__dict__.pop("_roots", None)

    def count(self, weight: int, history: Sequence[Level]) -> float:
        gain = self.sector.n / self._group.orbit_count if self._group else 1.0
        counts = [(level.weight, level.count / (gain if level.weight < self._since else 1)) for level in history]
        if not counts:
            return extrapolate([(2, self.sector.n / gain)], max(2, weight), _FIRST_GROWTH)
        return extrapolate(counts, weight, _GROWTH)

    def cost(self, weight: int, history: Sequence[Level]) -> float:
        return self.count(weight, history) * self._step_cost

    @property
    def setup_cost(self) -> float:
        return _SETUP_NS + _PAIR_NS * self._pairs

    def walk(self, goal: Goal, share: Share) -> Iterator[tuple[Array, Step]]:
        code, roots, sizes = self._local_codes, self._roots, goal.weight + 1
        free, violated = np.zeros((2, sizes * code.blocks), np.uint64)
        free[: len(self._blocks)] = [2 ** len(block.positions) - 1 for block in self._blocks]
        cursor, least, cluster, block = (np.zeros(length, np.int64) for length in (5, code.blocks, sizes, sizes))
        growth = Growth(cursor, free, violated, least, cluster, block, np.zeros(sizes, np.uint64))
        status = None
        while status != DONE:
            status = grow(code, roots, growth, share, 1 + int(SLICE_NS / self._step_cost))
            positions = sorted(cluster[: cursor[DEPTH]].tolist())
            word = tuple((position, 1) for position in positions) if status == FOUND else None
            yield cursor, Step(0, word, positions)

    @property
    def _step_cost(self) -> float:
        return _CLUSTER_NS + _POSITION_NS * self.sector.n

    @cached_property
    def _pairs(self) -> float:
        return float((column_weights(self.sector.checks) ** 2).sum())

    @cached_property
    def _blocks(self) -> list[Block]:
        """None at all, if they are not worth having."""
        checks = distinct_rows(self.sector.checks)
        if not checks.nnz or row_weights(checks).max() > MOST_POSITIONS:
            return []
        if ((checks @ checks.T).data > 1).sum() < 2 * checks.shape[0]:
            return []
        blocks = find_blocks(checks)
        return blocks if checks.shape[0] >= _CHECKS_PER_BLOCK * len(blocks) else []

    @cached_property
    def _local_codes(self) -> LocalCodes:
        return tables.local_codes(self._blocks, self.sector.n)

    @cached_property
    def _roots(self) -> Roots:
        code = item_tables.tanner(self.sector)
        roots, images = item_tables.roots_and_images(
            code, self._group, Rules(images=False), item_tables.labelled_items(code)
        )
        return Roots(
            len(roots), roots.astype(np.int32), images.orbit_start, images.orbit_items, code.label_words, code.labels
        )
