"""Ranks, logicals and windows for a batch of small binary CSS codes, with no Python between them.

A window eliminates the columns in some order, and so meets each word with at most two columns outside its pivots.
A code's k costs two eliminations, each about checks³/500 ns, and a window about three. It gives upper bounds only.
"""

from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array
from ...algebra.digits import ONE, ZERO
from ...runtime.jit import bare, inline, kernel, popcount, routine, trailing_zeros
from ..chance import below, shuffle

_NOISE = 1 << 16
"""What a new check costs a position in a grown order. Ties are broken by a random number below this."""
_TAKEN = 1 << 30
_HALF = np.uint64(32)


class Batch(NamedTuple):
    """Sector 0 is Z, which the X checks see. The arrays are flat, with their indices in the order that is given."""

    n: int
    checks: int
    """Of either sector, at most."""
    width: int
    columns: Array
    """By code, sector and position, `width` checks, filled up with −1."""
    enough: Array
    """By k: a logical of this weight or less ends the search of a code."""
    windows: int
    """The most for one code."""
    k: Array
    sector: Array
    weight: Array
    """Of the lightest logical that was met, or 0."""
    word: Array
    """By code and position: bit 0 is that logical, and bit 1 a logical of the other sector that meets it oddly."""


class Scratch(NamedTuple):
    """Vectors have a bit for each check, in `words` words, and then one word of labels.

    Once a check has a pivot, its bit stands for the pivot's column.
    """

    words: int
    chance: Array
    order: Array
    labels: Array
    """By sector and position: 64 random words of the other sector. A word that meets one oddly is a logical."""
    images: Array
    """By word and check: the check's unit vector, in terms of the pivots and the checks that have none."""
    masks: Array
    unused: Array
    pivots: Array
    vectors: Array
    """For each free column, the pivots that add up to it."""
    free: Array
    cost: Array
    row_start: Array
    """By sector and check, where its positions start in `rows`."""
    rows: Array
    touched: Array


@kernel
def sift(batch: Batch, scratch: Scratch, first: int, end: int, budget: int) -> int:
    """Returns the first code that is left when `budget` eliminations have been spent."""
    batch, scratch = bare(batch), bare(scratch)
    for code in range(first, end):
        if budget <= 0:
            return code
        scratch.chance[0] = ONE
        budget -= 2
        batch.k[code] = k = _label(batch, scratch, code, 0) + _label(batch, scratch, code, 1) - batch.n
        batch.weight[code] = 0
        for window in range(batch.windows if k else 0):
            budget -= 3
            sector = window % 2
            if window < 2:
                _list_rows(batch, scratch, code, sector)
            if window % 8 < 6:
                _grow(batch, scratch, code, sector)
            else:
                shuffle(scratch.chance, scratch.order, batch.n)
            _weigh(batch, scratch, code, sector, _eliminate(batch, scratch, code, sector))
            if 0 < batch.weight[code] <= batch.enough[k]:
                break
    return end


@inline
def _start(batch: Batch, code: int, sector: int, position: int) -> int:
    return ((2 * code + sector) * batch.n + position) * batch.width


@routine
def _eliminate(batch: Batch, scratch: Scratch, code: int, sector: int) -> int:
    """Takes the columns in `order`. Returns how many are free."""
    checks, words, images, vectors, free = batch.checks, scratch.words, scratch.images, scratch.vectors, 0
    for index in range((words + 1) * checks):
        images[index] = ZERO
    for check in range(checks):
        images[(check >> 6) * checks + check] = ONE << np.uint64(check & 63)
    for word in range(words):
        scratch.unused[word] = np.uint64(-1)
    for place in range(batch.n):
        position, at, pivot = scratch.order[place], free * (words + 1), -1
        start = _start(batch, code, sector, position)
        for word in range(words + 1):
            bits = scratch.labels[sector * batch.n + position] if word == words else ZERO
            for index in range(start, start + batch.width):
                if batch.columns[index] >= 0:
                    bits ^= images[word * checks + batch.columns[index]]
            vectors[at + word] = bits
            if word < words and bits & scratch.unused[word]:
                pivot = 64 * word + trailing_zeros(bits & scratch.unused[word])
        if pivot < 0:
            scratch.free[free] = position
            free += 1
            continue
        own, shift = pivot >> 6, np.uint64(pivot & 63)
        scratch.pivots[pivot] = position
        scratch.unused[own] ^= ONE << shift
        vectors[at + own] ^= ONE << shift
        for check in range(checks):
            scratch.masks[check] = np.uint64(ZERO - (images[own * checks + check] >> shift & ONE))
        for word in range(words + 1):
            bits = vectors[at + word]
            for check in range(checks if bits else 0):
                images[word * checks + check] ^= scratch.masks[check] & bits
    return free


@routine
def _label(batch: Batch, scratch: Scratch, code: int, sector: int) -> int:
    """Draws the words of this sector that label the other. Returns the dimension of its words."""
    other = (1 - sector) * batch.n
    for position in range(batch.n):
        scratch.order[position], scratch.labels[other + position] = position, ZERO
    count = _eliminate(batch, scratch, code, sector)
    for free in range(count):
        label = np.uint64(below(scratch.chance, 1 << 31)) << _HALF | np.uint64(below(scratch.chance, 1 << 31))
        scratch.labels[other + scratch.free[free]] = label
        for word in range(scratch.words):
            bits = scratch.vectors[free * (scratch.words + 1) + word]
            while bits:
                scratch.labels[other + scratch.pivots[64 * word + trailing_zeros(bits)]] ^= label
                bits &= bits - ONE
    return count


@routine
def _list_rows(batch: Batch, scratch: Scratch, code: int, sector: int) -> None:
    row, start = sector * (batch.checks + 1), _start(batch, code, sector, 0)
    for check in range(batch.checks + 1):
        scratch.row_start[row + check] = 0
    for index in range(start, start + batch.n * batch.width):
        if batch.columns[index] >= 0:
            scratch.row_start[row + batch.columns[index]] += 1
    end = sector * batch.n * batch.width
    for check in range(batch.checks + 1):
        end += scratch.row_start[row + check]
        scratch.row_start[row + check] = end
    for position in range(batch.n):
        for index in range(start + position * batch.width, start + (position + 1) * batch.width):
            if batch.columns[index] >= 0:
                scratch.row_start[row + batch.columns[index]] -= 1
                scratch.rows[scratch.row_start[row + batch.columns[index]]] = position


@routine
def _grow(batch: Batch, scratch: Scratch, code: int, sector: int) -> None:
    """From a random position, always one that has the most of its checks touched. Light words so come early."""
    n, cost, row = batch.n, scratch.cost, sector * (batch.checks + 1)
    for position in range(n):
        cost[position] = below(scratch.chance, _NOISE // n) * n + position
    for check in range(batch.checks):
        scratch.touched[check] = 0
    for place in range(n):
        least = cost[0]
        for position in range(n):
            least = min(least, cost[position])
        chosen = scratch.order[place] = least % _NOISE % n
        cost[chosen] = _TAKEN
        for index in range(_start(batch, code, sector, chosen), _start(batch, code, sector, chosen + 1)):
            check = batch.columns[index]
            if check >= 0 and not scratch.touched[check]:
                scratch.touched[check] = 1
                for member in range(scratch.row_start[row + check], scratch.row_start[row + check + 1]):
                    cost[scratch.rows[member]] -= _NOISE


@routine
def _weigh(batch: Batch, scratch: Scratch, code: int, sector: int, count: int) -> None:
    """The word of each free column, and of each two. One more vector, of zeros, stands for no column."""
    words, vectors, step = scratch.words, scratch.vectors, scratch.words + 1
    for word in range(step):
        vectors[count * step + word] = ZERO
    best = batch.weight[code] if batch.weight[code] else batch.n + 1
    for first in range(count):
        for second in range(first + 1, count + 1):
            label = vectors[first * step + words] ^ vectors[second * step + words]
            weight = 1 + (second < count)
            for word in range(words):
                weight += popcount(vectors[first * step + word] ^ vectors[second * step + word])
                if weight >= best:
                    break
            if weight < best and label:
                best = batch.weight[code] = weight
                batch.sector[code] = sector
                _write(batch, scratch, code, first, second, count)


@routine
def _write(batch: Batch, scratch: Scratch, code: int, first: int, second: int, count: int) -> None:
    words, vectors, step, at = scratch.words, scratch.vectors, scratch.words + 1, code * batch.n
    shift = np.uint64(trailing_zeros(vectors[first * step + words] ^ vectors[second * step + words]))
    for position in range(batch.n):
        batch.word[at + position] = (scratch.labels[batch.sector[code] * batch.n + position] >> shift & ONE) << ONE
    batch.word[at + scratch.free[first]] += 1
    if second < count:
        batch.word[at + scratch.free[second]] += 1
    for word in range(words):
        bits = vectors[first * step + word] ^ vectors[second * step + word]
        while bits:
            batch.word[at + scratch.pivots[64 * word + trailing_zeros(bits)]] += 1
            bits &= bits - ONE
