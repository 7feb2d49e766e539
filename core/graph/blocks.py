"""The blocks of a code that is not flat: the two grids of a product, or circulant blocks.

A product is read from the pattern of its matrices, so a file serves as well as a recipe. No search reads this.
"""

from collections.abc import Iterator
from math import gcd, isqrt
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..algebra.arrays import Array, Matrix, entry_rows
from ..codes.code import Code
from .layout import Layout


class Grid(NamedTuple):
    name: str
    """Empty if the blocks stand in rows only to save room."""
    blocks: list[list[Array]]
    """In rows, the positions of each."""


def grids_of(code: Code, layout: Layout) -> list[Grid]:
    """A hypergraph product has blocks of one qubit. A code that lies on a torus in some other way has none."""
    if code.kind == "css":
        x, z = code.matrices["X"], code.matrices["Z"]
        is_two_block = code.pair or layout.source == "symmetry"
        for lift in [1] if is_two_block else [1, *_divisors(gcd(code.n, x.shape[0], z.shape[0]))[:0:-1]]:
            if _is_circulant(x, lift) and _is_circulant(z, lift):
                bases = _base(x, lift), _base(z, lift)
                for bits, checks in (*_factors(*bases), *_factors(*bases[::-1])):
                    first, second = np.split(np.arange(code.n), [bits[0] * bits[1] * lift])
                    return [
                        Grid("bits × bits", list(map(list, first.reshape(*bits, lift)))),
                        Grid("checks × checks", list(map(list, second.reshape(*checks, lift)))),
                    ]
    if layout.source != "blocks" or layout.blocks is None:
        return []
    count = int(layout.blocks.max()) + 1
    blocks, across = list(np.lexsort([*layout.cells.T, layout.blocks]).reshape(count, -1)), isqrt(2 * count - 1) + 1
    return [Grid("", [blocks[start : start + across] for start in range(0, count, across)])]


def _divisors(number: int) -> list[int]:
    return [divisor for divisor in range(1, number + 1) if not number % divisor]


def _is_circulant(matrix: Matrix, lift: int) -> bool:
    """Whether its pattern stays when the rows and the columns of each block move on by one."""
    rows, columns = entry_rows(matrix).astype(np.int64), matrix.indices
    moved_rows, moved_columns = (index - index % lift + (index + 1) % lift for index in (rows, columns))
    width = matrix.shape[1]
    return np.array_equal(np.sort(rows * width + columns), np.sort(moved_rows * width + moved_columns))


def _base(matrix: Matrix, lift: int) -> Matrix:
    """Which blocks are not zero."""
    entries = (np.ones(len(matrix.indices), bool), (entry_rows(matrix) // lift, matrix.indices // lift))
    return sparse.csr_array(entries, shape=(matrix.shape[0] // lift, matrix.shape[1] // lift))


def _factors(x: Matrix, z: Matrix) -> Iterator[tuple[tuple[int, int], tuple[int, int]]]:
    """The bits and the checks of any H1 and H2 with the patterns x = (H1 ⊗ I | I ⊗ H2ᵀ) and z = (I ⊗ H2 | H1ᵀ ⊗ I)."""
    for n1 in _divisors(z.shape[0]):
        for n2 in _divisors(x.shape[0]):
            r1, r2 = x.shape[0] // n2, z.shape[0] // n1
            if n1 * n2 + r1 * r2 != x.shape[1]:
                continue
            h1, h2 = x[::n2, : n1 * n2 : n2], z[:r2, :n2]
            if h1.nnz * n2 + h2.nnz * r1 != x.nnz or h2.nnz * n1 + h1.nnz * r2 != z.nnz:
                continue
            halves = [(x, (h1, n2), (r1, h2.T)), (z, (n1, h2), (h1.T, r2))]
            if not any((whole != sparse.hstack([_kron(*left), _kron(*right)])).nnz for whole, left, right in halves):
                yield (n1, n2), (r1, r2)


def _kron(*factors: Matrix | int) -> Matrix:
    """A number stands for the identity of that size."""
    first, second = (sparse.eye_array(one, dtype=bool) if isinstance(one, int) else one for one in factors)
    return sparse.kron(first, second, format="csr")
