"""The leading term of the best decoder's failure rate: the paper's bipartition, put to a second use.

Its order is t = ⌈d/2⌉. For each syndrome that decoder takes the likeliest class among the lightest errors, and it fails
on every error of weight t in another class. The two differ by a logical, of which each is a half.

For odd d, the larger half of a lightest logical always loses to the smaller. Otherwise two halves of a logical of
weight 2t compete, unless their syndrome has such a lighter error. Halves, classes and syndromes are told apart by
64-bit hashes.
"""

from collections.abc import Callable, Sequence
from itertools import combinations

import numpy as np

from ...algebra import wide
from ...algebra.arrays import Array
from ...results.counts import Failure
from .sums import Sums

BYTES_A_HALF = 110
"""At the peak of the sorting."""


def failure(weights: Sequence[Sums], probabilities: Array | None, halted: Callable[[], bool]) -> Failure | None:
    """`weights` has d, and d + 1 if d is odd. It gives None if it is halted."""
    sector, order = weights[0].sector, weights[0].order
    if any(sums.words is None for sums in weights):
        return Failure(order, sum(sums.own_share for sums in weights), False)
    own = wide.column_keys(sector.n, seed=1)
    syndromes = wide.row_hashes(sector.checks.T.tocsr())
    labels = own if sector.logicals is None else wide.row_hashes(sector.logicals.T.tocsr(), seed=2)

    def halves(sums: Sums) -> tuple[Array, Array, Array]:
        """The syndrome, the class and the probability of each distinct half."""
        words, choices = sums.words, np.array(list(combinations(range(sums.weight), order)) if sums.count else [])
        assert words is not None
        choices = choices.reshape(-1, order).astype(np.int64)
        keys = np.zeros((len(words), len(choices)), np.uint64)
        for column in choices.T:
            keys ^= own[words][:, column]
        row, choice = np.divmod(np.unique(keys, return_index=True)[1], max(1, len(choices)))
        syndrome, label, chance = np.zeros(len(row), np.uint64), np.zeros(len(row), np.uint64), np.ones(len(row))
        for column in choices.T:
            members = words[row, column[choice]]
            syndrome, label = syndrome ^ syndromes[members], label ^ labels[members]
            chance = chance if probabilities is None else chance * probabilities[members]
        return syndrome, syndrome ^ label, chance

    syndrome, kind, chance = halves(weights[-1])
    total = 0.0
    if len(weights) > 1 and not halted():
        settled, _, losing = halves(weights[0])
        is_open = ~np.isin(syndrome, settled)
        total, syndrome, kind, chance = losing.sum(), syndrome[is_open], kind[is_open], chance[is_open]
    if halted():
        return None
    _, first, kind = np.unique(kind, return_index=True, return_inverse=True)
    by_class, group = np.bincount(kind, chance), np.unique(syndrome[first], return_inverse=True)[1]
    np.maximum.at(likeliest := np.zeros(len(by_class)), group, by_class)
    total += by_class.sum() - likeliest.sum()
    return Failure(order, round(total) if probabilities is None else float(total), True)
