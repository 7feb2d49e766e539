"""Families built from one polynomial or a matrix of them: hypergraph products and lifted products."""

from dataclasses import replace
from math import isqrt

import numpy as np
from scipy import sparse

from ..algebra.arrays import Matrix, from_entries, from_rows
from ..errors import InputError
from ..limits import check_shape
from . import groups
from .code import Code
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
    bits_eye, rows_eye = sparse.eye_array(size), sparse.eye_array(rows)
    hx = sparse.hstack([sparse.kron(checks, bits_eye), sparse.kron(rows_eye, checks.T)])
    hz = sparse.hstack([sparse.kron(bits_eye, checks), sparse.kron(checks.T, rows_eye)])
    bits, duals = (2.0 * np.column_stack(np.divmod(np.arange(side * side), side)) for side in (size, rows))
    return replace(Code.css(hx, hz), coordinates=np.vstack([bits, duals + (degree | 1)]))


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
