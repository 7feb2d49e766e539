"""Walks from word to word: each window is chosen round the word that the last one gave."""

from typing import NamedTuple

from ...algebra.digits import Packing
from ...runtime.jit import DONE, PAUSED, bare, inline, kernel
from ..chance import below
from .elimination import clear, take_column
from .orders import around, believe, grow, uniform
from .state import (
    BELIEVE,
    BEST_WEIGHT,
    END,
    FIRST,
    FOUND_SIZE,
    FOUND_WEIGHT,
    GROW,
    HITS,
    NO_WORD,
    PLACE,
    POLISH,
    SPENT,
    STALE,
    STARTS,
    WALK_BEST,
    WALK_SIZE,
    WALK_WEIGHT,
    WINDOWS,
    Columns,
    Neighbours,
    Tableau,
    Walk,
)


class Errand(NamedTuple):
    start: int
    quota: int
    """No walk starts once this effort is spent."""
    cap: int
    """No window starts once this is."""
    patience: int
    """A walk ends after so many windows without a gain."""
    climb: int
    """A walk moves to a word that is at most this much heavier."""
    stretch: int
    """A window ends at up to this per cent of the size at which it first held a logical. With 0, it is whole."""
    regrows: bool = False
    """Whether a walk grows its windows from its word, and does not sort all positions round it."""


@kernel
def wander(
    code: Columns, graph: Neighbours, packing: Packing, tableau: Tableau, walk: Walk, errand: Errand, budget: int
) -> int:
    """The lightest logical so far is in `walk.best`, and `cursor[HITS]` walks have ended at its weight."""
    code, graph, tableau, walk = bare(code), bare(graph), bare(tableau), bare(walk)
    cursor, pause = walk.cursor, walk.cursor[SPENT] + budget
    while cursor[SPENT] < pause:
        if cursor[END] == 0:
            _open_window(code, graph, tableau, walk, errand)
        position = walk.order[cursor[PLACE]]
        cursor[PLACE] += 1
        for column in range(position * code.width, (position + 1) * code.width):
            if take_column(code, packing, tableau, walk, column) and errand.stretch and not cursor[FIRST]:
                cursor[FIRST] = cursor[PLACE]
                per_cent = 110 + below(walk.random, errand.stretch - 110)
                cursor[END] = min(cursor[END], 16 + cursor[PLACE] * per_cent // 100)
        if cursor[PLACE] == cursor[END] and _close_window(walk, errand):
            return DONE
    return PAUSED


@inline
def _open_window(code: Columns, graph: Neighbours, tableau: Tableau, walk: Walk, errand: Errand) -> None:
    cursor, n = walk.cursor, code.positions
    clear(code, tableau, walk)
    if cursor[WALK_SIZE] and not errand.regrows:
        around(code, graph, walk)
    elif cursor[WALK_SIZE] or errand.start == GROW:
        grow(code, graph, walk)
    elif errand.start == BELIEVE:
        believe(graph, walk, n)
    else:
        uniform(walk, n)
    cursor[PLACE], cursor[END], cursor[FIRST], cursor[FOUND_SIZE] = 0, n, 0, 0
    cursor[FOUND_WEIGHT] = cursor[WALK_WEIGHT] + errand.climb + 1


@inline
def _close_window(walk: Walk, errand: Errand) -> bool:
    """Take the step that the window offers. Returns whether the errand is over."""
    cursor = walk.cursor
    cursor[WINDOWS] += 1
    cursor[END] = 0
    cursor[STALE] += 1
    if cursor[FOUND_SIZE]:
        cursor[WALK_WEIGHT], cursor[WALK_SIZE] = cursor[FOUND_WEIGHT], cursor[FOUND_SIZE]
        for member in range(cursor[FOUND_SIZE]):
            walk.current[member] = walk.found[member]
        if cursor[FOUND_WEIGHT] < cursor[WALK_BEST]:
            cursor[WALK_BEST], cursor[STALE] = cursor[FOUND_WEIGHT], 0
    if not cursor[WALK_SIZE]:  # there is no logical, as in many a folded code, or no room for one
        return True
    if cursor[STALE] < errand.patience and cursor[SPENT] < errand.cap:
        return False
    cursor[STARTS] += 1
    cursor[HITS] += cursor[WALK_BEST] == cursor[BEST_WEIGHT]
    cursor[WALK_WEIGHT] = cursor[WALK_BEST] = NO_WORD
    cursor[WALK_SIZE] = cursor[STALE] = 0
    return bool(cursor[SPENT] >= errand.quota or errand.start == POLISH)
