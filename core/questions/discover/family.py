"""A family of two-block codes, as blocks of pairs in a seeded random order. Each block can be made by itself.

Shifts of a, shifts of b, an automorphism of the group, and the exchange of a and b all give the same code, up to
renumbering and the exchange of X and Z (Lin and Pryadko, arXiv:2306.16400). So a is the first shape of its orbit,
and b the first of its orbit under the automorphisms that keep a. Where the shapes are too many to list, every pair is
visited.
"""

import hashlib
import math
from collections.abc import Callable
from itertools import count
from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array, classes
from ...codes import groups
from ...errors import InputError, counted, excerpt
from ...limits import check_whole
from ...methods.sifting.sieve import MOST_POSITIONS
from .groups import Table, abelian_groups
from .shapes import Shapes, Subsets

MOST_WEIGHT = 7
"""Of one polynomial. Their number must fit in 63 bits."""
_MOST_LISTED = 1_500_000
"""Polynomials that hold 1, over all groups. Listing them takes some seconds, and 150 MB."""
_BLOCK_POSITIONS = 600_000
"""Of all the codes of a block, at most."""


class Wanted(NamedTuple):
    n: int
    weights: tuple[int, int]
    group: str | None
    """Its relations, or None for all abelian groups."""

    def tables(self) -> list[Table]:
        """It refuses what cannot be searched."""
        check_whole("The number of qubits", self.n or 0, 2, MOST_POSITIONS)
        if self.n % 2:
            raise InputError(f"A two-block code has an even number of qubits. Try {self.n - 1} or {self.n + 1}.")
        for weight in self.weights:
            check_whole("A polynomial's weight", weight, 1, min(MOST_WEIGHT, self.n // 2))
        if self.group is None:
            return list(map(Table, abelian_groups(self.n // 2, sum(self.weights) - 2)))
        try:
            group = groups.presented(str(self.group))
        except InputError as error:
            raise InputError(f"--group {excerpt(self.group)}: {error}") from None
        if 2 * group.order != self.n:
            size = f"{counted(group.order, 'element')}, so its codes have {2 * group.order:,} qubits"
            raise InputError(f"That group has {size}, and not {self.n:,}. Change one of the two.")
        return [Table(group)]


class Pairs(NamedTuple):
    table: Table
    a: Array
    b: Array


class _Listed(NamedTuple):
    table: Table
    first: Shapes
    second: Shapes


class Family:
    def __init__(self, wanted: Wanted, halted: Callable[[], bool] = bool) -> None:
        self._tables, self._size = wanted.tables(), _BLOCK_POSITIONS // max(wanted.n, 100)
        self._subsets = [Subsets(wanted.n // 2, weight) for weight in wanted.weights]
        self.is_listed = len(self._tables) * max(subsets.count for subsets in self._subsets) <= _MOST_LISTED
        self._listed: list[_Listed] = []
        for table in self._tables if self.is_listed else ():
            shapes = {weight: Shapes(table, weight, halted) for weight in set(wanted.weights)}
            self._listed.append(_Listed(table, *(shapes[weight] for weight in sorted(wanted.weights))))
        self._is_turned = wanted.weights[0] > wanted.weights[1]
        self._starts = np.cumsum([0, *(len(one.first.leaders) * self._slices(one) for one in self._listed)])
        self._pairs = self._subsets[0].count * self._subsets[1].count
        self.blocks = int(self._starts[-1]) if self.is_listed else len(self._tables) * -(-self._pairs // self._size)

    @property
    def digest(self) -> str:
        """Of what the blocks hold, to tell whether their numbers mean what they did."""
        digest = hashlib.sha256(repr((self.blocks, self._size, [t.group.name for t in self._tables])).encode())
        for table in self._tables:
            digest.update(table.inverses.astype("<i8").tobytes())
        for _, first, second in self._listed:
            for array in (first.members[first.leaders], second.members[second.singular], second.orbit):
                digest.update(array.astype("<i8").tobytes())
        return digest.hexdigest()

    def block(self, number: int) -> Pairs:
        if not self.is_listed:
            return self._every_pair(number)
        (place,) = _shuffled(range(number, number + 1), self.blocks)
        owner = int(np.searchsorted(self._starts, place, side="right")) - 1
        listed = self._listed[owner]
        leader, part = divmod(place - int(self._starts[owner]), self._slices(listed))
        shape = listed.first.leaders[leader]
        partners = _partners(listed, shape)
        b = listed.second.members[partners[partners % self._slices(listed) == part]]
        a = np.tile(listed.first.members[shape], (len(b), 1))
        return Pairs(listed.table, b, a) if self._is_turned else Pairs(listed.table, a, b)

    def _slices(self, listed: _Listed) -> int:
        return -(-len(listed.second.singular) // self._size)

    def _every_pair(self, number: int) -> Pairs:
        turn, owner = divmod(number, len(self._tables))
        places = _shuffled(range(turn * self._size, min(self._pairs, (turn + 1) * self._size)), self._pairs)
        a, b = np.array([divmod(place, self._subsets[1].count) for place in places]).T
        return Pairs(self._tables[owner], self._subsets[0].members(a), self._subsets[1].members(b))


def _partners(listed: _Listed, shape: int) -> Array:
    """The shapes of b that go with this one of a: one for each class of codes."""
    _, first, second = listed
    a, candidates = first.members[shape], second.singular
    if first is second:
        candidates = candidates[second.orbit[candidates] >= shape]
    moved = first.shapes_of(first.others[:, a])
    keeping = first.led_home(moved, first.others)[first.orbit[moved] == shape]
    starts, ends = [candidates[:0]], [candidates[:0]]
    for automorphism in {row.tobytes(): row for row in keeping if (row != np.arange(len(row))).any()}.values():
        starts.append(candidates)
        ends.append(second.shapes_of(automorphism[second.members[candidates]]))
    if first is second:  # (a, b) is (b, a), which an automorphism takes to a pair that starts with a again
        starts.append(kin := candidates[second.orbit[candidates] == shape])
        ends.append(second.shapes_of(second.led_home(kin, np.tile(a, (len(kin), 1)))))
    sources, targets = np.concatenate(starts), np.concatenate(ends)
    is_inside = np.isin(targets, candidates, kind="table")  # as all are, unless an orbit has come out in pieces
    least = classes(len(second.members), sources[is_inside], targets[is_inside])
    return np.asarray(candidates[least[candidates] == candidates])


def _shuffled(places: range, total: int) -> list[int]:
    """Some of a permutation of range(total). Its step is the golden section, so any run of it is spread evenly."""
    step = next(step for step in count((math.isqrt(5 * total**2) - total) // 2) if math.gcd(step, total) == 1)
    return [(place + 1) * step % total for place in places]
