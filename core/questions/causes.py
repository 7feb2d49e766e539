"""Plain causes of a low distance, which the matrices show without a search.

Each cause that is given has been checked. One that would take seconds to check is left out.
"""

import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..algebra import wide
from ..algebra.arrays import Array, Matrix, distinct_rows, entry_rows, from_entries, row_weights, stack, tidy
from ..codes.code import Code
from ..codes.sector import Sector
from ..graph.g1 import components
from ..graph.symmetry import equivalence

_MOST_PARTS = 64
"""That are looked at one by one."""
_BATCH = 256
_PATIENCE = 1.0
"""Seconds, for each list of words and for the test of copies."""


class Light(NamedTuple):
    """A logical on one position whose column is zero, or on two whose columns are proportional."""

    sector: str
    positions: tuple[int, ...]
    is_equal: bool = True


class Parts(NamedTuple):
    """The pieces that share no check and carry logicals, if there are several."""

    sizes: list[int]
    are_copies: bool
    """Whether they make up the whole code, and renumbering turns each into the first."""


def light_logical(code: Code) -> Light | None:
    """A single position if there is one, and otherwise a pair."""
    for find in (_unchecked, _pair):
        for sector in code.sectors.values():
            if found := find(sector):
                return found
    return None


def parts(code: Code) -> Parts | None:
    sector = code.first_sector
    label = components(stack(_on_positions(matrix, sector) for matrix in _defining(code)))
    firsts, sizes = np.unique(label, return_counts=True)
    if len(firsts) == 1:
        return None
    useful = _with_logicals(sector, label)
    if len(useful) < 2:
        return None
    may_be_copies = len(useful) == len(firsts) <= _MOST_PARTS and len(set(sizes)) == 1 and sector.observables is None
    are_copies = may_be_copies and _are_copies(code, [np.flatnonzero(label == first) for first in firsts])
    return Parts(sorted(sizes[np.isin(firsts, useful)].tolist()), are_copies)


def _columns(sector: Sector) -> Matrix:
    """The columns of the checks over GF(q), as rows. A position has two where it can hold both X and Z."""
    columns = sector.checks.T.tocsr()
    return columns if sector.field.m == 1 else sector.field.contract(columns[:: sector.field.m])


def _unchecked(sector: Sector) -> Light | None:
    columns = _columns(sector)
    empty = np.flatnonzero(row_weights(columns) == 0)
    found = _first_logical(sector, from_entries(np.arange(len(empty)), empty, 1, (len(empty), columns.shape[0])))
    return None if found is None else Light(sector.name, (int(empty[found]) * sector.n // columns.shape[0],))


def _pair(sector: Sector) -> Light | None:
    """The pairs with the first of a set of proportional columns span all its pairs, so only those are tried."""
    field, columns = sector.field, _columns(sector)
    count, is_used = columns.shape[0], row_weights(columns) > 0
    leading = np.append(columns.data, 1)[columns.indptr[:-1]]
    if field.q > 2:  # each entry, divided by its column's first, becomes a place of its own
        scaled = field.products[(field.products == 1).argmax(axis=1)[leading[entry_rows(columns)]], columns.data]
        kinds, places = np.unique(columns.indices.astype(np.int64) * field.q + scaled, return_inverse=True)
        columns = from_entries(entry_rows(columns), places, 1, (count, len(kinds)))
    first, position = wide.first_equal(columns), np.arange(count) * sector.n // count
    b = np.flatnonzero(is_used & (position[first] != position))
    a = first[b]
    values = [leading[b], field.from_digits(-field.digits(leading[a]))]
    found = _first_logical(sector, from_entries(np.arange(len(b)), [a, b], values, (len(b), count)))
    if found is None:
        return None
    one, other = a[found], b[found]
    return Light(sector.name, (int(position[one]), int(position[other])), bool(leading[one] == leading[other]))


def _first_logical(sector: Sector, words: Matrix) -> int | None:
    """Of rows over GF(q) that have zero syndrome."""
    digits = sector.field.expand_span(words)[:: sector.field.m]
    if sector.observables is not None:
        flipping = np.flatnonzero(row_weights(tidy(digits @ sector.observables.T, sector.p)))
        return int(flipping[0]) if len(flipping) else None
    space, is_late = sector.stabilizer_space, _deadline()
    for start in range(0, digits.shape[0], _BATCH):
        if not space.holds(digits[start : start + _BATCH]):
            return next(row for row in range(start, start + _BATCH) if not space.holds(digits[row : row + 1]))
        if is_late():
            break
    return None


def _defining(code: Code) -> tuple[Matrix, Matrix]:
    """All checks or gauge generators, over GF(p). One sector's checks alone may fall apart where the code does not."""
    first, *others = code.sectors.values()
    return (others[0].stabilizers if others else first.checks), first.stabilizers


def _on_positions(matrix: Matrix, sector: Sector) -> Matrix:
    """A row for each row over GF(q)."""
    m = sector.field.m
    return from_entries(entry_rows(matrix) // m, matrix.indices // sector.width, 1, (matrix.shape[0] // m, sector.n))


def _with_logicals(sector: Sector, label: Array) -> list[int]:
    """The labels of the parts that hold a logical. A code's ranks are known from k, and only need sharing out."""
    if sector.observables is not None:
        flipping = np.unique(label[sector.observables.indices // sector.width]).tolist()
        if not 2 <= len(flipping) <= _MOST_PARTS:
            return []
        return [first for first in flipping if sector.restrict(np.flatnonzero(label == first)).logical_dimension]
    pivots = np.append(sector.check_space.pivots, sector.stabilizer_space.pivots)
    ranks = np.bincount(label[pivots // sector.width], minlength=sector.n)
    useful: list[int] = np.flatnonzero(np.bincount(label, minlength=sector.n) * sector.width > ranks).tolist()
    return useful


def _are_copies(code: Code, groups: list[Array]) -> bool:
    whole, is_late = code.first_sector, _deadline()

    def piece(positions: Array) -> Sector:
        checks, trivial = (distinct_rows(tidy(matrix[:, whole.columns(positions)])) for matrix in _defining(code))
        return Sector(whole.name, whole.field, len(positions), whole.width, checks, trivial)

    first = piece(groups[0])
    return all(not is_late() and equivalence(piece(group), first, is_late) is not None for group in groups[1:])


def _deadline() -> Callable[[], bool]:
    end = time.monotonic() + _PATIENCE
    return lambda: time.monotonic() > end
