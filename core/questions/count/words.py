"""The irreducible logicals of one weight, in batches. Each multiple of each is met once, or stands for its orbit.

At d + e, rule 4 (overlap) loosens: a logical times a stabilizer weighs d or more, so it holds at most (|S| + e)/2 of
it. Rule 9 (ties) drops words, and is off. The others hold for every irreducible logical of the weight.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...algebra.arrays import Array, Matrix, entry_rows
from ...algebra.linear import kernel
from ...codes.sector import Sector
from ...graph.symmetry import Group
from ...methods.irreducible_cluster.branch import Overlaps
from ...methods.irreducible_cluster.positions import ByPositions
from ...methods.irreducible_cluster.symbols import BySymbols, empty_branch
from ...methods.method import Goal, Plan, Step
from ...methods.settings import Settings
from ...methods.share import COUNT, DEPTH, Share
from ...results.result import Level
from ...runtime import progress
from ...runtime.jit import DONE, FOUND
from .kernel import Sieve, collect, orbit_size

_ROWS = 4096


class Words(NamedTuple):
    """Each row is the items of a logical: its position times the sector's symbols, and its symbol less 1."""

    items: Array
    times: Array
    """How many logicals each stands for."""


class ByChecks(BySymbols):
    def __init__(self, sector: Sector, settings: Settings, lower: int, slack: int) -> None:
        """No logical is lighter than `lower`, and none is wanted that is more than `slack` heavier."""
        super().__init__("irreducible-cluster", sector, replace(settings, rules_off=(*settings.rules_off, "ties")))
        self._lower, self._slack = lower, slack

    def plan(self, goal: Goal, history: Sequence[Level]) -> Plan:
        return self.plan_for(goal, self.cost(goal.weight, history))

    def walk(self, goal: Goal, share: Share) -> Iterator[tuple[Array, Step]]:
        for cursor, step, _ in self._walk(goal, share):
            progress.check()
            yield cursor, step

    def batches(self, plan: Plan, unit: int) -> Iterator[tuple[Step, Words]]:
        for cursor, step, words in self._walk(plan.goal, Share(plan.goal.weight, plan.cut, unit, plan.units)):  # noqa: B007
            yield step, words
        self.check_trace(plan, cursor)

    def _walk(self, goal: Goal, share: Share) -> Iterator[tuple[Array, Step, Words]]:
        code, (roots, images), weight = self._tanner, self._roots, goal.weight
        branch = empty_branch(code, self._loosened, images, roots, weight)
        sieve = Sieve(
            words=np.empty((_ROWS, weight), np.int32),
            times=np.empty(_ROWS, np.int64),
            filled=np.zeros(1, np.int64),
            elements=images.table.reshape(-1, len(branch.score)),
            tests_parts=weight > self._lower,
            bit_of=np.full(len(branch.violated), -1, np.int32),
            columns=np.empty((weight, 1 + min(len(branch.violated), weight * code.heaviest_column) // 64), np.uint64),
            sums=np.zeros(len(branch.violated), np.int32),
            taken=np.zeros(weight, np.int8),
        )
        status = None
        while status != DONE:
            status = collect(code, self._loosened, images, self._rules, branch, share, sieve, self.budget)
            cluster, filled = (branch.cluster[: branch.cursor[DEPTH]] // code.symbols).tolist(), sieve.filled[0]
            step = Step(int(branch.cursor[COUNT]), None, cluster)
            yield branch.cursor, step, Words(sieve.words[:filled].copy(), sieve.times[:filled].copy())

    @property
    def _on_items(self) -> Group | None:
        """The whole group is given as that already."""
        return self._group

    @cached_property
    def _loosened(self) -> Overlaps:
        return self._overlaps._replace(size=self._overlaps.size + self._slack)


class ByRank(ByPositions):
    """For a large field. Each set of positions is met once, and the words on it are then listed."""

    def __init__(self, sector: Sector, settings: Settings, slack: int) -> None:
        super().__init__("irreducible-cluster", sector, settings)
        self.slack = slack

    def walk(self, goal: Goal, share: Share) -> Iterator[tuple[Array, Step]]:
        for _, branch, _ in self.slices(goal, share):
            progress.check()
            yield branch.cursor, Step(0)

    def batches(self, plan: Plan, unit: int) -> Iterator[tuple[Step, Words]]:
        weight, sector = plan.goal.weight, self.sector
        elements = self._roots[1].table.reshape(-1, sector.n)
        for status, branch, work in self.slices(plan.goal, Share(weight, plan.cut, unit, plan.units)):
            cluster = branch.cluster[: branch.cursor[DEPTH]].tolist()
            step, found = Step(int(branch.cursor[COUNT]), None, cluster), iter([np.zeros((0, weight), np.int64)])
            times = orbit_size(branch, elements, weight) if status == FOUND else 0
            if times and self.dimension(work, weight) > 1:
                found = self._on(np.array(cluster))
            elif times and len(word := self.word(work, cluster)) == weight:  # alone on its positions, so it has no part
                row = [position * sector.symbols + symbol - 1 for position, symbol in word]
                found, times = iter([np.array([row])]), times * (sector.field.q - 1)
            for items in found:
                yield step, Words(items, np.full(len(items), times))
        self.check_trace(plan, branch.cursor)

    def _on(self, cluster: Array) -> Iterator[Array]:
        """Those that fill a cluster. A part with zero syndrome has the support of one of the other words on it."""
        sector, columns = self.sector, self.sector.columns(cluster)
        checks = _dense_rows(self._checks, columns)
        basis = kernel(sparse.csr_array(checks), sector.p).toarray()
        labels = basis if self._logicals is None else basis @ _dense_rows(self._logicals, columns).T
        parts: set[tuple[bool, ...]] = set()
        for factors in _combinations(len(basis), sector.p):
            supports = self._symbols_of(factors @ basis) > 0
            parts.update(map(tuple, supports[supports.any(axis=1) & ~supports.all(axis=1)].tolist()))
            yield np.zeros((0, len(cluster)), np.int64)  # so that a stop is seen
        for factors in _combinations(len(basis), sector.p):
            digits = factors @ basis
            digits = digits[self._symbols_of(digits).all(axis=1) & (factors @ labels % sector.p).any(axis=1)]
            for part in parts:
                syndromes = digits * np.repeat(part, sector.width) @ checks.T % sector.p
                digits = digits[syndromes.any(axis=1)]
            yield cluster * sector.symbols + self._symbols_of(digits) - 1

    def _symbols_of(self, digits: Array) -> Array:
        p, width = self.sector.p, self.sector.width
        symbols: Array = (digits % p).reshape(len(digits), digits.shape[1] // width, width) @ p ** np.arange(width)
        return symbols

    @cached_property
    def _checks(self) -> Matrix:
        return self.sector.checks.T.tocsr()

    @cached_property
    def _logicals(self) -> Matrix | None:
        return None if self.sector.logicals is None else self.sector.logicals.T.tocsr()


def _dense_rows(by_column: Matrix, columns: Array) -> Array:
    """These columns of a matrix, without the rows that are zero on them."""
    chosen = by_column[columns]
    rows, place = np.unique(chosen.indices, return_inverse=True)
    dense = np.zeros((len(rows), len(columns)), np.int64)
    dense[place, entry_rows(chosen)] = chosen.data
    return dense


def _combinations(length: int, p: int) -> Iterator[Array]:
    """Every vector of that length over GF(p), as rows, some at a time."""
    for first in range(0, p**length, _ROWS):
        numbers = np.arange(first, min(first + _ROWS, p**length))
        yield numbers[:, None] // p ** np.arange(length) % p
