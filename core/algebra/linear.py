"""Row spaces and kernels of sparse matrices over GF(p)."""

from collections.abc import Container

import numpy as np
from scipy import sparse

from .arrays import Array, Matrix, tidy
from .field import Field
from .packed import Echelon

_WORTH_REORDERING = 3000


class RowSpace:
    """The span of the rows of a matrix over GF(p)."""

    def __init__(self, matrix: Matrix, p: int) -> None:
        rows, self._order = _banded(matrix)
        self._basis = Echelon(p, matrix.shape[1])
        for vector in self._basis.pack(matrix[rows][:, self._order]):
            self._basis.insert(self._basis.reduce(vector))
        self.rank = len(self._basis.rows)

    def holds(self, matrix: Matrix) -> bool:
        """Whether every row of `matrix` lies in the space."""
        return not any(map(self._basis.reduce, self._basis.pack(matrix[:, self._order])))

    def completion(self, matrix: Matrix) -> Matrix:
        """Rows that complete this space to the kernel of `matrix`, which must contain it.

        A kernel vector's highest entry is a column that depends on the earlier ones. Our pivots are such
        columns already, so the remaining ones give just the vectors that are missing.
        """
        found = kernel(matrix[_banded(matrix)[0]][:, self._order], self._basis.p, skip=self._basis.rows)
        return tidy(found[:, np.argsort(self._order)])


def kernel(matrix: Matrix, p: int, skip: Container[int] = ()) -> Matrix:
    """A basis of the vectors e with matrix·e = 0 that are zero on the columns in `skip`."""
    rows, columns = matrix.shape
    basis = Echelon(p, rows + columns)
    tag_bits = columns * basis.bits
    found = []
    for column, vector in enumerate(basis.pack(matrix.T.tocsr())):
        if column not in skip:
            # The low entries record which columns were combined.
            reduced = basis.reduce(vector << tag_bits | 1 << column * basis.bits)
            if reduced.bit_length() > tag_bits:
                basis.insert(reduced)
            else:
                found.append(reduced)
    return basis.unpack(found, columns)


def field_kernel(expanded: Matrix, field: Field) -> Matrix:
    """A basis over GF(q) of the kernel of a matrix that is given expanded over GF(p)."""
    # Free columns come m to an element, and the vector of the first one spans the others over GF(q).
    return field.contract(kernel(expanded, field.p)[:: field.m])


def first_overlap(a: Matrix, b: Matrix, p: int) -> tuple[int, int] | None:
    """The first pair of rows, one of each matrix, whose product is not zero."""
    transposed, block = b.T.tocsr(), 512
    for start in range(0, a.shape[0], block):
        product = tidy(a[start : start + block] @ transposed, p).tocoo()
        if product.nnz:
            return start + int(product.row[0]), int(product.col[0])
    return None


def _banded(matrix: Matrix) -> tuple[Array, Array]:
    """Orders of the rows and columns that keep elimination sparse, however the input was numbered."""
    rows, columns = matrix.shape
    if columns < _WORTH_REORDERING or not rows:
        return np.arange(rows), np.arange(columns)
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    order = reverse_cuthill_mckee(sparse.block_array([[None, matrix], [matrix.T, None]], format="csr"), True)
    return order[order < rows], order[order >= rows] - rows
