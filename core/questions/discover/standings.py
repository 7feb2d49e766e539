"""For each k, the code with the best proven bound, and the codes that could still beat it.

Of two codes with one distance, the one that was visited first wins. So the winner does not depend on the order in which
the bounds come in, and with that not on the threads.
"""

import heapq
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...results.discoveries import Find
from .visit import Bars


class Entrant(NamedTuple):
    find: Find
    turn: int
    """Its place in the order of the visit."""
    tries: int = 0
    """0 until it has withstood all windows at its upper bound, and then one more for each search that timed out."""

    @property
    def assured(self) -> tuple[int, int]:
        return self.find.lower, -self.turn

    @property
    def hope(self) -> tuple[int, int]:
        return self.find.upper, -self.turn


class Standings:
    def __init__(self) -> None:
        self._leaders: dict[int, Entrant] = {}
        self._open: dict[int, list[tuple[int, int, Entrant]]] = {}
        """By k, a heap with the highest hope first. A leader is in it too, until its distance is proven."""

    def enter(self, one: Entrant) -> None:
        k, heap = one.find.k, self._open.setdefault(one.find.k, [])
        if k not in self._leaders or one.assured >= self._leaders[k].assured:
            self._leaders[k] = one
            heap[:] = [entry for entry in heap if entry[-1].hope > one.assured]
            heapq.heapify(heap)
        if one.hope > self._leaders[k].assured:
            heapq.heappush(heap, (-one.find.upper, one.turn, one))

    def replace(self, favourite: Entrant) -> None:
        """A favourite, with what has been learned of it."""
        heapq.heappop(self._open[favourite.find.k])
        self.enter(favourite)

    def favourites(self) -> list[Entrant]:
        """For each k that is open, the code that could be the best."""
        return [heap[0][-1] for _, heap in sorted(self._open.items()) if heap]

    def best(self) -> list[Find]:
        """Among equal lower bounds, a favourite is shown."""
        hopes = {one.find.k: one.find for one in self.favourites()}
        leaders = (one.find for _, one in sorted(self._leaders.items()))
        return [hopes[one.k] if one.k in hopes and hopes[one.k].lower == one.lower else one for one in leaders]

    def bars(self, n: int) -> Bars:
        bars = Bars(np.zeros(n + 1, np.int64), np.full(n + 1, n))
        for k, leader in self._leaders.items():
            bars.proven[k] = bars.believed[k] = leader.find.lower
        for one in self.favourites():
            bars.believed[one.find.k] = one.find.upper
        return bars

    @property
    def open(self) -> int:
        return sum(map(len, self._open.values()))

    def __iter__(self) -> Iterator[Entrant]:
        every = [*self._leaders.values(), *(entry[-1] for heap in self._open.values() for entry in heap)]
        return iter({one.turn: one for one in every}.values())
