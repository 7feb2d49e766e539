"""The families of an error model's detectors, from its matrix alone. Only speed depends on how well they are found."""

from collections.abc import Callable

import numpy as np

from ..algebra import wide
from ..algebra.arrays import Array, Matrix, classes, row_weights

_LARGE_SHARE = 1 / 8
"""Of all detectors. Those of smaller families are *strays*."""
_TRIES, _TRIES_PER_ENTRY = 10**6, 20
"""So many halves are tried in all, and more for each entry of the matrix. After that, errors count as indivisible."""
_TRIES_AT_ONCE = 10**6
"""Between two looks at the stop: a tenth of a second."""


def families(by_error: Matrix, halted: Callable[[], bool] = bool) -> tuple[Array, Array]:
    """The first detector of each one's family, and those of the large families. If halted, there is no large one.

    An error ties its detectors together unless it splits into two others, as a Y splits into an X and a Z.
    """
    count, errors = by_error.shape[1], _Errors(by_error, halted)
    family = np.arange(count)
    for weight in np.unique(errors.weights[errors.weights > 1]).tolist():
        if halted():
            return family, family[:0]
        detectors = by_error.indices[by_error.indptr[:-1][errors.weights == weight, None] + np.arange(weight)]
        detectors = detectors[(family[detectors] != family[detectors[:, :1]]).any(axis=1)]
        detectors = detectors[~errors.split_as(detectors, family[detectors] == family[detectors[:, :1]])]
        detectors = detectors[~errors.split_somehow(detectors)]
        if len(detectors):
            ends = np.append(family, detectors[:, 0].repeat(weight)), np.append(np.arange(count), detectors.ravel())
            family = classes(count, *ends)
    firsts, sizes = np.unique(family, return_counts=True)
    return family, firsts[sizes >= max(2, _LARGE_SHARE * count)]


class _Errors:
    """The errors of a model by their hashes. Its methods take errors of one weight, as rows of sorted detectors."""

    def __init__(self, by_error: Matrix, halted: Callable[[], bool]) -> None:
        self.weights, self._halted = row_weights(by_error), halted
        self._keys, self._tries = wide.column_keys(by_error.shape[1]), _TRIES + _TRIES_PER_ENTRY * by_error.nnz
        self._hashes, distinct = np.unique(wide.row_hashes(by_error), return_index=True)
        self._sizes = self.weights[distinct]
        first = np.append(by_error.indices, 0)[by_error.indptr[distinct]]
        self._by_rank = np.argsort(self._rank(first, self._sizes), kind="stable")
        self._ranks = self._rank(first, self._sizes)[self._by_rank]

    def split_as(self, detectors: Array, is_taken: Array) -> Array:
        """Whether the detectors that are taken make an error, and the rest another."""
        taken = np.bitwise_xor.reduce(self._keys[detectors] * is_taken, axis=1)
        rest = taken ^ np.bitwise_xor.reduce(self._keys[detectors], axis=1)
        both: Array = (self._weight_of(taken) > 0) & (self._weight_of(rest) > 0)
        return both

    def split_somehow(self, detectors: Array) -> Array:
        """One half is a lighter error that starts at the same detector, so only those are tried, the lightest first."""
        weight, whole = detectors.shape[1], np.bitwise_xor.reduce(self._keys[detectors], axis=1)
        half, end = (np.searchsorted(self._ranks, self._rank(detectors[:, 0], size)) for size in (1, weight))
        splits, waiting = np.zeros(len(detectors), bool), np.flatnonzero(half < end)
        while len(waiting) and self._tries > 0 and not self._halted():
            each = min(int((end - half)[waiting].max()), 1 + _TRIES_AT_ONCE // len(waiting))
            tried = self._by_rank[np.minimum(half[waiting, None] + np.arange(each), end[waiting, None] - 1)]
            rest = self._weight_of(whole[waiting, None] ^ self._hashes[tried])
            splits[waiting] = (rest + self._sizes[tried] == weight).any(axis=1)
            self._tries -= tried.size
            half[waiting] += each
            waiting = np.flatnonzero(~splits & (half < end))
        return splits

    def _rank(self, first: Array, weight: Array | int) -> Array:
        """It orders errors by their first detector, and then by weight."""
        rank: Array = first.astype(np.int64) * (len(self._keys) + 1) + weight
        return rank

    def _weight_of(self, hashes: Array) -> Array:
        """Of the error with each hash, or 0 if there is none."""
        place = np.searchsorted(self._hashes, hashes) % len(self._hashes)
        return np.where(self._hashes[place] == hashes, self._sizes[place], 0)
