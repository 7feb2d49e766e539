"""A qubit code that is CSS once each qubit's Pauli basis is changed, such as the XZZX code, has two binary halves.

Say that each qubit has two Paulis A and B, and that each check is blind to every A or blind to every B. The A part
of a logical then has zero syndrome by itself, and so has the B part. One of them is a logical, and neither is heavier.
"""

import numpy as np

from ..algebra.arrays import Array, Matrix, classes, entry_rows, from_entries, row_weights, tidy
from ..codes.sector import Sector
from .shape import Context, Piece, Promise, Reduced, Reduction

_BLIND_TO = np.array([0, 2, 1, 3])
"""The symbol that a check does not see, for each value that it has on a qubit's two columns."""


class CssHalves(Reduction):
    """A lightest logical may mix the two halves, so they do not keep all."""

    promise = Promise.SAME
    noun = "CSS half"

    def apply(self, sector: Sector, context: Context) -> Reduced | None:
        if (sector.field.q, sector.width) != (2, 2) or sector.logicals is None or (bases := _bases(sector)) is None:
            return None
        halves = [Piece(_half(sector, symbols), np.arange(sector.n), symbols) for symbols in bases]
        return Reduced("CSS in another basis", halves)


def _bases(sector: Sector) -> Array | None:
    """The symbols A of all qubits, and their symbols B."""
    checks, n = _symbols(sector.checks), sector.n
    # Vertex 3·i + s − 1 is the symbol s on qubit i, and the checks follow. A check takes the colour of the symbols
    # that it is blind to, and two such symbols on one qubit differ. Vertex v with colour c is the element 2·v + c.
    blind, rows = 3 * checks.indices.astype(np.int64) + _BLIND_TO[checks.data] - 1, 3 * n + entry_rows(checks)
    used = np.unique(blind)
    on_one_qubit = np.diff(used // 3) == 0
    first, second = used[:-1][on_one_qubit], used[1:][on_one_qubit]
    a, b = np.concatenate([2 * blind, 2 * first]), np.concatenate([2 * rows, 2 * second + 1])
    label = classes(2 * (3 * n + checks.shape[0]), np.append(a, a ^ 1), np.append(b, b ^ 1)).reshape(-1, 2)
    if (label[:, 0] == label[:, 1]).any() or np.bincount(used // 3, minlength=1).max() > 2:
        return None
    chosen = np.zeros((2, n), np.int64)
    chosen[(label[used, 0] > label[used, 1]).astype(int), used // 3] = used % 3 + 1
    for half in range(2):  # where no check decides, any other symbol will do
        chosen[half] = np.where(chosen[half], chosen[half], chosen[1 - half] % 3 + 1)
    return chosen


def _symbols(matrix: Matrix) -> Matrix:
    """A matrix on two columns to a qubit as one with entries from 1 to 3."""
    shape = (matrix.shape[0], matrix.shape[1] // 2)
    return from_entries(entry_rows(matrix), matrix.indices // 2, 1 << matrix.indices % 2, shape)


def _half(sector: Sector, symbols: Array) -> Sector:
    n = sector.n
    digits = from_entries(np.arange(2 * n), np.arange(2 * n) // 2, (symbols[:, None] >> [0, 1] & 1).ravel(), (2 * n, n))
    checks, labels = (tidy(matrix @ digits, 2) for matrix in (sector.checks, sector.logicals))
    stabilizers = _symbols(sector.stabilizers)
    foreign = entry_rows(stabilizers)[stabilizers.data != symbols[stabilizers.indices]]
    own = stabilizers[np.setdiff1d(np.arange(stabilizers.shape[0]), foreign)].sign()
    checks, labels = (matrix[np.flatnonzero(row_weights(matrix))] for matrix in (checks, labels))
    return Sector(sector.name, sector.field, n, 1, checks, own, labels)
