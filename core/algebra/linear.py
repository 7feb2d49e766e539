"""Row spaces and kernels of sparse matrices over GF(p)."""

from collections.abc import Container, Iterable
from operator import lshift

import numpy as np
from scipy import sparse

from .arrays import Array, Matrix, tidy
from .field import Field
from .packed import Echelon, digit_bits

_WORTH_REORDERING = 3000


class RowSpace:
    """The span of the rows of a matrix over GF(p)."""

    def __init__(self, matrix: Matrix, p: int) -> None:
        rows, self._order = _banded(matrix)
        self._place = np.argsort(self._order)
        self._basis = Echelon(p, matrix.shape[1])
        self._basis.extend(self._basis.pack(self._reordered(matrix, rows)))
        self.rank = len(self._basis.rows)

    @property
    def pivots(self) -> Array:
        """A column for each row of a basis. If the rows fall into blocks, each block has as many as its rank."""
        pivots: Array = self._order[list(self._basis.rows)]
        return pivots

    def holds(self, matrix: Matrix) -> bool:
        """Whether every row of `matrix` lies in the space."""
        return not any(map(self._basis.reduce, self._basis.pack(self._reordered(matrix))))

    def holds_vector(self, vector: Array) -> bool:
        support = np.flatnonzero(vector)
        shifts = self._place[support] * self._basis.bits
        return not self._basis.reduce(sum(map(lshift, vector[support].tolist(), shifts.tolist())))

    def completion(self, matrix: Matrix) -> Matrix:
        """Rows that complete this space to the kernel of `matrix`, which must contain it.

        A kernel vector's highest entry is a column that depends on the earlier ones. Our pivots are such
        columns already, so the remaining ones give just the vectors that are missing.
        """
        found = kernel(self._reordered(matrix, _banded(matrix)[0]), self._basis.p, skip=self._basis.rows)
        return tidy(found[:, self._place]) if matrix.shape[1] >= _WORTH_REORDERING else found

    def random_kernel(self, count: int, random: np.random.Generator) -> Matrix:
        """Random vectors that are orthogonal to a binary space. They cost far less than a basis of them all."""
        n, rows = len(self._order), sorted(self._basis.rows.items())
        vectors = []
        for _ in range(count):
            vector = int.from_bytes(random.bytes(n // 8 + 1), "little") & (1 << n) - 1
            for pivot, (row, low) in rows:
                if (vector >> low & row).bit_count() % 2:
                    vector ^= 1 << pivot
            vectors.append(vector)
        return tidy(self._basis.unpack(vectors, n)[:, self._place])

    def _reordered(self, matrix: Matrix, rows: Array | slice = slice(None)) -> Matrix:
        return matrix[rows][:, self._order] if matrix.shape[1] >= _WORTH_REORDERING else matrix


def kernel(matrix: Matrix, p: int, skip: Container[int] = ()) -> Matrix:
    """A basis of the vectors e with matrix·e = 0 that are zero on the columns in `skip`."""
    columns, bits = matrix.shape[1], digit_bits(p)
    found = dependencies(matrix, p, (1 << column * bits for column in range(columns)), columns, skip)
    return Echelon(p, columns).unpack(found, columns)


def dependencies(matrix: Matrix, p: int, tags: Iterable[int], tag_length: int, skip: Container[int] = ()) -> list[int]:
    """For each vector of a basis of the kernel, the same combination of `tags`, a packed vector for each column."""
    basis = Echelon(p, matrix.shape[0] + tag_length)
    tag_bits = tag_length * basis.bits
    found = []
    for column, (vector, tag) in enumerate(zip(basis.pack(matrix.T.tocsr()), tags, strict=True)):
        if column not in skip:
            reduced = basis.reduce(vector << tag_bits | tag)
            if reduced.bit_length() > tag_bits:
                basis.insert(reduced)
            else:
                found.append(reduced)
    return found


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
