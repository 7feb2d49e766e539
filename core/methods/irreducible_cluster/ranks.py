"""Branching on bare positions. Where no check is met just once, the paper's rank test says how to go on.

A logical that holds the cluster, and is more than it, has a non-zero syndrome there. So it violates one of any checks
that have the rank of the cluster's columns, and holds a free position of that one. No step depends on the size of
the field.
"""

from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array
from ...algebra.digits import ZERO, add, scale
from ...runtime.jit import FOUND, PAUSED, bare, inline, kernel, routine
from ..share import COUNT, DEPTH, Share
from .branch import Branch, Images, Overlaps, Rules, Tanner
from .kernel import explore

_explore = routine(explore.__wrapped__)  # type: ignore[attr-defined]


class Entries(NamedTuple):
    """The checks over GF(q), where a position has `columns` columns: one, or two for x and z."""

    q: int
    digits: int
    columns: int
    values: Array
    """By edge of the Tanner graph and column."""
    plus: Array
    times: Array
    """These two are by two elements, and the next two by one."""
    minus: Array
    inverse: Array
    label_words: int
    labels: Array
    """By column and digit, packed over GF(p)."""
    ends_at_words: bool
    """Whether no wanted logical holds all the positions of a trivial word."""


class Elimination(NamedTuple):
    """A vector has an entry for each check that the cluster meets, and then a factor for each of its columns."""

    stride: int
    row_of: Array
    """For each check, its entry, or −1."""
    rows: Array
    costs: Array
    vectors: Array
    pivots: Array
    word: Array
    """On FOUND, the element in each column of the cluster. Its last cell is the dimension of the words on it."""
    listed: Array


@kernel
def explore_by_rank(
    code: Tanner,
    overlaps: Overlaps,
    images: Images,
    rules: Rules,
    branch: Branch,
    share: Share,
    entries: Entries,
    work: Elimination,
    budget: int,
) -> int:
    """Like `explore`. On FOUND, a logical lies on the cluster, which has the full weight."""
    end = branch.cursor[COUNT] + budget
    for _ in range(budget):
        status: int = _explore(code, overlaps, images, rules, branch, share, max(1, end - branch.cursor[COUNT]))
        if status != FOUND:
            return status
        if _go_on(code, branch, entries, work, share.weight):
            return FOUND
    return PAUSED


@routine
def _go_on(code: Tanner, branch: Branch, entries: Entries, work: Elimination, weight: int) -> bool:
    """List the cluster's children, or return whether a logical lies on it if it has the full weight."""
    code, branch, entries, work = bare(code), bare(branch), bare(entries), bare(work)
    size = branch.cursor[DEPTH]
    count = _list_rows(code, branch, work, size)
    if entries.columns == 2 and size + 1 < weight and _branch_on_a_pair(code, branch, entries, work, size):
        _forget_rows(work, count)
        return False
    rank, words, is_logical = 0, 0, False
    length = count + size * entries.columns
    for column in range(size * entries.columns):
        _load(code, entries, work, branch.cluster[column // entries.columns], column % entries.columns, rank, length)
        work.vectors[rank * work.stride + count + column] = 1
        if _reduce(entries, work, rank, count, length):
            rank += 1
            continue
        words += 1
        if not is_logical and size == weight:
            is_logical = _is_labelled(code, branch, entries, work, rank * work.stride + count, size)
    work.word[size * entries.columns] = words
    if size < weight and not (words and entries.ends_at_words):
        for row in range(rank):
            _list_free(code, branch, work, work.rows[work.pivots[row]], size)
        _close_list(branch, work, size)
        if size + 1 == weight and not words:
            _keep_dependent(code, branch, entries, work, size, rank, count)
    _forget_rows(work, count)
    return is_logical


@inline
def _free_count(code: Tanner, branch: Branch, check: int) -> int:
    free = 0
    for index in range(code.check_start[check], code.check_start[check + 1]):
        free += branch.score[code.items[index]] >= 0
    return free


@inline
def _list_rows(code: Tanner, branch: Branch, work: Elimination, size: int) -> int:
    """The checks that the cluster meets, those with the fewest free positions first, as they are to be the pivots."""
    count = 0
    for member in range(size):
        for edge in range(code.item_start[branch.cluster[member]], code.item_start[branch.cluster[member] + 1]):
            check = code.checks[edge]
            if work.row_of[check] < 0:
                work.row_of[check], cost, place = 0, _free_count(code, branch, check), count
                while place and work.costs[place - 1] > cost:
                    work.rows[place], work.costs[place] = work.rows[place - 1], work.costs[place - 1]
                    place -= 1
                work.rows[place], work.costs[place] = check, cost
                count += 1
    for row in range(count):
        work.row_of[work.rows[row]] = row
    return count


@inline
def _forget_rows(work: Elimination, count: int) -> None:
    for row in range(count):
        work.row_of[work.rows[row]] = -1


@inline
def _load(
    code: Tanner, entries: Entries, work: Elimination, position: int, column: int, slot: int, length: int
) -> bool:
    """One column, as far as it is on the listed checks. Returns whether all of it is."""
    at, is_inside = slot * work.stride, True
    for index in range(at, at + length):
        work.vectors[index] = 0
    for edge in range(code.item_start[position], code.item_start[position + 1]):
        value, row = entries.values[edge * entries.columns + column], work.row_of[code.checks[edge]]
        if row >= 0:
            work.vectors[at + row] = value
        is_inside &= row >= 0 or value == 0
    return is_inside


@inline
def _reduce(entries: Entries, work: Elimination, rank: int, count: int, length: int) -> bool:
    """Vector `rank`, by those before it. Returns whether it is independent, and then makes its first entry 1."""
    vectors, at, q = work.vectors, rank * work.stride, entries.q
    for row in range(rank):
        factor = entries.minus[vectors[at + work.pivots[row]]]
        for index in range(work.pivots[row], length if factor else 0):
            product = entries.times[factor * q + vectors[row * work.stride + index]]
            vectors[at + index] = entries.plus[product * q + vectors[at + index]]
    for pivot in range(count):
        if vectors[at + pivot]:
            work.pivots[rank], factor = pivot, entries.inverse[vectors[at + pivot]]
            for index in range(at + pivot, at + length):
                vectors[index] = entries.times[factor * q + vectors[index]]
            return True
    return False


@inline
def _is_labelled(code: Tanner, branch: Branch, entries: Entries, work: Elimination, at: int, size: int) -> bool:
    """Whether the word whose factors start there is a logical. It is copied to `work.word`."""
    columns, p = entries.columns, np.int64(code.packing.p)
    for column in range(size * columns):
        work.word[column] = work.vectors[at + column]
    for word in range(entries.label_words):
        label = ZERO
        for column in range(size * columns):
            element = np.int64(work.word[column])
            first = (branch.cluster[column // columns] * columns + column % columns) * entries.digits
            for digit in range(first, first + entries.digits):
                own = entries.labels[digit * entries.label_words + word]
                label = add(code.packing, label, scale(code.packing, own, np.uint64(element % p)))
                element //= p
        if label:
            return True
    return entries.label_words == 0


@inline
def _list_free(code: Tanner, branch: Branch, work: Elimination, check: int, size: int) -> None:
    for index in range(code.check_start[check], code.check_start[check + 1]):
        position = code.items[index]
        if branch.score[position] >= 0 and not work.listed[position]:
            work.listed[position] = 1
            branch.children[branch.first_child[size + 1]] = position
            branch.first_child[size + 1] += 1


@inline
def _close_list(branch: Branch, work: Elimination, size: int) -> None:
    for child in range(branch.first_child[size], branch.first_child[size + 1]):
        work.listed[branch.children[child]] = 0


@inline
def _keep_dependent(
    code: Tanner, branch: Branch, entries: Entries, work: Elimination, size: int, rank: int, count: int
) -> None:
    """The last position must lose rank, on the listed checks at least. Those that do not are passed over."""
    for child in range(branch.first_child[size], branch.first_child[size + 1]):
        position, is_hopeless = branch.children[child], True
        for column in range(entries.columns):
            is_inside = _load(code, entries, work, position, column, rank + column, count)
            if (is_inside or entries.columns == 2) and not _reduce(entries, work, rank + column, count, count):
                is_hopeless = False
                break
        if is_hopeless:
            branch.children[child] = branch.children[branch.next_child[size]]
            branch.children[branch.next_child[size]] = position
            branch.next_child[size] += 1


@inline
def _branch_on_a_pair(code: Tanner, branch: Branch, entries: Entries, work: Elimination, size: int) -> bool:
    """With x and z: of two independent checks that meet the cluster in just one position, one is violated."""
    q, values, least, one, other = entries.q, entries.values, 0, -1, -1
    for member in range(size):
        end = code.item_start[branch.cluster[member] + 1]
        for a in range(code.item_start[branch.cluster[member]], end):
            for b in range(a + 1, end if branch.sums[code.checks[a]] == 1 else 0):
                left = entries.times[values[2 * a] * q + values[2 * b + 1]]
                right = entries.times[values[2 * a + 1] * q + values[2 * b]]
                cost = work.costs[work.row_of[code.checks[a]]] + work.costs[work.row_of[code.checks[b]]]
                if branch.sums[code.checks[b]] == 1 and left != right and (one < 0 or cost < least):
                    least, one, other = cost, code.checks[a], code.checks[b]
    if one >= 0:
        _list_free(code, branch, work, one, size)
        _list_free(code, branch, work, other, size)
        _close_list(branch, work, size)
    return one >= 0
