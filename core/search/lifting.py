"""Deciding a level of a part on its relaxation, once the two have the same bound and the relaxation has reached it.

Let the relaxation have distance w. A logical of weight w of the part becomes a logical there that is no heavier, and
so is a lightest one, position for position. Either one of the lightest lifts, or the part has no logical of weight w.
"""

from collections import Counter, defaultdict
from collections.abc import Callable

import numpy as np

from ..algebra.arrays import Array, row_support, row_weights
from ..codes.sector import Sector, Word
from ..graph.symmetry import Group, moved
from ..methods.settings import LIST_CAP

_MOST_STEPS = 10**7
"""Of the search for lifts, in Python: about a minute."""


class Undecided(Exception):
    """There were too many words or ways to lift them, or the search was halted."""


def closure(
    words: list[Word], group: Group | None, sector: Sector, with_ties: bool = False, halted: Callable[[], bool] = bool
) -> list[Word]:
    """The words and all that the pruning rules leave out for them, up to one more than the cap, or until halted.

    Rules 6 and 8 keep one word of each orbit. Rule 9 keeps one of two that differ by a stabilizer.
    """
    seen = set(words)
    ties = _ties(sector) if with_ties else None
    for word in words:
        if len(words) > LIST_CAP or halted():
            break
        others = [sector.normalised(moved(word, generator)) for generator in group.generators] if group else []
        for other in others + (ties(word) if ties else []):
            if other not in seen:
                seen.add(other)
                words.append(other)
    return words[: LIST_CAP + 1]


def _ties(sector: Sector) -> Callable[[Word], list[Word]]:
    by_position, sizes = sector.stabilizers.T.tocsr(), row_weights(sector.stabilizers).tolist()

    def equally_light(word: Word) -> list[Word]:
        support = {position for position, _ in word}
        held = Counter(row for position in sorted(support) for row in row_support(by_position, position))
        halves = (row_support(sector.stabilizers, row) for row, count in held.items() if 2 * count == sizes[row])
        return [tuple((position, 1) for position in sorted(support.symmetric_difference(row))) for row in halves]

    return equally_light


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
