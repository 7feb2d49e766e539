"""Families built from one polynomial or a matrix of them: hypergraph products and lifted products."""

from dataclasses import replace
from functools import partial
from math import isqrt

import numpy as np
from scipy import sparse

from ..algebra.arrays import Matrix, entry_rows, from_entries, from_rows, tidy
from ..algebra.field import BINARY, Field
from ..errors import InputError
from ..limits import check_shape
from . import groups
from .code import Code, commuting_css
from .polynomials import Polynomial
from .two_block import Pair, rectangle, two_block


def hypergraph_product(size: int, h: Polynomial) -> Code:
    """The product of a full circulant with itself."""
    return _in_x_and_y(rectangle(size, size), h)


def toric(size: int) -> Code:
    """Kitaev's toric code [[2·size², 2, size]]."""
    return hypergraph_product(size, [(0, 0), (1, 0)])


def hyperbicycle(size: int, copies: int, h: Polynomial) -> Code:
    """Blocks h(x) and h(y) on the torus Z² / ⟨(0, size·copies), (size, size)⟩."""
    return _in_x_and_y(groups.abelian(f"x^{size}y^{size}/y^{size * copies}"), h)


def _in_x_and_y(group: groups.Abelian, h: Polynomial) -> Code:
    a, b = (tuple(group.terms("+".join(f"{letter}^{power}" for power, _ in h) or "0")) for letter in "xy")
    return two_block(Pair(group, a, b))


def open_product(size: int, h: Polynomial) -> Code:
    """The hypergraph product of a circulant without the rows that wrap around."""
    degree = max((power for power, _ in h), default=0)
    if degree >= size or any(power < 0 for power, _ in h):
        raise InputError(f"the powers of x must lie between 0 and {size - 1}. Use a larger size.")
    rows = size - degree
    check_shape(0, size * size + rows * rows, 2 * size * size * len(h))
    checks = from_rows(np.arange(rows)[:, None] + np.array([power for power, _ in h], np.int64), size)
    return product_of(checks, checks, BINARY)


def product_of(h1: Matrix, h2: Matrix, field: Field) -> Code:
    """The hypergraph product: Hx = (H1 ⊗ I | I ⊗ H2ᵀ) and Hz = (I ⊗ H2 | −H1ᵀ ⊗ I).

    Its qubits are the pairs of bits, then the pairs of checks. The two grids are drawn through each other where both
    matrices are bands, which makes the code local, and otherwise side by side.
    """
    (r1, n1), (r2, n2) = h1.shape, h2.shape
    check_shape(r1 * n2, n1 * n2 + r1 * r2, int(h1.nnz) * n2 + r1 * int(h2.nnz))
    check_shape(n1 * r2, 0, n1 * int(h2.nnz) + int(h1.nnz) * r2)
    eye, kron = partial(sparse.eye_array, dtype=np.int64), partial(sparse.kron, format="csr")
    hx = sparse.hstack([kron(h1, eye(n2)), kron(eye(r1), h2.T)])
    hz = sparse.hstack([kron(eye(n1), h2), kron(field.negate(h1).T, eye(r2))])
    bits, checks = (np.indices(shape, float).reshape(2, -1).T for shape in ((n1, n2), (r1, r2)))
    if _is_band(h1) and _is_band(h2):
        points = [2 * bits, 2 * checks + np.array([(n1 - r1) | 1, (n2 - r2) | 1])]
    else:
        points = [bits, checks + np.array([n1 + 1, 0])]
    return replace(commuting_css(field, tidy(hx), tidy(hz)), coordinates=np.vstack(points))


def _is_band(checks: Matrix) -> bool:
    """Whether each row lies in a window that slides from the first column to the last, as a cyclic code's rows do."""
    ahead = checks.indices - entry_rows(checks)
    return bool(((ahead >= 0) & (ahead <= checks.shape[1] - checks.shape[0])).all())


def lifted_product(lift: int, base: list[list[Polynomial]]) -> Code:
    """The lifted product of a matrix of circulants with its conjugate transpose.

    Each circulant block is drawn as a patch, and the patches stand as the qubits of the base product do.
    """
    rows, columns = len(base), len(base[0])
    if any(len(row) != columns for row in base):
        raise InputError("the rows of the base matrix differ in length. Give each the same number of entries.")
    blocks = columns * columns + rows * rows
    terms = [(i, j, power) for i, row in enumerate(base) for j, entry in enumerate(row) for power, _ in entry]
    check_shape(rows * columns * lift, blocks * lift, len(terms) * (rows + columns) * lift)
    left, right = columns * columns, range(rows)
    every, x, z = range(columns), [], []
    for i, j, power in terms:
        x += [(i * columns + t, j * columns + t, power) for t in every]
        x += [(t * columns + j, left + t * rows + i, -power) for t in right]
        z += [(t * rows + i, t * columns + j, power) for t in every]
        z += [(j * rows + t, left + i * rows + t, -power) for t in right]
    shape = (rows * columns * lift, blocks * lift)
    patch = isqrt(lift - 1) + 1
    corners = [(t % columns, t // columns) for t in range(left)]
    corners += [(columns + t % rows, t // rows) for t in range(rows * rows)]
    inside = np.column_stack(np.divmod(np.arange(lift), patch)[::-1])
    points = (np.array(corners)[:, None] * (inside.max(axis=0) + 2) + inside).reshape(-1, 2)
    return replace(Code.css(_lift(x, lift, shape), _lift(z, lift, shape)), coordinates=points * 1.0)


def _lift(monomials: list[tuple[int, int, int]], lift: int, shape: tuple[int, int]) -> Matrix:
    row, column, power = np.array(monomials, np.int64).reshape(-1, 3).T[:, :, None]
    steps = np.arange(lift)
    return from_entries(row * lift + steps, column * lift + (steps + power) % lift, 1, shape, 2)
