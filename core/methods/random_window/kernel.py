"""Random windows: bring a generator matrix to systematic form on each, and weigh rows and pairs of rows."""

from typing import NamedTuple

from ...algebra.arrays import Array
from ...algebra.digits import ONE, ZERO, Packing, add, digit, scale, weight
from ...runtime.jit import DONE, FOUND, PAUSED, Bits, bare, inline, kernel
from ..chance import shuffle

COLUMN, RANK, ROW, LIGHTEST, WINDOWS = range(5)


class Generators(NamedTuple):
    """Row r is `matrix[r·words :]`: a codeword in `body_words` words, then its label."""

    rows: int
    words: int
    body_words: int
    matrix: Array
    columns: int
    column_word: Array
    column_shift: Array
    inverses: Array


class WindowTrial(NamedTuple):
    cursor: Array
    random: Array
    """The state of the random number generator, in one cell."""
    width: int
    order: Array
    """The positions in random order. The window is the first information set among their columns."""
    best: Array
    """The logical of weight `cursor[LIGHTEST]`."""


@kernel
def try_windows(code: Generators, trial: WindowTrial, packing: Packing, windows: int, limit: int, budget: int) -> int:
    """FOUND ends each window that holds a logical of weight `limit` or less, with its lightest in `best`."""
    code, trial = bare(code), bare(trial)
    cursor = trial.cursor
    while cursor[WINDOWS] < windows:
        if budget <= 0:
            return PAUSED
        if cursor[COLUMN] == 0:
            shuffle(trial.random, trial.order, code.columns // trial.width)
            cursor[LIGHTEST] = limit + 1
        if cursor[RANK] < code.rows:
            place, part = divmod(cursor[COLUMN], trial.width)
            cursor[RANK] += _pivot(code, packing, trial.order[place] * trial.width + part, cursor[RANK])
            cursor[COLUMN] += 1
            budget -= code.rows * code.words * (1 if packing.binary else 16)
        elif cursor[ROW] < code.rows:
            _weigh_row(code, trial, packing, cursor[ROW])
            cursor[ROW] += 1
            budget -= cursor[ROW] * code.words * (1 if packing.binary else 8 * int(packing.p))
        else:
            cursor[COLUMN] = cursor[RANK] = cursor[ROW] = 0
            cursor[WINDOWS] += 1
            if cursor[LIGHTEST] <= limit:
                return FOUND
    return DONE


@inline
def _pivot(code: Generators, packing: Packing, column: int, rank: int) -> bool:
    """Make row `rank` the only one that is not zero in this column, unless earlier columns determine it."""
    matrix, words, at, shift = code.matrix, code.words, code.column_word[column], code.column_shift[column]
    source = rank
    while source < code.rows and not digit(packing, matrix[source * words + at], shift):
        source += 1
    if source == code.rows:
        return False
    inverse, pivot = code.inverses[digit(packing, matrix[source * words + at], shift)], rank * words
    for word in range(words):
        moved = scale(packing, matrix[source * words + word], inverse)
        matrix[source * words + word] = matrix[pivot + word]
        matrix[pivot + word] = moved
    for row in range(0, code.rows * words, words):
        entry = digit(packing, matrix[row + at], shift)
        if not entry or row == pivot:
            continue
        if packing.binary:
            for word in range(words):
                matrix[row + word] ^= matrix[pivot + word]
        else:
            for word in range(words):
                matrix[row + word] = add(
                    packing, matrix[row + word], scale(packing, matrix[pivot + word], packing.p - entry)
                )
    return True


@inline
def _weigh_row(code: Generators, trial: WindowTrial, packing: Packing, row: int) -> None:
    """The row alone, and with each multiple of each earlier row."""
    _consider(code, trial, packing, row * code.words, 0, ZERO)
    for other in range(0, row * code.words, code.words):
        if packing.binary:
            _consider(code, trial, packing, row * code.words, other, ONE)
        else:
            for factor in range(ONE, packing.p):
                _consider(code, trial, packing, row * code.words, other, factor)


@inline
def _consider(code: Generators, trial: WindowTrial, packing: Packing, row: int, other: int, factor: Bits) -> None:
    matrix, total = code.matrix, 0
    for word in range(code.body_words):
        total += weight(packing, add(packing, matrix[row + word], scale(packing, matrix[other + word], factor)))
        if total >= trial.cursor[LIGHTEST]:
            return
    labelled = code.body_words == code.words
    for word in range(code.body_words, code.words):
        labelled |= add(packing, matrix[row + word], scale(packing, matrix[other + word], factor)) != ZERO
    if labelled:
        trial.cursor[LIGHTEST] = total
        for word in range(code.body_words):
            trial.best[word] = add(packing, matrix[row + word], scale(packing, matrix[other + word], factor))
