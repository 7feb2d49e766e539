"""Matching two lists of half-errors on their syndromes, for both kinds of bipartition."""

from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array
from ...algebra.digits import ONE, Packing, add, negate, scatter
from ...runtime.jit import DONE, FOUND, PAUSED, Bits, bare, inline, kernel
from .odometer import Odometer, VectorParts, advance, is_light_logical, start, stretch, total

STORED, RESUME, MATCHES, PARTNER = range(4)
FILTER_BITS = 4
"""The filter has 2^4 bits for each chain. It fits in a cache that the table does not, and stops most look-ups."""

_SIX, _BIT, _FILTER = np.uint64(6), np.uint64(63), np.uint64(FILTER_BITS)


class MatchTable(NamedTuple):
    """The left list, as chains of entries with one hash. Entries count from 1, and 0 ends a chain."""

    cursor: Array
    shift: Bits
    filter: Array
    head: Array
    link: Array
    key: Array
    items: Array
    vector: Array
    found: Array
    """On FOUND, the items of the right half. The left half is entry `cursor[PARTNER]`."""


@kernel
def match(
    left: Odometer, right: Odometer, table: MatchTable, packing: Packing, parts: VectorParts, room: int, budget: int
) -> int:
    """Store the left list, then look up the right one, for a logical with at most `room` further symbols."""
    left, right, table = bare(left), bare(right), bare(table)
    start(left, packing, 0)
    start(right, packing, 0)
    while left.remaining[0] and budget > 0:
        budget -= 4 * _store_stretch(left, table, packing)
    last = right.weight - 1
    while right.remaining[0]:
        if budget <= 0:
            return PAUSED
        first, end = stretch(right)
        budget -= end - first + 4
        for item in range(first, end):
            key = add(packing, right.sums[last], right.keys[item])
            place = scatter(key, table.shift)
            if not table.filter[place >> _SIX] >> (place & _BIT) & ONE:
                continue
            entry = table.cursor[RESUME] or table.head[place >> _FILTER]
            table.cursor[RESUME] = 0
            while entry:
                status = DONE
                if table.key[entry] == key:
                    budget -= 2 * parts.words * right.weight
                    if _is_logical(left, right, table, packing, parts, entry, item, room):
                        status, table.cursor[PARTNER] = FOUND, entry
                    elif budget <= 0:
                        status = PAUSED
                entry = table.link[entry]
                if status != DONE:
                    table.cursor[RESUME] = entry
                    advance(right, packing, item - first + (entry == 0))
                    return status
        advance(right, packing, end - first)
    return DONE


@inline
def _store_stretch(left: Odometer, table: MatchTable, packing: Packing) -> int:
    first, end = stretch(left)
    last, entry = left.weight - 1, table.cursor[STORED]
    for item in range(first, end):
        entry += 1
        table.key[entry] = negate(packing, add(packing, left.sums[last], left.keys[item]))
        place = scatter(table.key[entry], table.shift)
        table.filter[place >> _SIX] |= ONE << (place & _BIT)
        table.link[entry], table.head[place >> _FILTER] = table.head[place >> _FILTER], entry
        for i in range(last):
            table.items[entry * left.weight + i] = left.chosen[i]
        table.items[entry * left.weight + last] = item
    table.cursor[STORED] = entry
    advance(left, packing, end - first)
    return end - first


@inline
def _is_logical(
    left: Odometer,
    right: Odometer,
    table: MatchTable,
    packing: Packing,
    parts: VectorParts,
    entry: int,
    item: int,
    room: int,
) -> bool:
    for i in range(right.weight - 1):
        table.found[i] = right.chosen[i]
    table.found[right.weight - 1] = item
    for word in range(1, parts.words):
        stored = total(packing, parts, left.vectors, table.items, entry * left.weight, left.weight, word)
        table.vector[word] = add(
            packing, stored, total(packing, parts, right.vectors, table.found, 0, right.weight, word)
        )
        if word < parts.check_words and table.vector[word]:
            return False
    table.cursor[MATCHES] += 1
    return is_light_logical(packing, parts, table.vector, room)
