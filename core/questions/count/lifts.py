"""The logicals of a model, counted from those of a relaxation that has none lighter than w − 1.

A logical of weight w becomes one there of weight w, error for error, or of weight w − 1 with one error that the
relaxation does not see. It is irreducible unless that error is seen by nothing at all.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache, reduce
from operator import or_

from ...algebra.arrays import Array, supports
from ...codes.sector import Sector
from .trellis import Trellis


class Lifts:
    def __init__(self, source: Sector, image: Array) -> None:
        self._checks = supports(source.checks.T.tocsr())
        self._preimages: dict[int, list[int]] = defaultdict(list)
        for position, member in enumerate(image.tolist()):
            if self._checks[position] or member >= 0:
                self._preimages[member].append(position)
        self._unseen_on: dict[int, list[int]] = defaultdict(list)
        for position in self._preimages[-1]:
            for check in self._checks[position]:
                self._unseen_on[check].append(position)

    def trellis(self, words: Array, weight: int) -> Trellis:
        """A state is a word's number with the syndrome so far, as bits. What no later member can mend must be zero."""
        syndrome = cache(lambda position: sum(1 << check for check in self._checks[position]))
        choices = cache(lambda member: [(position, syndrome(position)) for position in self._preimages[member]])
        reach = cache(lambda member: reduce(or_, (bits for _, bits in choices(member))))
        rows = [_ordered(word, reach) for word in words.tolist()]
        closed = [[~reduce(or_, map(reach, row[step + 1 :]), 0) for step in range(len(row))] for row in rows]

        @cache
        def unseen_with(bits: int) -> list[int]:
            return [p for p in self._unseen_on.get(bits.bit_length() - 1, ()) if syndrome(p) & bits == bits]

        def moves(step: int, state: tuple[int, int]) -> Iterator[tuple[int, tuple[int, int]]]:
            row, bits = state
            if step == len(rows[row]):
                yield from ((position, (row, 0)) for position in unseen_with(bits) if syndrome(position) == bits)
                return
            settled, may_be_open = closed[row][step], len(rows[row]) < weight
            for position, more in choices(rows[row][step]):
                if not (left := (bits ^ more) & settled) or (may_be_open and unseen_with(left)):
                    yield position, (row, bits ^ more)

        return Trellis([(row, 0) for row in range(len(rows))], weight, moves)


def _ordered(word: list[int], reach: Callable[[int], int]) -> list[int]:
    """Each member next to those that it shares checks with, so that the syndrome is settled early."""
    order, touched = [], 0
    while word:
        order.append(member := max(word, key=lambda member: (reach(member) & touched).bit_count()))
        word.remove(member)
        touched |= reach(member)
    return order
