"""All the lightest logicals of a part, for `--all` and for lifting."""

from collections import Counter
from collections.abc import Callable

from ..algebra.arrays import row_support, row_weights
from ..codes.sector import Sector, Word
from ..graph.symmetry import Group
from ..methods.method import Goal, LevelMethod, Listing
from ..methods.settings import LIST_CAP
from .part import Part
from .runner import Runner


def lightest(runner: Runner, part: Part, method: LevelMethod, listing: Listing) -> list[Word] | None:
    """Those whose weight is the part's lower bound, up to one more than the cap, or None if the search is halted."""
    weight, history = part.lower, part.history(method)
    task = runner.carry_out(
        part, method, method.plan(Goal(weight, weight, listing), history), method.cost(weight, history)
    )
    words = closure(list(task.merged.words), part.group, part.sector, listing == Listing.CLASSES, runner.halted)
    return words if task.done and not runner.halted() else None


def closure(
    words: list[Word], group: Group | None, sector: Sector, with_ties: bool = False, halted: Callable[[], bool] = bool
) -> list[Word]:
    """The words and all that the pruning rules leave out for them, up to one more than the cap, or until halted.

    Rules 6 (orbits) and 8 (images) keep one word of an orbit. Rule 9 (ties) keeps one of two equivalent words.
    """
    seen, maps = set(words), group.maps() if group else []
    ties = _ties(sector) if with_ties else None
    for word in words:
        if len(words) > LIST_CAP or halted():
            break
        others = [sector.normalised(one.moved(sector, word)) for one in maps]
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
