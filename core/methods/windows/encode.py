"""Encoding every vector of one weight on a window, for the sliding window and Brouwer–Zimmermann."""

from ...algebra.arrays import Array
from ...algebra.digits import ONE, Packing, add, weight
from ...runtime.jit import DONE, FOUND, PAUSED, Bits, bare, inline, kernel, popcount
from .odometer import Odometer, VectorParts, advance, is_light_logical, start, stretch, total


@kernel
def encode(
    dial: Odometer, packing: Packing, parts: VectorParts, room: int, vector: Array, found: Array, budget: int
) -> int:
    """Look for a logical with at most `room` symbols off the window. On FOUND, `found` holds its items."""
    dial = bare(dial)
    last = dial.weight - 1
    # The key is the first word, so it must vanish if it belongs to the checks, and be light if not.
    key_room = 0 if parts.check_words else room if parts.body_end else 64
    start(dial, packing, 0)
    while dial.remaining[0]:
        if budget <= 0:
            return PAUSED
        first, end = stretch(dial)
        item = _first_light(dial, packing, dial.sums[last], first, end, key_room)
        budget -= item - first + 8
        if item == end:
            advance(dial, packing, end - first)
            continue
        for i in range(last):
            found[i] = dial.chosen[i]
        found[last] = item
        advance(dial, packing, item + 1 - first)
        budget -= parts.words * dial.weight
        is_codeword = True
        for word in range(parts.words):
            vector[word] = total(packing, parts, dial.vectors, found, 0, dial.weight, word)
            is_codeword &= word >= parts.check_words or not vector[word]
        if is_codeword and is_light_logical(packing, parts, vector, room):
            return FOUND
    return DONE


@inline
def _first_light(dial: Odometer, packing: Packing, key: Bits, item: int, end: int, room: int) -> int:
    if packing.binary and packing.slot_tops & ONE:  # one bit to a position
        while item < end and popcount(key ^ dial.keys[item]) > room:
            item += 1
    else:
        while item < end and weight(packing, add(packing, key, dial.keys[item])) > room:
            item += 1
    return item
