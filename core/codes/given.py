"""From what a caller gives to a constructor of `Code` to matrices over one field."""

from typing import Any

import numpy as np
from scipy import sparse

from ..algebra.arrays import Matrix, tidy
from ..algebra.coercion import stated_field, to_matrix
from ..algebra.field import BINARY, Field
from ..errors import InputError
from ..limits import check_shape
from .paulis import has_powers, qudit_rows, symplectic_rows


def given_matrices(
    order: int | None, *data: Any, blocks: int = 1, is_model: bool = False
) -> tuple[Field, list[Matrix]]:
    """Matrices over one field and of one width. An empty list stands for no rows."""
    field = stated_field(order, *data)
    matrices = [to_matrix(matrix, field, blocks) for matrix in data]
    for matrix in matrices:
        if not is_model or (field and field.q > 2):
            check_shape(matrix.shape[0], matrix.shape[1] // blocks)
    widths = [matrix.shape[1] for matrix in matrices if matrix.shape != (0, 0)]
    if not any(widths):
        raise InputError("the matrix has no columns. Give one column for each qubit or bit.")
    if len(set(widths)) > 1:
        raise InputError(
            f"the first matrix has {widths[0]} columns and the second has {widths[1]}. "
            "Give two matrices of the same code, with one column for each qubit."
        )
    return field or BINARY, [m if m.shape[1] else tidy(sparse.csr_array((0, widths[0]))) for m in matrices]


def given_operators(order: int | None, data: Any) -> tuple[Field, Matrix]:
    if isinstance(data, str):
        data = data.replace(",", " ").split()
    if not (sparse.issparse(data) or hasattr(data, "__array__")) and hasattr(data, "__iter__"):
        data = [str(row) if type(row).__name__ == "PauliString" else row for row in data]
    has_rows = isinstance(data, list | np.ndarray) and np.iterable(data) and len(data)
    if has_rows and all(isinstance(row, str) for row in data):
        is_for_qudits = order not in (None, 2) or any(map(has_powers, data))
        data = qudit_rows(list(data), stated_field(order)) if is_for_qudits else symplectic_rows(list(data))
    field, (rows,) = given_matrices(order, data, blocks=2)
    if rows.shape[1] % 2:
        raise InputError(f"a symplectic matrix has 2n columns, and this one has {rows.shape[1]}. Check its format.")
    return field, rows
