"""Growing clusters through violated checks, with a bound from whole local codes.

The positions still to come mend every block, and the blocks of a layer share none. So they number at least the sum,
over a layer, of each block's lightest mend that is free. A position is barred if each mend that holds it is heavier
than that by more than the layer has to spare. Such bars spoil mends in the other layer, so the two take turns.
"""

from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array
from ...algebra.digits import ONE, ZERO
from ...runtime.jit import DONE, FOUND, PAUSED, Bits, bare, inline, kernel, popcount, trailing_zeros
from ..labels import is_labelled
from ..share import COUNT, DEPTH, Share, is_ours

ROOT = 4
"""The cell of the cursor that counts the roots begun."""


class LocalCodes(NamedTuple):
    """Seat 64·b + i is the i-th position of block b. Sets of a block's positions, or checks, are the bits of a word.

    The last block is in neither layer and has no checks. It seats the positions that a layer leaves out.
    """

    blocks: int
    layer_start: Array
    seats: Array
    """Position q has seat `seats[2·q + layer]`."""
    partners: Array
    """For each seat: its position's other seat, its position, and the block's checks on it."""
    positions: Array
    columns: Array
    checks: Array
    """At 64·b + i, the positions of the block's i-th check."""
    table_start: Array
    """Block b has a power of 2 of entries from here, one for each syndrome."""
    mend_start: Array
    mends: Array
    """For each entry, all the sets of positions that have that syndrome, up to some weight, the lightest first."""
    unlisted: Array
    """For each entry, no other such set is lighter than this."""


class Roots(NamedTuple):
    length: int
    positions: Array
    orbit_start: Array
    orbits: Array
    label_words: int
    labels: Array


class Growth(NamedTuple):
    """`free` and `violated` have a word for each size of the cluster and each block, and `least` for each block."""

    cursor: Array
    free: Array
    violated: Array
    least: Array
    cluster: Array
    block: Array
    children: Array
    """For each size, the positions of `block` that are yet to be tried."""


@kernel
def grow(code: LocalCodes, roots: Roots, growth: Growth, share: Share, budget: int) -> int:
    """Count the clusters entered. On FOUND, the first `cursor[DEPTH]` positions of `growth.cluster` are a logical."""
    code, roots, growth = bare(code), bare(roots), bare(growth)
    size, count, status = growth.cursor[DEPTH], 0, PAUSED
    while budget > 0 and status == PAUSED:
        if size == 0 and growth.cursor[ROOT] == roots.length:
            status = DONE
        elif size == 0 or growth.children[size]:
            budget -= 1
            growth.cluster[size] = _next_child(code, roots, growth, size)
            if not is_ours(share, growth.cursor, size + 1, growth.cluster[size]):
                continue
            size += 1
            count += size >= share.cut or share.unit == 0
            if not _enter(code, growth, size):
                status = FOUND if is_labelled(roots, growth.cluster, 0, size) else PAUSED
            elif _fits(code, growth, size * code.blocks, share.weight - size):
                _choose_children(code, growth, size)
        else:
            size -= 1
    growth.cursor[DEPTH] = size
    growth.cursor[COUNT] += count
    return status


@inline
def _bar_seat(growth: Growth, at: int, seat: int) -> None:
    growth.free[at + (seat >> 6)] &= ~(ONE << np.uint64(seat & 63))


@inline
def _bar(code: LocalCodes, growth: Growth, at: int, position: int) -> None:
    for layer in range(2):
        _bar_seat(growth, at, code.seats[2 * position + layer])


@inline
def _next_child(code: LocalCodes, roots: Roots, growth: Growth, size: int) -> int:
    """Rules 1 (siblings) and 6 (orbits): it is barred from now on, and a root's orbit for the later roots."""
    if size:
        position = code.positions[64 * growth.block[size] + trailing_zeros(growth.children[size])]
        growth.children[size] &= growth.children[size] - ONE
    else:
        root = growth.cursor[ROOT]
        for index in range(roots.orbit_start[max(0, root - 1)], roots.orbit_start[root]):
            _bar(code, growth, 0, roots.orbits[index])
        position, growth.cursor[ROOT] = roots.positions[root], root + 1
    _bar(code, growth, size * code.blocks, position)
    return int(position)


@inline
def _enter(code: LocalCodes, growth: Growth, size: int) -> bool:
    """Add `cluster[size − 1]`, as yet with no children. Returns whether any check is violated."""
    at, position, violated = size * code.blocks, growth.cluster[size - 1], ZERO
    growth.children[size] = ZERO
    for cell in range(at, at + code.blocks):
        growth.free[cell], growth.violated[cell] = growth.free[cell - code.blocks], growth.violated[cell - code.blocks]
    for index in range(2 * position, 2 * position + 2):
        growth.violated[at + (code.seats[index] >> 6)] ^= code.columns[code.seats[index]]
    for cell in range(at, at + code.blocks):
        violated |= growth.violated[cell]
    return bool(violated)


@inline
def _entry(code: LocalCodes, block: int, violated: Bits) -> int:
    start = code.table_start[block]
    return int(start + (np.int64(violated) & code.table_start[block + 1] - start - 1))


@inline
def _fits(code: LocalCodes, growth: Growth, at: int, left: int) -> bool:
    """Whether `left` more positions may do. It goes on until both layers have seen the last of the bars."""
    layer, unseen = 0, 2
    while unseen:
        spare, unseen = left, unseen - 1
        for block in range(code.layer_start[layer], code.layer_start[layer + 1]):
            growth.least[block] = _lightest_mend(code, growth, at, block)
            spare -= growth.least[block]
        if spare < 0:
            return False
        for block in range(code.layer_start[layer], code.layer_start[layer + 1]):
            misfits = _misfits(code, growth, at, block, growth.least[block] + spare)
            unseen = 1 if misfits else unseen
            growth.free[at + block] &= ~misfits
            while misfits:
                _bar_seat(growth, at, code.partners[64 * block + trailing_zeros(misfits)])
                misfits &= misfits - ONE
        layer = 1 - layer
    return True


@inline
def _lightest_mend(code: LocalCodes, growth: Growth, at: int, block: int) -> int:
    entry = _entry(code, block, growth.violated[at + block])
    for index in range(code.mend_start[entry], code.mend_start[entry + 1]):
        if not code.mends[index] & ~growth.free[at + block]:
            return popcount(code.mends[index])
    return int(np.int64(code.unlisted[entry]))


@inline
def _misfits(code: LocalCodes, growth: Growth, at: int, block: int, most: int) -> Bits:
    """The free positions of a block that are in no free mend of weight `most` or less."""
    entry, free, fitting = _entry(code, block, growth.violated[at + block]), growth.free[at + block], ZERO
    if most >= code.unlisted[entry]:
        return ZERO
    for index in range(code.mend_start[entry], code.mend_start[entry + 1]):
        mend = code.mends[index]
        fitting |= mend if (popcount(mend) <= most) & (not mend & ~free) else ZERO
    return free & ~fitting


@inline
def _choose_children(code: LocalCodes, growth: Growth, size: int) -> None:
    """The free positions of the violated check that has the fewest."""
    at, best = size * code.blocks, 65 << 32
    for block in range(code.blocks):
        violated, free = growth.violated[at + block], growth.free[at + block]
        while violated:
            check = 64 * block + trailing_zeros(violated)
            best = min(best, popcount(code.checks[check] & free) << 32 | check)
            violated &= violated - ONE
    check = best & 2**32 - 1
    growth.block[size], growth.children[size] = check >> 6, code.checks[check] & growth.free[at + (check >> 6)]
