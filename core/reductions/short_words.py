"""The sets of three or four errors that cancel, as the stabilizers that an error model lacks.

The words and the logicals stay as they are. Rules 4 (overlap) and 9 (ties) can then use these sets.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..algebra import wide
from ..algebra.arrays import Array, Matrix, from_rows, row_weights, stack, tidy
from ..codes.sector import Sector
from .models import ENTRY_NS, is_model
from .shape import Context, Piece, Promise, Reduced, Reduction

_MOST_PAIRS = 15_000_000
"""They take about 50 bytes each while they are sorted."""


class ShortWords(Reduction):
    promise = Promise.SAME
    keeps_all = True

    def cost(self, sector: Sector, context: Context) -> float:
        return ENTRY_NS * (1 + _pair_count(row_weights(sector.checks))) if is_model(sector) else math.inf

    def apply(self, sector: Sector, context: Context) -> Reduced | None:
        if not is_model(sector) or not 0 < _pair_count(row_weights(sector.checks)) <= _MOST_PAIRS:
            return None
        effects = stack([sector.checks, sector.observables]).T.tocsr()
        found = _cancelling(sector.checks, wide.row_hashes(effects), context.halted)
        if context.halted():
            return None
        words = stack(from_rows(sets, sector.n) for sets in found)
        words = words[wide.first_of_each(words)]
        words = words[np.flatnonzero(row_weights(tidy(words @ effects, 2)) == 0)]  # in case a hash has misled
        if not words.nnz:
            return None
        return Reduced("short trivial words", [Piece(replace(sector, stabilizers=words), np.arange(sector.n))])


def _cancelling(checks: Matrix, hashes: Array, halted: Callable[[], bool]) -> list[Array]:
    """A pair of errors that share a detector, with an error or another such pair that has the same hash."""
    n, (a, b) = len(hashes), _pairs_within(checks.indptr)
    a, b = np.divmod(np.unique(checks.indices[a].astype(np.int64) * n + checks.indices[b]), n)
    if halted():
        return []
    order = np.argsort(hashes[a] ^ hashes[b], kind="stable")
    a, b = a[order], b[order]
    sums, by_hash = hashes[a] ^ hashes[b], np.argsort(hashes, kind="stable")
    third = by_hash[np.searchsorted(hashes[by_hash], sums) % n]
    triples = np.column_stack([a, b, third])[hashes[third] == sums]
    runs = np.flatnonzero(np.concatenate([[True], sums[1:] != sums[:-1], [True]]))
    if _pair_count(np.diff(runs)) > _MOST_PAIRS or halted():
        return [triples]
    first, second = _pairs_within(runs)
    return [triples, np.column_stack([a[first], b[first], a[second], b[second]])]


def _pair_count(sizes: Array) -> float:
    return float(sizes.astype(float) @ (sizes - 1)) / 2


def _pairs_within(starts: Array) -> tuple[Array, Array]:
    """All i < j that lie in one run, where the runs begin at `starts` and the last of those is the end."""
    place = np.arange(starts[-1])
    earlier = place - np.repeat(starts[:-1], np.diff(starts))
    later = np.repeat(place, earlier)
    return later - 1 - (np.arange(len(later)) - np.repeat(np.cumsum(earlier) - earlier, earlier)), later
