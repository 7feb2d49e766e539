"""The families of an error model's detectors, from its matrix alone. Only speed depends on how well they are found."""

import numpy as np

from ..algebra import wide
from ..algebra.arrays import Array, Matrix, classes, row_weights

_LARGE_SHARE = 1 / 8
"""Of all detectors. Those of smaller families are *strays*."""
_MOST_SPLITS = 2 * 10**7
"""Ways to split errors in two that are tried for one weight. Past that, the errors count as indivisible."""


def families(by_error: Matrix) -> tuple[Array, Array]:
    """The first detector of each one's family, and those of the large families.

    An error ties its detectors together unless it splits into two others, as a Y splits into an X and a Z.
    """
    count, weights = by_error.shape[1], row_weights(by_error)
    keys, family = wide.column_keys(count), np.arange(count)
    known = np.unique(wide.row_hashes(by_error))

    def is_error(hashes: Array) -> Array:
        found: Array = known[np.searchsorted(known, hashes) % len(known)] == hashes
        return found

    def splits(detectors: Array, is_taken: Array) -> Array:
        first = np.bitwise_xor.reduce(keys[detectors] * is_taken, axis=1)
        return is_error(first) & is_error(first ^ np.bitwise_xor.reduce(keys[detectors], axis=1))

    for weight in np.unique(weights[weights > 1]).tolist():
        detectors = by_error.indices[by_error.indptr[:-1][weights == weight, None] + np.arange(weight)]
        detectors = detectors[(family[detectors] != family[detectors[:, :1]]).any(axis=1)]
        detectors = detectors[~splits(detectors, family[detectors] == family[detectors[:, :1]])]
        if len(detectors) << weight < _MOST_SPLITS:
            for choice in range(1, 2 ** (weight - 1)):
                if not len(detectors):
                    break
                detectors = detectors[~splits(detectors, choice >> np.arange(weight) & 1 == 1)]
        ends = np.append(family, detectors[:, 0].repeat(weight)), np.append(np.arange(count), detectors.ravel())
        family = classes(count, *ends)
    firsts, sizes = np.unique(family, return_counts=True)
    return family, firsts[sizes >= max(2, _LARGE_SHARE * count)]
