"""The polynomials of one weight over a group, up to shifts; and their orbits under the group's automorphisms."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from ...algebra.arrays import Array, classes
from ...methods.sifting.sieve import Halted, sieve
from .groups import Table

_GENERATORS = 16
"""So many random elements generate nearly any group of automorphisms. If they do not, some codes are tried twice."""
_MOST_POSITIONS_AT_ONCE = 500_000


class Subsets:
    """The sets of some size that hold the element 0, numbered in the order of their greatest members."""

    def __init__(self, order: int, size: int) -> None:
        self.count = math.comb(order - 1, size - 1)
        rows = [[math.comb(member, place) for member in range(order - 1)] for place in range(1, size)]
        self._binomials = np.array(rows, np.int64).reshape(size - 1, order - 1)

    def members(self, numbers: Array) -> Array:
        found = np.zeros((len(numbers), len(self._binomials) + 1), np.int16)
        for place, binomials in reversed(list(enumerate(self._binomials, 1))):
            found[:, place] = np.searchsorted(binomials, numbers, side="right")
            numbers = numbers - binomials[found[:, place] - 1]
        return found

    def numbers(self, members: Array) -> Array:
        places = np.arange(len(self._binomials))
        return np.asarray(self._binomials[places, np.sort(members, axis=1)[:, 1:] - 1].sum(axis=1))


class Shapes:
    """A shape is a class of polynomials under shifts from either side. An orbit is known by its first shape."""

    def __init__(self, table: Table, weight: int, halted: Callable[[], bool]) -> None:
        self._table, self._subsets = table, Subsets(table.order, weight)
        every = np.arange(self._subsets.count)
        members = self._subsets.members(every)
        least = every
        for term in members.T[1:]:
            Halted.check(halted)
            least = np.minimum(least, self._subsets.numbers(table.products[table.inverses[term][:, None], members]))
        for move in table.conjugations:
            Halted.check(halted)
            ends = np.append(least, self._subsets.numbers(move[members]))
            least = classes(len(every), np.tile(every, 2), ends)
        firsts, self._shape = np.unique(least, return_inverse=True)
        self.members = members[firsts]
        self._generators, self.others = np.split(table.automorphisms(2 * _GENERATORS), 2)
        self._find_orbits(halted)
        self.singular = self._singular(halted)
        """The shapes whose matrix has no inverse. Any other gives k = 0."""

    def shapes_of(self, members: Array) -> Array:
        return np.asarray(self._shape[self._subsets.numbers(members)])

    @cached_property
    def leaders(self) -> Array:
        """The first shape of each orbit of singular ones."""
        return np.unique(self.orbit[self.singular])

    def led_home(self, shapes: Array, elements: Array) -> Array:
        """Each row of elements, moved by an automorphism that takes its shape to the first of its orbit."""
        while (is_away := shapes != self.orbit[shapes]).any():
            steps = self._step[shapes]
            elements = np.where(is_away[:, None], self._generators[steps[:, None], elements], elements)
            shapes = np.where(is_away, self._moves[steps, shapes], shapes)
        return elements

    def _find_orbits(self, halted: Callable[[], bool]) -> None:
        every, moves = np.arange(len(self.members)), []
        for generator in self._generators:
            Halted.check(halted)
            moves.append(self.shapes_of(generator[self.members]))
        self._moves = np.array(moves, np.int32)
        self.orbit = classes(len(every), np.tile(every, _GENERATORS), self._moves.ravel())
        self._step, is_reached = np.zeros(len(every), np.int8), self.orbit == every
        while not is_reached.all():
            for number, move in enumerate(self._moves):
                is_next = is_reached[move] & ~is_reached
                self._step[is_next] = number
                is_reached |= is_next

    def _singular(self, halted: Callable[[], bool]) -> Array:
        """With b = 0, k is twice the nullity of A. An even weight has the word of all ones."""
        if self.members.shape[1] % 2 == 0:
            return np.arange(len(self.members))
        firsts, order = np.unique(self.orbit), self._table.order
        is_singular = np.zeros(len(self.members), bool)
        for some in np.array_split(firsts, 1 + len(firsts) * order // _MOST_POSITIONS_AT_ONCE):
            columns = self._table.columns(self.members[some], self.members[some, :0])
            is_singular[some] = sieve(columns, np.zeros(2 * order + 1), 0, halted).k > 0
        return np.flatnonzero(is_singular[self.orbit])
