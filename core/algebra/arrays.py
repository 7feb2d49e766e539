"""The two array types of the engine, and ways to build them."""

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

Array: TypeAlias = NDArray[Any]
Matrix: TypeAlias = Any
"""A SciPy `csr_array` of int64, with sorted indices and no stored zeros."""


def tidy(matrix: Any, modulus: int | None = None) -> Matrix:
    """A copy of `matrix` as a `Matrix`, reduced by `modulus` if there is one."""
    return _tidied(sparse.csr_array(matrix, dtype=np.int64, copy=True), modulus)


def from_entries(
    rows: ArrayLike, columns: ArrayLike, values: ArrayLike, shape: tuple[int, int], modulus: int | None = None
) -> Matrix:
    """The matrix with these entries. Repeated ones add up."""
    i, j, data = (a.ravel() for a in np.broadcast_arrays(*(np.asarray(a, np.int64) for a in (rows, columns, values))))
    order, starts = np.argsort(i, kind="stable"), np.append(0, np.bincount(i, minlength=shape[0]).cumsum())
    return _tidied(sparse.csr_array((data[order], j[order], starts), shape=shape), modulus)


def _tidied(matrix: Matrix, modulus: int | None) -> Matrix:
    matrix.sum_duplicates()
    if modulus:
        matrix.data %= modulus
    matrix.eliminate_zeros()
    return matrix


def from_supports(supports: Sequence[Sequence[int]], columns: int) -> Matrix:
    """The binary matrix whose rows have these supports. A repeated column cancels."""
    rows = np.repeat(np.arange(len(supports)), [len(support) for support in supports])
    return from_entries(rows, list(chain.from_iterable(supports)), 1, (len(supports), columns), 2)


def from_rows(supports: Array, columns: int) -> Matrix:
    """The same for rows of one weight, given as an array. It is several times quicker."""
    rows, weight = supports.shape
    parts = np.ones(supports.size, np.int64), supports.ravel(), weight * np.arange(rows + 1)
    return _tidied(sparse.csr_array(parts, shape=(rows, columns)), 2)


def stack(matrices: Iterable[Matrix]) -> Matrix:
    """The matrices, one below another."""
    return tidy(sparse.vstack(list(matrices)))


def row_support(matrix: Matrix, row: int) -> list[int]:
    """The columns in which a row is not zero."""
    support: list[int] = matrix.indices[matrix.indptr[row] : matrix.indptr[row + 1]].tolist()
    return support


def supports(matrix: Matrix) -> list[list[int]]:
    """That of every row."""
    positions = matrix.indices.tolist()
    return [positions[start:end] for start, end in pairwise(matrix.indptr.tolist())]


def entry_rows(matrix: Matrix) -> Array:
    """The row of each stored entry."""
    return np.arange(matrix.shape[0]).repeat(matrix.indptr[1:] - matrix.indptr[:-1])


def row_weights(matrix: Matrix) -> Array:
    """The number of non-zero entries in each row."""
    return np.asarray(np.diff(matrix.indptr), np.int64)


def column_weights(matrix: Matrix) -> Array:
    """The number of non-zero entries in each column."""
    return np.bincount(matrix.indices, minlength=matrix.shape[1])


def row_keys(matrix: Matrix) -> list[bytes]:
    """For each row, bytes that only an equal row shares."""
    entries = (matrix.indices.astype(np.int64) << 16 | matrix.data).tobytes()
    return [entries[start:end] for start, end in pairwise((matrix.indptr.astype(np.int64) * 8).tolist())]


def distinct_rows(matrix: Matrix) -> Matrix:
    """The non-empty rows, each once."""
    rows = {key: row for row, key in enumerate(row_keys(matrix)) if key}
    return matrix if len(rows) == matrix.shape[0] else matrix[sorted(rows.values())]


def classes(size: int, a: Array, b: Array) -> Array:
    """The least member of each element's class, where `a[i]` and `b[i]` belong together."""
    least = np.arange(size)
    while (least[a] != least[b]).any():
        first, second = least[a], least[b]
        np.minimum.at(least, np.maximum(first, second), np.minimum(first, second))
        while (least[least] != least).any():
            least = least[least]
    return least
