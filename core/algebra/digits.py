"""Vectors over GF(p) in 64-bit words: a few bits to a digit, and one slot of digits to a position."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ..runtime.jit import Bits, inline, popcount
from .arrays import Array, entry_rows
from .packed import digit_bits

ZERO, ONE = np.uint64(0), np.uint64(1)
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


class Packing(NamedTuple):
    binary: bool
    p: Bits
    top: Bits
    """The number of a digit's highest bit."""
    ones: Bits
    bias: Bits
    """Added to a digit, this sets its highest bit if it holds p or more."""
    slot_tops: Bits
    slot_rests: Bits


def packing_of(p: int, width: int = 1) -> Packing:
    bits = digit_bits(p)
    ones = (2**64 - 1) // (2**bits - 1)
    slot = bits * width
    starts = sum(1 << start for start in range(0, 64 - slot + 1, slot))
    tops = starts << slot - 1
    bias = ones * max(0, (1 << bits - 1) - p)
    return Packing(p == 2, *map(np.uint64, (p, bits - 1, ones, bias, tops, tops - starts)))


def digits_per_word(p: int, width: int = 1) -> int:
    return 64 // (digit_bits(p) * width) * width


def pack(matrix: Any, p: int, width: int = 1) -> Array:
    """Each row of a dense or sparse matrix as words. No slot of `width` digits straddles two words."""
    per_word = digits_per_word(p, width)
    if sparse.issparse(matrix):
        rows, columns, values = entry_rows(matrix), matrix.indices, matrix.data
    else:
        rows, columns = matrix.nonzero()
        values = matrix[rows, columns]
    words = np.zeros((matrix.shape[0], -(-matrix.shape[1] // per_word)), np.uint64)
    shifted = values.astype(np.uint64) << (columns % per_word * digit_bits(p)).astype(np.uint64)
    np.add.at(words.reshape(-1), rows * words.shape[1] + columns // per_word, shifted)
    return words


def unpack(words: Array, length: int, p: int, width: int = 1) -> Array:
    """The first `length` digits of one packed row."""
    word, offset = np.divmod(np.arange(length), digits_per_word(p, width))
    digits: Array = words[word] >> (offset * digit_bits(p)).astype(np.uint64) & np.uint64(2 ** digit_bits(p) - 1)
    return digits.astype(np.int64)


@inline
def add(packing: Packing, a: Bits, b: Bits) -> Bits:
    if packing.binary:
        return a ^ b
    total = a + b
    return total - (total + packing.bias >> packing.top & packing.ones) * packing.p


@inline
def negate(packing: Packing, a: Bits) -> Bits:
    return a if packing.binary else add(packing, packing.ones * packing.p - a, ZERO)


@inline
def scale(packing: Packing, a: Bits, factor: Bits) -> Bits:
    result = a if factor & ONE else ZERO
    while factor > ONE:
        a, factor = add(packing, a, a), factor >> ONE
        if factor & ONE:
            result = add(packing, result, a)
    return result


@inline
def digit(packing: Packing, word: Bits, shift: Bits) -> Bits:
    return word >> shift & (ONE << packing.top + ONE) - ONE


@inline
def weight(packing: Packing, word: Bits) -> int:
    """The number of slots that are not zero."""
    return popcount(((word & packing.slot_rests) + packing.slot_rests | word) & packing.slot_tops)


@inline
def scatter(key: Bits, shift: Bits) -> Bits:
    """A hash of 64 − `shift` bits."""
    return np.uint64(key * _GOLDEN) >> shift


def inverses(p: int) -> Array:
    return np.array([0, *(pow(value, -1, p) for value in range(1, p))], np.uint64)
