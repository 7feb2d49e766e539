"""Other rows for the same binary sectors, where the given ones are needlessly heavy or hide a symmetry.

Row reduction makes sparse checks dense, and dropping redundant ones breaks their symmetry. Both can be undone,
because a light vector of a row space is a row of its systematic form on many information sets.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import groupby

import numpy as np

from ..algebra.arrays import Matrix, row_keys, row_weights
from ..algebra.digits import pack
from ..algebra.packed import Echelon
from ..algebra.pivots import pivot_on
from ..codes.sector import Sector
from ..graph.symmetry import automorphisms
from .shape import Context, Piece, Promise, Reduced, Reduction

_LOOKS, _COLUMNS_PER_PIVOT = 1024, 8
"""The rows are weighed this often, with one pivot for so many columns in between."""
_WEIGHING_NS, _TEST_NS, _ADDING_NS_PER_COLUMN = 3e4, 2.0, 1 / 300
"""Weighing the rows once; and, for each pivot and row, testing it and adding to it. Rough timings of the walk."""
_SYMMETRIC_ORBIT = 4
"""Positions to an orbit, on average. Rows that show this much symmetry are left as they are."""
_LIGHTER_BY = 0.8
"""New checks of this share of the old mean weight are worth a fresh start."""


class LighterChecks(Reduction):
    """The new rows span what the old ones do, so the words are the same. Peers change their rows together."""

    promise = Promise.SAME
    keeps_all = True

    def cost(self, sector: Sector, context: Context) -> float:
        is_symmetric = context.group and context.group.orbit_count <= sector.n // _SYMMETRIC_ORBIT
        if sector.symbols > 1 or _is_circuit(sector) or is_symmetric:
            return math.inf
        return _LOOKS * sum(_look_cost(*peer.checks.shape) for peer in context.peers)

    def apply(self, sector: Sector, context: Context) -> Reduced | None:
        if "restated" not in context.memo:
            suited = [peer for peer in context.peers if peer.symbols == 1 and not _is_circuit(peer)]
            context.memo["restated"] = _restated(suited, context.halted)
        if sector not in context.memo["restated"]:
            return None
        return Reduced("lighter checks", [Piece(context.memo["restated"][sector], np.arange(sector.n))])


def _is_circuit(sector: Sector) -> bool:
    """Its rows are as light as they come, and too many to pack."""
    return sector.is_wide or (sector.observables is not None and sector.stabilizers.shape[0] > sector.n)


def _look_cost(rows: int, n: int) -> float:
    return _WEIGHING_NS + rows * n / _COLUMNS_PER_PIVOT * (_TEST_NS + n * _ADDING_NS_PER_COLUMN)


def _restated(sectors: list[Sector], halted: Callable[[], bool]) -> dict[Sector, Sector]:
    """A new sector for each of these, or none if none of them would gain."""
    done: dict[tuple[object, ...], Matrix] = {}  # the two sectors of a CSS code have the same matrices

    def light(matrix: Matrix) -> Matrix:
        if (key := (matrix.shape, *row_keys(matrix))) not in done:
            done[key] = light_rows(matrix, halted)
        return done[key]

    new = {old: replace(old, checks=light(old.checks), stabilizers=light(old.stabilizers)) for old in sectors}
    gains = any(_gains(old, changed, halted) for old, changed in new.items() if not halted())
    return new if gains else {}


def light_rows(matrix: Matrix, halted: Callable[[], bool]) -> Matrix:
    """Rows of the same span: those that a random walk meets, and that are no sum of lighter ones.

    Returns `matrix` itself if the walk finds nothing to add to it, or is halted.
    """
    if not matrix.nnz:
        return matrix
    (count, n), random = matrix.shape, np.random.default_rng(0)
    rows, holders, heaviest = pack(matrix, 2), np.zeros(count + 1, np.int64), row_weights(matrix).max(initial=0)
    met: set[int] = set()
    for _ in range(_LOOKS):
        columns, choices = random.integers(0, [[n], [2**30]], (2, 1 + n // _COLUMNS_PER_PIVOT))
        piece = 1 + 10**7 // rows.size
        for start in range(0, len(columns), piece):
            if halted():
                return matrix
            pivot_on(rows, columns[start : start + piece], choices[start : start + piece], holders)
        light = rows[np.bitwise_count(rows).sum(axis=1) <= heaviest].astype("<u8")
        met.update(int.from_bytes(row.tobytes(), "little") for row in light)
        if len(met) > 8 * count:
            lightest = sorted(met, key=_by_weight)[: 4 * count]
            met, heaviest = set(lightest), lightest[-1].bit_count()
    packer = Echelon(2, n)
    given = set(packer.pack(matrix))
    kept = _essential(met | given, n, halted)
    return matrix if halted() or given.issuperset(kept) else packer.unpack(kept, n)


def _by_weight(row: int) -> tuple[int, int]:
    return row.bit_count(), row


def _essential(rows: set[int], n: int, halted: Callable[[], bool]) -> list[int]:
    """The rows that lighter ones do not span. Where those are over twice as many as a basis, just a basis."""
    span, essential, basis = Echelon(2, n), [], []
    for _, equals in groupby(sorted(rows, key=_by_weight), int.bit_count):
        new = [row for row in equals if not halted() and span.reduce(row)]
        essential += new
        for row in new:
            if not halted() and (reduced := span.reduce(row)):
                span.insert(reduced)
                basis.append(row)
    return essential if len(essential) <= 2 * len(basis) else basis


def _gains(old: Sector, new: Sector, halted: Callable[[], bool]) -> bool:
    if new.checks is old.checks and new.stabilizers is old.stabilizers:
        return False
    lighter = old.checks.nnz and row_weights(new.checks).mean() < _LIGHTER_BY * row_weights(old.checks).mean()
    return bool(lighter) or 2 * _orbits(new, halted) <= _orbits(old, halted)


def _orbits(sector: Sector, halted: Callable[[], bool]) -> int:
    group = automorphisms(sector, halted)
    return group.orbit_count if group else sector.n
