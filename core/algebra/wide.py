"""Binary matrices with far more columns than rows, as error models have. Nothing here is dense in the columns."""

import numpy as np

from .arrays import Array, Matrix, classes, column_weights, entry_rows, from_entries, row_weights
from .linear import RowSpace


def row_hashes(matrix: Matrix, seed: int = 0) -> Array:
    """The hash of a sum of rows is the exclusive or of theirs."""
    return sums_of_rows(matrix, column_keys(matrix.shape[1], seed)[matrix.indices])


def column_keys(columns: int, seed: int = 0) -> Array:
    keys: Array = np.random.default_rng(seed).integers(0, 2**64, columns, np.uint64)
    return keys


def sums_of_rows(matrix: Matrix, entries: Array) -> Array:
    """For each row, the exclusive or of a word for each of its entries."""
    running = np.bitwise_xor.accumulate(np.append(np.uint64(0), entries))
    sums: Array = running[matrix.indptr[1:]] ^ running[matrix.indptr[:-1]]
    return sums


def first_equal(matrix: Matrix) -> Array:
    """For each row, the first row that equals it. A hash proposes it. If that misleads, the row stands for itself."""
    _, firsts, group = np.unique(row_hashes(matrix), return_index=True, return_inverse=True)
    differs = row_weights((matrix != matrix[firsts[group]]).tocsr()) > 0
    return np.where(differs, np.arange(len(group)), firsts[group])


def first_of_each(matrix: Matrix) -> Array:
    """The first of each set of equal rows that are not zero."""
    return np.flatnonzero((first_equal(matrix) == np.arange(matrix.shape[0])) & (row_weights(matrix) > 0))


def merged_columns(matrix: Matrix, target: Array) -> Matrix:
    """The matrix with each column added into the column `target` of it, or dropped where that is −1."""
    columns = target[matrix.indices]
    shape = matrix.shape[0], int(target.max(initial=-1)) + 1
    return from_entries(entry_rows(matrix)[columns >= 0], columns[columns >= 0], 1, shape, 2)


def rank(matrix: Matrix) -> int:
    """A column of weight 1 takes its row away, and one of weight 2 merges its two. Little is left to eliminate."""
    vectors, found = matrix.T.tocsr(), 0
    while True:
        weights, ground = row_weights(vectors), vectors.shape[1]
        starts = vectors.indptr[:-1][(weights == 1) | (weights == 2)]
        others = np.where(weights[(weights == 1) | (weights == 2)] == 2, starts + 1, -1)
        label = classes(ground + 1, vectors.indices[starts], np.append(vectors.indices, ground)[others])
        is_kept = (label != label[ground])[:ground]
        target = np.full(ground, -1)
        target[is_kept] = np.unique(label[:ground][is_kept], return_inverse=True)[1]
        vectors = merged_columns(vectors, target)
        vectors = vectors[first_of_each(vectors)]
        found += ground - vectors.shape[1]
        if 10 * vectors.shape[1] >= 9 * ground:
            return int(found + RowSpace(vectors[:, np.flatnonzero(column_weights(vectors))], 2).rank)
