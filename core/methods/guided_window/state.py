"""The data of the guided-window kernel: the code, the elimination on one window, and the walk."""

from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array, Matrix
from ...algebra.digits import inverses
from ...algebra.packed import digit_bits
from ...algebra.vectors import aligned
from ..widths import as_indices

GROW, BELIEVE, UNIFORM, POLISH = range(4)
"""How a walk starts."""

PLACE, END, TOUCHED, STORED, FIRST, PAIRED, BEGAN = range(7)
"""Cells of the cursor for one window: the next place of the order and the last; the rows met; the free columns kept;
the place of the first logical; the effort that pairs took; and the effort spent before the window."""
FOUND_WEIGHT, FOUND_SIZE, WALK_WEIGHT, WALK_SIZE, WALK_BEST, STALE, BEST_WEIGHT, BEST_SIZE = range(7, 15)
"""The window's lightest word; the word that the walk stands on, the lightest that it met, and the windows since; and
the lightest of all. A weight counts positions, and a size counts columns."""
WINDOWS, STARTS, HITS, SPENT, STAMP = range(15, 20)
"""SPENT counts effort, in about nanoseconds. STAMP is new for each use of the marks."""

BLOCK = 8
"""Words to a vector."""
BUCKETS = 1024
"""An order is a counting sort by keys below this."""
NO_WORD = 2**40


class Columns(NamedTuple):
    """Column j, of position j // `width`, has `values[i]` in row `rows[i]` for i from `start[j]` to `start[j + 1]`."""

    positions: int
    width: int
    height: int
    start: Array
    rows: Array
    values: Array
    labels: Array
    """One word for each column: L, or random sums of its rows."""
    is_classical: bool
    inverses: Array


class Neighbours(NamedTuple):
    """The checks on each position, and the positions on each check."""

    checks: int
    check_start: Array
    check_positions: Array
    position_start: Array
    position_checks: Array
    heaviest: int
    queue_start: Array
    """Where the queue keeps the positions that would bring so many new checks."""


class Tableau(NamedTuple):
    """Each row that the window has met is a *slot* of a basis, which is that unit vector until a column takes it.

    A vector is `stride` words: the sum of its columns' labels, and then a digit for each slot.
    """

    capacity: int
    stride: int
    shift: int
    """A word holds 2^shift digits."""
    slot: Array
    """For each row, its slot, or −1."""
    owner: Array
    """For each slot, the column that has taken it."""
    units: Array
    """A vector that is all ones on the slots that no column has taken."""
    inverse: Array
    """For each slot, the vector that expresses its row's unit vector in the basis."""
    holders: Array
    most_free: int
    free: Array
    """The vectors of the columns that depend on earlier ones, and one more for the column in hand."""
    free_column: Array


class Walk(NamedTuple):
    cursor: Array
    random: Array
    order: Array
    keys: Array
    counts: Array
    marks: Array
    check_marks: Array
    queue: Array
    messages: Array
    beliefs: Array
    draft: Array
    found: Array
    """Each of these four words is a list of column × 256 + digit."""
    current: Array
    best: Array


def columns_of(checks: Matrix, labels: Array | None, p: int, width: int) -> Columns:
    by_column = checks.T.tocsr()
    lists = as_indices(by_column.indptr), as_indices(by_column.indices), by_column.data.astype(np.uint8)
    height, count = checks.shape
    words = np.zeros(count, np.uint64) if labels is None else labels
    return Columns(count // width, width, height, *lists, words, labels is None, inverses(p))


def neighbours_of(incidence: Matrix) -> Neighbours:
    by_position = incidence.T.tocsr()
    degrees = np.diff(by_position.indptr)
    at_least = np.bincount(degrees)[::-1].cumsum()[::-1]
    lists = (incidence.indptr, incidence.indices, by_position.indptr, by_position.indices)
    check_start, check_positions, position_start, position_checks = map(as_indices, lists)
    queue_start = np.append(0, at_least.cumsum())
    return Neighbours(
        incidence.shape[0],
        check_start,
        check_positions,
        position_start,
        position_checks,
        int(degrees.max()),
        queue_start,
    )


def stride_of(capacity: int, p: int) -> int:
    """An odd number of vectors, so that one digit of every slot is spread over the processor's cache."""
    return BLOCK * ((64 + capacity * digit_bits(p) + 511) // 512 | 1)


def empty_tableau(code: Columns, p: int, capacity: int, most_free: int) -> Tableau:
    """Its large arrays take memory only as far as a window fills them."""
    stride = stride_of(capacity, p)
    return Tableau(
        capacity,
        stride,
        (64 // digit_bits(p)).bit_length() - 1,
        np.empty(code.height, np.int32),
        np.empty(capacity, np.int32),
        np.empty(stride, np.uint64),
        aligned(capacity * stride, np.uint64),
        np.empty(max(capacity, most_free) + 1, np.int32),
        most_free,
        aligned((most_free + 1) * stride, np.uint64),
        np.empty(most_free + 1, np.int32),
    )


def empty_walk(code: Columns, graph: Neighbours, capacity: int, seed: Array) -> Walk:
    n, edges, cursor = code.positions, len(graph.position_checks), np.zeros(STAMP + 1, np.int64)
    cursor[[FOUND_WEIGHT, WALK_WEIGHT, WALK_BEST, BEST_WEIGHT]] = NO_WORD
    draft, found, current, best = np.empty((4, capacity + 4), np.int64)
    return Walk(
        cursor=cursor,
        random=seed,
        order=np.empty(n, np.int32),
        keys=np.empty(n, np.int32),
        counts=np.empty(max(BUCKETS, graph.heaviest) + 1, np.int64),
        marks=np.zeros(n, np.int64),
        check_marks=np.zeros(graph.checks, np.int64),
        queue=np.empty(edges + n, np.int32),
        messages=np.empty(edges, np.int32),
        beliefs=np.empty(2 * n, np.int64),
        draft=draft,
        found=found,
        current=current,
        best=best,
    )
