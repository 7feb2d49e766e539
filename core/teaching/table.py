"""Bipartition's table of left halves, sorted by syndrome as in the paper, and how it stood at any step."""

from bisect import bisect_left, insort
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from ..codes.sector import Word

Syndrome = tuple[tuple[int, int], ...]
"""The violated checks, each with its value."""
Row = tuple[Syndrome, list[Word]]


class Table:
    """It only grows, so that the steps of one window share it, and none needs a copy."""

    def __init__(self) -> None:
        self.size = 0
        self.syndromes: list[Syndrome] = []
        self._halves: dict[Syndrome, list[tuple[int, Word]]] = {}

    def store(self, syndrome: Syndrome, half: Word) -> None:
        if syndrome not in self._halves:
            insort(self.syndromes, syndrome)
        self._halves.setdefault(syndrome, []).append((self.size, half))
        self.size += 1

    def halves(self, syndrome: Syndrome, size: int) -> list[Word]:
        """Those with this syndrome among the first `size` that were stored."""
        return [half for number, half in self._halves.get(syndrome, ()) if number < size]


class TableView(NamedTuple):
    table: Table
    size: int = 0
    """How many halves it held at this step."""
    focus: Syndrome | None = None
    """What is stored or looked up."""
    right: Word = ()
    """The half that is looked up."""

    def rows(self, most: int) -> list[Row]:
        """Consecutive rows, with the focus as near to their middle as it can be."""
        syndromes = self.table.syndromes

        def filled(places: Iterable[int]) -> list[Row]:
            rows = ((syndromes[place], self.table.halves(syndromes[place], self.size)) for place in places)
            return list(islice((row for row in rows if row[1]), most))

        middle = bisect_left(syndromes, self.focus or ())
        before, after = filled(range(middle - 1, -1, -1)), filled(range(middle, len(syndromes)))
        before = before[: max(most // 2, most - len(after))]
        return [*reversed(before), *after][:most]
