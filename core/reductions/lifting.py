"""Lifting: how a relaxation can give one more than its promise.

Let the relaxation have distance w. A logical of weight w of its source becomes a logical there that is no heavier, and
so is a lightest one, position for position. Either one of the lightest lifts, or the source has no logical of weight w.
"""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from ..algebra.arrays import Array, row_support
from ..codes.sector import Sector, Word

_MOST_STEPS = 10**7
"""Of the search for lifts, in Python: about a minute."""


class Undecided(Exception):
    """There were too many ways to lift the words, or the search was halted."""


class Lifter:
    def __init__(self, source: Sector, image: Array, halted: Callable[[], bool]) -> None:
        self._by_position, self._halted, self._steps = source.checks.T.tocsr(), halted, 0
        self._preimages: dict[int, list[int]] = defaultdict(list)
        for position in np.flatnonzero(image >= 0).tolist():
            self._preimages[int(image[position])].append(position)

    def lift(self, word: Word) -> Word | None:
        """One position of the source for each of a lightest logical's, with zero syndrome, if there is such a choice.

        No part of that choice has zero syndrome, so it can be grown from the first through its violated checks.
        """
        choices = [
            (member, position, frozenset(row_support(self._by_position, position)))
            for member, _ in word
            for position in self._preimages[member]
        ]
        on_check = defaultdict(list)
        for choice in choices:
            for check in choice[2]:
                on_check[check].append(choice)
        waiting = [({member: position}, checks) for member, position, checks in choices if member == word[0][0]]
        while waiting:
            self._steps += 1
            if self._steps > _MOST_STEPS or self._halted():
                raise Undecided
            chosen, violated = waiting.pop()
            if not violated:
                return tuple((position, 1) for position in sorted(chosen.values()))
            options = min(([c for c in on_check[check] if c[0] not in chosen] for check in sorted(violated)), key=len)
            waiting += [(chosen | {member: position}, violated ^ checks) for member, position, checks in options]
        return None
