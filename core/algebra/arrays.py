"""The two array types of the engine, and ways to build them."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

Array: TypeAlias = NDArray[Any]
Matrix: TypeAlias = Any
"""A SciPy `csr_array` of int64, with sorted indices and no stored zeros."""


def tidy(matrix: Any, modulus: int | None = None) -> Matrix:
    """A copy of `matrix` as a `Matrix`, reduced by `modulus` if there is one."""
    result = sparse.csr_array(matrix, dtype=np.int64, copy=True)
    result.sum_duplicates()
    if modulus:
        result.data %= modulus
    result.eliminate_zeros()
    return result


def from_entries(
    rows: ArrayLike, columns: ArrayLike, values: ArrayLike, shape: tuple[int, int], modulus: int | None = None
) -> Matrix:
    """The matrix with these entries. Repeated ones add up."""
    i, j, data = np.broadcast_arrays(*(np.asarray(part, np.int64) for part in (rows, columns, values)))
    return tidy(sparse.coo_array((data.ravel(), (i.ravel(), j.ravel())), shape=shape), modulus)


def from_supports(supports: Sequence[Sequence[int]], columns: int) -> Matrix:
    """The binary matrix whose rows have these supports. A repeated column cancels."""
    rows = np.repeat(np.arange(len(supports)), [len(support) for support in supports])
    return from_entries(rows, list(chain.from_iterable(supports)), 1, (len(supports), columns), 2)


def stack(matrices: Iterable[Matrix]) -> Matrix:
    """The matrices, one below another."""
    return tidy(sparse.vstack(list(matrices)))


def row_support(matrix: Matrix, row: int) -> list[int]:
    """The columns in which a row is not zero."""
    support: list[int] = matrix.indices[matrix.indptr[row] : matrix.indptr[row + 1]].tolist()
    return support


def row_weights(matrix: Matrix) -> Array:
    """The number of non-zero entries in each row."""
    return np.diff(matrix.indptr).astype(np.int64)


def column_weights(matrix: Matrix) -> Array:
    """The number of non-zero entries in each column."""
    return np.bincount(matrix.indices, minlength=matrix.shape[1])


def distinct_rows(matrix: Matrix) -> Matrix:
    """The non-empty rows of a binary matrix, each once."""
    first: dict[bytes, int] = {}
    for row in np.flatnonzero(row_weights(matrix)).tolist():
        first.setdefault(matrix.indices[matrix.indptr[row] : matrix.indptr[row + 1]].tobytes(), row)
    return matrix if len(first) == matrix.shape[0] else matrix[list(first.values())]
