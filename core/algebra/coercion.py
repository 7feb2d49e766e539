"""Turning whatever a caller or a file holds into a matrix over a field, without guessing."""

from typing import Any

import numpy as np
from scipy import sparse

from ..errors import InputError
from ..limits import check_shape, check_sparse_shape
from .arrays import Array, Matrix, from_entries
from .field import BINARY, Field, field_of, least_order


class BadEntry(InputError):
    """An entry that is not in the field. `index` counts the stored entries, so a reader can name the line."""

    def __init__(self, message: str, index: int = 0, row: int = 0) -> None:
        super().__init__(message)
        self.index, self.row = index, row


def stated_field(order: object, *matrices: object) -> Field | None:
    """The field that `order` or a galois array names, or None if nothing does."""
    orders = [type(matrix).order for matrix in matrices if _is_galois(matrix)]  # type: ignore[attr-defined]
    fields = {field_of(q) for q in [order, *orders] if q is not None}
    if len(fields) > 1:
        names = " and ".join(sorted(f"GF({field.q})" for field in fields))
        raise InputError(f"the input is stated to be over both {names}. Use one field throughout.")
    return fields.pop() if fields else None


def to_matrix(data: Any, field: Field | None, blocks: int = 1) -> Matrix:
    """`data` as a matrix over `field`. With no field it must be binary. The input is never changed.

    `blocks` is the number of columns that a position has.
    """
    entries = entries_of(data)
    rows, columns = entries.shape
    check = check_sparse_shape if sparse.issparse(data) else check_shape
    check(rows, columns // blocks, entries.nnz)
    values = _whole_numbers(entries)
    if _is_galois(data) and field and field.m > 1:
        values = _to_conway(values, field, type(data).irreducible_poly.coeffs[::-1].tolist())
    if field is None:
        _refuse(entries, abs(values) > 1, f"is not 0 or 1, and no field is stated. {_field_advice(values)}")
    elif field.m > 1:
        _refuse(entries, (values < -1) | (values >= field.q), f"is not in GF({field.q}). Use 0 to {field.q - 1}")
        digits = field.digits(np.where(values == -1, field.p - 1, values))
        expanded = entries.col[:, None].astype(np.int64) * field.m + np.arange(field.m)
        return field.contract(from_entries(entries.row[:, None], expanded, digits, (rows, columns * field.m), field.p))
    return from_entries(entries.row, entries.col, values, entries.shape, (field or BINARY).p)


def _field_advice(values: Array) -> str:
    """Only in a prime field does a number below −1 stand for an element."""
    largest = int(abs(values).max(initial=0))
    if q := least_order(largest + 1, prime=bool(values.min(initial=0) < -1)):
        return f"If the code is over a field, name it, as in --field {q} or field={q}, the least that holds the entries"
    return f"No field that can be used holds {largest}, so mend the entries"


def _is_galois(data: object) -> bool:
    return isinstance(data, np.ndarray) and hasattr(type(data), "irreducible_poly")


def rewriting_notes(*data: object) -> tuple[str, ...]:
    """Says so, if a galois array numbers the elements of its field in another way."""
    for kind in (type(matrix) for matrix in data if _is_galois(matrix)):
        field, polynomial = field_of(kind.order), kind.irreducible_poly  # type: ignore[attr-defined]
        if field.m > 1 and (image := field.root(polynomial.coeffs[::-1].tolist())) != field.p:
            return (
                f"Its entries were modulo {polynomial}, and have been rewritten modulo the Conway polynomial: its "
                f"element {field.p}, which is x, became {image}. The values of a logical are given that way too.",
            )
    return ()


def _to_conway(values: Array, field: Field, polynomial: list[int]) -> Array:
    """Elements written modulo another irreducible polynomial, rewritten modulo the Conway polynomial."""
    basis = field.powers(field.root(polynomial) or 1, field.m)
    return field.from_digits(field.digits(values) @ field.digits(basis))


def entries_of(data: Any) -> Any:
    """The non-zero entries of a matrix, as a `coo_array`."""
    if hasattr(data, "num_detectors") or hasattr(data, "get_distance"):  # as Stim's and qLDPC's objects have
        raise InputError(f"expected a matrix, not a {type(data).__name__}. Give the whole object to load().")
    if sparse.issparse(data):
        if data.ndim > 2:
            raise InputError(f"expected a matrix, not {data.ndim}-dimensional data. Give one row for each check.")
        return sparse.coo_array(data.reshape(1, -1) if data.ndim == 1 else data)
    try:
        array = np.asarray(data)
        if array.dtype.kind == "O" or array.dtype == np.float16:
            array = array.astype(np.float64)
    except (ValueError, TypeError, OverflowError):
        raise InputError("the matrix has rows of unequal length, or entries that are not numbers. Mend them.") from None
    if array.dtype.kind not in "biufc" or array.ndim not in (1, 2):
        raise InputError(
            f"expected a matrix of numbers, not {array.ndim}-dimensional data of type {array.dtype}. "
            "Give one row for each check."
        )
    array = array.reshape(0, 0) if array.shape == (0,) else np.atleast_2d(array)
    check_shape(0, 0, int(np.count_nonzero(array)))
    where = array.nonzero()
    return sparse.coo_array((array[where].astype(array.dtype.newbyteorder("=")), where), shape=array.shape)


def _whole_numbers(entries: Any) -> Array:
    with np.errstate(invalid="ignore"):
        values: Array = entries.data.real.astype(np.int64)
    _refuse(entries, (values != entries.data) | (abs(values / 2**31) > 1), "is not a small whole number. Mend it")
    return values


def _refuse(entries: Any, bad: Array, problem: str) -> None:
    if bad.any():
        index = int(bad.argmax())
        row, column, value = int(entries.row[index]), entries.col[index], entries.data[index]
        raise BadEntry(f"the entry {value:g} (row {row}, column {column}, counted from 0) {problem}.", index, row)
