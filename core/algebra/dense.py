"""Gauss–Jordan elimination on dense matrices over GF(p), for the methods that work on windows."""

from collections.abc import Iterable, Iterator

import numpy as np

from .arrays import Array


def eliminate(matrix: Array, p: int, columns: Iterable[int], rows: int) -> Iterator[tuple[int, bool]]:
    """Clear these columns of a uint8 matrix in place, with pivots from its first `rows` rows, which move to the top.

    Yields each column, and whether it is independent of those before it.
    """
    rank = 0
    for column in columns:
        candidates = matrix[rank:rows, column].nonzero()[0]
        if len(candidates):
            source = rank + candidates[0]
            pivot = matrix[source].copy()
            matrix[source] = matrix[rank]
            others = matrix[:, column].nonzero()[0]
            if p == 2:
                matrix[others] ^= pivot
            else:
                pivot = pivot.astype(np.int32) * pow(int(pivot[column]), -1, p) % p
                matrix[others] = (matrix[others] - matrix[others, column, None] * pivot) % p
            matrix[rank] = pivot
            rank += 1
        yield column, bool(len(candidates))
