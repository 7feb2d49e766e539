"""The paper's enumeration of linked clusters (Section IV), and its two tests of a cluster."""

from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array
from ...algebra.digits import ONE, ZERO, Packing, add, digit, scale
from ...runtime.jit import DONE, FOUND, PAUSED, Bits, bare, inline, kernel, trailing_zeros
from ..share import COUNT, DEPTH, Share, is_ours

COUNT_ONLY, SYNDROME_TEST, RANK_TEST = range(3)
KEY_MASK = np.uint64(2**18 - 1)


class LinkedGraph(NamedTuple):
    start: Array
    neighbours: Array


class LinkedColumns(NamedTuple):
    """Column c is `vectors[c·words :]`: a hash of its syndrome in `check_words` words, then its exact label."""

    test: int
    width: int
    words: int
    check_words: int
    vectors: Array
    has_key: Array
    """Whether any column's first word ends in these bits."""
    inverses: Array


class LinkedWalk(NamedTuple):
    """The recursion, unrolled. A cluster of size s tries the positions `listed[next[s] : end[s]]` in turn."""

    cursor: Array
    cluster: Array
    listed: Array
    seen: Array
    next: Array
    end: Array
    key: Array
    """The first word of the syndrome, for each size."""
    rank: Array
    """How many rows of `basis` belong to the cluster, for each size."""
    suspect: Array
    """Whether the rank test has failed on the way, for each size."""
    basis: Array
    pivot_word: Array
    pivot_shift: Array


@kernel
def grow(
    graph: LinkedGraph, columns: LinkedColumns, packing: Packing, walk: LinkedWalk, share: Share, budget: int
) -> int:
    """Count the clusters of `share.weight` positions. On FOUND, `walk.cluster` may hold a logical.

    The roots are the list of the empty cluster. Each stays marked as seen when it is done, which keeps
    later clusters to the right of their root.
    """
    graph, columns, walk = bare(graph), bare(columns), bare(walk)
    size, count, status = walk.cursor[DEPTH], 0, PAUSED
    while budget > 0 and status == PAUSED:
        budget -= 1
        if walk.next[size] == walk.end[size]:
            if size == 0:
                status = DONE
                break
            for index in range(walk.end[size - 1], walk.end[size]):
                walk.seen[walk.listed[index]] = 0
            size -= 1
            continue
        position = walk.listed[walk.next[size]]
        walk.next[size] += 1
        walk.seen[position] = 1
        if not is_ours(share, walk.cursor, size + 1, position):
            continue
        walk.cluster[size] = position
        suspect = _test(columns, packing, walk, size)
        if size + 1 == share.weight:
            count += 1
            status = FOUND if suspect else PAUSED
        elif size + 2 == share.weight and size and _no_completion(columns, walk.key[size + 1]):
            count += walk.end[size] - walk.next[size] + _unseen_neighbours(graph, walk, position)
            if size + 1 != share.cut:
                budget -= walk.end[size] - walk.next[size]
                count += _count_siblings(graph, columns, walk, size)
        else:
            size += 1
            walk.next[size] = walk.next[size - 1] if size > 1 else walk.end[0]
            walk.end[size] = _list_neighbours(graph, walk, position, walk.end[size - 1])
    walk.cursor[DEPTH] = size
    walk.cursor[COUNT] += count
    return status


@inline
def _list_neighbours(graph: LinkedGraph, walk: LinkedWalk, position: int, end: int) -> int:
    for edge in range(graph.start[position], graph.start[position + 1]):
        neighbour = graph.neighbours[edge]
        walk.listed[end] = neighbour
        end += 1 - walk.seen[neighbour]
        walk.seen[neighbour] = 1
    return end


@inline
def _unseen_neighbours(graph: LinkedGraph, walk: LinkedWalk, position: int) -> int:
    unseen = 0
    for edge in range(graph.start[position], graph.start[position + 1]):
        unseen += 1 - walk.seen[graph.neighbours[edge]]
    return unseen


@inline
def _count_siblings(graph: LinkedGraph, columns: LinkedColumns, walk: LinkedWalk, size: int) -> int:
    """The same for the candidates that follow, in a tight loop, up to one that may have a completion."""
    count, index, end, key = 0, walk.next[size], walk.end[size], walk.key[size]
    while index < end:
        position = walk.listed[index]
        if columns.test != COUNT_ONLY and not _no_completion(columns, key ^ columns.vectors[position * columns.words]):
            break
        index += 1
        count += end - index + _unseen_neighbours(graph, walk, position)
    walk.next[size] = index
    return count


@inline
def _no_completion(columns: LinkedColumns, key: Bits) -> bool:
    """The last position must cancel the syndrome. If no column does, all candidates fail at once."""
    return columns.test == COUNT_ONLY or (columns.test == SYNDROME_TEST and not columns.has_key[key & KEY_MASK])


@inline
def _test(columns: LinkedColumns, packing: Packing, walk: LinkedWalk, size: int) -> bool:
    """Bring the test up to date with `cluster[size]`, and say whether a logical may lie on the cluster."""
    if columns.test == COUNT_ONLY:
        return False
    if columns.test == RANK_TEST:
        return _loses_rank(columns, packing, walk, size)
    walk.key[size + 1] = walk.key[size] ^ columns.vectors[walk.cluster[size] * columns.words]
    if walk.key[size + 1]:
        return False
    for word in range(columns.check_words, columns.words):
        label = ZERO
        for member in range(size + 1):
            label ^= columns.vectors[walk.cluster[member] * columns.words + word]
        if label:
            return True
    return columns.words == columns.check_words


@inline
def _loses_rank(columns: LinkedColumns, packing: Packing, walk: LinkedWalk, size: int) -> bool:
    """Reduce the new columns by those of the branch. One that vanishes, but for its label, shows a logical."""
    words, rank, suspect = columns.words, walk.rank[size], bool(walk.suspect[size])
    for column in range(walk.cluster[size] * columns.width, (walk.cluster[size] + 1) * columns.width):
        new = rank * words
        for word in range(words):
            walk.basis[new + word] = columns.vectors[column * words + word]
        for row in range(rank):
            entry = digit(packing, walk.basis[new + walk.pivot_word[row]], walk.pivot_shift[row])
            if entry:
                for word in range(words):
                    multiple = scale(packing, walk.basis[row * words + word], packing.p - entry)
                    walk.basis[new + word] = add(packing, walk.basis[new + word], multiple)
        first = 0
        while first < words and not walk.basis[new + first]:
            first += 1
        if first >= columns.check_words:
            suspect |= first < words or words == columns.check_words
            continue
        shift = np.uint64(trailing_zeros(walk.basis[new + first])) & ~packing.top
        inverse = columns.inverses[digit(packing, walk.basis[new + first], shift)]
        if inverse != ONE:
            for word in range(words):
                walk.basis[new + word] = scale(packing, walk.basis[new + word], inverse)
        walk.pivot_word[rank], walk.pivot_shift[rank] = first, shift
        rank += 1
    walk.rank[size + 1], walk.suspect[size + 1] = rank, suspect
    return suspect
