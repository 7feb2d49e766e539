"""Listing the vectors of one weight on a window, in lexicographic order.

An item is a position of the window with a non-zero symbol, numbered position·symbols + symbol. A kernel
runs the last item through a whole stretch in a tight loop, and then carries.
"""

from typing import NamedTuple

from ...algebra.arrays import Array
from ...algebra.digits import ZERO, Packing, add, weight
from ...runtime.jit import inline


class Odometer(NamedTuple):
    weight: int
    positions: int
    symbols: int
    leading: int
    """How many symbols the first item may take: one of each set of scalar multiples is enough."""
    keys: Array
    """One word of each item's vector."""
    vectors: Array
    chosen: Array
    sums: Array
    """`sums[i]` is the sum of the keys of the first i items."""
    remaining: Array
    """How many vectors are still to come, in one cell."""


class VectorParts(NamedTuple):
    """An item's vector: words that must cancel, the symbols that it implies off the window, then its label."""

    check_words: int
    body_end: int
    words: int


@inline
def stretch(dial: Odometer) -> tuple[int, int]:
    """The range that the last item can run through before a carry."""
    first = dial.chosen[dial.weight - 1]
    end = dial.positions * dial.symbols if dial.weight > 1 else first - first % dial.symbols + dial.leading
    return first, min(end, first + dial.remaining[0])


@inline
def start(dial: Odometer, packing: Packing, place: int) -> None:
    """Bring the sums up to date from one place on."""
    for i in range(place, dial.weight - 1):
        dial.sums[i + 1] = add(packing, dial.sums[i], dial.keys[dial.chosen[i]])


@inline
def advance(dial: Odometer, packing: Packing, steps: int) -> None:
    """Move on by part of the present stretch, or by all of it."""
    dial.remaining[0] -= steps
    if not dial.remaining[0]:
        return
    place = dial.weight - 1
    dial.chosen[place] += steps
    while place and dial.chosen[place] == (dial.positions - dial.weight + place + 1) * dial.symbols:
        place -= 1
        dial.chosen[place] += 1
    if place == 0 and dial.chosen[0] % dial.symbols == dial.leading:
        dial.chosen[0] += dial.symbols - dial.leading
    position = dial.chosen[place] if dial.symbols == 1 else dial.chosen[place] // dial.symbols
    for i in range(place + 1, dial.weight):
        dial.chosen[i] = (position + i - place) * dial.symbols
    start(dial, packing, place)


@inline
def total(packing: Packing, parts: VectorParts, vectors: Array, items: Array, first: int, count: int, word: int) -> int:
    """One word of the sum of the vectors of `items[first : first + count]`."""
    result = ZERO
    for i in range(first, first + count):
        result = add(packing, result, vectors[items[i] * parts.words + word])
    return result  # type: ignore[return-value]


@inline
def is_light_logical(packing: Packing, parts: VectorParts, vector: Array, room: int) -> bool:
    """Whether a codeword has at most `room` symbols off the window, and is not trivial."""
    for word in range(parts.check_words, parts.body_end):
        room -= weight(packing, vector[word])
    labelled = parts.body_end == parts.words
    for word in range(parts.body_end, parts.words):
        labelled |= vector[word] != ZERO
    return labelled and room >= 0
