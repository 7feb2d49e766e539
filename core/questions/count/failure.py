"""The leading term of the best decoder's failure rate: the paper's bipartition, put to a second use.

Its order is t = ⌈d/2⌉. For each syndrome that decoder takes the likeliest class among the lightest errors, and it fails
on every error of weight t in another class. The two differ by a logical, of which each is a half.

For odd d, the larger half of a lightest logical always loses to the smaller. Otherwise two halves of a logical of
weight 2t compete, unless their syndrome has such a lighter error. Halves, classes and syndromes are told apart by
64-bit hashes.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...algebra import wide
from ...algebra.arrays import Array
from ...results.counts import Failure
from ...runtime import progress
from .sums import Sums

BYTES_A_HALF = 110
"""At the peak of the sorting."""


class _Halves(NamedTuple):
    syndrome: Array
    kind: Array
    """The syndrome and the class together."""
    chance: Array

    def only(self, kept: Array) -> "_Halves":
        return _Halves(*(part[kept] for part in self))


def failure(weights: Sequence[Sums], probabilities: Array | None) -> Failure:
    """`weights` has d, and d + 1 if d is odd."""
    order = weights[0].order
    if not all(sums.has_words for sums in weights):
        return Failure(order, sum(sums.own_share for sums in weights), False)
    competing, total = _halves(weights[-1], probabilities), 0.0
    if len(weights) > 1:
        losing = _halves(weights[0], probabilities)
        total = losing.chance.sum()
        competing = competing.only(~np.isin(competing.syndrome, losing.syndrome))
    total += _outside_the_likeliest(competing)
    return Failure(order, round(total) if probabilities is None else float(total), True)


def _halves(sums: Sums, probabilities: Array | None) -> _Halves:
    """Each once, though several logicals may share it."""
    sector, words = sums.sector, sums.words
    own = wide.column_keys(sector.n, seed=1)
    syndromes = wide.row_hashes(sector.checks.T.tocsr())
    labels = own if sector.logicals is None else wide.row_hashes(sector.logicals.T.tocsr(), seed=2)
    distinct = _one_of_each(_over_subsets(np.bitwise_xor, own[words], sums.order))
    syndrome = _over_subsets(np.bitwise_xor, syndromes[words], sums.order)[distinct]
    kind = _over_subsets(np.bitwise_xor, (syndromes ^ labels)[words], sums.order)[distinct]
    if probabilities is None:
        return _Halves(syndrome, kind, np.ones(len(distinct)))
    return _Halves(syndrome, kind, _over_subsets(np.multiply, probabilities[words], sums.order)[distinct])


def _over_subsets(combine: np.ufunc, rows: Array, size: int) -> Array:
    """For each row and each `size` of its entries, those entries combined. The order depends on the shape alone."""
    if not len(rows):
        return rows.ravel()
    nothing = np.zeros((0, len(rows)), rows.dtype)
    by_size = {0: np.full((1, len(rows)), combine.identity, rows.dtype)}
    for seen, column in enumerate(rows.T, 1):
        progress.check()
        least = max(0, size - (rows.shape[1] - seen))
        by_size = {
            taken: np.vstack([by_size.get(taken, nothing), combine(by_size.get(taken - 1, nothing), column)])
            for taken in range(least, min(seen, size) + 1)
        }
    return by_size[size].ravel()


def _outside_the_likeliest(halves: _Halves) -> float:
    """The chance of the classes that the decoder does not take, over all syndromes."""
    order, starts = _runs(halves.kind)
    by_class = np.add.reduceat(halves.chance[order], starts)
    order, starts = _runs(halves.syndrome[order[starts]])
    by_class = by_class[order]
    likeliest = np.repeat(np.maximum.reduceat(by_class, starts), np.diff(starts, append=len(by_class)))
    is_best = by_class == likeliest
    ties = np.add.reduceat(is_best, starts, dtype=np.int64) - 1
    # Taking the likeliest from the sum of all would lose a class that is many digits less likely.
    return float(by_class[~is_best].sum() + ties @ likeliest[starts])


def _one_of_each(keys: Array) -> Array:
    order, starts = _runs(keys)
    chosen: Array = order[starts]
    return chosen


def _runs(keys: Array) -> tuple[Array, Array]:
    """The order that sorts the keys, and where in it each value begins."""
    progress.check()
    order = np.argsort(keys)
    in_order, is_new = keys[order], np.ones(len(keys), bool)
    is_new[1:] = in_order[1:] != in_order[:-1]
    return order, np.flatnonzero(is_new)
