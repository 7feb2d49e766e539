"""Taking the columns of a window one at a time, and weighing the words that have one or two free columns.

The inverse of the basis is kept, so a sparse column is expressed in a few additions. A column that brings a new row
takes that row's slot and changes nothing else. A window of connected positions is therefore cheap, whatever n is.
"""

import numpy as np

from ...algebra.digits import ONE, ZERO, Packing, add, digit, scale, weight
from ...algebra.vectors import count_ones, load, store
from ...runtime.jit import Bits, inline, popcount, routine, trailing_zeros
from .state import (
    BEGAN,
    BEST_SIZE,
    BEST_WEIGHT,
    BLOCK,
    FOUND_SIZE,
    FOUND_WEIGHT,
    HITS,
    PAIRED,
    SPENT,
    STAMP,
    STORED,
    TOUCHED,
    Columns,
    Tableau,
    Walk,
)

_PAIRS_PER_CENT = 60
"""The most of a window's effort that pairs may take."""


@inline
def clear(code: Columns, tableau: Tableau, walk: Walk) -> None:
    for row in range(code.height):
        tableau.slot[row] = -1
    for word in range(tableau.stride):
        tableau.units[word] = 0
    walk.cursor[TOUCHED] = walk.cursor[STORED] = walk.cursor[PAIRED] = 0
    walk.cursor[BEGAN] = walk.cursor[SPENT]


@inline
def take_column(code: Columns, packing: Packing, tableau: Tableau, walk: Walk, column: int) -> bool:
    """Returns whether the column completes a logical. One that needs more rows than there is room for is left out."""
    cursor, stride, known = walk.cursor, tableau.stride, walk.cursor[TOUCHED]
    for index in range(code.start[column], code.start[column + 1]):
        if tableau.slot[code.rows[index]] < 0:
            if cursor[TOUCHED] == tableau.capacity:
                return False
            _open_slot(packing, tableau, walk, code.rows[index])
    at, words = cursor[STORED] * stride, used_words(tableau, walk)
    for word in range(0, stride, BLOCK):
        store(tableau.free, at + word, load(tableau.units, 0) ^ load(tableau.units, 0))
    tableau.free[at] = code.labels[column] if packing.binary else scale(packing, code.labels[column], packing.p - ONE)
    for index in range(code.start[column], code.start[column + 1]):
        source = tableau.slot[code.rows[index]] * stride
        add_to(packing, tableau.free, at, tableau.inverse, source, np.uint64(code.values[index]), words)
    cursor[SPENT] += 25 + (code.start[column + 1] - code.start[column]) * _addition_effort(packing, words)
    for word in range(min(words, 2 + (cursor[TOUCHED] >> tableau.shift)) - 1, 0, -1):
        open_digits = tableau.free[at + word] & tableau.units[word]
        if open_digits:
            slot = (word - 1 << tableau.shift) + (trailing_zeros(open_digits) >> 6 - tableau.shift)
            slot = cursor[TOUCHED] - 1 if cursor[TOUCHED] > known else slot
            _pivot(code, packing, tableau, walk, slot, slot if cursor[TOUCHED] > known else 0)
            tableau.owner[slot] = column
            return False
    tableau.free_column[cursor[STORED]] = column
    _weigh(code, packing, tableau, walk, cursor[STORED])
    cursor[STORED] = min(cursor[STORED] + 1, tableau.most_free)
    return bool(code.is_classical or tableau.free[at] != ZERO)


@inline
def used_words(tableau: Tableau, walk: Walk) -> int:
    words = 1 + (walk.cursor[TOUCHED] + (1 << tableau.shift) - 1 >> tableau.shift)
    return int((words + BLOCK - 1) // BLOCK * BLOCK)


@inline
def add_to(packing: Packing, target: Bits, at: int, source: Bits, start: int, factor: Bits, words: int) -> None:
    if packing.binary:
        for word in range(0, words, BLOCK):
            store(target, at + word, load(target, at + word) ^ load(source, start + word))
    else:
        _add_multiple(packing, target, at, source, start, factor, words)


@routine
def _add_multiple(packing: Packing, target: Bits, at: int, source: Bits, start: int, factor: Bits, words: int) -> None:
    for word in range(words):
        target[at + word] = add(packing, target[at + word], scale(packing, source[start + word], factor))


@inline
def _addition_effort(packing: Packing, words: int) -> int:
    return 3 + words // 4 if packing.binary else 4 * words


@inline
def _place(tableau: Tableau, slot: int) -> tuple[int, Bits]:
    """The word of a vector that holds a slot's digit, and the digit's shift in it."""
    return 1 + (slot >> tableau.shift), np.uint64(slot << 6 - tableau.shift & 63)


@inline
def _open_slot(packing: Packing, tableau: Tableau, walk: Walk, row: int) -> None:
    slot = tableau.slot[row] = walk.cursor[TOUCHED]
    walk.cursor[TOUCHED] += 1
    word, shift = _place(tableau, slot)
    for other in range(0, tableau.stride, BLOCK):
        store(tableau.inverse, slot * tableau.stride + other, load(tableau.units, 0) ^ load(tableau.units, 0))
    tableau.inverse[slot * tableau.stride + word] = ONE << shift
    tableau.units[word] |= digit(packing, ~ZERO, ZERO) << shift
    walk.cursor[SPENT] += 10 + tableau.stride // 4


@inline
def _pivot(code: Columns, packing: Packing, tableau: Tableau, walk: Walk, slot: int, first: int) -> None:
    """The column in hand, v, takes a slot s. A vector with t there gains t·(δ_s − v)/v_s. None before `first` has."""
    at, words, (word, shift) = walk.cursor[STORED] * tableau.stride, used_words(tableau, walk), _place(tableau, slot)
    factor = packing.p - code.inverses[digit(packing, tableau.free[at + word], shift)]
    tableau.free[at + word] = add(packing, tableau.free[at + word], packing.p - ONE << shift)
    tableau.units[word] ^= digit(packing, ~ZERO, ZERO) << shift
    mask, holders = digit(packing, ~ZERO, ZERO) << shift, 0
    for other in range(first, walk.cursor[TOUCHED]):
        tableau.holders[holders] = other
        holders += tableau.inverse[other * tableau.stride + word] & mask != ZERO
    for index in range(holders):
        start, times = tableau.holders[index] * tableau.stride, ONE
        if not packing.binary:
            times = digit(packing, tableau.inverse[start + word], shift) * factor % packing.p
        add_to(packing, tableau.inverse, start, tableau.free, at, times, words)
    walk.cursor[SPENT] += walk.cursor[TOUCHED] - first + holders * _addition_effort(packing, words)


@inline
def _weigh(code: Columns, packing: Packing, tableau: Tableau, walk: Walk, new: int) -> None:
    """The word of a free column alone, and with each multiple of each earlier one."""
    cursor, free, at, words = walk.cursor, tableau.free, new * tableau.stride, used_words(tableau, walk)
    if code.is_classical or free[at]:
        _consider(code, packing, tableau, walk, new, new, ZERO)
    if 100 * cursor[PAIRED] > _PAIRS_PER_CENT * (cursor[SPENT] - cursor[BEGAN]):
        return
    effort = new * (2 + words // 6)
    if packing.binary:
        most = code.width * cursor[FOUND_WEIGHT] - 2
        for other in range(new):
            start = other * tableau.stride
            label = free[at] ^ free[start]
            digits = (most if not (label or code.is_classical) else 0) - popcount(label)
            for word in range(0, words, BLOCK):
                digits += count_ones(load(free, at + word) ^ load(free, start + word))
            if digits < most and (label or code.is_classical):
                _consider(code, packing, tableau, walk, new, other, ONE)
                most = code.width * cursor[FOUND_WEIGHT] - 2
                effort += 4 * digits
    else:
        effort *= 10 * int(np.int64(packing.p))
        for other in range(new):
            for factor in range(ONE, packing.p):
                if code.is_classical or add(packing, free[at], scale(packing, free[other * tableau.stride], factor)):
                    _consider(code, packing, tableau, walk, new, other, factor)
    cursor[PAIRED] += effort
    cursor[SPENT] += effort


@routine
def _consider(
    code: Columns, packing: Packing, tableau: Tableau, walk: Walk, new: int, other: int, factor: Bits
) -> None:
    """Keep the word of two free columns if it is the window's lightest. `packing` has one digit to a slot."""
    cursor, at, start = walk.cursor, new * tableau.stride, other * tableau.stride
    words, digits = 1 + (cursor[TOUCHED] + (1 << tableau.shift) - 1 >> tableau.shift), 1 + (factor != ZERO)
    for word in range(1, words):
        digits += weight(
            packing, add(packing, tableau.free[at + word], scale(packing, tableau.free[start + word], factor))
        )
    if digits > code.width * (cursor[FOUND_WEIGHT] - 1):
        return
    walk.draft[0] = tableau.free_column[new] * 256 + np.int64(packing.p - ONE)
    walk.draft[1] = tableau.free_column[other] * 256 + np.int64(packing.p - factor)
    size = 1 + (factor != ZERO)
    for word in range(1, words):
        rest = add(packing, tableau.free[at + word], scale(packing, tableau.free[start + word], factor))
        while rest:
            offset = trailing_zeros(rest) >> 6 - tableau.shift
            shift = np.uint64(offset << 6 - tableau.shift)
            value = digit(packing, rest, shift)
            walk.draft[size] = tableau.owner[(word - 1 << tableau.shift) + offset] * 256 + np.int64(value)
            rest ^= value << shift
            size += 1
    keep_draft(code, walk, size)


@inline
def keep_draft(code: Columns, walk: Walk, size: int) -> None:
    cursor, positions = walk.cursor, 0
    cursor[STAMP] += 1
    for member in range(size):
        position = (walk.draft[member] >> 8) // code.width
        positions += walk.marks[position] != cursor[STAMP]
        walk.marks[position] = cursor[STAMP]
    if positions < cursor[FOUND_WEIGHT]:
        cursor[FOUND_WEIGHT], cursor[FOUND_SIZE] = positions, size
        for member in range(size):
            walk.found[member] = walk.draft[member]
    if positions < cursor[BEST_WEIGHT]:
        cursor[BEST_WEIGHT], cursor[BEST_SIZE], cursor[HITS] = positions, size, 0
        for member in range(size):
            walk.best[member] = walk.draft[member]
