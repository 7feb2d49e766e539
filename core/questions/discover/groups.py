"""The groups of a family: all abelian ones of an order, and each one's table and automorphisms."""

import random
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...algebra.arrays import Array
from ...codes import groups
from ...codes.groups import Group

_LETTERS = "xyzwvutsrq"
_TRIES_A_ROUND, _MOST_ROUNDS = 500, 30


def abelian_groups(order: int, most_variables: int) -> list[Group]:
    """Those that so many elements can generate, each once."""
    found = (sides for sides in _sides(order, order) if len(sides) <= most_variables)
    return [groups.abelian("/".join(map("{}^{}".format, _LETTERS, sides or [1]))) for sides in found]


def _sides(order: int, multiple: int) -> Iterator[list[int]]:
    """The ways to write an order as a product of numbers, each of which divides the one before."""
    if order == 1:
        yield []
    for side in range(order, 1, -1):
        if not order % side and not multiple % side:
            yield from ([side, *rest] for rest in _sides(order // side, side))


class Table:
    def __init__(self, group: Group) -> None:
        self.group, self.order, self.inverses = group, group.order, group.inverses

    @cached_property
    def products(self) -> Array:
        every = np.arange(self.order)
        return self.group.products(every[:, None], every).astype(np.int16)

    def columns(self, a: Array, b: Array) -> Array:
        """The checks on each position of some pairs' codes, for the sieve. They are those of `two_block`."""
        order, left, right = self.order, self.products, self.products.T
        columns = np.full((len(a), 2, 2 * order, max(a.shape[1], b.shape[1])), -1, np.int32)
        blocks = (right[self.inverses[a]], left[self.inverses[b]], left[b], right[a])
        for number, checks in enumerate(blocks):
            sector, block = divmod(number, 2)
            columns[:, sector, block * order : (block + 1) * order, : checks.shape[1]] = checks.swapaxes(1, 2)
        return columns

    def are_connected(self, a: Array, b: Array) -> Array:
        """For pairs that both hold 1, where X check g shares positions with the checks ga and bg."""
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import connected_components

        others = np.hstack([self.products.T[a], self.products[b]]).swapaxes(1, 2)
        others = others + self.order * np.arange(len(a))[:, None, None]
        size = len(a) * self.order
        graph = csr_array((np.ones(others.size), others.ravel(), others.shape[2] * np.arange(size + 1)), (size, size))
        parts = connected_components(graph, directed=False)[1].reshape(len(a), self.order)
        return np.asarray((parts == parts[:, :1]).all(axis=1))

    @cached_property
    def conjugations(self) -> list[Array]:
        """By the generators, as far as they move anything."""
        moves = (self.products[self.products[g], self.inverses[g]] for g in self._generators)
        return [move for move in moves if (move != np.arange(self.order)).any()]

    def automorphisms(self, count: int) -> Array:
        """Seeded random ones, as rows. Where they are hard to hit, the identity stands in, which costs only time."""
        chance, found = random.Random(0), list[Array]()
        alike = [np.flatnonzero(self._orders == self._orders[g]).tolist() for g in self._generators]
        for _ in range(_MOST_ROUNDS):
            if len(found) < count:
                images = [[own[int(chance.random() * len(own))] for own in alike] for _ in range(_TRIES_A_ROUND)]
                found.extend(self._extended(np.array(images, int)))
        return np.array([*found, *[np.arange(self.order)] * count][:count])

    def _extended(self, images: Array) -> Array:
        """The automorphisms that send the generators to some row of `images`."""
        maps = np.zeros((self.order, len(images)), np.int16)
        for element, (before, generator) in list(self._spanning(self._generators).items())[1:]:
            maps[element] = self.products[maps[before], images[:, generator]]
        is_kept = maps[1:].all(axis=0)
        for number, generator in enumerate(self._generators):
            is_kept &= (maps[self.products[:, generator]] == self.products[maps, images[:, number]]).all(axis=0)
        return np.asarray(maps.T[is_kept])

    @cached_property
    def _orders(self) -> Array:
        every = np.arange(self.order)
        orders, powers = np.ones(self.order, int), every
        while powers.any():
            orders += powers > 0
            powers = np.where(powers > 0, self.products[powers, every], 0)
        return orders

    @cached_property
    def _generators(self) -> list[int]:
        """Few of them, as those of the highest order are taken first."""
        found: list[int] = []
        reached = self._spanning(found)
        for element in np.argsort(-self._orders, kind="stable").tolist():
            if element not in reached:
                found.append(element)
                reached = self._spanning(found)
        return found

    def _spanning(self, generators: list[int]) -> dict[int, tuple[int, int]]:
        """Each element that they generate, as an earlier one times the generator of some number."""
        steps = {0: (0, 0)}
        for element in (met := [0]):
            for number, product in enumerate(self.products[element, generators].tolist()):
                if product not in steps:
                    steps[product] = (element, number)
                    met.append(product)
        return steps
