"""Stern's collisions on a binary code, with a few pivots between one window and the next.

Two pairs of free columns that agree on some bits of their vectors are likely to add up to a light word. That meets
words with four free columns for about the price of weighing all pairs (Stern 1989; Canteaut and Chabaud 1998).
"""

from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array
from ...algebra.digits import ONE
from ...algebra.vectors import count_ones, load, store
from ...runtime.jit import Bits, bare, inline, kernel, popcount, trailing_zeros
from ..chance import below, shuffle
from .elimination import keep_draft, used_words
from .state import (
    BEST_WEIGHT,
    BLOCK,
    FOUND_WEIGHT,
    HITS,
    NO_WORD,
    SPENT,
    STORED,
    TOUCHED,
    WINDOWS,
    Columns,
    Tableau,
    Walk,
)

_PIVOTS = 12
MOST_HALF = 200


class Collider(NamedTuple):
    bits: int
    """The pairs must agree on this many."""
    half: int
    """Free columns on each side."""
    chosen: Array
    keys: Array
    head: Array
    link: Array


def empty_collider(free: int) -> Collider:
    half = min(MOST_HALF, free // 2)
    bits = (half * half // 2).bit_length()
    chosen, keys, head = np.arange(free, dtype=np.int32), np.empty(2 * half, np.int32), np.empty(1 << bits, np.uint16)
    return Collider(bits, half, chosen, keys, head, np.empty(256 * half, np.uint16))


@kernel
def collide(code: Columns, tableau: Tableau, walk: Walk, collider: Collider, budget: int) -> None:
    """Go on from a tableau that holds the vectors of all its free columns."""
    code, tableau, walk, collider = bare(code), bare(tableau), bare(walk), bare(collider)
    cursor, half, pause = walk.cursor, collider.half, walk.cursor[SPENT] + budget
    words = used_words(tableau, walk)
    while cursor[SPENT] < pause:
        for _ in range(_PIVOTS):
            _exchange(tableau, walk, words)
        shuffle(walk.random, collider.chosen, cursor[STORED])
        _read_keys(tableau, walk, collider)
        for key in range(1 << collider.bits):
            collider.head[key] = 0
        for a in range(half):
            for b in range(a):
                key = collider.keys[a] ^ collider.keys[b]
                collider.link[a * 256 + b], collider.head[key] = collider.head[key], a * 256 + b
        for c in range(half, 2 * half):
            for d in range(half, c):
                pair = np.int64(collider.head[collider.keys[c] ^ collider.keys[d]])
                while pair:
                    _weigh(code, tableau, walk, collider, (pair >> 8, pair & 255, c, d), words)
                    pair = np.int64(collider.link[pair])
        cursor[WINDOWS] += 1
        cursor[SPENT] += 3 * half * half + _PIVOTS * cursor[STORED] * (2 + words // BLOCK)


@inline
def _exchange(tableau: Tableau, walk: Walk, words: int) -> None:
    """A random free column takes the slot of one that it depends on, which becomes free."""
    new, slot = below(walk.random, walk.cursor[STORED]), below(walk.random, walk.cursor[TOUCHED])
    at, word = new * tableau.stride, 1 + (slot >> 6)
    later = tableau.free[at + word] >> np.uint64(slot & 63)
    if not later:
        return
    slot += trailing_zeros(later)
    bit = ONE << np.uint64(slot & 63)
    tableau.free[at + word] ^= bit
    holders = 0
    for other in range(walk.cursor[STORED]):
        tableau.holders[holders] = other
        holders += tableau.free[other * tableau.stride + word] & bit == bit
    for index in range(holders):
        start = tableau.holders[index] * tableau.stride
        for block in range(0, words, BLOCK):
            store(tableau.free, start + block, load(tableau.free, start + block) ^ load(tableau.free, at + block))
    tableau.free[at + word] ^= bit
    tableau.owner[slot], tableau.free_column[new] = tableau.free_column[new], tableau.owner[slot]


@inline
def _read_keys(tableau: Tableau, walk: Walk, collider: Collider) -> None:
    """The digits of each chosen vector on random slots that columns have taken."""
    for member in range(2 * collider.half):
        collider.keys[member] = 0
    bits = 0
    while bits < collider.bits:
        slot = below(walk.random, walk.cursor[TOUCHED])
        word, shift = 1 + (slot >> 6), np.uint64(slot & 63)
        if not tableau.units[word] >> shift & ONE:
            for member in range(2 * collider.half):
                one = tableau.free[collider.chosen[member] * tableau.stride + word] >> shift & ONE
                collider.keys[member] |= np.int64(one) << bits
            bits += 1


@inline
def _weigh(
    code: Columns, tableau: Tableau, walk: Walk, collider: Collider, members: tuple[Bits, ...], words: int
) -> None:
    free, chosen, stride = tableau.free, collider.chosen, tableau.stride
    a, b = chosen[members[0]] * stride, chosen[members[1]] * stride
    c, d = chosen[members[2]] * stride, chosen[members[3]] * stride
    label: Bits = free[a] ^ free[b] ^ free[c] ^ free[d]
    size = 4 - popcount(label)
    for word in range(0, words, BLOCK):
        size += count_ones(load(free, a + word) ^ load(free, b + word) ^ load(free, c + word) ^ load(free, d + word))
    walk.cursor[SPENT] += 8
    if size >= walk.cursor[BEST_WEIGHT] or not (label or code.is_classical):
        return
    for size in range(4):
        walk.draft[size] = tableau.free_column[chosen[members[size]]] * 256 + 1
    size = 4
    for word in range(1, words):
        rest = free[a + word] ^ free[b + word] ^ free[c + word] ^ free[d + word]
        while rest:
            walk.draft[size] = tableau.owner[(word - 1) * 64 + trailing_zeros(rest)] * 256 + 1
            rest &= rest - ONE
            size += 1
    walk.cursor[FOUND_WEIGHT] = NO_WORD
    keep_draft(code, walk, size)
    walk.cursor[HITS] = 1
